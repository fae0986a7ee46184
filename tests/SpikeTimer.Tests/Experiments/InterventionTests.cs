using SpikeTimer.NetworkFiles;
using SpikeTimer.Tests.Kernel;

namespace SpikeTimer.Tests.Experiments;

public sealed class InterventionTests
{
    [Theory]
    [InlineData("{at: 21 ms, until: 41 ms, silence: cells}", "11 41 51")]
    [InlineData("{at: 21.000000001 ms, until: 41.000000001 ms, silence: 'cells[0]'}", "11 21 51")]
    [InlineData("{at: 21 ms, silence: ['cells[1:]', 'cells[0:0]']}", "11 21 31 41 51")]
    [InlineData("{at: 20 ms, until: 30 ms, silence: clock}", "11 31 41 51")]
    [InlineData("{at: 21 ms, until: 41 ms, projection: drive, scale: {weight: 0.5}}", "11 41 51")]
    [InlineData("{at: 21.000000001 ms, projection: drive, scale: {release: 0}}", "11 21")]
    [InlineData("[{projection: drive, scale: {weight: 0.5}}, {at: 35 ms, projection: drive, scale: {weight: 2}}]",
        "41 51")]
    [InlineData("{silence: cells, enabled: false}", "11 21 31 41 51")]
    public void AnInterventionHoldsFromItsStartUpToItsEnd(string interventions, string expected) =>
        Assert.Equal(expected, string.Join(' ', Lab.Load(Relay(interventions)).Spikes("cells").TimesOf(0)));

    // Five standard errors, which fail by chance once in two million runs.
    [Fact]
    public void ReleaseIsScaledForEachMemberOfWhatWouldBeAPool()
    {
        Network network = Lab.Load("""
            run: {duration: 20 ms}
            populations:
              cue: {model: spike-source, times: [5 ms]}
              cells: {model: stochastic, size: 1000, activation: linear, tau_m: inf, max_rate: 2 kHz, slope: 10}
            projections:
              - {name: drive, from: cue, to: cells, connect: all-to-all, weight: 1, delay: 1 ms}
            interventions: {at: 2 ms, projection: drive, scale: {release: 0.3}}
            """);

        Rig.AssertNear(300, Math.Sqrt(210), network.Spikes("cells").DistinctBy(spike => spike.Neuron).Count());
    }

    [Theory]
    [InlineData("delta", "0.6 mV", "1 ms")]
    [InlineData("alpha", "40 pA", "uniform(1 ms, 2 ms)")]
    public void InterventionsKeepTheKernelsPromises(string synapse, string weight, string delay) =>
        Lab.AssertKernelPromises(Lab.Load($$"""
            run: {duration: 40 ms}
            populations:
              drive: {model: poisson-source, size: 300, rate: 5 kHz}
              cells: {model: lif, size: 300, synapse: {{synapse}}, tau_m: 10 ms, tau_exc: 1 ms, c_m: 200 pF,
                      refractory: 2 ms, v_rest: 0 mV, v_threshold: 15 mV}
            projections:
              - {name: drive, from: drive, to: cells, connect: one-to-one, weight: {{weight}}, delay: 1 ms}
              - {name: loop, from: cells, to: cells, connect: {indegree: 20}, weight: -{{weight}}, delay: {{delay}} }
            interventions:
              - {at: 12.34 ms, until: 25.01 ms, silence: ["cells[:100]", "drive[250:]"]}
              - {at: 15.55 ms, until: 30 ms, projection: [drive, loop], scale: {weight: 1.5} }
              - {at: 20.02 ms, projection: loop, scale: {release: 0.5} }
            """));

    /// <summary>Such a drive is drawn where it arrives, and its releases with it.</summary>
    [Fact]
    public void TheReleaseOfAFastDriveCanBeScaled() => Lab.AssertKernelPromises(Lab.Load($$"""
        run: {duration: 30 ms}
        populations:
          drive: {model: poisson-source, size: 100, rate: 5 kHz}
          cells: {size: 100, refractory: 2 ms, {{Lab.Cell}}}
        projections:
          - {name: drive, from: drive, to: cells, connect: one-to-one, weight: 0.9 mV, delay: 1 ms, release: 0.9}
        interventions: {at: 8.76 ms, until: 23.3 ms, projection: drive, scale: {release: 0.6} }
        """));

    [Fact]
    public void PlasticSynapsesCanBePerturbedSilencedAndScaled() => Lab.AssertKernelPromises(Lab.Load($$"""
        run: {duration: 60 ms, perturb: {delay: 10%, weight: 5%} }
        populations:
          drive: {model: poisson-source, size: 40, rate: 200 Hz}
          cells: {size: 20, refractory: 2 ms, {{Lab.Cell}}}
        projections:
          - {name: drive, from: "drive[5:]", to: cells, connect: {total: 400}, weight: 1 mV, delay: 1 ms,
             plasticity: {rule: stdp-additive, w_max: 2 mV} }
        interventions:
          - {at: 22.2 ms, until: 45 ms, silence: "cells[:8]"}
          - {at: 15.5 ms, until: 30 ms, projection: drive, scale: {weight: 1.5, release: 0.8} }
        """));

    [Theory]
    [InlineData("{at: 2 ms, until: 1 ms, silence: cells}", "before it begins")]
    [InlineData("{projection: drives, scale: {weight: 2}}", "Did you mean 'drive'?")]
    [InlineData("{projection: drive, scale: {weight: 2 mV}}", "plain number")]
    [InlineData("{projection: drive, scale: {}}", "holds no factor")]
    [InlineData("{silence: 'cells[0:3]'}", "reaches outside")]
    public void AWrongInterventionIsRefused(string interventions, string cause) =>
        Assert.Contains(cause, Lab.Problems(Relay(interventions)), StringComparison.Ordinal);

    private static string Relay(string interventions) => $$"""
        populations:
          clock: {model: spike-source, times: range(10 ms, 50 ms, 10 ms)}
          cells: {model: lif, size: 2, synapse: delta, tau_m: 0.1 ms, v_rest: 0 mV, v_threshold: 15 mV}
        projections:
          - {name: drive, from: clock, to: cells, connect: all-to-all, weight: 20 mV, delay: 1 ms}
        interventions: {{interventions}}
        """;
}
