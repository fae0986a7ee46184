using SpikeTimer.Statistics;

namespace SpikeTimer.Tests.Statistics;

/// <summary>Expected values are from SciPy, or worked by hand.</summary>
public sealed class SampleTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3.6e7)]
    public void MomentsKeepTheirDigitsTenHoursIntoARun(double offset)
    {
        double[] primes = [2, 3, 5, 7, 11, 13, 17, 19];
        Moments moments = Sample.Of(primes.Select(prime => prime + offset)).Moments;

        Assert.Equal(9.625, moments.Mean.Value - offset, 1e-6);
        Assert.Equal(6.390562, moments.StandardDeviation.Value, 1e-6);
        Assert.Equal(0.242863, moments.Skewness.Value, 1e-6);
        Assert.Equal(14.967643, moments.Mean.Shown.High - offset, 1e-6);
        Assert.False(moments.Skewness.Shown.IsBounded);
    }

    [Theory]
    [InlineData(0, 20, 0, 0.168433)]
    [InlineData(7, 20, 0.153909, 0.592189)]
    [InlineData(5000, 20_000, 0.244011, 0.256062)]
    public void AShareHasTheClopperPearsonInterval(int hits, int trials, double low, double high)
    {
        Bounds shown = Estimate.Proportion(hits, trials).Shown;

        Assert.Equal(low, shown.Low, 2e-6);
        Assert.Equal(high, shown.High, 2e-6);
    }

    [Fact]
    public void AnIntervalFromVeryFewTrialsIsWideAndDoesNotThrow() =>
        Assert.Equal(8285.39, Estimate.WithError(0, 1, freedom: 1.5).Within(1e-6).High, 0.1);

    [Fact]
    public void CensoredTrialsCountForAsLongAsTheyWereWatched()
    {
        Sample sample = Sample.Of([100, 300]);
        sample.AddCensored(200);
        sample.AddCensored(300);

        Assert.Equal(0.25, sample.Cdf.At(250), 1e-12);
        Assert.Equal(1 - (0.75 * 0.5), sample.Cdf.At(300), 1e-12);
        Assert.Equal(double.PositiveInfinity, sample.Cdf.Quantile(0.9));
        Assert.Equal(900 / 2, sample.TailTimeConstant(0).Value);
        Assert.Equal(124.573, sample.TailTimeConstant(0).Shown.Low, 1e-3);
        Assert.Equal(double.NaN, sample.Survival(400).Value);
    }

    [Fact]
    public void MemoryIsFlatAndDoesNotDependOnTheOrder()
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 60_000).Select(_ => random.NextDouble())];
        (Sample forward, Sample sorted) = (Sample.Of(values), Sample.Of(values.Order()));

        Assert.InRange(forward.Values.Cells.Count, 1000, ValueCounts.UsualCells);
        Assert.Equal(forward.Values.Cells, sorted.Values.Cells);
        Assert.Equal(values.Order().ElementAt(30_000), forward.Cdf.Quantile(0.5), 2e-4);
    }
}
