using SpikeTimer.Description;
using SpikeTimer.Equations;
using SpikeTimer.Kernel;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Tests.Experiments;
using SpikeTimer.Tests.Kernel;

namespace SpikeTimer.Tests.Equations;

/// <summary>A few typed neurons under dense input go through runs of arrivals, with the bits of single steps.</summary>
public sealed class TypedRunTests
{
    private const string Models = """
        models:
          coupled:
            state: {v: -60 mV, w: 0 pA, g: 0 nS}
            equations:
              - dv/dt = (10 nS * (-60 mV - v) - g * v - w) / 200 pF
              - dw/dt = (2 nS * (v + 60 mV) - w) / 50 ms
              - dg/dt = -g / 5 ms
            threshold: v >= -50 mV
            reset: [v = -60 mV, w += 10 pA]
            receptors: {exc: [g += weight], inh: [v += weight * (-80 mV - v) / 30 nS]}
          driven:
            state: {v: -60 mV, g: 0 nS}
            equations:
              - dv/dt = (10 nS * (-60 mV - v) - g * v + 50 pA * sin(t / 3 ms)) / 200 pF
              - dg/dt = -g / 5 ms
            threshold: v >= -50 mV
            reset: [v = -60 mV]
            receptors: {exc: [g += weight], inh: [g *= 1 - weight / 9 nS]}

        """;

    [Theory]
    [InlineData("lif-cond-exp, c_m: uniform(150 pF, 250 pF)", "exc, weight: 0.2 nS", "inh, weight: 0.3 nS", true)]
    [InlineData("lif-cond-alpha, tau_exc: 2 ms", "exc, weight: 0.2 nS", "inh, weight: 0.3 nS", true)]
    [InlineData("coupled", "exc, weight: 0.2 nS", "inh, weight: 0.3 nS", true)]
    [InlineData("driven", "exc, weight: 0.2 nS", "inh, weight: 0.3 nS", false)]
    [InlineData("lif-nmda", "ampa, weight: 1 nS", "nmda, weight: 0.1 nS", false)]
    [InlineData("lif-adapting, rise: 3 mV", "exc, weight: 30 pA", "inh, weight: 20 pA", false)]
    [InlineData("lif-escape", "current, weight: 30 pA", "current, weight: -20 pA", false)]
    [InlineData("adex", "exc, weight: 0.4 nS", "inh, weight: 0.3 nS", false)]
    [InlineData("izhikevich", "jump, weight: 0.6 mV", "jump, weight: -0.3 mV", false)]
    [InlineData("traub-miles", "exc, weight: 0.2 nS", "inh, weight: 0.3 nS", false)]
    public void RunsGiveThePlainSpikes(string model, string first, string second, bool isAffine)
    {
        // The clock makes ties.
        Network network = Lab.Load(Models + $$"""
            populations:
              cells: {model: {{model}}, size: 2}
              noise: {model: poisson-source, size: 2, rate: 15 kHz}
              other: {model: poisson-source, size: 2, rate: 1 kHz}
              clock: {model: spike-source, size: 2, times: [[0 ms, 5 ms, 20 ms], [5 ms, 20 ms]]}
            projections:
              - {from: noise, to: cells, connect: one-to-one, delay: 1 ms, receptor: {{first}}}
              - {from: clock, to: cells, connect: all-to-all, delay: 0 ms, receptor: {{first}}}
              - {from: other, to: cells, connect: one-to-one, delay: 1 ms, receptor: {{second}}}
            run: {duration: 100 ms}
            """);
        var dynamics = (TypedDynamics)network.Wire().Population("cells").Dynamics!;
        Assert.Equal(
            isAffine, Term.PartsOf(dynamics.Program.MoveEarly.Outputs.OfType<Term>()).Exists(AffineStep.IsChoice));
        List<Spike> plain = PlainSimulator.Run(network.Wire(), Rig.TrialKey(0), 0, network.Run.Duration);
        Assert.InRange(plain.Of(network.Circuit, "cells").Count, 4, 1000);
        Assert.Equal(plain.Of(network.Circuit, "cells"), network.Spikes("cells"));

        // Samples that are closer together than arrivals leave no runs.
        double[] Voltages(double every)
        {
            TrialPlan plan = new(network.Run.Duration, []) { Probes = [new("cells", "v", [1], Rig.Ms(every))] };
            using var simulator = new Simulator(network.Wire(), plan);
            simulator.RunTrial();
            return [.. simulator.Traces[0][0]];
        }

        Assert.Equal(Voltages(1.0 / 64).Where((_, index) => index % 640 == 0), Voltages(10));
    }

    /// <summary>A short delay makes windows so short that they are taken across the neurons.</summary>
    [Theory]
    [InlineData("5 ms")]
    [InlineData("0.6 ms")]
    public void RunsAndLanesMayTakeTurns(string delay)
    {
        Network network = Lab.Load($$"""
            populations:
              cells: {model: lif-cond-exp, size: 6}
              noise: {model: poisson-source, size: 6, rate: 15 kHz}
            projections:
              - {from: noise, to: cells, connect: one-to-one, delay: 1 ms, receptor: exc, weight: 0.2 nS}
              - {from: cells, to: cells, connect: {indegree: 3}, delay: {{delay}}, receptor: inh, weight: 1 nS}
            run: {duration: 60 ms}
            """);
        List<Spike> plain = PlainSimulator.Run(network.Wire(), Rig.TrialKey(0), 0, network.Run.Duration);
        Assert.InRange(plain.Of(network.Circuit, "cells").Count, 12, 1000);
        Assert.Equal(plain.Of(network.Circuit, "cells"), network.Spikes("cells"));
    }

    /// <summary>A shunt leaves the voltage still, so its steps grow far too long to be taken as sums.</summary>
    [Fact]
    public void ALongStepAtABalanceStaysThere()
    {
        Network network = Lab.Load("""
            populations:
              cells: {model: lif-cond-exp, size: 1, e_inh: -60 mV, tau_inh: 100 ms}
              noise: {model: poisson-source, size: 1, rate: 5 kHz}
            projections:
              - {from: noise, to: cells, connect: one-to-one, delay: 1 ms, receptor: inh, weight: 2000 nS,
                 release: 0.01}
            run: {duration: 500 ms}
            """);
        Assert.True(((TypedDynamics)network.Wire().Population("cells").Dynamics!).Program.System.HasAffineSteps);
        Assert.All(TypedKernelTests.Run(network, "v").Samples, voltage => Assert.Equal(-60, voltage, 1e-5));
    }
}
