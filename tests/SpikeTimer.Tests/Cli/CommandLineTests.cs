using System.CommandLine;
using SpikeTimer.Cli;

namespace SpikeTimer.Tests.Cli;

public class CommandLineTests
{
    [Fact]
    public void VersionIsTheOnlyOutput() => Assert.Matches(@"^\d+\.\d+\.\d+\n$", Tool.Succeed("--version"));

    [Fact]
    public void AnUnknownCommandIsBadInputAndPrintsNoResult()
    {
        ToolResult result = Tool.Run("simulate").Expect(ExitCode.BadInput);
        Assert.Contains("'simulate'", result.Error);
        Assert.Empty(result.Out);
    }

    [Fact]
    public void EveryHelpEndsWithExamplesThatParse()
    {
        Assert.Contains("Examples:", Tool.Succeed("--help"));
        RootCommand root = CommandLine.CreateRoot(new CommandContext(TextWriter.Null, TextWriter.Null));
        foreach (Command command in root.Subcommands)
        {
            string help = Tool.Succeed(command.Name, "--help");
            foreach (string example in Assert.IsType<Subcommand>(command).Examples)
            {
                Assert.Contains(example, help);
                Assert.StartsWith($"spiketimer {command.Name}", example);
                Assert.Empty(root.Parse(example["spiketimer ".Length..].Split(" > ")[0]).Errors);
            }
        }
    }
}
