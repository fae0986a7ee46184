using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace SpikeTimer.Cli;

/// <summary>The usual help, then the command's examples. The root shows the first example of each command.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int exitCode = usual.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        IEnumerable<string> examples = (command as Subcommand)?.Examples
            ?? command.Subcommands.OfType<Subcommand>().Select(subcommand => subcommand.Examples[0]);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in examples)
        {
            output.WriteLine($"  {example}");
        }

        return exitCode;
    }
}
