using System.Globalization;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Tests.Experiments;

namespace SpikeTimer.Tests.Plasticity;

/// <summary>
/// Random networks with every kind of rule, delay and release. Given spikes and most delays lie on a lattice, so
/// arrivals, the targets' spikes and the modulator's often tie.
/// </summary>
internal sealed class RandomPlasticNetworks(int seed)
{
    // Draws numbers at every kind of event, has a variable of every holding, and makes each depend on the order
    // of events.
    private const string OwnRules = """
        models:
          conducting:
            state: {v: 0 mV, g: 0 nS}
            equations: [dv/dt = -v / 10 ms + g * (70 mV - v) / 250 pF, dg/dt = -g / 1.5 ms]
            threshold: v >= 15 mV
            reset: [v = 0 mV]
            refractory: 1 ms
            held: [v]
            receptors: {any: [g += weight]}
        plasticity:
          tangle:
            parameters: {w_max: weight, tau: 7 ms}
            state: {a: 0, b: 0.2, c: "uniform(0, 1)", n: 0, last: 0 ms}
            equations: [da/dt = -a / tau, db/dt = (0.5 - b) / (2 * tau), dc/dt = (weight / w_max - c) / tau]
            on_pre:
              - send(if(random() < 0.8, weight * (0.5 + c), 0 * weight))
              - weight = w_max * clip(0.97 * weight / w_max + 0.02 * b + 0.001 * (t - last) / tau, 0, 1)
              - a += 1 / (1 + n)
              - n += 1
            on_post: [c += 0.1 * a * random(), b = 0.5 * b + 0.4, last = t]
            on_modulator: [c *= 0.9 + 0.05 * random()]
          coupled:
            parameters: {w_max: weight, tau: 9 ms}
            state: {y: 0, z: 0}
            equations:
              - dy/dt = -y / tau
              - dz/dt = y / tau - z / (3 * tau)
              - dweight/dt = 0.02 * (w_max - weight) * y * z / tau
            on_pre: [send(weight / (1 + z)), y += 0.5]
            on_post: [z *= 0.5]
        """;

    private const string Stochastic = "model: stochastic, activation: logistic, tau_m: 10 ms";

    private readonly Random _random = new(seed);

    /// <summary>Small populations, which go event by event.</summary>
    public Network Sparse() =>
        Build(size: _random.Next(1, 30), degree: _random.Next(2, 12), milliseconds: 80, isBusy: false);

    /// <summary>A few neurons with many synapses each, which hear spikes together and not at their arrivals.</summary>
    public Network Converging() => Build(size: _random.Next(1, 5), degree: 40, milliseconds: 80, isBusy: false);

