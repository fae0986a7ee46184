using System.CommandLine;
using System.Globalization;
using SpikeTimer.Api;
using SpikeTimer.Comparisons;
using SpikeTimer.Kernel;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Runs;
using SpikeTimer.Statistics;
using SpikeTimer.Wiring;

namespace SpikeTimer.Cli.Commands;

/// <summary><c>spiketimer validate</c>.</summary>
internal static class ValidateCommand
{
    public static Command Create(CommandContext context)
    {
        var network = new NetworkArguments();
        var command = new Subcommand(
            "validate",
            "Check a network file without running it, and print its neurons, synapses and memory.",
            "spiketimer validate bugmann/timer --set m=300");
        network.AddTo(command);
        command.SetAction(parsed =>
        {
            NetworkSource source = network.SourceOf(parsed, context);
            Study study = context.Loader.Load(source, network.OverridesOf(parsed));
            foreach (string claim in ComparisonPlan.WithRivalNetworks(study))
            {
                CheckRival(context, source, claim);
            }

            study.Warnings.ToList().ForEach(context.Warn);
            Experiment.Check(study);
            DrawnValueCheck.Warnings(study).ToList().ForEach(context.Warn);
            CircuitSize[] sizes =
            [.. study.Points.Select(point => CircuitSize.Estimate(point.Circuit, point.RecordedValues))];
            Describe(study, sizes, context.Out);
            foreach (Problem slow in study.Points.DistinctBy(point => point.Circuit)
                .SelectMany(point => SlowPaths.Find(point.Circuit)).DistinctBy(problem => problem.Place))
            {
                context.Out.WriteLine($"speed:      {slow}");
            }

            context.Json?.Add("network", study.Name);
            context.Json?.AddTable(
                "points",
                ["point", "trials", "neurons", "synapses", "wiring_bytes", "bytes_per_trial"],
                sizes.Select((size, point) => new object[]
                {
                    point, study.Points[point].Run.Trials, size.Neurons, size.Synapses, size.SharedBytes, size.BytesPerSimulator,
                }));
            return ExitCode.Done;
        });
        return command;
    }

    // A rival that a file inherits may not fit its changes, and the file runs all the same.
    private static void CheckRival(CommandContext context, NetworkSource source, string claim)
    {
        try
        {
            context.Loader.Load(source, new Overrides { RivalOf = claim });
        }
        catch (Exception fault) when (fault is InputException or LimitException)
        {
            context.Warn($"The rival of '{claim}' cannot be run. {fault.Message}");
        }
    }

    private static void Describe(Study study, CircuitSize[] sizes, TextWriter output)
    {
        output.WriteLine($"{study.Name} is valid.");
        if (study.Swept.Count > 0)
        {
            output.WriteLine($"sweep:      {Digits.Count(study.Points.Count, "point")} over {string.Join(", ", study.Swept)}");
        }

        output.WriteLine($"trials:     {Count(study.Points.Sum(point => point.Run.Trials))}");
        output.WriteLine($"neurons:    {Span(sizes.Select(size => size.Neurons), Count)}");
        output.WriteLine($"synapses:   {Span(sizes.Select(size => size.Synapses), Count)}");
        output.WriteLine($"memory:     about {Span(sizes.Select(size => size.SharedBytes), Bytes)} of wiring, "
            + $"and {Span(sizes.Select(size => size.BytesPerSimulator), Bytes)} for each trial running at once");
        foreach (KeyValuePair<string, Expressions.Value> parameter in study.Points[0].Parameters.Where(p => !study.Swept.Contains(p.Key)))
        {
            bool isFixed = study.Points.All(point => point.Parameters[parameter.Key].ToString() == parameter.Value.ToString());
            output.WriteLine($"parameter:  {parameter.Key} = {(isFixed ? parameter.Value : "(follows the sweep)")}");
        }
    }

    private static string Span(IEnumerable<long> values, Func<long, string> write) =>
        string.Join(" to ", new[] { write(values.Min()), write(values.Max()) }.Distinct());

    private static string Count(long count) => count.ToString(CultureInfo.InvariantCulture);

    private static string Bytes(long bytes) => bytes switch
    {
        < 1_000_000 => FormattableString.Invariant($"{Math.Ceiling(bytes / 1e3)} kB"),
        < 1_000_000_000 => FormattableString.Invariant($"{bytes / 1e6:0.#} MB"),
        _ => FormattableString.Invariant($"{bytes / 1e9:0.#} GB"),
    };
}
