using System.CommandLine;
using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Cli.Commands;

/// <summary><c>spiketimer schema</c>.</summary>
internal static class SchemaCommand
{
    public static Command Create(CommandContext context)
    {
        var command = new Subcommand(
            "schema", "Print the JSON Schema of network files, for completion in editors.", "spiketimer schema > network.schema.json");
        command.SetAction(_ =>
        {
            context.Out.Write(NetworkSchema.Write(context.Loader.Layout));
            return ExitCode.Done;
        });
        return command;
    }
}
