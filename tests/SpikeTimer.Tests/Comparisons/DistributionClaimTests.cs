using SpikeTimer.Comparisons;
using SpikeTimer.Measures;
using static SpikeTimer.Tests.Comparisons.MadeUpRun;

namespace SpikeTimer.Tests.Comparisons;

/// <summary>All are seeded. On another seed, a true claim would fail at most once in 1,000.</summary>
public sealed class DistributionClaimTests
{
    internal const string TimerLaw =
        "kind: exact, measure: response, theory: {model: bugmann-timer, m: 70, n: 15, tau: tau, loop: 5 ms, latency: 2 ms}";

    internal const string ExponentialLaw = "kind: exact, measure: response, theory: {model: exponential, tau: tau}";

    [Fact]
    public void ALawOnALatticePassesAndFailsWhenTauIsFivePercentOff()
    {
        var run = new MadeUpRun(TimerLaw);

        ComparisonResult result = run.Expect(Verdict.Pass, 20_000, Times(Timer));
        run.Expect(Verdict.Fail, 1000, Times((random, tau) => Timer(random, 1.05 * tau)));

        Assert.Equal(["cdf_gap", "mean", "sd", "cv", "skewness"], result.Rows.Select(row => row.Statistic));
        Assert.Equal(790.637 + 2 + 2.5, result.Rows[1].Predicted!.Value, 0.01);
        Assert.All(result.Rows.Skip(1), row => Assert.InRange(row.Measured.Value!.Value, row.Measured.Low!.Value, row.Measured.High!.Value));
        Assert.Equal(1, Assert.Single(result.Curves).MeasuredCdf[^1], 0.001);
    }

