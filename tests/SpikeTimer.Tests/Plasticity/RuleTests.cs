using SpikeTimer.NetworkFiles;
using SpikeTimer.Tests.Experiments;
using SpikeTimer.Tests.Kernel;

namespace SpikeTimer.Tests.Plasticity;

/// <summary>Rules against values worked out by hand, and the shipped claims against wrong networks.</summary>
public sealed class RuleTests
{
    [Fact]
    public void TripletsPotentiateWhereAPairAloneDoesNot()
    {
        const string Rule = "{rule: stdp-triplet, w_max: 2 nS}";
        Assert.Equal(1, WeightAfter(Rule, pre: "[20 ms]", post: "[30 ms]"));

        double depression = 0.0071 * Math.Exp(-10 / 33.7);
        double potentiation = 0.0065 * Math.Exp(-10 / 16.8) * Math.Exp(-20 / 114.0);
        Assert.Equal(1 + 2 * (potentiation - depression), WeightAfter(Rule, "[20 ms]", "[10 ms, 30 ms]"), 1e-14);
    }

    [Theory]
    [InlineData("[30 ms]", "[50 ms]", 1)]
    [InlineData("[10 ms]", "[50 ms]", -1)]
    [InlineData("[30 ms]", "[50 ms, 50 ms]", 2)]
    [InlineData("[30 ms]", "[25 ms]", 0)]
    [InlineData("[30 ms]", "[]", 0)]
    public void OnlyALaterRewardTurnsAPairIntoAChange(string post, string reward, int sign)
    {
        double eligibility = Math.Exp(-10 / 20.0) * Math.Exp(-(sign < 0 ? 30 : 20) / 1000.0);
        double weight = WeightAfter("{rule: stdp-reward, w_max: 2 nS, modulator: reward}", "[20 ms]", post, reward);
        Assert.Equal(1 + sign * 0.02 * eligibility, weight, 1e-14);
    }

    [Fact]
    public void AtOneInstantTheArrivalComesFirstAndTheRewardLast() => Assert.Equal(
        1.02, WeightAfter("{rule: stdp-reward, w_max: 2 nS, modulator: reward}", "[20 ms]", "[20 ms]", "[20 ms]"),
            1e-14);

    [Fact]
    public void ASpikeThatFailsToBeReleasedIsNoArrival() =>
        Assert.Equal(1, WeightAfter("{rule: stdp-additive, w_max: 2 nS}, release: 0", "[20 ms]", "[30 ms]"));

    [Fact]
    public void AParameterMayBeAFormulaOfThePair() => PlasticTrial.AssertClose(
        [1.1, 1.2, 1.3],
        PlasticTrial.Run(Lab.Load("""
            populations:
              pre: {model: spike-source, times: [1 ms]}
              post: {model: spike-source, size: 3, times: [1 ms]}
            projections:
              - {from: pre, to: post, connect: all-to-all, weight: 1 nS, delay: 0 ms,
                 plasticity: {rule: stdp-additive, w_max: 2 nS, a_plus: 0.05 * (j + 1)}}
            """)).Weights,
        1e-14);

    [Fact]
    public void CoupledAndNonlinearEquationsAreIntegrated()
    {
        const string Rules = """
            plasticity:
              flowing:
                state: {y: 0, z: 0}
                equations: [dy/dt = -y / 3 ms, dz/dt = y / 3 ms - z / 80 ms, dweight/dt = y * z * nS / ms]
                on_pre: [send(weight), y += 1]
            """;

        // Between events z = a (exp(-t / 80) - exp(-t / 3)), and the weight gains the integral of y z.
        double a = 80 / 77.0;
        double Integral(double rate) => (1 - Math.Exp(-80 * rate)) / rate;
        double expected = 1 + a * (Integral(1 / 3.0 + 1 / 80.0) - Integral(2 / 3.0));
        Assert.Equal(expected, WeightAfter("flowing", "[20 ms]", "[]", more: Rules), 1e-11);
    }

