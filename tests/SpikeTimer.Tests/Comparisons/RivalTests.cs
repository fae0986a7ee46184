using SpikeTimer.Cli;
using SpikeTimer.Comparisons;
using SpikeTimer.Runs;

namespace SpikeTimer.Tests.Comparisons;

/// <summary>
/// The key <c>rival:</c>, on the wait for a Poisson spike. The runs are seeded, and each verdict is so far from the
/// next that another seed would change it less than once in 1,000 runs.
/// </summary>
public sealed class RivalTests : IDisposable
{
    private const string Law = "kind: exact, theory: {model: exponential, tau: 1 / rate}";
    private const string Mean = "equals: 1 / rate, tolerance: 15%";
    private const string Slower = "{populations: {cell: {rate: rate / 2}}, sweep: , run: {trials: 300}}";

    private readonly ScratchFolder _scratch = new();

    [Theory]
    [InlineData(Law, "theory: {model: gamma, mean: 1 / rate, cv: 0.7}", "Fail")]
    [InlineData(Law, "cdf: 1 - exp(-t * rate)", "Pass")]
    [InlineData(Mean, "equals: 1.5 / rate", "Fail")]
    [InlineData(Mean, "equals: 1.02 / rate", "Pass")]
    [InlineData(Mean, "theory: {model: gamma, mean: 1 / rate, cv: 0.1}", "Pass")]
    [InlineData(Mean, "measure: wait + 20 ms", "Fail")]
    [InlineData(Mean, "where: wait > 20 ms", "Fail")]
    [InlineData("equals: 2 / rate, tolerance: 20%, expect: differs", "equals: 1 / rate", "Fail")]
    [InlineData("at_most: 35 ms, enabled: rate > 30 Hz", "enabled: rate < 30 Hz", "Fail")]
    [InlineData("at_most: 60 ms", "equals: 70 ms", "Fail")]
    [InlineData("at_most: 60 ms", "equals: 60.5 ms", "TooFewTrials")]
    [InlineData("statistic: proportion, at_least: 0.97", "equals: 0.94", "Fail")]
    [InlineData("statistic: proportion, at_least: 0.97", "equals: 0.963", "TooFewTrials")]
    [InlineData("across: {falling: rate}", "equals: 50 ms", "TooFewTrials")]
    [InlineData("across: {falling: rate, by: 15 ms}", "equals: 50 ms", "Fail")]
    [InlineData("across: {falling: rate, by: 15 ms}", "versus: {at: {rate: 20 Hz}}", "Fail")]
    [InlineData("statistic: cv, across: {constant: rate, tolerance: 20%}", "equals: 40 Hz / rate", "Fail")]
    public void TheClaimIsJudgedAgainWithItsRivalInPlace(string claim, string rival, string verdict)
    {
        string file = Write($"c: {{measure: wait, {claim}, rival: {{name: another, {rival}}}}}");

        string output = Tool.Succeed("run", file, "--no-report", "--threads", "1", "--out", _scratch.PathOf("run"));

        ComparisonResult result = RunSummary.Read(_scratch.PathOf("run"))!.Comparisons.Single();
        Assert.Equal(Verdict.Pass, result.Verdict);
        Assert.Equal(Enum.Parse<Verdict>(verdict), result.Rival!.Verdict);
        Assert.Contains(result.Rival.Text, output, StringComparison.Ordinal);
    }

    [Fact]
    public void ARunNamesTheClaimsThatApplyAtNoneOfItsPoints()
    {
        string file = Write($$"""
            fast: {measure: wait, {{Mean}}, enabled: rate > 30 Hz},
              faster: {measure: wait, {{Mean}}, enabled: rate > 50 Hz}
            """);

        Assert.Contains(
            "Not judged, because 'enabled' is false with these parameters: faster.",
            Tool.Succeed("run", file, "--no-report", "--threads", "1", "--out", _scratch.PathOf("run")),
            StringComparison.Ordinal);
    }

