using System.CommandLine;
using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Cli.Commands;

/// <summary><c>spiketimer list</c>.</summary>
internal static class ListCommand
{
    public static Command Create(CommandContext context)
    {
        var command = new Subcommand(
            "list", "List the shipped networks, neuron models and plasticity rules.", "spiketimer list");
        command.SetAction(_ =>
        {
            Print(context, "network", ShippedNetworks.Names, prefix: "");
            foreach (DefinitionFiles kind in DefinitionFiles.All)
            {
                context.Out.WriteLine();
                Print(context, kind.Noun, kind.ShippedNames, $"{kind.Folder}/");
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static void Print(CommandContext context, string noun, IEnumerable<string> names, string prefix)
    {
        string[] headers = [noun, "description"];
        string[][] rows = [.. names.Select(name => new[] { name, ShippedNetworks.SummaryOf(prefix + name) })];
        context.Json?.AddTable($"{noun}s", headers, rows);
        context.Table(headers, rows);
    }
}