    /// <summary>
    /// The three states of Tsodyks, Uziel and Markram (2000), over a gap of hundreds of time constants.
    /// </summary>
    [Fact]
    public void AFastVariableStaysExactOverALongGap()
    {
        Network network = Lab.Load("""
            plasticity:
              three-states:
                state: {x: 1, y: 0, z: 0}
                equations: [dx/dt = z / 800 ms, dy/dt = -y / 3 ms, dz/dt = y / 3 ms - z / 800 ms]
                on_pre: [used = 0.5 * x, x -= used, y += used, send(weight * used)]
            populations:
              pre: {model: spike-source, times: [0 ms]}
            projections:
              - {name: s, from: pre, to: pre, connect: one-to-one, weight: 1, delay: 1 ms, plasticity: three-states}
            run: {duration: 1001 ms}
            record: {samples: [{projection: s, variables: x, every: 1001 ms}]}
            """);
        Assert.Equal(1 - 0.5 * 800 / 797 * Math.Exp(-1000 / 800.0), PlasticTrial.Run(network).Samples[0][1], 1e-11);
    }

    /// <summary>The rule reaches its target only where each synapse is too weak to move single spikes.</summary>
    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    public void InhibitoryPlasticityBringsItsTargetToTheSetRate(int rate)
    {
        Network network = Lab.Load($$"""
            populations:
              drive: {model: poisson-source, size: 4, rate: 800 Hz}
              inhibitors: {model: poisson-source, size: 400, rate: 10 Hz}
              cells: {size: 4, {{Lab.Cell}}}
            projections:
              - {from: drive, to: cells, connect: one-to-one, weight: 3 mV, delay: 1 ms}
              - {from: inhibitors, to: cells, connect: all-to-all, weight: 0 mV, delay: 1 ms,
                 plasticity: {rule: stdp-inhibitory, w_max: -10 mV, eta: 0.001, target_rate: {{rate}} Hz} }
            run: {duration: 12 s}
            """);
        double[] times = [.. network.Spikes("cells").Select(spike => spike.Time / 1e12)];
        Assert.True(times.Count(time => time < 0.25) > 30);
        Assert.InRange(times.Count(time => time > 7) / 20.0, 0.75 * rate, 1.25 * rate);
    }

    /// <summary>Each bound is five standard errors, which chance passes once in two million runs.</summary>
    [Fact]
    public void EachSynapseAndSpikeDrawsItsOwnVesicles()
    {
        const int Synapses = 4000;
        Network network = Lab.Load($$"""
            populations:
              pre: {model: spike-source, times: [1 ms, 2 ms]}
              cells: {size: {{Synapses}}, {{Lab.Cell}}}
            projections:
              - {name: s, from: pre, to: cells, connect: all-to-all, weight: 1 mV, delay: 0 ms,
                 plasticity: {rule: vesicles, sites: 4, U: 0.25, tau_rec: 0 ms} }
            run: {duration: 2 ms}
            record:
              samples: [{projection: s, variables: released, synapses: "range(0, {{Synapses - 1}})", every: 1 ms}]
            """);
        double[][] released = PlasticTrial.Run(network).Samples;
        double error = Math.Sqrt(0.75 / Synapses);
        Rig.AssertNear(1, error, released.Average(series => series[1]));
        Rig.AssertNear(Math.Pow(0.75, 4), error, released.Average(series => series[2] == 0 ? 1 : 0));
        Rig.AssertNear(0, error, released.Average(series => (series[1] - 1) * (series[2] - 1)));
        Assert.NotEqual(released, PlasticTrial.Run(network, trial: 1).Samples);
    }

    /// <summary>In nS, of one synapse that starts at 1 nS, after 100 ms of given spikes.</summary>
    private static double WeightAfter(string rule, string pre, string post, string reward = "[]", string more = "") =>
        PlasticTrial.Run(Lab.Load($$"""
            {{more}}
            populations:
              pre: {model: spike-source, size: 1, times: {{pre}}}
              post: {model: spike-source, size: 1, times: {{post}}}
              reward: {model: spike-source, size: 1, times: {{reward}}}
            projections:
              - {from: pre, to: post, connect: one-to-one, weight: 1 nS, delay: 0 ms, plasticity: {{rule}} }
            run: {duration: 100 ms}
            """)).Weights.Single();
}
