using System.CommandLine;
using SpikeTimer.Recordings;
using SpikeTimer.Recordings.Writers;

namespace SpikeTimer.Cli.Commands;

internal static class ConvertCommand
{
    public static Command Create(CommandContext context)
    {
        var source = new RecordingArguments();
        var target = new Argument<string>("TARGET") { Description = $"The file to write: {Conversion.Extensions}." };
        var overwrite = new Option<bool>("--overwrite") { Description = "Replace the target if it exists." };
        var command = new Subcommand(
            "convert",
            "Write the spikes of a run or a recording in another format.",
            "spiketimer convert runs/timer spikes.csv",
            "spiketimer convert kilosort-output units.nwb --labels good")
        {
            target,
        };
        source.AddTo(command);
        command.Add(overwrite);
        command.SetAction(parse =>
        {
            Recording recording = source.Open(parse, context);
            string path = parse.GetRequiredValue(target);
            Conversion written = Conversion.Write(recording, path, parse.GetValue(overwrite));
            context.Out.WriteLine($"Wrote {written.Spikes} spikes to {path}.");
            return RecordingArguments.Finish(recording, written.Notes, context);
        });
        return command;
    }
}
