using SpikeTimer.Description;
using SpikeTimer.Randomness;
using static SpikeTimer.Tests.Kernel.Rig;

namespace SpikeTimer.Tests.Kernel;

/// <summary>Poisson sources and release. Each statistical check fails by chance less than once in 100,000 seeds.</summary>
public sealed class RandomInputTests
{
    [Theory]
    [InlineData(1, 0.005, 4e6)]
    [InlineData(300, 0.02, 4000)]
    [InlineData(130, 40, 5)]
    public void PoissonSourcesHaveExponentialIntervalsAndEqualShares(int size, double perMillisecond, double length)
    {
        List<Spike> spikes = Run(new Circuit([new PoissonPopulation("noise", size, Fixed(perMillisecond))], []), length);
        double expected = size * perMillisecond * length;
        AssertNear(expected, Math.Sqrt(expected), spikes.Count);

        // Dvoretzky-Kiefer-Wolfowitz, on the intervals of the merged train.
        double[] ranks = [.. spikes.Zip(spikes.Skip(1), (one, next) => 1 - Math.Exp(-size * perMillisecond * (next.Time - one.Time) * 1e-9)).Order()];
        double gap = ranks.Index().Max(rank => Math.Abs(rank.Item - (rank.Index + 0.5) / ranks.Length));
        Assert.InRange(gap, 0, Math.Sqrt(Math.Log(2e5) / (2 * ranks.Length)));

        double share = (double)spikes.Count / size;
        int[] counts = [.. spikes.CountBy(spike => spike.Neuron).Select(count => count.Value)];
        Assert.Equal(size, counts.Length);
        AssertNear(size - 1, 1.2 * Math.Sqrt(2 * (size - 1)), counts.Sum(count => (count - share) * (count - share) / share));
    }

    [Fact]
    public void PoissonSourcesKeepToTheirOwnRatesAndTimes()
    {
        var noise = new PoissonPopulation("noise", 3, new Distribution.Listed([0, 10, 40])) { Start = Ms(10.03), Stop = Ms(210.03) };
        List<Spike> spikes = Run(new Circuit([noise], []), 300);
        Assert.All(spikes, spike => Assert.InRange(spike.Time, noise.Start.Picoseconds, noise.Stop.Picoseconds - 1));
        Assert.DoesNotContain(spikes, spike => spike.Neuron == 0);
        AssertNear(2000, Math.Sqrt(2000), spikes.Count(spike => spike.Neuron == 1));
        AssertNear(8000, Math.Sqrt(8000), spikes.Count(spike => spike.Neuron == 2));
    }

    /// <summary>Fast one-to-one sources are drawn where they arrive, and slow ones are queued.</summary>
    [Theory]
    [InlineData(0.01)]
    [InlineData(10)]
    public void ASourceHasOneTrainForAllItsTargetsAndTheRecorder(double perMillisecond)
    {
        NeuronPopulation Relay(string name) => Cells(name, 20, "delta", ("refractory", Fixed(0)));
        Projection To(string name, double delay) => new("noise", name, new ConnectionRule.OneToOne(), Fixed(20), Fixed(delay));
        var circuit = new Circuit(
            [new PoissonPopulation("noise", 20, Fixed(perMillisecond)) { Stop = Ms(10 / perMillisecond) }, Relay("near"), Relay("far")],
            [To("near", 0), To("far", 0.77)]);
        List<Spike> spikes = Run(circuit, 10 / perMillisecond + 1), source = spikes.Of(circuit, "noise");
        Assert.NotEmpty(source);
        Assert.Equal(source, spikes.Of(circuit, "near"));
        Assert.Equal(source.Select(spike => spike with { Time = spike.Time + Ms(0.77).Picoseconds }), spikes.Of(circuit, "far"));
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.5)]
    [InlineData(0.97)]
    public void ReleaseIsIndependentForEachSynapseAndSpike(double release)
    {
        const int Targets = 100, Spikes = 2000;
        var circuit = new Circuit(
            [Given("input", [.. Enumerable.Range(0, Spikes).Select(spike => 3.0 * spike)]), Cells("cell", Targets, "delta")],
            [AllToAll("input", "cell", 20, 1) with { Release = Fixed(release) }]);
        HashSet<(long Spike, int Target)> passed = [.. Run(circuit, 3 * Spikes).Of(circuit, "cell")
            .Select(spike => (spike.Time / Ms(3).Picoseconds, spike.Neuron))];
        double variance = release * (1 - release);
        AssertNear(Targets * Spikes * release, Math.Sqrt(Targets * Spikes * variance), passed.Count);

        double Deviation(int spike, int target) => (passed.Contains((spike, target)) ? 1 : 0) - release;
        foreach ((int laterSpike, int laterTarget) in new[] { (1, 0), (0, 1), (1, 1) })
        {
            double sum = Enumerable.Range(0, Spikes - 1).Sum(spike => Enumerable.Range(0, Targets - 1)
                .Sum(target => Deviation(spike, target) * Deviation(spike + laterSpike, target + laterTarget)));
            AssertNear(0, variance * Math.Sqrt(Targets * Spikes), sum);
        }
    }
}
