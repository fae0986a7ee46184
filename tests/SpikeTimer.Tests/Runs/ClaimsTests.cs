using SpikeTimer.Cli;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Runs;

namespace SpikeTimer.Tests.Runs;

public sealed class ClaimsTests : RunTest
{
    [Fact]
    public void AFolderStandsForItsNetworksAndNoNameForAll()
    {
        Assert.Equal(ShippedNetworks.Names, ClaimsRunner.Select([]));
        Assert.Contains("bugmann/timer", ClaimsRunner.Select(["bugmann"]));
        Assert.DoesNotContain("benchmarks/cuba", ClaimsRunner.Select(["bugmann"]));
        Assert.Contains(
            "Did you mean 'bugmann/timer'?", Tool.Refuse("claims", "bugmann/timr"), StringComparison.Ordinal);
    }

    [Fact]
    public void TheTableHasARowForEachClaimAndKeepsItsWordsAsText()
    {
        string right = Claiming("a/cue.yaml", "A | <b>cue</b> [at](x) 5 ms", 5), wrong =
            Claiming("b/cue.yaml", "At 6 ms", 6);

        string[] lines = Tool.Run("claims", wrong, right, "--markdown", "--out", PathOf("kept"))
            .Expect(ExitCode.ComparisonFailed).Out.Split('\n');

        Assert.Equal(
            "| network | claim | predicted | measured | verdict | rival | rival fails |", lines[0]);
        Assert.Equal("| --- | --- | --- | --- | --- | --- | --- |", lines[1]);
        Assert.EndsWith("| At 6 ms | mean 6 ms | 5 ms | FAIL |  |  |", lines[2], StringComparison.Ordinal);
        Assert.EndsWith(
            @"| A \| \<b>cue\</b> [at]\(x) 5 ms | mean 5 ms | 5 ms | pass |  |  |", lines[3], StringComparison.Ordinal);
        Assert.True(File.Exists(PathOf("kept", "cue-2/report.html")));
    }

    [Fact]
    public void ANetworkThatCannotBeRunDoesNotStopTheOthers()
    {
        ToolResult result =
            Tool.Run("claims", Scratch.Write("broken.yaml", "format: 1"), Claiming("cue.yaml", "At 5 ms", 5));

        Assert.Matches(@"could not be run.*FAIL\n.*At 5 ms.*pass", result.Expect(ExitCode.BadInput).Out);
    }

    private string Claiming(string file, string claim, int milliseconds) => Scratch.Write(file, $$"""
        format: 1
        populations: {cue: {model: spike-source, times: [5 ms]} }
        run: {duration: 10 ms, trials: 30}
        measures: {onset: {first_spike: cue} }
        compare: {time: {claim: "{{claim}}", measure: onset, equals: {{milliseconds}} ms, tolerance: 1 us} }
        """);
}
