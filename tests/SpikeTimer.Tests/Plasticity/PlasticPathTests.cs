using SpikeTimer.Description;
using SpikeTimer.Kernel;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Tests.Experiments;
using SpikeTimer.Tests.Kernel;
using SpikeTimer.Wiring;

namespace SpikeTimer.Tests.Plasticity;

/// <summary>The tuned path gives what the plain one does, whatever its windows, threads and interruptions.</summary>
public sealed class PlasticPathTests
{
    // Spike times may differ by a picosecond, which moves a weight by about this share of the strongest.
    private const double Tolerance = 1e-7;

    [Fact]
    public void SparseNetworksAgree() => CompareMany(0, 30, networks => networks.Sparse());

    [Fact]
    public void ConvergingNetworksAgree() => CompareMany(0, 20, networks => networks.Converging(), spikesInEach: 10);

    [Fact]
    public void BusyNetworksAgree() => Assert.Equal(2, CompareMany(0, 2, networks => networks.Busy()));

    [Fact]
    [Trait("Category", "Long")]
    public void ManyMoreNetworksAgree()
    {
        CompareMany(30, 300, networks => networks.Sparse());
        CompareMany(20, 200, networks => networks.Converging(), spikesInEach: 10);
        Assert.InRange(CompareMany(2, 30, networks => networks.Busy()), 25, 30);
    }

    /// <summary>
    /// So many spikes make the synapses clear their history, with and without arrivals that must be kept.
    /// </summary>
    [Theory]
    [InlineData("stdp-triplet", "1 ms", "[]")]
    [InlineData("stdp-reward, modulator: reward", "uniform(1 ms, 9 ms)", "[{spike: reward, after: 900 ms}]")]
    [InlineData("stdp-multiplicative", "1 ms", "[{spike: reward, after: 900 ms}]")]
    public void LongHistoriesAgree(string rule, string delay, string stop)
    {
        Network network = Lab.Load($$"""
            populations:
              input: {model: poisson-source, size: 6, rate: [0 Hz, 1 Hz, 3 Hz, 100 Hz, 300 Hz, 300 Hz]}
              reward: {model: poisson-source, size: 1, rate: 200 Hz}
              drive: {model: poisson-source, size: 20, rate: 400 Hz}
              cells: {size: 20, {{Lab.Cell}}}
            projections:
              - {from: drive, to: cells, connect: one-to-one, weight: 13 mV, delay: 1 ms}
              - {name: input, from: input, to: cells, connect: all-to-all, weight: 2 mV, delay: {{delay}},
                 plasticity: {rule: {{rule}}, w_max: 5 mV} }
            run: {duration: 1 s, stop: {{stop}}}
            record: {samples: [{projection: input, every: 7 ms}]}
            """);
        Assert.True(Compare(network).Spikes.Of(network.Circuit, "cells").Count > 2500);
    }

    /// <summary>
    /// A loop with a short delay lags behind the targets, and may stop the trial at a time that they have passed. So
    /// the history is cleared while the journal still holds arrivals, which must hear it first.
    /// </summary>
    [Theory]
    [InlineData("stdp-triplet")]
    [InlineData("stdp-reward, modulator: reward")]
    public void ArrivalsInTheJournalHearAHistoryThatIsCleared(string rule)
    {
        Network network = Lab.Load($$"""
            populations:
              input: {model: poisson-source, size: 12, rate: 300 Hz}
              reward: {model: poisson-source, size: 1, rate: 200 Hz}
              drive: {model: poisson-source, size: 40, rate: 400 Hz}
              cells: {size: 40, {{Lab.Cell}}}
              loop: {size: 1, {{Lab.Cell}}}
            projections:
              - {from: drive, to: cells, connect: one-to-one, weight: 13 mV, delay: 1 ms}
              - {name: input, from: input, to: cells, connect: all-to-all, weight: 0.5 mV, delay: 1 ms,
                 plasticity: {rule: {{rule}}, w_max: 1 mV} }
              - {from: input, to: loop, connect: all-to-all, weight: 2 mV, delay: 1 ms}
              - {from: loop, to: loop, connect: all-to-all, weight: 1 mV, delay: 0.1 ms}
            run: {duration: 400 ms, stop: [{silence: loop, for: 100 ms}]}
            record: {samples: [{projection: input, every: 1 ms}]}
            """);
        Assert.True(Compare(network).Spikes.Of(network.Circuit, "cells").Count > 2500);
    }

