using System.CommandLine;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Runs;
using SpikeTimer.Statistics;

namespace SpikeTimer.Cli.Commands;

/// <summary><c>spiketimer wiring</c>.</summary>
internal static class WiringCommand
{
    public static Command Create(CommandContext context)
    {
        var network = new NetworkArguments();
        var target = new Argument<string>("EDGES") { Description = "The table to write, such as edges.csv." };
        var projection = new Option<string>("--projection")
        {
            Description = "Which projection to save, where there are several.",
            HelpName = "NAME",
        };
        Option<ulong?> seed = StudyArguments.CreateWiringSeed();
        Option<long?> trial = StudyArguments.Whole(
            "--trial", "Whose wiring to save, where each trial draws its own; 0 by default.", 0, long.MaxValue);
        Option<bool> quick = StudyArguments.CreateQuick();
        var overwrite = new Option<bool>("--overwrite") { Description = "Replace the table if it exists." };
        var command = new Subcommand(
            "wiring",
            "Save the synapses that a projection draws, as an edge file that a network can read back.",
            "spiketimer wiring bugmann/cluster edges.csv --projection cluster.recurrent");
        network.AddTo(command);
        network.Sweep.Hidden = true;
        command.Add(target);
        foreach (Option option in new Option[] { projection, seed, trial, quick, overwrite })
        {
            command.Add(option);
        }

        command.SetAction(parse =>
        {
            Overrides overrides =
                network.OverridesOf(parse) with { WiringSeed = parse.GetValue(seed), Quick = parse.GetValue(quick) };
            Study study = context.Loader.Load(network.SourceOf(parse, context), overrides);
            study.Warnings.ToList().ForEach(context.Warn);
            if (study.Points.Count > 1)
            {
                IEnumerable<string> values = study.Swept.Select(name => $"{name} = {study.Points[0].Parameters[name]}");
                context.Warn($"This is the wiring at {string.Join(", ", values)}, the first point of the sweep. "
                    + "Choose another with --set.");
            }

            string path = parse.GetRequiredValue(target);
            var saved = SavedWiring.Write(
                study, parse.GetValue(projection), parse.GetValue(trial) ?? 0, path, parse.GetValue(overwrite));
            context.Out.WriteLine($"Wrote {Digits.Count(saved.Synapses, "synapse")} of {saved.Projection} to {path}.");
            return ExitCode.Done;
        });
        return command;
    }
}
