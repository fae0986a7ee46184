using SpikeTimer.Cli;

namespace SpikeTimer.Tests.Runs;

/// <summary>The runs are seeded. With another seed a right timer would fail at most once in 1,000 runs.</summary>
public sealed class TimerTests : RunTest
{
    public TimerTests() => Network = "bugmann/timer";

    [Theory]
    [InlineData("m=30", "n=15", "tau=100ms")]
    [InlineData("m=1", "n=1", "tau=50ms")]
    [InlineData("m=120", "n=120", "tau=2s")]
    [InlineData("m=20", "n=2", "tau=20ms")]
    public void ItFollowsItsExactLaw(string m, string n, string tau) =>
        Assert.Contains("Verdict: pass", Run("run", "--set", m, "--set", n, "--set", tau, "--trials", "2000"),
            StringComparison.Ordinal);

    [Theory]
    [InlineData(1.05)]
    [InlineData(0.95)]
    public void ItFailsWhenTheReleaseProbabilityPutsTauFivePercentOff(double factor)
    {
        string release = FormattableString.Invariant($"release=exp(-loop / ({factor} * tau))");

        ToolResult result =
            Tool.Run(Arguments("run", "--set", release, "--trials", "500")).Expect(ExitCode.ComparisonFailed);

        Assert.Contains("Verdict: FAIL", result.Out, StringComparison.Ordinal);
    }

    [Theory]
    [Trait("Category", "Long")]
    [InlineData("m=70", "n=15", "tau=500ms")]
    [InlineData("m=300", "n=15", "tau=100ms")]
    [InlineData("m=70", "n=40", "tau=1s")]
    public void ItFollowsItsExactLawAtAHundredThousandTrials(string m, string n, string tau) =>
        Assert.Contains("Verdict: pass", Run("run", "--set", m, "--set", n, "--set", tau, "--trials", "100000"),
            StringComparison.Ordinal);
}
