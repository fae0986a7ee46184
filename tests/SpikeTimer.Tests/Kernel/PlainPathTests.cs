using SpikeTimer.Description;

namespace SpikeTimer.Tests.Kernel;

/// <summary>The tuned simulator gives the spikes of the plain one on random networks.</summary>
public sealed class PlainPathTests
{
    [Fact]
    public void SparseNetworksAgree()
    {
        int spikes = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            spikes += Compare(new RandomCircuits(seed).Sparse(largest: 50), 50, seed);
        }

        Assert.True(spikes > 20_000, $"Only {spikes} spikes were compared.");
    }

    /// <summary>Returns how many spikes of neurons were compared.</summary>
    private static int Compare(Circuit circuit, double milliseconds, int seed)
    {
        TestContext.Current.TestOutputHelper?.WriteLine($"Network {seed}");
        List<Spike> plain = Rig.RunPlain(circuit, milliseconds), tuned = Rig.Run(circuit, milliseconds);
        Rig.AssertSameTrains(plain, tuned);
        Assert.Equal(tuned.Order(), tuned);
        return plain.Count(spike => circuit.Populations[spike.Population] is NeuronPopulation);
    }
}
