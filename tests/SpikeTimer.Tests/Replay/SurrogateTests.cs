using SpikeTimer.Description;
using SpikeTimer.Randomness;
using SpikeTimer.Tests.NetworkFiles;

namespace SpikeTimer.Tests.Replay;

/// <summary>Statistical bounds are five standard errors wide, so together they fail a right surrogate under once in 10,000 seeds.</summary>
public class SurrogateTests
{
    private const long Millisecond = Duration.PicosecondsPerMillisecond;

    // In 100 s, unit 0 fires regularly at 100 Hz, and unit 1 with ever longer intervals.
    private static readonly Spike[] Recorded =
    [
        .. Enumerable.Range(0, 10_000).Select(index => new Spike(10 * index * Millisecond, 0, 0))
            .Concat(Enumerable.Range(1, 316).Select(index => new Spike(index * index * Millisecond, 0, 1))).Order(),
    ];

    [Fact]
    public void PoissonKeepsEachUnitsRateAndNothingElse()
    {
        Spike[] spikes = Play("poisson", 0);
        double[] intervals = Intervals(spikes, 0);
        Assert.Equal(10_000, intervals.Length, 5 * 100.0);
        Assert.Equal(316, Intervals(spikes, 1).Length, 5 * 18.0);
        foreach (double bound in (double[])[1, 10, 30])
        {
            Assert.Equal(1 - Math.Exp(-bound / 10), intervals.Count(interval => interval < bound) / (double)intervals.Length, 5 * 0.005);
        }
    }

    [Fact]
    public void ShuffleKeepsEachUnitsIntervalsInAnotherOrder()
    {
        double[] intervals = Intervals(Play("shuffle", 0), 1);
        Assert.Equal(Intervals(Recorded, 1), intervals.Order());
        Assert.Equal(157, intervals.Zip(intervals.Skip(1)).Count(pair => pair.First < pair.Second), 5 * 5.2);
    }

    [Fact]
    public void JitterMovesEverySpikeUniformlyWithinItsReach()
    {
        double[] moves = [.. Play("jitter, jitter: 2 ms", 0).Where(spike => spike.Neuron == 0)
            .Select((spike, index) => (double)spike.Time / Millisecond - 10 * index)];
        Assert.Equal(10_000, moves.Length);
        Assert.InRange(moves.Max(Math.Abs), 1.99, 2);
        Assert.Equal(0, moves.Average(), 5 * 0.0116);
        Assert.Equal(0.5, moves.Count(move => Math.Abs(move) < 1) / 1e4, 5 * 0.005);
    }

    [Theory]
    [InlineData("poisson")]
    [InlineData("shuffle")]
    [InlineData("jitter, jitter: 300 ms")]
    public void EachTrialHasItsOwnInOrderAndInsideTheWindow(string surrogate)
    {
        Spike[] spikes = Play(surrogate, 0);
        Assert.Equal(spikes.Order(), spikes);
        Assert.True(spikes[0].Time >= 0 && spikes[^1].Time < 100_000 * Millisecond);
        Assert.Equal(spikes, Play(surrogate, 0));
        Assert.NotEqual(spikes, Play(surrogate, 1));
    }

    private static double[] Intervals(Spike[] spikes, int neuron)
    {
        long[] times = [.. spikes.Where(spike => spike.Neuron == neuron).Select(spike => spike.Time)];
        return [.. times.Zip(times.Skip(1), (earlier, later) => (double)(later - earlier) / Millisecond)];
    }

    private static Spike[] Play(string surrogate, long trial)
    {
        string table = "neuron,time_ms\n" + string.Concat(Recorded.Select(spike => $"{spike.Neuron},{spike.Time / Millisecond}\n"));
        Population source = Networks.Load(
            Networks.With($"  x: {{model: spike-source, file: x.csv, to: 100 s, surrogate: {surrogate}}}"), null, ("x.csv", table))
            .Points[0].Circuit.Populations[^1];
        return [.. ((GivenSpikesPopulation)source).Trains.Read(trial, RandomKey.FromSeed(1).Child(trial)).SelectMany(block => block.ToArray())];
    }
}
