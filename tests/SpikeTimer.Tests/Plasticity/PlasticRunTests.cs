using SpikeTimer.Cli;
using SpikeTimer.Tests.Experiments;
using SpikeTimer.Tests.Learning;
using SpikeTimer.Tests.NetworkFiles;

namespace SpikeTimer.Tests.Plasticity;

/// <summary>Plastic weights as a user meets them: in tables, schedules, reports and messages.</summary>
public sealed class PlasticRunTests : IDisposable
{
    // Each trial adds 0.1 nS to the first weight and takes 0.105 nS from the second, but for the decay over 10 ms.
    private const string Pairing = """
        format: 1
        parameters: {learns: true}
        populations:
          pre: {model: spike-source, times: [[9 ms], [29 ms]]}
          post: {model: spike-source, times: [20 ms]}
        projections:
          - {name: paired, from: pre, to: post, connect: all-to-all, weight: 0.5 nS, delay: 1 ms,
             plasticity: {rule: stdp-additive, w_max: 1 nS, a_plus: 0.1, enabled: learns}}
        run: {duration: 40 ms}
        measures:
          mean: {weight_mean: paired}
          spread: {weight_sd: paired}
          strong: {weight_share: paired, between: [0.6 nS, 1 nS]}

        """;

    private static readonly double Step = 0.1 * Math.Exp(-0.5);

    private readonly Conditioning _lab = new();

    [Fact]
    public void ASampledTraceGetsAHistogramOfItsFirstAndLastValues()
    {
        string network = _lab.Folder.Write("net.yaml", """
            format: 1
            populations:
              pre: {model: spike-source, size: 20, times: 1 ms + i * 1 ms}
              post: {model: spike-source, times: [5 ms]}
            projections:
              - {name: paired, from: pre, to: post, connect: all-to-all, weight: 0.5 nS, delay: 1 ms,
                 plasticity: {rule: stdp-additive, w_max: 1 nS}}
            run: {duration: 30 ms}
            record: {samples: [{projection: paired, variables: [x_pre]}]}
            """);
        Tool.Succeed("run", network, "--out", _lab.Folder.PathOf("run"));

        string table = _lab.Folder.PathOf("run/figures/synapses-histogram.csv");
        Assert.Contains("last sample", File.ReadAllText(table), StringComparison.Ordinal);
        Assert.Contains(1, Conditioning.Columns(table)["y"]);
    }

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void EachTrialStartsFromTheWiredWeights()
    {
        Dictionary<string, double[]> trials = _lab.Run(Pairing, "--trials", "3", "--threads", "1");
        Assert.All(trials["mean_nS"], mean => Assert.Equal(0.5 - 0.025 * Step, mean, 1e-12));
        Assert.All(trials["spread_nS"], spread => Assert.Equal(1.025 * Step, spread, 1e-12));
    }

    [Fact]
    public void UnderAScheduleWeightsCarryOverAndCanBeSavedAndLoaded()
    {
        Dictionary<string, double[]> trials = _lab.Run(Pairing + """
            schedule: {blocks: [{trials: 2}, {set: {learns: false}}, {trials: 1}]}
            weights: {save: last-trial}
            """);
        PlasticTrial.AssertClose(
            [1, 2, 2, 3], [.. trials["spread_nS"].Select(spread => spread / (1.025 * Step))], 1e-10);
        Assert.Equal([0, 0.5, 0.5, 0.5], trials["strong"]);

        string saved = Path.Combine(_lab.LastRun, "weights.csv");
        PlasticTrial.AssertClose([0.5 + 3 * Step, 0.5 - 3.15 * Step], Conditioning.Columns(saved)["weight"], 1e-12);
        Assert.Equal(
            4 * 1.025 * Step, _lab.Run(Pairing + $"weights: {{load: '{saved}'}}")["spread_nS"].Single(), 1e-12);
    }

    [Fact]
    public void ShortTermPlasticityLeavesTheWeightToTheSchedule()
    {
        Dictionary<string, double[]> trials = _lab.Run($$"""
            format: 1
            parameters: {w: 10 mV}
            populations:
              pre: {model: spike-source, times: [1 ms]}
              cell: {size: 1, {{Lab.Cell}}}
            projections:
              - {from: pre, to: cell, connect: all-to-all, weight: w, delay: 1 ms, plasticity: tsodyks-markram}
            schedule: {blocks: [{set: {w: 39 mV} }, {set: {w: 41 mV} }]}
            run: {duration: 5 ms}
            measures: {fired: {fired: cell} }
            """);
        Assert.Equal([0, 1], trials["fired"]);
    }

