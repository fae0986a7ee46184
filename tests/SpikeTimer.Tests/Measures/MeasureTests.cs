using System.Globalization;
using MathNet.Numerics.Statistics;
using SpikeTimer.Measures;
using SpikeTimer.Runs.Storage;
using SpikeTimer.Tests.Runs;

namespace SpikeTimer.Tests.Measures;

public sealed class MeasureTests : RunTest
{
    private const string Given = """
        format: 1
        parts:
          twin: {use: {format: 1, populations: {cell: {model: spike-source, times: [[4 ms], [6 ms]]}}}, copies: 2}
        populations:
          a: {model: spike-source, times: [[10 ms, 20 ms, 40 ms, 80 ms], [30 ms], []]}
          b: {model: spike-source, times: [25 ms]}
          mute: {model: spike-source, size: 1, times: []}

        """;

    [Theory]
    [InlineData("{first_spike: a}", 10)]
    [InlineData("{first_spike: [a, b], from: 21 ms}", 25)]
    [InlineData("{first_spike: a, from: cue, origin: cue}", 5)]
    [InlineData("{last_spike: a}", 80)]
    [InlineData("{last_spike: a, to: 80 ms}", 40)]
    [InlineData("{last_spike: a, silence: 20 ms}", 80)]
    [InlineData("{count: a, from: 20 ms, to: 40 ms}", 2)]
    [InlineData("{count: a, to: cue}", 2)]
    [InlineData("{rate: a, from: 50 ms, to: 1 s}", 1.0 / 3 / 50)]
    [InlineData("{fired: a}", 1)]
    [InlineData("{fired: mute}", 0)]
    [InlineData("{neurons_fired: [a, b]}", 3)]
    [InlineData("{cv: a}", 0.534522483824849)]
    [InlineData("{fano: a, bin: 50 ms}", 1)]
    [InlineData("trial_end - cue", 75)]
    [InlineData("min(never, cue)", 25)]
    [InlineData("never > 50 ms", 1)]
    public void AMeasureHasItsValue(string measure, double expected)
    {
        Outcome outcome = Take(measure);

        Assert.True(outcome.Happened);
        Assert.Equal(expected, outcome.Value, 1e-12);
    }

    [Theory]
    [InlineData("{first_spike: mute}", 100)]
    [InlineData("{first_spike: b, to: 20 ms}", 20)]
    [InlineData("{first_spike: mute, origin: cue}", 75)]
    [InlineData("{last_spike: a, silence: 30 ms}", 70)]
    [InlineData("never - cue", 75)]
    public void WhatHadNotYetHappenedIsCensoredAtItsBound(string measure, double bound) =>
        Assert.Equal(new Outcome(bound, IsCensored: true), Take(measure));

    [Theory]
    [InlineData("{last_spike: mute}")]
    [InlineData("{cv: b}")]
    [InlineData("{rate: a, from: 200 ms}")]
    [InlineData("{count: a, from: never}")]
    [InlineData("{fano: a, bin: 60 ms}")]
    [InlineData("{correlation: b, bin: 10 ms}")]
    [InlineData("cue - never")]
    public void WhatCannotBeToldIsUndefined(string measure) => Assert.Equal(Outcome.Undefined, Take(measure));

    [Theory]
    [InlineData("{spike: b, wait: 10 ms}", 35, 3)]
    [InlineData("{silence: a, for: 15 ms}", 55, 4)]
    public void AStopEndsEveryWindow(string stop, double end, double spikes)
    {
        Assert.Equal(end, Take("trial_end", stop).Value);
        Assert.Equal(spikes, Take("{count: a}", stop).Value);
    }

    [Fact]
    public void EachCopyHasItsOwnColumn()
    {
        Take("{count: twin.cell, each_copy: true}");

        Assert.Equal(["trial,x_0,x_1,cue_ms,never_ms", "0,2,2,25,"], Lines("run"));
    }

    [Theory]
    [InlineData("{first_spike: c}", "'c'")]
    [InlineData("{fano: a}", "bin")]
    [InlineData("{count: a, from: 5 ms, to: 4 ms}", "closes before it opens")]
    [InlineData("{count: a, from: x}", "in a circle")]
    [InlineData("cue + 1", "a time")]
    [InlineData("neverr", "Did you mean 'never'?")]
    public void AWrongMeasureIsExplained(string measure, string cause)
    {
        Write(measure, "");

        Assert.Contains(cause, Refuse("run"), StringComparison.Ordinal);
    }

    [Fact]
    public void TrainStatisticsMatchThoseWorkedOutFromTheRecordedSpikes()
    {
        Network = Scratch.Write("trains.yaml", """
            format: 1
            extends: busy.yaml
            parameters: {length: 1035 ms}
            run: {trials: 1}
            measures: {cv: {cv: cortex}, fano: {fano: cortex, bin: 50 ms, from: 20 ms}, together: {correlation: cortex, bin: 50 ms, from: 20 ms}}
            """);
        Run("run");
        Tool.Succeed("convert", PathOf("run"), PathOf("spikes.csv"));
        double[][] trains = [.. File.ReadLines(PathOf("spikes.csv")).Select(line => line.Split(','))
            .Where(cells => cells[1] == "cortex")
            .GroupBy(cells => cells[2], cells => double.Parse(cells[3], CultureInfo.InvariantCulture))
            .Select(train => train.ToArray())];
        double[][] counts = [.. trains.Select(train =>
            Enumerable.Range(0, 20).Select(bin => (double)train.Count(time => Math.Floor((time - 20) / 50) == bin))
                .ToArray())];

        TrialTable trials = RunFolder.Open(PathOf("run")).Points(TestContext.Current.CancellationToken)[0].Trials;

        Assert.Equal(
            trains.Select(train => train.Zip(train.Skip(1), (first, next) => next - first))
                .Average(gaps => gaps.PopulationStandardDeviation() / gaps.Mean()),
            trials.Read("cv").Single().Value,
            1e-9);
        Assert.Equal(counts.Average(row => row.Variance() / row.Mean()), trials.Read("fano").Single().Value, 1e-9);
        Assert.Equal(
            counts.SelectMany((row, index) => counts.Take(index).Select(other => Correlation.Pearson(row, other)))
                .Average(),
            trials.Read("together").Single().Value,
            1e-9);
    }

    private void Write(string measure, string stop) => Network = Scratch.Write("given.yaml", Given + $$"""
        run: {duration: 100 ms, stop: [{{stop}}]}
        measures:
          x: {{measure}}
          cue: {first_spike: b}
          never: {first_spike: mute}
        """);

    private Outcome Take(string measure, string stop = "")
    {
        Write(measure, stop);
        Run("run", "--overwrite");
        return RunFolder.Open(PathOf("run")).Points()[0].Trials.Read("x").First();
    }
}