    [Fact]
    public void ALatencyOffTheLatticeFailsHoweverSmallTheError()
    {
        ComparisonResult result = new MadeUpRun(TimerLaw).Expect(Verdict.Fail, 50, Times((random, tau) => Timer(random, tau) + 0.01));

        Assert.Contains("50 of 50 values lie off the lattice", result.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("cdf: 1 - exp(-100 ms * floor(t / 100 ms) / tau)")]
    [InlineData("versus: {measure: other}")]
    public void RoundingDoesNotMoveAValueAcrossAStep(string prediction)
    {
        static double Stepped(Random random, double tau) => 100 * Math.Ceiling(Exponential(random, tau) / 100);
        var run = new MadeUpRun($"kind: exact, measure: response, {prediction}");

        run.Expect(Verdict.Pass, 4000, (random, tau) => [new(Stepped(random, tau) - 1e-7), new(Stepped(random, tau))]);
        run.Expect(Verdict.Fail, 4000, (random, tau) => [new(Stepped(random, tau) - 100), new(Stepped(random, tau))]);
    }

    [Fact]
    public void CensoredTrialsCountAsSurvivors()
    {
        var run = new MadeUpRun(ExponentialLaw);

        ComparisonResult result = run.Expect(Verdict.Pass, 4000, Times(Exponential, end: 400));
        run.Expect(Verdict.Pass, 4000, (random, tau) => [Watched(Exponential(random, tau), Exponential(random, 700))]);
        run.Expect(Verdict.Fail, 4000, Times((random, tau) => random.NextDouble() < 0.15 ? 1e9 : Exponential(random, tau), end: 400));
        run.Expect(Verdict.Fail, 4000, Times((random, tau) => Exponential(random, tau) % 400, end: 400));
        run.Expect(Verdict.Fail, 100, Times((_, _) => 1e9, end: 400));

        Assert.Equal(500 - (400 / (Math.Exp(0.8) - 1)), result.Rows[1].Predicted!.Value, 1e-6);
    }

    [Fact]
    public void AReductionIsRejectedByATestButKeepsToATolerance()
    {
        const string Reduction = "measure: response, theory: {model: normal, mean: tau, sd: 0.3 * tau}";
        DrawTrial skewed = Times((random, tau) => Gamma(random, tau, 0.3));

        new MadeUpRun($"kind: exact, {Reduction}").Expect(Verdict.Fail, 10_000, skewed);
        new MadeUpRun($"tolerance: 0.08, {Reduction}").Expect(Verdict.Pass, 10_000, skewed);
        new MadeUpRun($"tolerance: 0.01, {Reduction}").Expect(Verdict.Fail, 10_000, skewed);
        new MadeUpRun($"tolerance: 0.08, {Reduction}").Expect(Verdict.TooFewTrials, 100, skewed);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(29)]
    public void AFewTrialsDoNotPassAnExactTest(int trials) =>
        new MadeUpRun(ExponentialLaw).Expect(Verdict.TooFewTrials, trials, Times(Exponential));

    [Theory]
    [InlineData("measure: response, cdf: 1 - exp(-t / tau)")]
    [InlineData("measure: response / tau, cdf: 1 - exp(-t)")]
    [InlineData("measure: response, table: mine.csv")]
    public void AUsersOwnDistributionIsTested(string claim)
    {
        string table = "Time (s);survival\n" + string.Concat(Enumerable.Range(0, 200).Select(step =>
            FormattableString.Invariant($"{step * 0.02:F2};{Math.Exp(-step * 0.04):F6}\n").Replace('.', ',')));
        var run = new MadeUpRun($"kind: exact, {claim}", null, ("mine.csv", table));

        run.Expect(Verdict.Pass, 3000, Times(Exponential, end: 1000));
        run.Expect(Verdict.Fail, 3000, Times((random, tau) => Exponential(random, 1.3 * tau), end: 1000));
    }

    [Fact]
    public void AMeasuredSurvivalCurvePredictsTheTimer()
    {
        var run = new MadeUpRun("measure: response, tolerance: 0.06, theory: {model: poisson-binomial, m: 5, n: 2, lifetimes: other}");
        static double Lifetime(Random random, double tau) => 200 + Exponential(random, tau);
        static DrawTrial Threshold(int n) => (random, tau) =>
            [new(Enumerable.Range(0, 5).Select(_ => Lifetime(random, tau)).OrderDescending().ElementAt(n - 1)), Watched(Lifetime(random, tau), 3000)];

        run.Expect(Verdict.Pass, 8000, Threshold(2));
        run.Expect(Verdict.Fail, 2000, Threshold(3));
    }

    [Fact]
    public void AnExponentialTailMayFollowAnyPlateau()
    {
        var run = new MadeUpRun("measure: response, tolerance: 0.05, theory: {model: exponential-tail, after: 200 ms, lifetimes: response}");

        run.Expect(Verdict.Pass, 3000, Times((random, tau) => (200 * random.NextDouble()) + Exponential(random, tau), end: 1500));
        run.Expect(Verdict.Fail, 3000, Times((random, tau) => 200 + Gamma(random, tau, 0.5), end: 1500));
    }

    [Theory]
    [InlineData("true")]
    [InlineData("tau > 100 ms")]
    public void OtherTrialsServeAsThePrediction(string enabled)
    {
        var run = new MadeUpRun($"kind: exact, measure: response - tau, versus: {{at: {{tau: 100 ms}}}}, enabled: {enabled}", "tau=100ms,300ms");

        ComparisonResult result = run.Expect(Verdict.Pass, 2000, Times((random, tau) => tau + Exponential(random, 200), end: 900));
        run.Expect(Verdict.Fail, 2000, Times((random, tau) => (0.8 * tau) + Exponential(random, 200), end: 900));

        Assert.Equal("tau = 300 ms", ComparisonWording.Where(Assert.Single(result.Rows, row => row.Verdict is not null)));
    }

    [Fact]
    public void EachTrialCanBePredictedFromItsOwnColumn()
    {
        var run = new MadeUpRun("kind: exact, measure: response, theory: {model: gamma, mean: {each_trial: other}, cv: 0.5, value: scale}");
        static DrawTrial Share(double share) => (random, tau) => Gamma(random, tau, 0.2) is var own ? [new(share * own), new(own)] : [];

        run.Expect(Verdict.Pass, 500, Share(0.25));
        run.Expect(Verdict.Fail, 500, Share(0.3));
    }

    [Fact]
    public void AListOfAModelCanComeFromEachTrial()
    {
        var run = new MadeUpRun("kind: exact, measure: response / 1 ms, "
            + "theory: {model: chain, means: [1 s], cvs: {each_trial: count}, value: exact_skewness}");
        static DrawTrial Multiple(double factor) => (random, _) =>
            Gamma(random, 0.2, 0.2) is var cv ? [new(factor * cv), Outcome.Undefined, new(cv)] : [];

        run.Expect(Verdict.Pass, 500, Multiple(3));
        run.Expect(Verdict.Fail, 500, Multiple(2));
    }

    [Fact]
    public void TrialsInWhichTheMeasureIsUndefinedAreNotPassedOver()
    {
        ComparisonResult result = new MadeUpRun(ExponentialLaw).Expect(
            Verdict.Fail, 1000, (random, tau) => [random.Next(3) == 0 ? Outcome.Undefined : new(Exponential(random, tau))]);

        Assert.Contains("trials have no value", result.Reason, StringComparison.Ordinal);
    }
}
