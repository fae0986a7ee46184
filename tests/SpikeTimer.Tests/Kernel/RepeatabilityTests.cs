using SpikeTimer.Description;
using SpikeTimer.Kernel;
using static SpikeTimer.Tests.Kernel.Rig;

namespace SpikeTimer.Tests.Kernel;

/// <summary>A trial's spikes depend on its network, seed and number, and on nothing else, to the picosecond.</summary>
public sealed class RepeatabilityTests
{
    private const double Length = 20;

    /// <summary>Even seeds give sparse networks, and odd ones networks that are moved in slices.</summary>
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 10)];

    [Fact]
    public void MostOfTheNetworksFire() =>
        Assert.InRange(Enumerable.Range(0, 10).Select(CircuitOf).Count(circuit => Run(circuit, Length).Of(circuit, "a").Count > 0), 8, 10);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ThreadsChangeNothing(int seed)
    {
        Circuit circuit = CircuitOf(seed);
        List<Spike> alone = Run(circuit, Length);
        AssertIdentical(alone, Run(circuit, Length, threads: 2));
        AssertIdentical(alone, Run(circuit, Length, threads: 7));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EarlierTrialsChangeNothing(int seed)
    {
        Circuit circuit = CircuitOf(seed);
        using var simulator = new Simulator(Wire(circuit), ObserveAll(circuit, Length));
        List<Spike> first = simulator.RunTrial(0), second = simulator.RunTrial(1);
        AssertIdentical(Run(circuit, Length, trial: 1), second);
        Assert.False(first.SequenceEqual(second));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheOrderOfLinesChangesNothing(int seed)
    {
        Circuit circuit = CircuitOf(seed);
        AssertIdentical(Run(circuit, Length), Run(new Circuit(circuit.Populations.Reverse(), circuit.Projections.Reverse()), Length));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnUnrelatedPopulationChangesNothing(int seed)
    {
        Circuit circuit = CircuitOf(seed);
        var larger = new Circuit(
            [.. circuit.Populations, new PoissonPopulation("_noise", 3, Fixed(1)), Cells("_other", 3, "delta")],
            [AllToAll("_noise", "_other", 9, 0.01), AllToAll("_other", "_other", -1, 0.013),
                AllToAll("a", "_other", 0.01, 0.02), .. circuit.Projections]);
        AssertIdentical(Run(circuit, Length).Of(circuit, "a"), Run(larger, Length).Of(larger, "a"));
    }

    [Fact]
    public void ShorterWindowsDoNotMoveTheSwitchToSlices()
    {
        // The cells never know of an arrival more than 0.1 ms ahead, and get five or six in each epoch.
        Population[] populations =
            [Given("input", [.. Enumerable.Range(0, 30).Select(spike => spike * 0.3)]),
                Cells("relay", 1, "delta", ("refractory", Fixed(0))), Cells("cell", 256, "delta")];
        Projection[] projections = [AllToAll("input", "relay", 20, 0.1), AllToAll("relay", "cell", 0.1, 0.1), AllToAll("cell", "relay", 0.1, 0.1)];
        static long SlicesOf(Circuit circuit)
        {
            using var simulator = new Simulator(Wire(circuit), ObserveAll(circuit, Length));
            simulator.RunTrial();
            return simulator.SlicesTaken;
        }

        long alone = SlicesOf(new Circuit(populations, projections));
        Assert.True(alone > 0);
        Assert.Equal(alone, SlicesOf(new Circuit(
            [.. populations, new PoissonPopulation("_noise", 3, Fixed(10)), Cells("_other", 3, "delta")],
            [.. projections, AllToAll("_noise", "_other", 1, 0.01), AllToAll("_other", "_other", -1, 0.013)])));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void WhatIsRecordedChangesNothing(int seed)
    {
        Circuit circuit = CircuitOf(seed);
        using var simulator = new Simulator(Wire(circuit), new TrialPlan(Ms(Length), ["a"]) { Probes = [new Probe("a", "v", [0, 1], Ms(0.07))] });
        AssertIdentical(Run(circuit, Length).Of(circuit, "a"), simulator.RunTrial().Of(circuit, "a"));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ReplayingTheInputGivesTheSameSpikes(int seed)
    {
        Circuit circuit = CircuitOf(seed);
        List<Spike> original = Run(circuit, Length);
        var replayed = new Circuit(
            circuit.Populations.Select(population => population is PoissonPopulation
                ? new GivenSpikesPopulation(population.Name, population.Size, new FixedSpikeTrains(original.Of(circuit, population.Name)))
                : population),
            circuit.Projections);
        AssertIdentical(original, Run(replayed, Length));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ATrialTakenUpFromCheckpointsGivesTheSameSpikesAndSamples(int seed)
    {
        Circuit circuit = CircuitOf(seed);
        TrialPlan plan = ObserveAll(circuit, seed % 2 == 0 ? 2000 : Length) with { Probes = [new Probe("a", "v", [1], Ms(0.5))] };
        using var unbroken = new Simulator(Wire(circuit), plan);
        using var first = new Simulator(Wire(circuit), plan);
        using var second = new Simulator(Wire(circuit), plan, threads: 2);
        (Simulator running, Simulator waiting) = (first, second);
        var spikes = new List<Spike>();
        running.Start(TrialKey(0), 0);
        while (running.Advance(out ReadOnlySpan<Spike> batch))
        {
            spikes.AddRange(batch);
            using var saved = new MemoryStream();
            running.Save(new BinaryWriter(saved));
            saved.Position = 0;
            waiting.Load(new BinaryReader(saved));
            (running, waiting) = (waiting, running);
        }

        AssertIdentical(unbroken.RunTrial(), spikes);
        Assert.Equal(unbroken.Traces[0][0], running.Traces[0][0]);
    }

    private static Circuit CircuitOf(int seed) => seed % 2 == 0 ? new RandomCircuits(seed).Sparse(50) : new RandomCircuits(seed).Busy();

    private static void AssertIdentical(List<Spike> expected, List<Spike> actual)
    {
        if (!expected.SequenceEqual(actual))
        {
            Assert.Equal(expected, actual);
        }
    }
}
