using SpikeTimer.Comparisons;
using SpikeTimer.Runs;
using SpikeTimer.Statistics;

namespace SpikeTimer.Cli;

/// <summary>Prints the statistics and verdicts of a run.</summary>
internal static class ResultPrinter
{
    private const int MostRows = 40;

    /// <summary>Returns the exit code that the result calls for.</summary>
    public static int Print(CommandContext context, RunResult result)
    {
        RunSummary summary = result.Summary;
        context.Json?.AddRun(result.Folder.Path, summary);
        context.Out.WriteLine(Heading(summary));
        PrintStatistics(context, summary);
        foreach (ComparisonResult comparison in summary.Comparisons)
        {
            context.Out.WriteLine();
            context.Out.WriteLine(
                $"{comparison.Name} ({(comparison.Kind == ComparisonKind.Exact ? "exact" : "approximate")}): {comparison.Claim}");
            ComparisonTable table = ComparisonTable.Of(comparison);
            PrintTable(context, table.Headers, table.Rows);
            context.Out.WriteLine($"Verdict: {comparison.VerdictText}. {comparison.Reason}");
            if (comparison.Rival is { } rival)
            {
                context.Out.WriteLine(rival.Text);
            }
        }

        if (string.Join(", ", ComparisonPlan.NeverEnabled(result.Study)) is { Length: > 0 } unjudged)
        {
            context.Out.WriteLine();
            context.Out.WriteLine($"Not judged, because 'enabled' is false with these parameters: {unjudged}.");
        }

        context.Out.WriteLine();
        context.Out.WriteLine($"Results: {result.Folder.Path}");
        if (result.Report is not null)
        {
            context.Out.WriteLine($"Report:  {result.Report}");
        }

        if (result.WasInterrupted)
        {
            context.Error.WriteLine(
                "Interrupted. The finished trials are kept: run the same command with --resume to go on.");
        }

        return result.WasInterrupted ? ExitCode.Interrupted : summary.HasFailed ? ExitCode.ComparisonFailed
            : ExitCode.Done;
    }

    private static string Heading(RunSummary summary)
    {
        string shard = summary.Shard is null ? "" : $", shard {summary.Shard}";
        string trials =
            summary.Status == RunStatus.Partial ? $"partial, {summary.Trials:N0} of {summary.TrialsPlanned:N0} trials"
            : $"{summary.Trials:N0} {(summary.Trials == 1 ? "trial" : "trials")}";
        string points = summary.Statistics.Count > 1 ? $" at {summary.Statistics.Count:N0} points" : "";
        return $"{summary.Network}{shard}: {trials}{points}, seed {summary.Seed} "
            + $"(built in {summary.Timing.BuildS:0.00} s, simulated in {summary.Timing.SimulateS:0.00} s)";
    }

    private static void PrintStatistics(CommandContext context, RunSummary summary)
    {
        (string Header, Func<PointSummary, string, SampleSummary, string> Cell)[] columns =
        [
            ("at", (point, _, _) => string.Join(", ", point.At.Select(swept => $"{swept.Key} = {swept.Value}"))),
            ("measure", (_, name, _) => name),
            ("mean [95% CI]", (_, _, sample) => Digits.Of(sample.Mean, sample.Unit)),
            ("sd", (_, _, sample) => sample.Sd.Value is null ? "" : Digits.Of(sample.Sd.Value, sample.Unit, 4)),
            ("cv", (_, _, sample) => sample.Cv.Value is null ? "" : Digits.Of(sample.Cv.Value, digits: 3)),
            ("skewness", (_, _, sample) => sample.Skewness.Value is null ? ""
                : Digits.Of(sample.Skewness.Value, digits: 3)),
            ("censored", (_, _, sample) => sample.Censored > 0 ? $"{sample.Censored} of {sample.Trials}" : ""),
            ("undefined", (_, _, sample) => sample.Missing > 0 ? $"{sample.Missing} of {sample.Trials}" : ""),
        ];
        string[][] rows =
            [.. summary.Statistics.SelectMany(point => point.Measures.Where(measure => measure.Value.Trials > 0)
            .Select(measure => columns.Select(column => column.Cell(point, measure.Key, measure.Value)).ToArray()))];
        int[] used = [.. Enumerable.Range(0, columns.Length).Where(column => rows.Any(row => row[column].Length > 0))];
        if (rows.Length > 0)
        {
            context.Out.WriteLine();
            PrintTable(context, [.. used.Select(column => columns[column].Header)],
                [.. rows.Select(row => used.Select(column => row[column]).ToArray())]);
        }

        if (summary.Statistics.Any(point => point.Measures.Values.Any(sample => sample.Censored > 0)))
        {
            context.Out.WriteLine(
                "Censored trials ended before the event. They are kept in trials.csv, but are not in these moments.");
        }

        if (summary.Statistics.Any(point => point.Measures.Values.Any(sample => sample.Storing > 0)))
        {
            context.Out.WriteLine(
                "No response is due in a storing trial, so those without one are left out of this table.");
        }
    }

    private static void PrintTable(
        CommandContext context, IReadOnlyList<string> headers, IReadOnlyList<IReadOnlyList<string>> rows)
    {
        if (rows.Count > 0)
        {
            context.Table(headers, rows.Take(MostRows));
        }

        if (rows.Count > MostRows)
        {
            context.Out.WriteLine($"... and {rows.Count - MostRows:N0} more rows, which are in summary.json.");
        }
    }
}
