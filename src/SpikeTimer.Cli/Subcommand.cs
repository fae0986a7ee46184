using System.CommandLine;

namespace SpikeTimer.Cli;

/// <summary>A command whose help ends with examples. Each example is a whole command line.</summary>
internal sealed class Subcommand(string name, string summary, string example, params string[] moreExamples)
    : Command(name, summary)
{
    public IReadOnlyList<string> Examples { get; } = [example, .. moreExamples];
}
