using System.Text.RegularExpressions;
using SpikeTimer.Comparisons;

namespace SpikeTimer.Runs;

/// <summary>Sets out the claims of several networks in one table.</summary>
/// <param name="networks">How they came out.</param>
/// <param name="countsSeeds">Whether verdicts are counted over seeds. A row then shows the worst run.</param>
internal sealed partial class ClaimsTable(IReadOnlyList<NetworkClaims> networks, bool countsSeeds)
{
    private static readonly string[] Columns =
        ["network", "claim", "predicted", "measured", "verdict", "rival", "rival fails", "passes"];

    public IReadOnlyList<string> Headers { get; } = countsSeeds ? Columns : Columns[..^1];

    public IEnumerable<string[]> Rows => networks.SelectMany(RowsOf)
        .Select(row => row.Concat(Enumerable.Repeat("", Columns.Length)).Take(Headers.Count).ToArray());

    public IEnumerable<string> AsMarkdown() =>
        Rows.Select(row => row.Select(cell => Markup().Replace(cell, @"\$0")))
            .Prepend(Headers.Select(_ => "---")).Prepend(Headers)
            .Select(cells => $"| {string.Join(" | ", cells)} |");

    private static string Passes(ComparisonResult[] runs, bool drawsNothing)
    {
        int failures = runs.Count(run => run.Verdict == Verdict.Fail);
        return $"{runs.Count(run => run.Verdict == Verdict.Pass)} of {runs.Length}"
            + (failures > 0 ? $"; {failures} FAIL" : "")
            + (drawsNothing ? "; nothing is random" : "");
    }

    private static string OneLine(string text) =>
        string.Join(' ', text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    // What could end a cell, or start a tag, a link or emphasis. An underscore within a word and a lone bracket start
    // nothing.
    [GeneratedRegex(@"[\\|<*`&~$]|(?<![\p{L}\d])_|(?<=\])[(\[]")]
    private static partial Regex Markup();

    private IEnumerable<string[]> RowsOf(NetworkClaims network)
    {
        IEnumerable<string[]> rows =
            network.Results.GroupBy(result => result.Name).Select(runs => RowOf(network, [.. runs]));
        return network.Fault is null ? rows.DefaultIfEmpty([network.Network, "(no comparison)"])
            : rows.Append([network.Network, "(could not be run)", "", "", "FAIL"]);
    }

    private string[] RowOf(NetworkClaims network, ComparisonResult[] runs)
    {
        ComparisonResult worst = runs.MaxBy(run => run.Verdict)!;
        return
        [
            network.Network,
            OneLine(worst.Claim),
            worst.Predicted,
            worst.Measured,
            worst.VerdictText,
            OneLine(worst.Rival?.Name ?? ""),
            worst.Rival is null ? "" : RivalFails([.. runs.Select(run => run.Rival!).Where(rival => !rival.AwaitsRun)]),
            Passes(runs, network.DrawsNothing),
        ];
    }

    private string RivalFails(RivalResult[] judged) =>
        judged.Length == 0 ? "not run"
        : countsSeeds ? $"{judged.Count(rival => rival.Fails)} of {judged.Length}"
        : judged[0].Fails ? "yes" : "NO";
}