    /// <summary>The targets fire with each other and with the modulator, or are moved in slices.</summary>
    [Theory]
    [InlineData("model: spike-source, times: [[5 ms, 9 ms], [5 ms, 9 ms], [7 ms, 9 ms]]", 3, false)]
    [InlineData(
        "model: lif, size: 300, synapse: delta, tau_m: 10 ms, v_rest: 0 mV, v_threshold: 15 mV, refractory: 1 ms",
        300,
        true)]
    public void SynapsesThatHearTogetherAgree(string cells, int size, bool isSliced)
    {
        Network network = Lab.Load($$"""
            populations:
              input: {model: poisson-source, size: 1000, rate: 100 Hz}
              drive: {model: poisson-source, size: {{size}}, rate: 8 kHz}
              reward: {model: spike-source, times: [5 ms, 8 ms, 9 ms, 12.34 ms]}
              cells: { {{cells}} }
            projections:
              - {from: drive, to: cells, connect: one-to-one, weight: 0.3 mV, delay: 1 ms, plasticity: tsodyks-markram}
              - {name: input, from: input, to: cells, connect: {indegree: 40}, weight: 0.5 mV, delay: 1 ms,
                 plasticity: {rule: stdp-reward, w_max: 1 mV, eta: 0.1, modulator: reward} }
            run: {duration: 15 ms}
            record: {samples: [{projection: input, every: 4 ms}]}
            """);
        PlasticTrial trial = Compare(network);
        Assert.Equal(isSliced, trial.Slices > 0);
        Assert.True(trial.Spikes.Of(network.Circuit, "cells").Count > size / 2);
    }

    [Fact]
    public void CopiesWithModulatorsOfTheirOwnAgree()
    {
        using var folder = new ScratchFolder();
        string part = folder.Write("unit.yaml", $$"""
            format: 1
            populations:
              input: {model: poisson-source, size: 5, rate: 200 Hz}
              reward: {model: poisson-source, size: 3, rate: 150 Hz}
              cells: {size: 4, {{Lab.Cell}}}
            projections:
              - {name: input, from: input, to: cells, connect: all-to-all, weight: 4 mV, delay: 1 ms,
                 plasticity: {rule: stdp-reward, w_max: 8 mV, eta: 0.001, modulator: "reward[1:3]"} }
            """);
        Network network = Lab.Load($$"""
            parts: {unit: {use: '{{part}}', copies: 3} }
            run: {duration: 700 ms}
            record: {samples: [{projection: unit.input, every: 7 ms}]}
            """);
        Assert.True(Compare(network).Spikes.Of(network.Circuit, "unit.cells").Count > 600);
    }

    /// <summary>
    /// A lone typed neuron under dense input goes through runs of arrivals, with the bits of single steps.
    /// </summary>
    [Theory]
    [InlineData("lif-cond-exp", "0.2 nS")]
    [InlineData("adex", "0.3 nS")]
    public void ALoneTypedNeuronAgrees(string model, string weight)
    {
        string Text(string plasticity) => $$"""
            populations:
              input: {model: poisson-source, size: 300, rate: 50 Hz}
              cell: {model: {{model}}, size: 1}
            projections:
              - {name: input, from: input, to: cell, receptor: exc, connect: all-to-all, weight: {{weight}},
                 delay: 0 ms, plasticity: {rule: stdp-additive, w_max: 1 nS, enabled: {{plasticity}} } }
            run: {duration: 200 ms}
            record: {samples: [{projection: input}]}
            """;
        Compare(Lab.Load(Text("true")));

        Network fixedWeights = Lab.Load(Text("false"));
        List<Spike> spikes = fixedWeights.Spikes("cell");
        Assert.True(spikes.Count > 5);
        var plain = PlasticTrial.RunPlain(fixedWeights.Wire(), fixedWeights.Run.Duration, []);
        Assert.Equal(plain.Spikes.Of(fixedWeights.Circuit, "cell"), spikes);
    }

