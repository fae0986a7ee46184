using SpikeTimer.Equations;
using SpikeTimer.Kernel;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Neurons;
using SpikeTimer.Tests.Experiments;
using SpikeTimer.Tests.Kernel;

namespace SpikeTimer.Tests.Equations;

/// <summary>Populations under dense input take their steps below threshold by shorter routines.</summary>
public sealed class CruiseTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("cond_exp_mixed", true)]
    [InlineData("cond_exp_graze", true)]
    [InlineData("cond_exp_network_30", true)]
    [InlineData("cond_alpha_mixed", true)]
    [InlineData("cond_alpha_graze", true)]
    [InlineData("nmda", false)]
    [InlineData("adex", false)]
    [InlineData("izhikevich", false)]
    [InlineData("qif", false)]
    public void TheReferenceCasesHoldInACrowd(string name, bool isLeaky)
    {
        var reference = new ReferenceCase(name) { IsCrowded = true };
        Network usual = reference.Load(reference.TypedCells, "");
        Network tight = reference.Load(reference.TypedCells, "1e-6 ms");
        Assert.True(LayoutOf(usual).Cruises && LayoutOf(tight).Cruises);
        Assert.Equal(isLeaky, LayoutOf(usual).Leaky is not null);
        double[] errors = [reference.ErrorOf(usual), reference.ErrorOf(tight)];
        output.WriteLine($"{name}: {errors[0]:E1} ms by default, {errors[1]:E1} ms at 1e-6 ms");
        Assert.InRange(errors[0], 0, 1e-3);
        Assert.InRange(errors[1], 0, reference.Tolerance);
    }

    /// <summary>Every projection has one weight and delay, so busy windows are linked. The clock makes ties.</summary>
    [Theory]
    [InlineData("lif-cond-exp", "exc, weight: 2 nS", "inh, weight: 9 nS")]
    [InlineData("lif-cond-exp, refractory: uniform(0 ms, 3 ms), current: 9 pA * sin(t / 7 ms)", "exc, weight: 2 nS",
        "inh, weight: 9 nS")]
    [InlineData("lif-cond-alpha, tau_exc: 2 ms", "exc, weight: 2 nS", "inh, weight: 9 nS")]
    [InlineData("lif-nmda", "ampa, weight: 5 nS", "gaba, weight: 4 nS")]
    [InlineData("lif-escape", "current, weight: 120 pA", "current, weight: -60 pA")]
    [InlineData("adex, refractory: 1 ms, slope: uniform(0.5 mV, 2 mV)", "exc, weight: 2 nS", "inh, weight: 4 nS")]
    [InlineData("izhikevich", "jump, weight: 4 mV", "jump, weight: -3 mV")]
    [InlineData("drifting", "exc, weight: 2 nS", "exc, weight: 0.1 nS")]
    public void CruisingGivesThePlainSpikes(string model, string excitation, string inhibition)
    {
        Network network = Lab.Load($$"""
            models:
              drifting:
                state: {v: -60 mV, g: 0 nS}
                equations: [dv/dt = (10 nS * (-70 mV - v) - g * v) / 200 pF, dg/dt = (1 nS - g) / 4 ms]
                threshold: v >= -50 mV
                reset: [v = -60 mV - g * 0.1 mV / nS]
                refractory: 1 ms
                held: [v]
                receptors: {exc: [g += weight]}
            populations:
              cells: {model: {{model}}, size: 203, init: {v: uniform(-70 mV, -60 mV)} }
              noise: {model: poisson-source, size: 50, rate: 100 Hz}
              clock: {model: spike-source, times: [0 ms, 5 ms, 10 ms, 15 ms, 20 ms]}
            projections:
              - {name: drive, from: noise, to: cells, connect: {indegree: 20}, delay: 1 ms, receptor: {{excitation}}}
              - {from: clock, to: cells, connect: all-to-all, delay: 0 ms, receptor: {{excitation}}}
              - {from: clock, to: cells, connect: all-to-all, delay: 5 ms, receptor: {{inhibition}}}
              - {from: cells, to: cells, connect: {indegree: 4}, delay: 0.9 ms, receptor: {{inhibition}}}
            interventions: [{at: 30 ms, until: 33 ms, projection: drive, scale: {weight: 0} }]
            run: {duration: 50 ms}
            """);
        Assert.True(LayoutOf(network).Cruises);
        Lab.AssertKernelPromises(network);
        List<Spike> plain = PlainSimulator.Run(network.Wire(), Rig.TrialKey(0), 0, network.Run.Duration);
        Rig.AssertSameTrains(plain, TypedKernelTests.Run(network, "v").Spikes, tolerance: 0);
        Assert.InRange(plain.Of(network.Circuit, "cells").Count, 100, 10_000);
    }

    /// <summary>The input is that of benchmarks/coba. At the tighter accuracy no neuron cruises.</summary>
    [Theory]
    [InlineData("lif-cond-exp")]
    [InlineData("lif-cond-alpha, tau_exc: 2 ms, tau_inh: 4 ms")]
    public void WhatIsForgivenUnderStrongInhibitionHasFadedByTheNextSpike(string model)
    {
        Network At(string accuracy) => Lab.Load($$"""
            populations:
              cells: {model: {{model}}, size: 200}
              exc: {model: poisson-source, size: 200, rate: 1250 Hz}
              inh: {model: poisson-source, size: 200, rate: 250 Hz}
            projections:
              - {from: exc, to: cells, connect: one-to-one, delay: 1 ms, receptor: exc, weight: 8 nS}
              - {from: inh, to: cells, connect: one-to-one, delay: 1 ms, receptor: inh, weight: 67 nS}
            run: {duration: 400 ms, accuracy: {{accuracy}}}
            """);
        Network usual = At("1e-3 ms");
        Network tight = At("1e-9 ms");
        Assert.NotNull(LayoutOf(usual).Leaky);
        Assert.False(LayoutOf(tight).Cruises);
        (List<Spike> spikes, double[] voltages) = TypedKernelTests.Run(usual, "v");
        (List<Spike> rightSpikes, double[] rightVoltages) = TypedKernelTests.Run(tight, "v");
        List<Spike> right = rightSpikes.Of(tight.Circuit, "cells");
        Assert.InRange(right.Count, 500, 10_000);
        Rig.AssertSameTrains(right, spikes.Of(usual.Circuit, "cells"), tolerance: 1_000_000);
        Assert.Equal(rightVoltages, voltages, (a, b) => Math.Abs(a - b) < 1e-3);
        long worst = right.Zip(spikes.Of(usual.Circuit, "cells"), (a, b) => Math.Abs(a.Time - b.Time)).Max();
        output.WriteLine($"{worst} ps, {rightVoltages.Zip(voltages, (a, b) => Math.Abs(a - b)).Max():E1} mV");
    }

    /// <summary>Held on its threshold, a neuron that had stopped just short of it would cross it again.</summary>
    [Fact]
    public void ANeuronThatIsNotResetFiresOnceForEachCrossing()
    {
        Network At(string accuracy) => Lab.Load($$"""
            models:
              unreset:
                state: {v: -65 mV, g: 0 nS}
                equations: [dv/dt = (10 nS * (-65 mV - v) - g * v) / 200 pF, dg/dt = -g / 5 ms]
                threshold: v >= -50 mV
                refractory: 2 ms
                held: [v]
                receptors: {exc: [g += weight]}
            populations:
              cells: {model: unreset, size: 67}
              noise: {model: poisson-source, size: 67, rate: 600 Hz}
            projections: [{from: noise, to: cells, connect: one-to-one, delay: 1 ms, weight: 1 nS}]
            run: {duration: 300 ms, accuracy: {{accuracy}}}
            """);
        Network usual = At("1e-3 ms");
        Network tight = At("1e-9 ms");
        Assert.True(LayoutOf(usual).Cruises);
        Assert.False(LayoutOf(tight).Cruises);
        List<Spike> right = tight.Spikes("cells");
        Assert.InRange(right.Count, 100, 1000);
        Rig.AssertSameTrains(right, usual.Spikes("cells"), tolerance: 1_000_000);
    }

    [Theory]
    [InlineData("lif-cond-exp")]
    [InlineData("adex, tau_w: 30 ms")]
    public void ACruiseEndsAtRest(string model)
    {
        Network network = Lab.Load($$"""
            populations:
              cells: {model: {{model}}, size: 16, init: {v: -55 mV, g_inh: 20 nS} }
              noise: {model: poisson-source, size: 16, rate: 1000 Hz}
            projections: [{from: noise, to: cells, connect: one-to-one, delay: 1 ms, receptor: exc, weight: 1 nS}]
            """);
        NeuronDynamics dynamics = network.Wire().Population("cells").Dynamics!;
        Assert.True(LayoutOf(network).Cruises);
        double[] state = new double[dynamics.StateSize];
        int steps = 0;
        for (Duration wait = dynamics.Start(state, default); wait < Duration.Never && steps < 10_000; steps++)
        {
            wait = dynamics.Update(state, wait, [], default).WakeAfter;
        }

        Assert.InRange(steps, 10, 1000);
    }

    [Theory]
    [InlineData("-v / 10 ms + g * (50 mV - v) / ms", "v = sqrt(weight - 1) * mV", "'v'")]
    [InlineData("-v / 10 ms + g * (50 mV - v) / ms", "unread = sqrt(weight - 1)", "'unread'")]
    [InlineData("-v^3 / (10 ms * mV^2) + g * mV / ms", "unread = sqrt(weight - 1)", "'unread'")]
    public void AVariableWithNoValueStopsACruise(string slope, string statement, string name)
    {
        Network network = Lab.Load($$"""
            models:
              odd:
                state: {v: 1 mV, g: 0, unread: 0}
                equations: [dv/dt = {{slope}}, dg/dt = -g / 5 ms, dunread/dt = -unread / 5 ms]
                threshold: v >= 100 mV
                reset: [v = 0 mV]
                receptors: {exc: [g += weight], bad: [{{statement}}]}
            populations:
              cells: {model: odd, size: 16}
              noise: {model: poisson-source, size: 16, rate: 1000 Hz}
              once: {model: spike-source, times: [20 ms]}
            projections:
              - {from: noise, to: cells, connect: one-to-one, delay: 1 ms, receptor: exc, weight: 0.01}
              - {from: once, to: cells, connect: all-to-all, delay: 0 ms, receptor: bad, weight: 0.5}
            """);
        Assert.True(LayoutOf(network).Cruises);
        string message = Assert.Throws<LimitException>(() => network.Spikes("cells")).Message;
        Assert.Matches($"{name} of neuron [0-9]+ at 20 ms is not a number", message);
    }

    private static StepLayout LayoutOf(Network network) =>
        ((TypedDynamics)network.Wire().Population("cells").Dynamics!).Layout;
}
