using SpikeTimer.Tests.Experiments;

namespace SpikeTimer.Tests.Kernel;

/// <summary>Ways through a slice that the usual networks do not take.</summary>
public sealed class RareSliceTests
{
    [Fact]
    public void JumpsThatLeakAwayWithinASliceGiveThePlainSpikes() => AssertPromises(
        "synapse: delta, tau_m: 0.2 ms", weight: "3 mV", rate: "20 kHz", delay: "1 ms");

    [Fact]
    public void MomentsInASliceLongerThanTheDelayGiveThePlainSpikes() => AssertPromises(
        "synapse: alpha, tau_m: 'uniform(10 ms, 20 ms)'", weight: "30 pA", rate: "1 kHz", delay: "0.1 ms");

    private static void AssertPromises(string cell, string weight, string rate, string delay) =>
        Lab.AssertKernelPromises(Lab.Load($$"""
            run: {duration: 15 ms}
            populations:
              drive: {model: poisson-source, size: 200, rate: {{rate}} }
              cells: {model: lif, size: 200, {{cell}}, tau_exc: 2 ms, tau_inh: 5 ms, c_m: 200 pF, refractory: 2 ms,
                      v_rest: 0 mV, v_threshold: 15 mV, v_init: "uniform(0 mV, 16 mV)"}
            projections:
              - {name: drive, from: drive, to: cells, connect: one-to-one, weight: {{weight}}, delay: 1 ms}
              - {name: loop, from: cells, to: cells, connect: {indegree: 40}, weight: -0.1 * {{weight}},
                 delay: {{delay}} }
            """));
}
