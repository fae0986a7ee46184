using System.Globalization;

namespace SpikeTimer.Tests.Replay;

/// <summary>A true claim fails at most once in 1,000 seeds.</summary>
public sealed class ShippedReplayTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void TheClockRunsOnItsSimulatedRecording()
    {
        string output = Run("replay/clock").Expect(0).Out;
        Assert.Contains("597 trials at 3 points", output);
        Assert.Matches(@"(?s)control \(exact\).*?Verdict: pass", output);
    }

    [Fact]
    public void AClockWhoseRateDriftsFailsWhileItsSurrogateKeepsTheLaw()
    {
        var random = new Random(1);
        IEnumerable<double> times = Enumerable.Range(0, 40_000).Select(_ => 1000 * random.NextDouble())
            .Where(time => time % 10 < 5 || random.Next(3) == 0).Append(0);
        string table = _folder.Write("drift.txt", string.Join('\n', times.Select(time => time.ToString(CultureInfo.InvariantCulture))));
        string output = Run("replay/clock", "--set", $"recording={table}", "--set", "time_unit=s").Expect(1).Out;
        Assert.Matches(@"surrogate = none +sd +0\.2887 .*FAIL", output);
        Assert.Matches(@"surrogate = poisson +cdf_gap .*\(p = .*pass", output);
    }

    [Fact]
    public void TheRecordedNwbFileIsLessSteadyThanPoisson()
    {
        ToolResult result = Run("replay/clock", "--set", $"recording={TestFiles.Shared("recordings", "nwb", "A8604-211122.nwb")}");
        Assert.Contains("651 trials at 3 points", result.Expect(1).Out);
        Assert.Matches(@"surrogate = none +sd .*FAIL", result.Out);
        Assert.Matches(@"surrogate = poisson +cdf_gap .*\(p = .*pass", result.Out);
    }

    public void Dispose() => _folder.Dispose();

    private ToolResult Run(params string[] arguments) =>
        Tool.Run(["run", .. arguments, "--no-report", "--threads", "1", "--out", _folder.PathOf("run")]);
}
