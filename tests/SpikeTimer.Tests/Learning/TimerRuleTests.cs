using System.Globalization;

namespace SpikeTimer.Tests.Learning;

/// <summary>Given spikes stand in for the timer. The ramp fires at a quarter of its threshold, and S starts at 0.2.</summary>
public sealed class TimerRuleTests
{
    private const string Bench = """
        format: 1
        parameters: {started: 0 s, fired: 9 s, ended: 3 s, rate: 1, offset: 0, ramp_end: 9 s}
        populations:
          start: {model: spike-source, times: [started]}
          ramp: {model: spike-source, times: "range(0 s, ramp_end, 1 ms)"}
          trigger: {model: spike-source, times: [fired]}
          cue: {model: spike-source, times: [ended]}
          clock: {model: lif, size: 1000, synapse: delta, tau_m: 10 ms, v_rest: 0 mV, v_threshold: 1 mV}
        projections:
          - {name: bank, from: start, to: clock, connect: all-to-all, weight: 2 mV, active: 0.2, delay: 1 ms}
        learning:
          late: {<<: &rule {projection: bank, cue: cue, trigger: trigger, weight: 2 mV, rate: rate, offset: offset},
                 rule: late-timer, ramp: ramp, tau: 400 ms, threshold: 4 kHz}
          early: {<<: *rule, rule: early-timer, fastest: 200 ms}
        schedule: {blocks: [{trials: 1}, {trials: 1, set: {started: 0 s}}]}
        run: {duration: 5 s}
        measures:
          active: {neurons_fired: clock}
        """;

    [Theory]
    [InlineData(0.8)]
    [InlineData(0.26, "rate=0.1")]
    [InlineData(0.5, "offset=0.1")]
    [InlineData(0.8, "fired=3.5s")]
    [InlineData(1, "ramp_end=1ms")]
    [InlineData(0.2, "ramp_end=1ms", "rate=0")]
    [InlineData(0.2 / 3, "fired=1s")]
    [InlineData(1 / 6.0, "fired=1s", "rate=0.1")]
    [InlineData(0.15, "fired=1s", "offset=0.1")]
    [InlineData(0.2, "fired=1s", "ended=9s")]
    [InlineData(0.2, "started=4s")]
    public void TheNextTrialHasTheLearnedShareOfActiveTargets(double share, params string[] settings)
    {
        using var scratch = new ScratchFolder();

        Tool.Succeed(
        [
            "run", scratch.Write("bench.yaml", Bench), "--no-report", "--out", scratch.PathOf("run"),
            .. settings.SelectMany(setting => new[] { "--set", setting }),
        ]);

        string[][] rows = [.. File.ReadLines(scratch.PathOf("run/trials.csv")).Select(line => line.Split(','))];
        double Cell(int trial, string column) => double.Parse(rows[trial + 1][Array.IndexOf(rows[0], column)], CultureInfo.InvariantCulture);
        Assert.Equal(200, Cell(0, "active"));
        Assert.Equal(share, Cell(0, "early_share"), 0.003);
        Assert.Equal(1000 * Cell(0, "early_share"), Cell(1, "active"), 1e-6);
    }

    // The chance that 590 uniform factors miss the outer twentieth on one side is below one in a billion.
    [Fact]
    public void PerturbedSynapsesThatARuleSwitchesOnStrayToo()
    {
        using var lab = new Conditioning();

        lab.Run(Bench + "\nweights: {save: each-trial}", "--perturb", "weight=10%");

        double[] switchedOn = Conditioning.Columns(Path.Combine(lab.LastRun, "weights.csv"))["weight"][200..790];
        Assert.InRange(switchedOn.Min(), 1.8, 1.82);
        Assert.InRange(switchedOn.Max(), 2.18, 2.2);
    }
}
