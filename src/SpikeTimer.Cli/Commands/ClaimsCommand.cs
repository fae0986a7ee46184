using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using SpikeTimer.Comparisons;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Runs;

namespace SpikeTimer.Cli.Commands;

/// <summary><c>spiketimer claims</c>.</summary>
internal static class ClaimsCommand
{
    private const int MostSeeds = 10_000;

    public static Command Create(CommandContext context)
    {
        Argument<string[]> names = new("NETWORK")
        {
            Description = "Network files, shipped networks, or shipped folders such as bugmann; by default every shipped network.",
        };
        Option<bool> quick = StudyArguments.CreateQuick();
        Option<bool> markdown = new("--markdown") { Description = "Print the table as Markdown." };
        Option<bool> rivals = new("--rivals")
        {
            Description = "Also run the rivals that are other circuits, and require every rival to fail its claim.",
        };
        Option<ulong[]> seeds = new("--seeds")
        {
            Description = "Run with each of these as seed and wiring seed, and count the passes: 1..5 or 3,7,9.",
            HelpName = "LIST",
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = ParseSeeds,
        };
        var output = new RunArguments(
            "A folder in which to keep each network's run and report; by default none is kept.");
        var command = new Subcommand(
            "claims",
            "Run every shipped network, and print each claim with its prediction, measurement, verdict and rival.",
            "spiketimer claims --quick",
            "spiketimer claims bugmann --markdown --out runs/bugmann",
            "spiketimer claims bugmann/timer --rivals --seeds 101..105") { names, quick, markdown, rivals, seeds };
        output.AddTo(command);
        command.SetAction(parse =>
        {
            List<NetworkSource> networks =
            [
                .. ClaimsRunner.Select(parse.GetValue(names) ?? [])
                    .Select(name => NetworkArguments.SourceOf(name, context)),
            ];
            using var interruption = new Interruption(context);
            using var runner = new ClaimsRunner(context.Loader, output.OptionsOf(parse, context), interruption.Token)
            {
                Quick = parse.GetValue(quick),
                Seeds = parse.GetValue(seeds) ?? [],
                RunsRivals = parse.GetValue(rivals),
            };
            List<NetworkClaims> judged = [];
            try
            {
                foreach (NetworkClaims network in networks.Select(runner.Judge))
                {
                    judged.Add(network);
                    context.Error.WriteLine(
                        $"[{judged.Count}/{networks.Count}] {network.Network} took {network.Took.TotalSeconds:0.0} s");
                    Explain(context, network, runner.RunsRivals);
                }
            }
            finally
            {
                Print(context, new ClaimsTable(judged, runner.Seeds.Count > 0), parse.GetValue(markdown));
            }

            bool hasFailed = judged.SelectMany(network => network.Results)
                .Any(result => result.Verdict == Verdict.Fail || (runner.RunsRivals && RivalSurvives(result)));
            return judged.Exists(network => network.Fault is InputException) ? ExitCode.BadInput
                : judged.Exists(network => network.Fault is not null) ? ExitCode.LimitOrFault
                : hasFailed ? ExitCode.ComparisonFailed
                : ExitCode.Done;
        });
        return command;
    }

    private static bool RivalSurvives(ComparisonResult result) => result.Rival is { Fails: false, AwaitsRun: false };

    private static void Explain(CommandContext context, NetworkClaims network, bool judgesRivals)
    {
        foreach (ComparisonResult result in network.Results.Where(result => judgesRivals && RivalSurvives(result)))
        {
            string mend = result.Rival!.Verdict != Verdict.TooFewTrials ? ""
                : " For 'claims', give the trials under 'run' in the file, or in the rival's 'network' if it has one.";
            context.Warn($"{network.Network}, claim '{result.Name}'. {result.Rival.Text}{mend}");
        }

        if (network.Fault is not null)
        {
            context.Fail(network.Fault.Message);
        }
    }

    private static ulong[] ParseSeeds(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        List<ulong> seeds = [];
        foreach (string[] ends in text.Split(',').Select(item => item.Split("..")))
        {
            if (ends.Length > 2
                || !ulong.TryParse(ends[0], CultureInfo.InvariantCulture, out ulong first)
                || !ulong.TryParse(ends[^1], CultureInfo.InvariantCulture, out ulong last)
                || last < first
                || last - first >= (ulong)(MostSeeds - seeds.Count))
            {
                result.AddError($"--seeds: '{text}' is not a list of up to {MostSeeds} seeds. Write 1..5, or 3,7,9.");
                return [];
            }

            seeds.AddRange(Enumerable.Range(0, (int)(last - first) + 1).Select(step => first + (ulong)step));
        }

        return [.. seeds.Distinct()];
    }

    private static void Print(CommandContext context, ClaimsTable table, bool asMarkdown)
    {
        context.Json?.AddTable("claims", table.Headers, table.Rows);
        if (asMarkdown)
        {
            table.AsMarkdown().ToList().ForEach(context.Out.WriteLine);
        }
        else
        {
            context.Table(table.Headers, table.Rows);
        }
    }
}
