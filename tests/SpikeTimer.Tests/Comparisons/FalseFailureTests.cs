using MathNet.Numerics.Distributions;
using SpikeTimer.Comparisons;
using SpikeTimer.Statistics;
using SpikeTimer.Theory;
using static SpikeTimer.Tests.Comparisons.MadeUpRun;

namespace SpikeTimer.Tests.Comparisons;

/// <summary>
/// Counts how often true claims fail. A count is refused where the stated rate would reach it under once in 1,000 times.
/// </summary>
public sealed class FalseFailureTests
{
    private const string Taus = "tau=250ms,500ms,1s";

    [Theory]
    [InlineData("continuous")]
    [InlineData("lattice")]
    [InlineData("censored together")]
    [InlineData("censored at random")]
    [InlineData("two samples, censored at random")]
    public void TheTestOfADistributionHoldsItsLevel(string kind)
    {
        const int Runs = 500;
        const double Level = 0.05;
        var random = new Random(1);
        var law = new BugmannLaw(1, 1, 500, kind == "lattice" ? 200 : null, 0);
        Sample Draw()
        {
            var sample = new Sample();
            for (int trial = 0; trial < 100; trial++)
            {
                double time = Exponential(random, 500);
                Observable.Add(sample, Watched(
                    kind == "lattice" ? 200 * Math.Ceiling(time / 200) : time,
                    kind == "censored together" ? 400 : kind.EndsWith("random", StringComparison.Ordinal) ? Exponential(random, 500) : 1e9));
            }

            return sample;
        }

        int rejected = Enumerable.Range(0, Runs).Count(_ =>
            DistributionGap.Between(Draw(), kind[0] == 't' ? new SampledLaw(Draw(), Dimension.Time) : law).PValue < Level);

        AssertNoMoreThanChance(rejected, Runs, Level);
        Assert.True(kind != "continuous" || rejected > Runs * Level / 4, "The test is needlessly timid.");
    }

    [Theory]
    [Trait("Category", "Long")]
    [InlineData(0.15, 30)]
    [InlineData(0.5, 1000)]
    [InlineData(1, 10)]
    [InlineData(1, 100)]
    [InlineData(1, 1000)]
    public void IntervalsOfMomentsHoldTheirLevelOnSkewedLaws(double cv, int trials)
    {
        const int Runs = 3000;
        var random = new Random(1);
        double[] truths = [1, cv, cv, 2 * cv, 2];
        int[] misses = new int[truths.Length];
        for (int run = 0; run < Runs; run++)
        {
            var moments = new Moments();
            for (int trial = 0; trial < trials; trial++)
            {
                moments.Add(Gamma(random, 1, cv));
            }

            Estimate[] estimates = [moments.Mean, moments.StandardDeviation, moments.Cv, moments.Skewness, moments.SkewnessOverCv];
            foreach ((int index, double truth) in truths.Index())
            {
                misses[index] += estimates[index].Within(ComparisonStudy.FalseFailureRate).Excludes(new(truth, truth)) ? 1 : 0;
            }
        }

        Assert.All(misses, count => AssertNoMoreThanChance(count, Runs, ComparisonStudy.FalseFailureRate));
    }

    /// <summary>The approximate claims are true by no margin at all, which is the hardest case.</summary>
    [Theory]
    [Trait("Category", "Long")]
    [InlineData("kind: exact, cdf: 1 - exp(-t / tau)")]
    [InlineData("kind: exact, statistic: [mean, sd, median, {survival: tau}, {tail_tau: tau}], theory: {model: exponential, tau: tau}")]
    [InlineData("kind: exact, versus: {measure: other}")]
    [InlineData("at_least: tau")]
    [InlineData("statistic: cv, across: {constant: tau, tolerance: 0%}")]
    [InlineData("across: {superimposed: tau, tolerance: 0}")]
    public void ATrueClaimOverASweepFailsNoMoreThanOnceInAThousandRuns(string claim)
    {
        const int Runs = 1500;
        var run = new MadeUpRun($"measure: response, {claim}", Taus);

        int failed = Enumerable.Range(0, Runs).Count(seed =>
            run.Judge(50, (random, tau) => [new(Exponential(random, tau)), new(Exponential(random, tau))], seed).Verdict == Verdict.Fail);

        AssertNoMoreThanChance(failed, Runs, ComparisonStudy.FalseFailureRate);
    }

    private static void AssertNoMoreThanChance(int failures, int runs, double rate) =>
        Assert.True(1 - Binomial.CDF(rate, runs, failures - 1) > 0.001, $"{failures} of {runs} failed, at a stated rate of {rate}.");
}
