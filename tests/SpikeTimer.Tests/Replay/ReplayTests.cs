using SpikeTimer.Tests.Recordings;

namespace SpikeTimer.Tests.Replay;

public sealed class ReplayTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public ReplayTests()
    {
        _folder.Write("units.csv", "unit,time_ms\n40,25\n7,-5\n7,10\n7,10\n12,0\n40,31\n12,55\n");
        _folder.Write("events.csv", "Start (s),stop_ms,cue_ms\n0.02,30,24\n0,11,\n0.05,60,50\n");
        _folder.Write("trials.csv", "trial,population,neuron,time_ms\n0,x,1,1\n2,x,0,3\n0,y,0,2\n");
    }

    // Spikes are written neuron@ms, with a bar between trials.
    [Theory]
    [InlineData("file: units.csv", "1@0 0@10 0@10 2@25 2@31 1@55", "Left out 1 of 7")]
    [InlineData("file: units.csv, size: 41", "12@0 7@10 7@10 40@25 40@31 12@55", "")]
    [InlineData("file: units.csv, units: [40, 12]", "1@0 0@25 0@31 1@55", "Left out 3 spikes of units")]
    [InlineData("file: units.csv, units: 10..19", "0@0 0@55", "Left out 5 spikes of units")]
    [InlineData("file: units.csv, from: 10 ms, to: 31 ms", "0@0 0@0 2@15", "Left out 4 of 7")]
    [InlineData("file: units.csv, from: first", "0@0 1@5 0@15 0@15 2@30 2@36 1@60", "")]
    [InlineData("file: units.csv, shift: -25 ms", "2@0 2@6 1@30", "Left out 4 of 7")]
    [InlineData("file: units.csv, shift: 5 ms", "0@0 1@5 0@15 0@15 2@30 2@36 1@60", "")]
    [InlineData("file: units.csv, from: 0 ms, shift: 70 ms", "1@70 0@80 0@80 2@95", "Left out 2 spikes for 'x' that come after")]
    [InlineData("file: units.csv, from: 20 ms, to: 50 ms, shift: 1 ms, loop: true", "2@6 2@12 2@36 2@42 2@66 2@72 2@96", "")]
    [InlineData("file: units.csv, trials: {every: 20 ms}", "1@0 0@10 0@10|2@5 2@11|1@15", "")]
    [InlineData("file: units.csv, trials: {events: events.csv}", "2@5|1@0 0@10 0@10|1@5", "Left out 2 of 7")]
    [InlineData("file: units.csv, trials: {events: events.csv, column: cue, before: 20 ms, after: 5 ms}", "0@6 0@6 2@21|2@1", "Left out 1 rows")]
    [InlineData("file: trials.csv", "1@1||0@3", "Left out 1 spikes of populations other than 'x'")]
    [InlineData("file: trials.csv, population: all, trial: 0", "1@1 2@2", "Left out 1 spike of other trials")]
    public void PlaysWhatTheKeysChoose(string keys, string expected, string note)
    {
        ToolResult result = Run(keys).Expect(0);
        Assert.Equal(expected, Played());
        Assert.Contains(note, result.Error);
    }

    [Theory]
    [InlineData("file: trials.csv", 1)]
    [InlineData("file: units.csv, trials: {every: 20 ms}", 3)]
    [InlineData("file: units.csv, trials: {events: events.csv}", 4)]
    public void TheSpikesOfTrialsThatAreNotRunAreCounted(string keys, int spikes) => Assert.Contains(
        $"Left out {spikes} spikes for 'x', as the run plays 1 of its 3 trials", Run(keys, "--trials", "1").Expect(0).Error);

    [Fact]
    public void TheNwbTrialsTableCutsTrials()
    {
        File.Copy(TestFiles.Data("saved", "gzip-earliest.nwb"), _folder.PathOf("a.nwb"));
        Run("file: a.nwb, units: [3, 7], trials: {events: a.nwb}").Expect(0);
        Assert.Equal("0@0|1@31.25", Played());
        Run("file: a.nwb, trials: {events: a.nwb, column: cue_time}").Expect(0);
        Assert.Equal("0@15.625 0@15.625", Played());
    }

    [Fact]
    public void AClockThatStartsHoursInIsPointedOut()
    {
        _folder.Write("late.csv", "time_s\n36000.000000001\n36000.05\n");
        Assert.Contains("The first spike is at 36000 s. 'from: first'", Run("file: late.csv").Expect(0).Error);
        Run("file: late.csv, from: 10 h").Expect(0);
        Assert.Equal("0@1E-06 0@50", Played());
    }

    [Fact]
    public void TrialsRepeatOnlyWhenAsked()
    {
        Assert.Contains("gives 3 trials", Run("file: trials.csv", "--trials", "4").Expect(2).Error);
        Run("file: trials.csv, loop: true", "--trials", "4").Expect(0);
        Assert.Equal("1@1||0@3|1@1", Played());
    }

    [Theory]
    [InlineData("file: units.csv, units: [8]", "no unit '8'. Choose from: 7, 12, 40")]
    [InlineData("file: units.csv, size: 2", "has 3 units")]
    [InlineData("file: units.csv, from: 5 ms, to: 5 ms", "'to' is not after 'from'")]
    [InlineData("file: units.csv, trials: {every: 1 s}", "No trial fits")]
    [InlineData("file: units.csv, surrogate: jitter", "width of the jitter")]
    [InlineData("file: trials.csv, trials: {every: 1 ms}", "has trials already")]
    [InlineData("file: trials.csv, population: z", "no population 'z'")]
    public void RefusesWithTheReason(string keys, string reason) => Assert.Contains(reason, Run(keys).Expect(2).Error);

    [Theory]
    [InlineData("alpha, c_m: 250 pF, tau_exc: 1 ms", "300 pA", "first")]
    [InlineData("exponential, c_m: 250 pF, tau_exc: 2 ms", "400 pA", "first.csv")]
    [InlineData("delta", "3 mV", "first.npz")]
    public void ARunsRecordedInputGivesTheSameSpikesBitForBit(string synapse, string weight, string replayed)
    {
        string Record(string name, string input, string recorded)
        {
            Tool.Succeed("run", _folder.Write($"{name}.yaml", $$"""
                format: 1
                populations:
                  input: {size: 30, {{input}}}
                  noise: {model: poisson-source, size: 30, rate: 100 Hz}
                  cells: {model: lif, size: 30, synapse: {{synapse}}, tau_m: 10 ms, v_rest: 0 mV, v_threshold: 15 mV, refractory: 2 ms}
                projections:
                  - {from: input, to: cells, connect: one-to-one, weight: {{weight}}, delay: 1 ms}
                  - {from: input, to: cells, connect: {indegree: 4}, weight: {{weight}} * normal(1, 0.2), delay: uniform(1 ms, 2 ms), release: 0.5}
                  - {from: noise, to: cells, connect: one-to-one, weight: {{weight}}, delay: 1 ms}
                  - {from: cells, to: cells, connect: {indegree: 3}, weight: -{{weight}}, delay: 1.5 ms, release: 0.8}
                run: {duration: 500 ms, trials: 3, seed: 5}
                record: {spikes: [{{recorded}}]}
                """), "--no-report", "--out", _folder.PathOf(name));
            Tool.Succeed("convert", _folder.PathOf(name), _folder.PathOf($"{name}-cells.csv"), "--population", "cells");
            return File.ReadAllText(_folder.PathOf($"{name}-cells.csv"));
        }

        string first = Record("first", "model: poisson-source, rate: 150 Hz", "input, cells");
        Tool.Succeed("convert", _folder.PathOf("first"), _folder.PathOf("first.csv"));
        Tool.Succeed("convert", _folder.PathOf("first"), _folder.PathOf("first.npz"));
        Assert.InRange(first.Count('\n'), 500, 20_000);
        Assert.Equal(first, Record("again", $"model: spike-source, file: {replayed}", "cells"));
        Assert.NotEqual(first, Record("jittered", $"model: spike-source, file: {replayed}, surrogate: jitter, jitter: 1 us", "cells"));
    }

    public void Dispose() => _folder.Dispose();

    private ToolResult Run(string keys, params string[] options) => Tool.Run(
    [
        "run", _folder.Write(
            "net.yaml", $"format: 1\npopulations:\n  x: {{model: spike-source, {keys}}}\nrun: {{duration: 100 ms}}\nrecord: {{spikes: all}}"),
        "--no-report", "--overwrite", "--threads", "1", "--out", _folder.PathOf("run"), .. options,
    ]);

    private string Played()
    {
        ILookup<int, string> trials = ConvertedSpike.Read(_folder.PathOf("run"))
            .ToLookup(spike => spike.Trial, spike => FormattableString.Invariant($"{spike.Neuron}@{spike.Milliseconds}"));
        return string.Join('|', Enumerable.Range(0, trials.Max(trial => trial.Key) + 1).Select(trial => string.Join(' ', trials[trial])));
    }
}
