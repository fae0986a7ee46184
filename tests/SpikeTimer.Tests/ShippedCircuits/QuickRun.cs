using SpikeTimer.Comparisons;
using SpikeTimer.Runs;

namespace SpikeTimer.Tests.ShippedCircuits;

/// <summary>
/// Judges a network at its reduced size. Most claims are undecided there, and so would be those of a broken network.
/// The run must therefore also show that the network works, if only roughly.
/// </summary>
internal static class QuickRun
{
    private const double Roughly = 0.25;

    /// <summary>What is wrong with the network, or with its <c>quick:</c> section; null if nothing is.</summary>
    public static string? Fault(string network, string folder)
    {
        ToolResult run = Tool.Run("run", network, "--quick", "--threads", "1", "--out", folder);
        IReadOnlyList<ComparisonResult> claims = RunSummary.Read(folder)?.Comparisons ?? [];
        string report = Path.Combine(folder, "report.html");
        string? fault = claims.Count == 0 ? "No claim was judged."
            : claims.FirstOrDefault(claim => claim.Verdict == Verdict.Fail) is { } failed ? $"'{failed.Name}' fails."
            : run.Error.Contains("The rival of", StringComparison.Ordinal) ? "A rival cannot be read."
            : File.ReadAllText(report).Contains("could not be drawn", StringComparison.Ordinal)
                ? "A figure could not be drawn."
            : claims.FirstOrDefault(claim => !Judged(claim).Any(HasValues)) is { } empty
                ? $"'{empty.Name}' measured nothing."
            : claims.Any(claim => claim.Verdict == Verdict.Pass || AgreesRoughly(claim)) ? null
            : "No claim passes, or even holds to within 25%, so a broken network would look the same. Enlarge 'quick'.";
        return fault is null ? null : $"{network}: {fault}\n{run.Out}{run.Error}";
    }

    private static IEnumerable<ComparisonRow> Judged(ComparisonResult claim) =>
        claim.Rows.Where(row => row.Verdict is not null);

    private static bool HasValues(ComparisonRow row) => row.Measured.Value is not null;

    // One statistic is enough, but it must hold at every point and in every group.
    private static bool AgreesRoughly(ComparisonResult claim) => Judged(claim)
        .Where(row => row is { ExpectsDifference: false, Point: not null })
        .GroupBy(row => row.Statistic)
        .Any(rows => rows.All(row => row.Verdict == Verdict.Pass || AgreesRoughly(row)));

    private static bool AgreesRoughly(ComparisonRow row)
    {
        if (row.Statistic == "cdf_gap")
        {
            return row.LeftOpen <= Roughly;
        }

        double low = row.AllowedLow ?? (row.Resolution is null ? double.NegativeInfinity : row.Predicted!.Value);
        double high = row.AllowedHigh ?? (row.Resolution is null ? double.PositiveInfinity : row.Predicted!.Value);
        bool isShare = row is { IsRelative: false, Predicted: not null, Unit: "" };
        double Slack(double limit) => Roughly * (isShare ? Math.Max(1, Math.Abs(limit)) : Math.Abs(limit));
        return row.Measured.Low >= low - Slack(low) && row.Measured.High <= high + Slack(high);
    }
}