    /// <summary>A neuron's first spike shuts its synapse, so from that very instant it must stay at rest.</summary>
    [Theory]
    [InlineData(300, 1)]
    [InlineData(1100, 2)]
    public void SamplesWithinASliceFollowWhatASpikeChanges(int size, int threads)
    {
        Network network = Lab.Load($$"""
            plasticity:
              once: {state: {open: 1}, on_pre: [send(weight * open)], on_post: [open = 0]}
            populations:
              input: {model: poisson-source, size: {{size}}, rate: 20 kHz}
              cells: {model: lif, size: {{size}}, synapse: delta, tau_m: 10 ms, v_rest: 0 mV, v_threshold: 15 mV,
                      refractory: 0 ms}
            projections:
              - {from: input, to: cells, connect: one-to-one, weight: 0.1 mV, delay: 1 ms, plasticity: once}
            run: {duration: 25 ms}
            record: {samples: [{population: cells, neurons: "range(0, {{size - 1}}, 10)", every: 0.03 ms}]}
            """);
        WiredNetwork wired = network.Wire();
        using Simulator simulator = PlasticTrial.SimulatorOf(network, wired, threads);
        var trial = PlasticTrial.Of(simulator, wired, simulator.RunTrial());
        Assert.True(trial.Slices > 100);

        Probe probe = simulator.Traces[0].Probe;
        List<Spike> spikes = trial.Spikes.Of(network.Circuit, "cells");
        foreach ((int neuron, double[] samples) in probe.Neurons.Zip(trial.Samples))
        {
            int before = (int)probe.Interval.CountBefore(spikes.Single(spike => spike.Neuron == neuron).Time);
            Assert.Equal(834, samples.Length);
            Assert.InRange(samples[before - 1], 14, 15);
            Assert.All(samples[before..], voltage => Assert.Equal(0, voltage, 1e-12));
        }
    }

    /// <summary>Returns how many of the networks were moved in slices.</summary>
    private static int CompareMany(
        int firstSeed, int count, Func<RandomPlasticNetworks, Network> make, int spikesInEach = 50)
    {
        int spikes = 0;
        int sliced = 0;
        for (int seed = firstSeed; seed < firstSeed + count; seed++)
        {
            TestContext.Current.TestOutputHelper?.WriteLine($"Network {seed}");
            Network network = make(new RandomPlasticNetworks(seed));
            PlasticTrial trial = Compare(network);
            spikes += trial.Spikes.Of(network.Circuit, "cells").Count;
            sliced += trial.Slices > 0 ? 1 : 0;
        }

        Assert.True(spikes > spikesInEach * count, $"Only {spikes} spikes were compared.");
        return sliced;
    }

    private static PlasticTrial Compare(Network network)
    {
        WiredNetwork wired = network.Wire();
        using Simulator simulator = PlasticTrial.SimulatorOf(network, wired);
        simulator.RunTrial(1);
        var tuned = PlasticTrial.Of(simulator, wired, simulator.RunTrial());

        // The spike that stops a trial may come a picosecond later on the plain path.
        var plain = PlasticTrial.RunPlain(
            wired, tuned.End + Duration.FromPicoseconds(simulator.StoppedBy is null ? 0 : 2), []);
        Rig.AssertSameTrains(plain.Spikes, tuned.Spikes);
        double tolerance = Tolerance * plain.Weights.Max(Math.Abs);
        PlasticTrial.AssertClose(plain.Weights, tuned.Weights, tolerance);

        Probe probe = simulator.Traces[0].Probe;
        int sample = tuned.Samples[0].Length / 2;
        Assert.Equal(probe.Interval.IndexOf(tuned.End.Picoseconds) + 1, tuned.Samples[0].Length);
        var earlier =
            PlasticTrial.RunPlain(wired, Duration.FromPicoseconds(probe.Interval.StartOf(sample)), [probe]);
        PlasticTrial.AssertClose(
            [.. earlier.Samples.Select(series => series[0])],
            [.. tuned.Samples.Take(probe.Neurons.Count).Select(series => series[sample])],
            tolerance);

        using Simulator unsampled = PlasticTrial.SimulatorOf(network, wired, threads: 2, samples: false);
        tuned.AssertSame(PlasticTrial.Of(unsampled, wired, unsampled.RunTrial()));
        PlasticTrial resumed = RunInTurns(network, wired);
        tuned.AssertSame(resumed);
        Assert.Equal(tuned.Samples, resumed.Samples);
        return tuned;
    }

    /// <summary>Two simulators hand the trial to each other at every pause.</summary>
    private static PlasticTrial RunInTurns(Network network, WiredNetwork wired)
    {
        using Simulator first = PlasticTrial.SimulatorOf(network, wired);
        using Simulator second = PlasticTrial.SimulatorOf(network, wired, threads: 2);
        first.WorkInBatch = second.WorkInBatch = 500;
        first.Start(Rig.TrialKey(0), 0);
        List<Spike> all = [];
        Simulator running = first;
        while (running.Advance(out ReadOnlySpan<Spike> spikes))
        {
            all.AddRange(spikes);
            using var saved = new MemoryStream();
            running.Save(new BinaryWriter(saved));
            saved.Position = 0;
            running = running == first ? second : first;
            running.Load(new BinaryReader(saved));
        }

        return PlasticTrial.Of(running, wired, all);
    }
}
