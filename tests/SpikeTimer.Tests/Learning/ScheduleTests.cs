using static SpikeTimer.Tests.Learning.Conditioning;

namespace SpikeTimer.Tests.Learning;

public sealed class ScheduleTests : IDisposable
{
    private const double None = double.NaN;

    private readonly Conditioning _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void BlocksRepeatAndLeaveUnsetParametersAsInTheFile()
    {
        var trials = _lab.Run(With("schedule: {trials: 4, blocks: [{trials: 2, set: {at: 5 ms}}, {trials: 0}, {}]}"), "--trials", "2");

        Assert.Equal([0, 0, 0, 0, 1, 1, 1, 1], trials["subject"]);
        Assert.Equal([0, 1, 2, 3, 0, 1, 2, 3], trials["subject_trial"]);
        Assert.Equal([0, 0, 1, 2, 0, 0, 1, 2], trials["block"]);
        Assert.Equal([0, 1, 0, 0, 0, 1, 0, 0], trials["block_trial"]);
        Assert.Equal([5, 5, 20, 5, 5, 5, 20, 5], trials["at_ms"]);
    }

    [Theory]
    [InlineData("trials,at_s,paired\n2,0.01,true\n1,,false\n")]
    [InlineData("\uFEFFTrials;At (ms);Paired;Comment\r\n2;10,0;TRUE;first\r\n\r\n1;;0;probe\r\n")]
    public void ATableGivesABlockForEachRow(string table)
    {
        _lab.Folder.Write("conditions.csv", table);

        var trials = _lab.Run(With("schedule: {file: conditions.csv}"));

        Assert.Equal([10, 10, 20], trials["at_ms"]);
        Assert.Equal([1, 1, 0], trials["paired"]);
    }

    /// <summary>The bounds are four standard errors, so another seed would fail about once in 5,000 runs.</summary>
    [Fact]
    public void BlocksOfRandomLengthTakeARandomWalk()
    {
        var trials = _lab.Run(With("""
            schedule:
              trials: 2800
              draw: {step: "normal(0 ms, 1 ms)"}
              blocks: [{trials: "gamma(7, 1.5, 3.5, 20.5)", set: {at: previous.at + 0.5 * (20 ms - previous.at) + step}}]
            """));

        double[][] blocks = [.. trials["at_ms"].Zip(trials["block"]).GroupBy(row => row.Second, row => row.First)
            .Select(block => block.ToArray()).SkipLast(1)];
        double[] steps = [.. blocks.Zip(blocks.Skip(1), (before, now) => now[0] - before[0] - 0.5 * (20 - before[0]))];
        Assert.All(blocks, block => Assert.Single(block.Distinct()));
        Assert.All(blocks, block => Assert.InRange(block.Length, 4, 20));
        Assert.Equal(7, blocks.Average(block => block.Length), 0.31);
        Assert.Equal(0, steps.Average(), 0.2);
        Assert.Equal(1, Math.Sqrt(steps.Average(step => step * step)), 0.15);
    }

    [Theory]
    [InlineData("alike", 3)]
    [InlineData("different", 6)]
    public void SubjectsShareTheirSequenceOnlyIfAsked(string sequence, int distinct)
    {
        var trials = _lab.Run(
            With($"schedule: {{sequence: {sequence}, blocks: [{{trials: 3, each_trial: {{at: uniform(1 ms, 9 ms)}}}}]}}"), "--trials", "2");

        Assert.Equal(distinct, trials["at_ms"].Distinct().Count());
    }

    [Fact]
    public void WeightsCarryOverWithinASubjectAndNotToTheNext()
    {
        var trials = _lab.Run(
            With($"{Rule}}}}}\nschedule: {{blocks: [{{}}, {{set: {{paired: false}}}}, {{set: {{lag: 2 ms}}}}]}}"), "--trials", "2", "--threads", "1");

        Assert.Equal([None, 21, 22, None, 21, 22], trials["response_ms"]);
    }

    [Fact]
    public void ThreadsAndShardsChangeNothing()
    {
        string network = With($$$"""
            {{{Rule}}}, rate: 0.3, decay: 0.1}}
            schedule: {blocks: [{trials: 6, each_trial: {at: "uniform(10 ms, 30 ms, 10 ms)"}}]}
            weights: {save: each-trial}
            sweep: {lag: [1 ms, 2 ms]}
            """);
        string Run(params string[] options)
        {
            _lab.Run(network, ["--trials", "5", .. options]);
            return _lab.LastRun;
        }

        (string whole, string merged) = (Run("--threads", "1"), _lab.Folder.PathOf("merged"));
        Tool.Succeed("merge", Run("--shard", "1/2", "--threads", "2"), Run("--shard", "2/2", "--threads", "2"), "--out", merged);

        Assert.All(["trials.csv", "weights.csv"],
            file => Assert.Equal(File.ReadAllText(Path.Combine(whole, file)), File.ReadAllText(Path.Combine(merged, file))));
    }

    [Theory]
    [InlineData("schedule: {blocks: [{set: {pared: false}}]}", "Did you mean 'paired'?")]
    [InlineData("schedule: {blocks: [{set: {at: 3 mV}}]}", "needs a time")]
    [InlineData("schedule: {blocks: [{set: {lag: -1 ms}}]}", "In block 0 of the schedule, with lag = -1 ms")]
    [InlineData("schedule: {blocks: [{set: {tones: 4}}]}", "changes the population 'crowd'")]
    [InlineData("schedule: {blocks: [{set: {at: 1 ms / block}}]}", "no finite value")]
    [InlineData("schedule: {blocks: [{set: {at: 1 ms}, each_trial: {at: 2 ms}}]}", "sets 'at' twice")]
    [InlineData("schedule: {blocks: [{trials: 'uniform(1, 5)'}]}", "Add 'trials'")]
    [InlineData("schedule: {blocks: [{trials: 2.5}]}", "whole number")]
    [InlineData("schedule: {trials: 3, blocks: [{trials: 0}]}", "has no trials")]
    [InlineData("schedule: {blocks: []}", "has no trials")]
    [InlineData("schedule: {draw: {lag: 'normal(0, 1)'}}", "cannot be the name of a draw")]
    [InlineData("schedule: {blocks: [{set: {at: 1 ms}}]}\nsweep: {at: [1 ms, 2 ms]}", "both swept and set")]
    [InlineData("learning: {a: {rule: hebbian, projection: herd, teacher: cue, window: 1 ms, weight: 1 mV}}", "Did you mean 'heard'?")]
    [InlineData("learning: {a: {rule: hebbian, projection: heard, teacher: cue, window: 1 ms, weight: 1 pA}}", "needs a voltage")]
    [InlineData("weights: {save: last-trial}", "none to save")]
    public void MistakesAreRefusedBeforeTheRun(string lines, string message) =>
        Assert.Contains(message, Tool.Refuse("validate", _lab.Folder.Write("net.yaml", With(lines))), StringComparison.Ordinal);

    [Theory]
    [InlineData("at\n5\n", "unit")]
    [InlineData("at_ms,paird\n5,1\n", "Did you mean 'paired'?")]
    [InlineData("at_ms,trials\n5,-1\n", "conditions.csv:2:2")]
    [InlineData("at_ms\n", "has no trials")]
    public void AWrongTableIsRefused(string table, string message)
    {
        _lab.Folder.Write("conditions.csv", table);

        Assert.Contains(message, _lab.Refuse(With("schedule: {file: conditions.csv}")), StringComparison.Ordinal);
    }
}
