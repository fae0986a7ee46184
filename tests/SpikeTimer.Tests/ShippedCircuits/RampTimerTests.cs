using System.Globalization;

namespace SpikeTimer.Tests.ShippedCircuits;

/// <summary>The ramp timer. Another seed would fail each test less than once in 1,000 runs.</summary>
public sealed class RampTimerTests
{
    [Fact]
    public void TheTriggerResetsEveryStage()
    {
        using var scratch = new ScratchFolder();

        Run(scratch, "srt", """
            sweep:
            compare:
            run: {trials: 5, duration: 9 s, stop: }
            measures:
              before: {count: [start.e, clock.e, ramp.e, trigger.e], from: response - 1 s, to: response}
              after: {count: [start.e, clock.e, ramp.e, trigger.e], from: response + 2 s, to: response + 3 s}
              responses: {count: trigger.output.cell}
            """).Expect(0);

        Assert.All(Column(scratch, "before"), count => Assert.True(count > 5000));
        Assert.All(Column(scratch, "after"), count => Assert.Equal(0, count));
        Assert.All(Column(scratch, "responses"), count => Assert.Equal(1, count));
    }

    [Fact]
    public void ALearnedDurationCanBeLoadedIntoTheFixedTimer()
    {
        using ScratchFolder training = new(), recall = new();
        Run(training, "parts/learner", """
            parameters: {interval: 6 s, target: 2 s, learning_rate: 0.3}
            schedule: {trials: 15}
            weights: {save: last-trial}
            """).Expect(0);

        Run(recall, "srt", $$"""
            parameters: {interval: 16 s}
            sweep:
            compare:
            run: {trials: 10}
            weights: {load: '{{training.PathOf("run/weights.csv")}}'}
            """).Expect(0);

        Assert.InRange(Column(recall, "response_ms").Average(), 1550, 2450);
    }

    [Fact]
    public void AnotherTimerCanStartTheRamp()
    {
        using var scratch = new ScratchFolder();
        string file = scratch.Write("relay.yaml", """
            format: 1
            parts:
              first: {use: bugmann/asynchronous}
              second: {use: simen/parts/timer, parameters: {interval: 1 s}}
            interventions: [{silence: second.cue}]
            projections: [{from: first.rebound, to: second.start.e, connect: all-to-all, weight: 3, delay: 1 ms}]
            run: {duration: 4 s, trials: 5, stop: [{spike: second.trigger.output.cell}]}
            measures:
              handover: {first_spike: first.rebound}
              response: {first_spike: second.trigger.output.cell, origin: handover}
            """);

        Tool.Succeed("run", file, "--threads", "1", "--no-report", "--out", scratch.PathOf("run"));

        Assert.InRange(Column(scratch, "response_ms").Average(), 850, 1150);
    }

    private static ToolResult Run(ScratchFolder scratch, string network, string change) => Tool.Run(
        "run", scratch.Write("changed.yaml", $"format: 1\nextends: simen/{network}\nfigures:\n{change}\n"),
        "--threads", "1", "--no-report", "--out", scratch.PathOf("run"));

    private static IEnumerable<double> Column(ScratchFolder scratch, string name)
    {
        string[][] rows = [.. File.ReadLines(scratch.PathOf("run/trials.csv")).Select(line => line.Split(','))];
        return rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture));
    }
}