    /// <summary>A population with enough input to be moved in slices, and cut into tiles.</summary>
    public Network Busy() => Build(size: Pick(300, 1100), degree: Pick(5, 110), milliseconds: 14, isBusy: true);

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private Network Build(int size, int degree, int milliseconds, bool isBusy)
    {
        string refractory = Pick(isBusy ? "0 ms" : "0.3 ms", "2 ms");
        string lif = "model: lif, c_m: 250 pF, tau_m: 10 ms, tau_exc: 1 ms, v_rest: 0 mV, v_threshold: 15 mV, "
            + $"v_init: uniform(0 mV, 14 mV), refractory: {refractory}";

        // With each model, about the weight that moves its voltage by a millivolt.
        (string model, double scale, string unit) = Pick(
            ($"{lif}, synapse: delta", 1.0, "mV"),
            ($"{lif}, synapse: delta", 1.0, "mV"),
            ($"{lif}, synapse: exponential", 300, "pA"),
            ($"{lif}, synapse: alpha", 110, "pA"),
            isBusy ? ($"{lif}, synapse: delta", 1.0, "mV") : ("model: conducting", 3, "nS"),
            isBusy ? ($"{lif}, synapse: alpha", 110, "pA") : ($"{Stochastic}, max_rate: 200 Hz", 0.04, ""));
        string Weight(double millivolts) => string.Create(CultureInfo.InvariantCulture, $"{millivolts * scale} {unit}");
        string Train(int step) => string.Join(", ", Enumerable.Range(0, milliseconds + 5)
            .Where(_ => _random.Next(step) == 0).Select(time => $"{time} ms"));
        string Lattice(int neurons, int step) =>
            string.Join(", ", Enumerable.Range(0, neurons).Select(_ => $"[{Train(step)}]"));
        string Plastic(string name, string from, string to, double millivolts, bool mayBeInstant)
        {
            string delay = Pick(
                "1 ms", "2 ms", "uniform(1 ms, 4 ms, 1 ms)", "uniform(0.5 ms, 3 ms)", mayBeInstant ? "0 ms" : "1 ms");
            return $"{{name: {name}, from: {from}, to: {to}, connect: {{indegree: {degree}}}, delay: {delay}, "
                + $"weight: uniform(0.2, 1) * {Weight(millivolts)}, release: {Pick("1", "1", "1", "0.7")}, "
                + $"plasticity: {{rule: {Rule(Weight(millivolts), isBusy)}}}}}";
        }

        return Lab.Load($$"""
            {{OwnRules}}
            populations:
              clock: {model: spike-source, times: [{{Lattice(12, 5)}}]}
              reward: {model: spike-source, times: [{{Lattice(2, 9)}}]}
              imposed: {model: spike-source, times: [{{Lattice(3, 6)}}]}
              noise: {model: poisson-source, size: {{size}}, rate: {{(isBusy ? 6000 : Pick(0, 300))}} Hz}
              cells: {size: {{size}}, {{model}}}
              relay: {size: 1, {{Lab.Cell}}}
            projections:
              - {from: noise, to: cells, connect: one-to-one, weight: {{Weight(0.31)}}, delay: 1 ms}
              - {from: clock, to: relay, connect: all-to-all, weight: 2.9 mV, delay: 1 ms}
              - {{Plastic("input", "clock", "cells", (isBusy ? 4.0 : 25.0) / degree, mayBeInstant: true)}}
              - {{Plastic("loop", "cells", "cells", Pick(6.0, -9.0) / degree, mayBeInstant: false)}}
              - {{Plastic("paired", "cells", "imposed", 1, mayBeInstant: true)}}
            interventions:
              - {at: 5 ms, until: {{Pick(6, 9)}} ms, silence: "cells[0:1]"}
              - {at: {{Pick(7, 999, 999)}} ms, projection: input, scale: {weight: 0.8, release: {{Pick("1", "0.9")}}} }
            run:
              duration: {{milliseconds}} ms
              stop: {{Pick("[]", $"[{{spike: cells, after: {milliseconds * 2 / 3} ms, wait: {Pick(0, 1)} ms}}]")}}
            record:
              samples:
                - {projection: input, every: {{Pick("1 ms", "2.345 ms")}}, variables: [weight]}
                - {projection: loop, every: 4 ms}
            """);
    }

    private string Rule(string strongest, bool isBusy)
    {
        string modulator = Pick(
            "modulator: reward",
            "modulator: 'clock[3:5]', modulator_delay: 1 ms",
            "modulator: relay, modulator_delay: 1 ms");
        string tau = Pick("12 ms", "uniform(5 ms, 20 ms)");
        return Pick(
            $"tsodyks-markram, U: 0.6, tau_rec: {tau}, tau_fac: {Pick("0 ms", "20 ms")}",
            $"vesicles, U: 0.7, tau_rec: {tau}, sites: 2",
            $"stdp-additive, w_max: {strongest}, a_plus: 0.1, tau_minus: {tau}",
            $"stdp-multiplicative, w_max: {strongest}, a_plus: 0.1, tau_plus: {tau}",
            $"stdp-triplet, w_max: {strongest}, a3_plus: 0.05, a3_minus: 0.01",
            $"stdp-inhibitory, w_max: {strongest}, eta: 0.02",
            $"stdp-reward, w_max: {strongest}, eta: 0.05, tau_eligibility: {tau}, {modulator}",
            $"tangle, w_max: {strongest}, tau: {tau}, {modulator}",
            $"{(isBusy ? "stdp-additive" : "coupled")}, w_max: {strongest}");
    }
}