    [Fact]
    public void SampledWeightsAreWrittenAndDrawn()
    {
        string network =
            _lab.Folder.Write("net.yaml", Pairing + "record: {samples: [{projection: paired, every: 10 ms}]}");
        Tool.Succeed("run", network, "--out", _lab.Folder.PathOf("run"));

        (double up, double down) = (0.5 + Step, 0.5 - 1.05 * Step);
        PlasticTrial.AssertClose(
            [0.5, 0.5, up, up, up, 0.5, 0.5, 0.5, down, down],
            Conditioning.Columns(_lab.Folder.PathOf("run/samples.csv"))["value"],
            1e-12);
        Assert.Contains(
            "weight (nS)", File.ReadAllText(_lab.Folder.PathOf("run/figures/synapses.svg")), StringComparison.Ordinal);
    }

    [Fact]
    public void FinalWeightsAreDrawnUnasked()
    {
        string network = _lab.Folder.Write("net.yaml", Pairing + "schedule: {blocks: [{trials: 3}]}");
        Tool.Succeed("run", network, "--out", _lab.Folder.PathOf("run"));

        Dictionary<string, double[]> bins = Conditioning.Columns(_lab.Folder.PathOf("run/weight-histograms.csv"));
        Assert.Equal([2, 2, 2, 2, 2], bins["trial"]);
        Assert.Equal(0.5 - 3.15 * Step, bins["low"][0], 1e-12);
        Assert.Equal(0.5 + 3 * Step, bins["high"][^1], 1e-12);
        Assert.Equal([0, 0, 1, 0, 0], bins["share_wired"]);
        Assert.Equal([0.5, 0, 0, 0, 0.5], bins["share_final"]);
        Assert.Equal(
            bins["share_final"], Conditioning.Columns(_lab.Folder.PathOf("run/figures/final-weights.csv"))["y"][..5]);
    }

    [Fact]
    public void AFigureCanNameAProjection()
    {
        string network = _lab.Folder.Write("net.yaml", Pairing + """
            sweep: {learns: [true, false]}
            figures: {learned: {weights: paired, series: learns, x_range: [0 nS, 1 nS]} }
            """);
        Tool.Succeed("run", network, "--trials", "2", "--out", _lab.Folder.PathOf("run"));

        Assert.Equal(
            [0.5, 0, 0, 0, 0.5, 0.5, 1, 0, 0, 0, 0, 0],
            Conditioning.Columns(_lab.Folder.PathOf("run/figures/learned.csv"))["y"]);
        Assert.False(File.Exists(_lab.Folder.PathOf("run/figures/final-weights.svg")));
    }

    [Theory]
    [InlineData("{weights: pared}", "Did you mean 'paired'?")]
    [InlineData("{weights: paired, x_range: [0 mV, 1 mV]}", "x_range")]
    [InlineData("{weights: paired, panels: mean}", "no parameter or column 'mean'")]
    [InlineData("{weights: []}", "lists nothing to draw")]
    public void AWrongFigureOfWeightsIsRefused(string figure, string message) =>
        Assert.Contains(message, _lab.Refuse(Pairing + $"figures: {{a: {figure} }}"), StringComparison.Ordinal);

    [Fact]
    public void FixedWeightsHaveNoFigure() => Assert.Contains(
        "No plasticity rule changes the weights of 'heard'",
        _lab.Refuse(Conditioning.With("figures: {a: {weights: heard} }")),
        StringComparison.Ordinal);

    /// <summary>A cue makes the second modulating neuron of one copy fire, and the first of another.</summary>
    [Fact]
    public void EachCopyOfAPartHearsItsOwnModulator()
    {
        _lab.Folder.Write("unit.yaml", $$"""
            format: 1
            populations:
              pre: {model: spike-source, times: [9 ms]}
              post: {model: spike-source, times: [20 ms]}
              dopamine: {size: 2, {{Lab.Cell}}}
            projections:
              - {name: paired, from: pre, to: post, connect: all-to-all, weight: 0.5 nS, delay: 1 ms,
                 plasticity: {rule: stdp-reward, w_max: 1 nS, modulator: "dopamine[1]", modulator_delay: 1 ms} }
            """);
        _lab.Run("""
            format: 1
            parts: {unit: {use: unit.yaml, copies: 3} }
            populations: {cue: {model: spike-source, times: [28 ms]} }
            projections:
              - {from: cue, to: "unit.dopamine[3:5]", connect: all-to-all, weight: 30 mV, delay: 1 ms}
            run: {duration: 40 ms}
            weights: {save: last-trial}
            """);
        PlasticTrial.AssertClose(
            [0.5, 0.5 + 0.01 * Math.Exp(-0.5 - 0.01), 0.5],
            Conditioning.Columns(Path.Combine(_lab.LastRun, "weights.csv"))["weight"],
            1e-12);
    }

