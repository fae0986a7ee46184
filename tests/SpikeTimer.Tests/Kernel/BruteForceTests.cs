using SpikeTimer.Description;
using SpikeTimer.Randomness;
using static SpikeTimer.Tests.Kernel.BruteForceNetwork;
using static SpikeTimer.Tests.Kernel.Rig;

namespace SpikeTimer.Tests.Kernel;

/// <summary>On random small networks, the kernel gives the spikes of an independent integrator.</summary>
public sealed class BruteForceTests
{
    private const double Length = 60;

    public static TheoryData<string, double> Synapses =>
        new() { { "delta", 1 }, { "exponential", 160 }, { "alpha", 60 } };

    [Theory]
    [MemberData(nameof(Synapses))]
    public void RandomNetworksAgree(string synapse, double weightOfOneMillivolt) =>
        CompareMany(synapse, weightOfOneMillivolt, first: 0, count: 12);

    [Theory]
    [Trait("Category", "Long")]
    [MemberData(nameof(Synapses))]
    public void MoreRandomNetworksAgree(string synapse, double weightOfOneMillivolt) =>
        CompareMany(synapse, weightOfOneMillivolt, first: 12, count: 18);

    private static void CompareMany(string synapse, double scale, int first, int count)
    {
        int spikes = Enumerable.Range(first, count).Sum(seed => Compare(synapse, scale, new Random(seed)));
        Assert.True(spikes > 30 * count, $"Only {spikes} spikes were compared.");
    }

    private static int Compare(string synapse, double scale, Random random)
    {
        double Between(double low, double high) => Math.Round(low + (high - low) * random.NextDouble(), 6);

        // Large populations with shared time constants take the vector path.
        bool isLarge = random.Next(3) == 0;
        int size = isLarge ? 18 : random.Next(1, 7);
        Cell Draw() => new(
            Between(150, 300), Between(5, 25), Between(0.5, 3), Between(1, 8), Between(-72, -65), Between(-57, -52),
            Between(-72, -62), Between(-70, -58), Between(0.1, 3), Between(0, 450));
        Cell shared = Draw();
        Cell[] cells = [.. Enumerable.Range(0, size).Select(_ =>
            isLarge ? Draw() with { TauM = shared.TauM, TauExc = shared.TauExc, TauInh = shared.TauInh } : Draw())];
        Link[] Links(int sources, int count, double strongest) => [.. Enumerable.Range(0, count).Select(_ => new Link(
            random.Next(sources), random.Next(size), scale * Between(-strongest / 2, strongest), Between(ShortestDelay, 4)))];
        Link[] recurrent = Links(size, 3 * size, 2), driving = Links(4, 4 * size, 6);
        (double Time, int Source)[] inputs = [.. Enumerable.Range(0, 50).Select(_ => (Between(0, Length), random.Next(4)))];

        var brute = new BruteForceNetwork(synapse, cells, recurrent);
        foreach ((double time, Link link) in inputs.Join(driving, input => input.Source, link => link.Source, (input, link) => (input.Time, link)))
        {
            brute.Send(time + link.Delay, link.Target, link.Weight);
        }

        Spike[] expected = [.. brute.Run(Length).Select(spike => new Spike(Ms(spike.Time).Picoseconds, 0, spike.Neuron))];
        var given = new GivenSpikesPopulation("input", 4, new FixedSpikeTrains(
            inputs.Select(input => new Spike(Ms(input.Time).Picoseconds, 0, input.Source))));
        var circuit = new Circuit([Population(synapse, cells), given], [Listed("cells", recurrent), Listed("input", driving)]);
        AssertSameTrains(expected, Run(circuit, Length).Of(circuit, "cells"));
        return expected.Length;
    }

    private static NeuronPopulation Population(string synapse, Cell[] cells)
    {
        (string, Distribution) Each(string key, Func<Cell, double> value) => (key, new Distribution.Listed([.. cells.Select(value)]));
        return Cells(
            "cells",
            cells.Length,
            synapse,
            Each("c_m", cell => cell.Capacitance),
            Each("tau_m", cell => cell.TauM),
            Each("tau_exc", cell => cell.TauExc),
            Each("tau_inh", cell => cell.TauInh),
            Each("v_rest", cell => cell.Rest),
            Each("v_threshold", cell => cell.Threshold),
            Each("v_reset", cell => cell.Reset),
            Each("v_init", cell => cell.Initial),
            Each("refractory", cell => cell.Refractory),
            Each("current", cell => cell.Current));
    }

    private static Projection Listed(string from, Link[] links) => new(
        from,
        "cells",
        new ConnectionRule.Listed([.. links.Select(link => new Edge(link.Source, link.Target, link.Weight, link.Delay))]),
        Fixed(0),
        Fixed(1));
}