    [Fact]
    public void AChangeThatIsTooSmallFails()
    {
        string file = Write("c: {measure: wait, across: {falling: rate, by: 40 ms}}");

        Assert.Contains(
            "at most -40 ms", Tool.Run("claims", file).Expect(ExitCode.ComparisonFailed).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void ARivalNetworkRunsOnceForItsClaimsAndOnlyOnRequest()
    {
        string file = Write($$"""
            a: {measure: wait, {{Law}}, rival: &slow {name: a slower cell, network: {{Slower}} } },
              b: {measure: wait, {{Mean}}, rival: *slow}
            """);

        Assert.Matches(@"pass +a slower cell +not run", Tool.Succeed("claims", file));
        string table = Tool.Succeed("claims", file, "--rivals", "--out", _scratch.PathOf("kept"));

        Assert.Matches(@"(?s)pass +a slower cell +yes.*pass +a slower cell +yes", table);
        Assert.Equal(2, Directory.GetDirectories(_scratch.PathOf("kept")).Length);
        Assert.Equal(300, RunSummary.Read(_scratch.PathOf("kept/wait-rival-of-a"))!.Trials);

        // The file that a run keeps must still remove the sweep for its rival.
        string kept = _scratch.PathOf("kept/wait/network.yaml");
        Tool.Succeed("claims", kept, "--rivals", "--out", _scratch.PathOf("again"));
        Assert.Equal(300, RunSummary.Read(_scratch.PathOf("again/network-rival-of-a"))!.Trials);
    }

    [Theory]
    [InlineData("network: {parameters: {rate: 30 Hz}}", "It passes this claim")]
    [InlineData("cdf: exp(-t * rate)", "It could not be judged")]
    [InlineData("theory: {model: exponential, tau: -1 ms}", "The rival of 'c' is left out")]
    [InlineData("enabled: false", "It is enabled nowhere")]
    [InlineData("network: {run: {trials: 20}}", "give the trials under 'run' in the file, or in the rival's 'network'")]
    public void ARivalThatDoesNotFailIsAnErrorOnlyWhereRivalsAreAskedFor(string rival, string message)
    {
        string file = Write($"c: {{measure: wait, {Law}, rival: {{name: another, {rival}}}}}");

        Tool.Succeed("claims", file);
        ToolResult result = Tool.Run("claims", file, "--rivals").Expect(ExitCode.ComparisonFailed);

        Assert.Matches("pass +another +NO", result.Out);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("rival: {name: x}", "does not differ from its claim")]
    [InlineData("rival: {equals: 1 s}", "lacks the key 'name'")]
    [InlineData("rival: {name: x, tolerance: 1%}", "Unknown key 'tolerance'")]
    [InlineData("rival: {name: x, equals: 1 s, network: {run: {trials: 3}}}", "both 'network' and 'equals'")]
    [InlineData("rival: {name: x, network: other.yaml}", "sections of a network file")]
    [InlineData("rival: {name: x, network: {populatoins: {cell: {size: 2}}}}", "Did you mean 'populations'?")]
    [InlineData("rival: {name: x, network: {compare: {c: {measure: wait}}}}", "cannot change 'compare'")]
    [InlineData("across: {rising: rate, by: 5%}", "not a percentage")]
    public void AWrongRivalIsRefused(string keys, string message)
    {
        string file = Write($"c: {{measure: wait, {Mean}, {keys}}}");

        Assert.Contains(message, Tool.Refuse("claims", file, "--rivals"), StringComparison.Ordinal);
        Assert.Contains(message, Tool.Run("validate", file).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AFileStaysValidThoughTheRivalThatItInheritsNoLongerFits()
    {
        string file = _scratch.Write("mine.yaml", """
            format: 1
            extends: replay/cortex
            populations: {excitation: {model: spike-source, size: 10, times: [1 ms]}}
            """);

        Assert.Contains(
            "The rival of 'irregular' cannot be run",
            Tool.Run("validate", file).Expect(ExitCode.Done).Error,
            StringComparison.Ordinal);
    }

    [Fact]
    public void SeedsAreCountedAndTheWorstRunIsShown()
    {
        string file = Write($$"""
            law: {measure: wait, {{Law}}, rival: {name: half, cdf: 1 - exp(-2 * t * rate)} },
              coin: {measure: wait, where: trial == 0, enabled: rate < 30 Hz, statistic: each, at_most: log(2) / rate}
            """);

        ToolResult result = Tool.Run("claims", file, "--seeds", "1..5,30", "--threads", "1");

        Assert.Matches(@"pass +half +6 of 6 +6 of 6", result.Expect(ExitCode.ComparisonFailed).Out);
        Assert.Matches(@"FAIL +[1-5] of 6; \d FAIL", result.Out);
        Assert.Contains(
            "1 of 1; nothing is random",
            Tool.Succeed("claims", "examples/step-current", "--seeds", "1..5"),
            StringComparison.Ordinal);
        Assert.Contains("Write 1..5", Tool.Refuse("claims", file, "--seeds", "5..1"), StringComparison.Ordinal);
    }

    public void Dispose() => _scratch.Dispose();

    private string Write(string claims) => _scratch.Write("wait.yaml", $$"""
        format: 1
        parameters: {rate: 20 Hz}
        populations: {cell: {model: poisson-source, size: 1, rate: rate} }
        run: {duration: 2 s, trials: 2000, stop: [{spike: cell}]}
        sweep: {rate: [20 Hz, 40 Hz]}
        measures: {wait: {first_spike: cell} }
        compare: { {{claims}} }
        """);
}