    [Fact]
    public void ShardsMergeIntoTheSameTrials()
    {
        string network = _lab.Folder.Write("net.yaml", $$"""
            format: 1
            populations:
              pre: {model: poisson-source, size: 20, rate: 100 Hz}
              cells: {size: 5, {{Lab.Cell}}}
            projections:
              - {name: a, from: pre, to: cells, connect: all-to-all, weight: 1 mV, delay: 1 ms,
                 plasticity: {rule: stdp-triplet, w_max: 2 mV} }
              - {from: pre, to: cells, connect: all-to-all, weight: 3 mV, delay: 1 ms, plasticity: vesicles}
            run: {duration: 100 ms, trials: 6}
            measures: {mean: {weight_mean: a}, spikes: {count: cells} }
            """);
        string Run(string name, params string[] options)
        {
            Tool.Succeed(["run", network, "--no-report", "--out", _lab.Folder.PathOf(name), .. options]);
            return _lab.Folder.PathOf(name);
        }

        Tool.Succeed(
            "merge", Run("one", "--shard", "1/2"), Run("two", "--shard", "2/2"), "--out", _lab.Folder.PathOf("merged"));
        string[] whole = File.ReadAllLines(Path.Combine(Run("whole", "--threads", "1"), "trials.csv"));
        Assert.Equal(whole, File.ReadAllLines(_lab.Folder.PathOf("merged/trials.csv")));
        Assert.Equal(
            File.ReadAllLines(_lab.Folder.PathOf("whole/weight-histograms.csv")),
            File.ReadAllLines(_lab.Folder.PathOf("merged/weight-histograms.csv")));
        Assert.Equal(7, whole.Select(line => line.Split(',')[1]).Distinct().Count());
    }

    [Theory]
    [InlineData("stdp-additve", "Did you mean 'stdp-additive'?")]
    [InlineData("{rule: stdp-additve}", "Did you mean 'stdp-additive'?")]
    [InlineData("stdp-additive", "needs 'w_max', which is a voltage here")]
    [InlineData("{rule: stdp-additive, w_max: 1 nS}", "'w_max' needs a voltage")]
    [InlineData("{rule: stdp-additive, w_max: 1 mV, a_puls: 1}", "Did you mean 'a_plus'?")]
    [InlineData("{rule: tsodyks-markram, tau_rec: -1 ms}", "The time constant 'tau_rec' is negative.")]
    [InlineData("{rule: stdp-reward, w_max: 1 mV}", "a third population")]
    [InlineData("{rule: stdp-reward, w_max: 1 mV, modulator: cells}", "'modulator_delay' above zero")]
    [InlineData("{rule: tsodyks-markram, modulator: pre}", "has no 'on_modulator'")]
    [InlineData("plain", "'send' needs a voltage")]
    [InlineData("late", "This is not a statement.")]
    public void AWrongUseIsRefusedWithItsCause(string use, string cause) => Assert.Contains(cause, Lab.Problems($$"""
        plasticity:
          plain: {on_pre: [send(1)]}
          late: {on_pre: [send(weight)], on_post: [send(weight)]}
        populations:
          pre: {model: poisson-source, size: 2, rate: 1 Hz}
          cells: {size: 2, {{Lab.Cell}}}
        projections: [{from: pre, to: cells, connect: all-to-all, weight: 1 mV, delay: 1 ms, plasticity: {{use}} }]
        """), StringComparison.Ordinal);

    [Fact]
    public void ARuleThatNothingUsesIsPointedOut() => Assert.Contains(
        "No projection uses the rule 'idle'",
        Assert.Single(Networks.Load(Pairing + "plasticity: {idle: {on_pre: [send(weight)]}}").Warnings),
        StringComparison.Ordinal);

    [Theory]
    [InlineData("on_pre: [send(weight), weight /= x]", "infinite or not a number")]
    [InlineData("equations: [dx/dt = (1 + x * x) / ms], on_pre: [send(weight * x)]", "cannot be followed")]
    public void ARuleThatBlowsUpStopsTheRun(string body, string message)
    {
        string network = _lab.Folder.Write("net.yaml", $$"""
            format: 1
            plasticity: {wild: {state: {x: 0}, {{body}} } }
            populations:
              pre: {model: spike-source, times: [5 ms, 9 ms]}
              cell: {size: 1, {{Lab.Cell}}}
            projections: [{from: pre, to: cell, connect: all-to-all, weight: 1 mV, delay: 1 ms, plasticity: wild}]
            run: {duration: 20 ms}
            """);
        ToolResult result = Tool.Run("run", network, "--out", _lab.Folder.PathOf("run"));
        Assert.NotEqual(ExitCode.Done, result.ExitCode);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }
}
