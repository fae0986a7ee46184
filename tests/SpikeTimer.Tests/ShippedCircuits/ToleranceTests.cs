using System.Globalization;
using MathNet.Numerics.Statistics;
using SpikeTimer.Comparisons;
using SpikeTimer.Runs;

namespace SpikeTimer.Tests.ShippedCircuits;

/// <summary>
/// The timers must not rest on ties or exact tuning. The runs are seeded, and with another seed each test would fail
/// less than once in 1,000 runs.
/// </summary>
public sealed class ToleranceTests
{
    private const string Sloppy = "delay=10%,weight=5%,neuron=2%";

    [Fact]
    public void TheIdealisedLatticeAnswersAtOnceIfItsFeedbackIsANanosecondLate()
    {
        string late = TestFiles.Data("faults", "circuits", "loop-late.yaml");

        Assert.All(Responses(late, 5, "--set", "extra=1ns"), response => Assert.Equal(7, response, 0.01));
    }

    [Theory]
    [InlineData("loop-late.yaml", "extra=1ns", "loop * (pace[i] - 0.2) + extra")]
    [InlineData("loop-jitter.yaml", "j=0.01", "loop * (pace[i] - 0.2) * uniform(0.99, 1.01)")]
    public void FeedbackThatBreaksTheLatticeLeavesTheAsynchronousTimerAlone(string file, string change, string delay)
    {
        using var scratch = new ScratchFolder();
        string tolerant = scratch.Write("tolerant.yaml", $$"""
            format: 1
            extends: bugmann/asynchronous
            parameters: {extra: 1 ns}
            projections: [{name: feedback, delay: "{{delay}}"}]
            """);

        Assert.InRange(Responses(TestFiles.Data("faults", "circuits", file), 5, "--set", change).Average(), 0, 200);
        Assert.InRange(Responses(tolerant, 30).Average(), 0.9 * 810, 1.1 * 810);
    }

    [Theory]
    [InlineData("2")]
    [InlineData("3")]
    public void ThePerturbedAsynchronousTimerKeepsItsMeanWithinATenth(string wiring)
    {
        double[] responses = Responses("bugmann/asynchronous", 80, "--perturb", Sloppy, "--wiring-seed", wiring);

        Assert.InRange(responses.Average(), 0.9 * 810, 1.1 * 810);
    }

    [Fact]
    public void AStrayToneBetweenTwoSpikesOfAUnitRestartsTheTimer()
    {
        double[] answers = Column(
            "yes", "bugmann/stray-tone", 100, "--set", "stray=200ms", "--set", "excess=0ms", "--set", "restart=201ms");

        // Equation 8 gives 0.08. Without the restart, or with doubled spikes, it is near 0.8.
        Assert.InRange(answers.Average(), 0, 0.2);
    }

    [Fact]
    public void MostPerturbedSubjectsRecallTheBeat()
    {
        double[] responses = Responses("miall/beat", 60, "--perturb", Sloppy, "--set", "interval=1s");

        Assert.InRange(responses.Count(response => Math.Abs(response - 1000) <= 25), 48, 60);
    }

    [Fact]
    public void ThePerturbedRampGetsAllItsPulses()
    {
        double[] responses =
            Responses("simen/srt", 2, "--perturb", Sloppy, "--set", "interval=1s", "--set", "paths=50");

        Assert.InRange(responses.Average(), 800, 1200);
    }

    [Theory]
    [Trait("Category", "Long")]
    [InlineData("2")]
    [InlineData("3")]
    public void ThePerturbedRampKeepsItsMeanWithinATenth(string wiring)
    {
        double[] responses = Responses(
            "simen/srt", 30, "--perturb", Sloppy, "--wiring-seed", wiring, "--set", "interval=2s", "--set", "paths=100");

        Assert.InRange(responses.Average(), 1800, 2200);
    }

    [Theory]
    [Trait("Category", "Long")]
    [InlineData("3")]
    [InlineData("4")]
    public void TheClustersClaimsDoNotRestOnOneWiring(string wiring) => Assert.All(
        Judged("bugmann/cluster", "--wiring-seed", wiring), claim => Assert.Equal(Verdict.Pass, claim.Verdict));

    // The file's own gap of 0.15 still lets both laws pass. The shipped claims, which it inherits, reject the uniform.
    [Fact]
    [Trait("Category", "Long")]
    public void TheRampsClaimsRejectAUniformLaw()
    {
        string file = TestFiles.Data("faults", "circuits", "srt-wrong-laws.yaml");

        ComparisonResult tails = Judged(file, "--seed", "2", "--set", "interval=2s")
            .Single(claim => claim.Name == "tails");

        Assert.Equal(Verdict.Pass, tails.Verdict);
        Assert.Equal(Verdict.Fail, tails.Rival!.Verdict);
    }

    [Fact]
    [Trait("Category", "Long")]
    public void TheLongStudyOfTheRampRejectsANormalLawAndAGamma() => Assert.All(
        Judged("simen/srt-skewness"),
        claim => Assert.Equal((Verdict.Pass, Verdict.Fail), (claim.Verdict, claim.Rival!.Verdict)));

    // The pooled ramp's CV is then 0.26, and that of the integrate-and-fire circuit, with faster neurons, 0.08.
    [Fact]
    [Trait("Category", "Long")]
    public void OnlyThePooledRampNeedsSlowNeurons()
    {
        static double Cv(double[] values) => values.StandardDeviation() / values.Average();

        Assert.InRange(Cv(Responses("simen/srt", 100, "--set", "ramp_tau=100ms", "--set", "interval=2s")), 0.18, 0.36);
        Assert.InRange(Cv(Responses("simen/srt-lif", 30, "--set", "interval=2s")), 0, 0.15);
    }

    private static IReadOnlyList<ComparisonResult> Judged(string network, params string[] options)
    {
        using var scratch = new ScratchFolder();
        Tool.Run(["run", network, "--threads", "1", "--no-report", "--out", scratch.PathOf("run"), .. options]);
        return RunSummary.Read(scratch.PathOf("run"))!.Comparisons;
    }

    private static double[] Responses(string network, int trials, params string[] options) =>
        Column("response_ms", network, trials, options);

    /// <summary>An empty cell is read as infinity.</summary>
    private static double[] Column(string name, string network, int trials, params string[] options)
    {
        using var scratch = new ScratchFolder();
        string count = trials.ToString(CultureInfo.InvariantCulture);
        string folder = scratch.PathOf("run");
        Tool.Run(["run", network, "--trials", count, "--threads", "1", "--no-report", "--out", folder, .. options]);
        string[][] rows = [.. File.ReadLines(scratch.PathOf("run/trials.csv")).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], name);
        return
        [
            .. rows.Skip(1).Select(row =>
                row[column].Length == 0 ? double.PositiveInfinity : double.Parse(row[column], CultureInfo.InvariantCulture)),
        ];
    }
}
