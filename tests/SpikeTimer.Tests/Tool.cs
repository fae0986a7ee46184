using System.Globalization;
using SpikeTimer.Cli;

namespace SpikeTimer.Tests;

/// <summary>Runs the command line inside the test process. Give it absolute paths: tests share a working folder.</summary>
internal static class Tool
{
    public static ToolResult Run(params string[] arguments) => Pipe([], arguments);

    /// <summary>Runs a command with these bytes on its standard input.</summary>
    public static ToolResult Pipe(byte[] input, params string[] arguments)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        using var error = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var context = new CommandContext(output, TextWriter.Synchronized(error))
        {
            OpenInput = () => new MemoryStream(input),
        };
        int exitCode = CommandLine.Run(arguments, context);
        return new(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Runs a command that must exit with code 0, and returns its standard output.</summary>
    public static string Succeed(params string[] arguments) => Run(arguments).Expect(ExitCode.Done).Out;

    /// <summary>Runs a command that must be refused as bad input, and returns its standard error.</summary>
    public static string Refuse(params string[] arguments) => Run(arguments).Expect(ExitCode.BadInput).Error;
}

internal sealed record ToolResult(int ExitCode, string Out, string Error)
{
    public ToolResult Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}.\n{Error}\n{Out}");
        return this;
    }
}
