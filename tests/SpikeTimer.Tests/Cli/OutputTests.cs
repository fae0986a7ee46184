using System.Text.RegularExpressions;

namespace SpikeTimer.Tests.Cli;

/// <summary>What the real process prints in a pipe, and on the terminal that util-linux's <c>script</c> gives it.</summary>
public sealed partial class OutputTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string[] Command =>
    [
        .. ToolProcess.SpikeTimer, "run", "--no-report", "--out", _folder.PathOf("run"),
        _folder.Write("net.yaml", """
            format: 1
            populations: {cue: {model: spike-source, times: [7 ms]}}
            run: {duration: 1 s}
            measures: {first: {first_spike: cue}}
            compare: {seven: {measure: first, statistic: each, equals: 7 ms, tolerance: 1 us}}
            """),
    ];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void APipeGetsPlainLines()
    {
        ToolResult result = ToolProcess.Run(Command, ("TERM", "xterm-256color")).Expect(0);
        Assert.Contains("Verdict: pass", result.Out);
        Assert.DoesNotContain((result.Out + result.Error).ReplaceLineEndings("\n"), letter => char.IsControl(letter) && letter != '\n');
    }

    [Theory]
    [Trait("Category", "External")]
    [InlineData("TERM=xterm-256color", true)]
    [InlineData("TERM=xterm-256color NO_COLOR=1", false)]
    [InlineData("TERM=dumb", false)]
    public void ATerminalGetsColourUnlessItIsUnwanted(string variables, bool isColoured)
    {
        string line = $"stty cols 100 rows 30; unset NO_COLOR; {variables} " + string.Join(' ', Command.Select(word => $"'{word}'"));
        ToolResult result = ToolProcess.Run(["script", "-qec", line, "/dev/null"]).Expect(0);
        Assert.Contains("Verdict: pass", result.Out);
        Assert.Equal(isColoured, Colour().IsMatch(result.Out));
    }

    [GeneratedRegex(@"\e\[(\d+;)*[39]\d(;\d+)*m")]
    private static partial Regex Colour();
}
