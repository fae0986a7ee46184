using MathNet.Numerics.Statistics;
using SpikeTimer.Description;
using SpikeTimer.Tests.Kernel;
using SpikeTimer.Tests.NetworkFiles;

namespace SpikeTimer.Tests.Neurons;

/// <summary>Statistical bounds are at least four standard errors, so another seed would fail each under once in 10,000 runs.</summary>
public sealed class PacemakerTests
{
    [Theory]
    [InlineData("10 Hz", 100_000_000_000_000_000)]
    [InlineData("7.3 Hz", 136_986_301_369_863_014)]
    public void SpikeOneMillionFallsAtOneMillionPeriods(string frequency, long picoseconds)
    {
        List<Spike> spikes = Spikes($"size: 1, frequency: {frequency}", picoseconds / 1e9 + 1);

        Assert.Equal(1_000_000, spikes.Count);
        Assert.InRange(spikes[^1].Time - picoseconds, -Rig.Tolerance, Rig.Tolerance);
    }

    [Theory]
    [InlineData("", "[]", new double[] { 100, 200, 300 })]
    [InlineData(", phase: 0.25", "[]", new double[] { 75, 175, 275 })]
    [InlineData(", phase: 0.25", "[130 ms]", new double[] { 75, 230 })]
    [InlineData("", "[100 ms]", new double[] { 200, 300 })]
    [InlineData(", alpha: 0.9, burst_rate: 250 Hz", "[101 ms, 190 ms, 250 ms]", new double[] { 2, 6, 94, 98, 103, 107, 192, 196, 252, 256 })]
    public void FiresAroundPhaseZeroWhichASpikeResets(string keys, string resets, double[] times) =>
        Assert.Equal(times, Spikes($"size: 1, frequency: 10 Hz{keys}", 310, resets).Select(spike => spike.Time / 1e9));

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void BurstsFillTheTimeInWhichTheCosineExceedsAlpha(double alpha)
    {
        List<Spike> spikes = Spikes(FormattableString.Invariant($"size: 1, frequency: 8 Hz, alpha: {alpha}, burst_rate: 5 kHz"), 1000);

        Assert.All(spikes, spike => Assert.True(double.CosPi(2 * 8 * spike.Time / 1e12) > alpha));
        Assert.Equal(5000 * double.AcosPi(alpha), spikes.Count, 4.0);
    }

    [Theory]
    [InlineData("jitter: 2%", 100 * 0.02 * 5)]
    [InlineData("drift: 1%, drift_time: 1 h", 2500 * 0.01)]
    [InlineData("drift: 1%, drift_time: 500 ms", 14.2)]
    public void NoiseScattersTheTwentyFifthSpike(string keys, double deviation)
    {
        double[] times = [.. Spikes($"size: 1000, frequency: 10 Hz, {keys}", 2700).GroupBy(spike => spike.Neuron)
            .Select(train => train.ElementAt(24).Time / 1e9)];

        Assert.Equal(2500, times.Mean(), 0.13 * deviation);
        Assert.Equal(deviation, times.StandardDeviation(), 0.09 * deviation);
    }

    [Fact]
    public void AChangeOfSpeedIsCommonToATrial()
    {
        Circuit circuit = Circuit("size: 2, frequency: [10 Hz, 5 Hz], speed_sd: 10%", "[]");
        double[][] firsts = [.. Enumerable.Range(0, 400).Select(trial => Rig.Run(circuit, 400, trial: trial)
            .GroupBy(spike => spike.Neuron).Select(train => train.First().Time / 1e9).ToArray())];

        Assert.All(firsts, pair => Assert.Equal(2 * pair[0], pair[1], 1e-6));
        Assert.Equal(10, firsts.Select(pair => pair[0]).StandardDeviation(), 1.5);
    }

    [Fact]
    public void NoisyBurstsEqualThoseOfThePlainPath()
    {
        Circuit circuit = Circuit(
            "size: 20, frequency: uniform(5 Hz, 15 Hz), alpha: -0.5, burst_rate: 200 Hz, jitter: 50%, drift: 20%", "[0 ms, 333 ms]");

        Rig.AssertSameTrains(Rig.RunPlain(circuit, 2000), Rig.Run(circuit, 2000), tolerance: 0);
    }

    [Fact]
    public void ABurstNeedsItsRate() => Assert.Contains(
        "burst_rate is missing", Assert.Throws<InputException>(() => Spikes("size: 1, frequency: 10 Hz, alpha: 0.5", 1)).Message,
        StringComparison.Ordinal);

    private static List<Spike> Spikes(string keys, double milliseconds, string resets = "[]") =>
        Circuit(keys, resets) is var circuit ? Rig.Run(circuit, milliseconds).Of(circuit, "clock") : [];

    private static Circuit Circuit(string keys, string resets) => Networks.Load($$"""
        format: 1
        run: {duration: 1 s}
        populations:
          clock: {model: pacemaker, {{keys}}}
          reset: {model: spike-source, times: {{resets}}}
        projections: [{from: reset, to: clock, connect: all-to-all, weight: 1, delay: 0 ms}]
        """).Points[0].Circuit;
}
