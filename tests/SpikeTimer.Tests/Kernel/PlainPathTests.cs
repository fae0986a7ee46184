using SpikeTimer.Description;
using SpikeTimer.Kernel;
using SpikeTimer.Randomness;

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

    [Fact]
    public void BusyNetworksAgree() => CompareBusy(firstSeed: 0, networks: 10);

    [Fact]
    [Trait("Category", "Long")]
    public void ManyMoreBusyNetworksAgree() => CompareBusy(firstSeed: 10, networks: 100);

    /// <summary>Hundreds of arrivals tie at each neuron. Weights are powers of two, so that their sums are exact.</summary>
    [Theory]
    [InlineData(100)]
    [InlineData(400)]
    public void SynchronousNetworksAgree(int size)
    {
        Projection Link(string from, int degree, double weight) =>
            new(from, "cells", new ConnectionRule.InDegree(degree, AllowRepeats: true), Rig.Fixed(weight), Rig.Fixed(1.5));
        var circuit = new Circuit(
            [Rig.Cells("cells", size, "delta", ("refractory", Rig.Fixed(1))), new PoissonPopulation("noise", size, Rig.Fixed(5))],
            [Link("cells", 200, 0.25), Link("cells", 50, -0.5), Link("noise", 1, 0.5)]);
        Assert.True(Compare(circuit, 20, size) > 4 * size);
    }

    /// <summary>
    /// Each neuron's potential peaks at another height, so some pass threshold only briefly and others just miss it.
    /// A wake that was put off too far would lose such a spike, or move it.
    /// </summary>
    [Theory]
    [InlineData("alpha", 1500, 2400)]
    [InlineData("exponential", 4000, 6000)]
    public void BriefCrossingsAreFoundToThePicosecond(string synapse, double least, double most)
    {
        const int Size = 2000;
        var circuit = new Circuit(
            [Rig.Given("kick", 1), Rig.Cells("cells", Size, synapse, ("tau_inh", Rig.Fixed(0.7)))],
            [
                Rig.AllToAll("kick", "cells", 1, 1) with { Weight = new Distribution.Uniform(least, most) },
                Rig.AllToAll("kick", "cells", -100, 1.3),
            ]);
        List<Spike> plain = Rig.RunPlain(circuit, 10);
        Rig.AssertSameTrains(plain, Rig.Run(circuit, 10), tolerance: 1);
        Assert.InRange(plain.Count, Size / 5, 4 * Size / 5);
    }

    /// <summary>A drive that is drawn on arrival keeps such a population in slices from the start of a trial.</summary>
    [Theory]
    [InlineData("alpha", 9)]
    [InlineData("delta", 0.1)]
    public void TinyDelaysAgreeFromTheFirstInstant(string synapse, double weight)
    {
        var circuit = new Circuit(
            [
                Rig.Cells(
                    "cells", 200, synapse, ("v_init", new Distribution.Uniform(0, 16)), ("current", Rig.Fixed(300))),
                new PoissonPopulation("noise", 200, Rig.Fixed(8)),
            ],
            [
                new("noise", "cells", new ConnectionRule.OneToOne(), Rig.Fixed(weight), Rig.Fixed(0)),
                new("cells", "cells", new ConnectionRule.InDegree(20, AllowRepeats: true), Rig.Fixed(weight),
                    Rig.Fixed(1e-7)),
            ]);
        List<Spike> plain = Rig.RunPlain(circuit, 12);
        Rig.AssertSameTrains(plain, Rig.Run(circuit, 12));
        Assert.Contains(plain.Of(circuit, "cells"), spike => spike.Time == 0);
    }

    /// <summary>
    /// A cluster fires too often for slices, until a volley of weak input sends it into them and a lull out again.
    /// Samples and checkpoints end windows elsewhere, and must not move those changes.
    /// </summary>
    [Fact]
    public void ChangesOfPaceDependOnNoWindow()
    {
        var circuit = new Circuit(
            [
                Rig.Cells(
                    "cells", 400, "alpha", ("current", Rig.Fixed(900)), ("v_init", new Distribution.Uniform(0, 15))),
                new PoissonPopulation("volley", 50, Rig.Fixed(0.2)) { Start = Rig.Ms(19), Stop = Rig.Ms(33) },
            ],
            [
                new("cells", "cells", new ConnectionRule.OutDegree(10, AllowRepeats: true), Rig.Fixed(20),
                    new Distribution.Uniform(1, 3)) { Release = Rig.Fixed(0.5) },
                Rig.AllToAll("volley", "cells", 1, 1),
            ]);
        var plan = new TrialPlan(Rig.Ms(70), ["cells"]);
        var sampled = plan with { Probes = [new("cells", "v", [3], Rig.Ms(0.37))] };
        using Simulator whole = new(Rig.Wire(circuit), plan);
        using Simulator first = new(Rig.Wire(circuit), sampled), second = new(Rig.Wire(circuit), sampled);
        List<Spike> spikes = whole.RunTrial();

        Rig.AssertSameTrains(Rig.RunPlain(circuit, 70).Of(circuit, "cells"), spikes);
        Assert.Equal(spikes, Rig.RunWithBreaks(first, second, out _, work: 1000));
        Assert.InRange(whole.SlicesTaken, 50, 450);
        Assert.Equal(whole.SlicesTaken, first.SlicesTaken + second.SlicesTaken);
    }

    private static void CompareBusy(int firstSeed, int networks)
    {
        int spikes = 0, sliced = 0;
        for (int seed = firstSeed; seed < firstSeed + networks; seed++)
        {
            Circuit circuit = new RandomCircuits(seed).Busy();
            spikes += Compare(circuit, 22, seed);
            using var simulator = new Simulator(Rig.Wire(circuit), Rig.ObserveAll(circuit, 5));
            simulator.RunTrial();
            sliced += simulator.SlicesTaken > 0 ? 1 : 0;
        }

        Assert.True(spikes > 400 * networks && sliced >= 0.7 * networks, $"Only {spikes} spikes, and {sliced} networks in slices.");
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
