using static SpikeTimer.Tests.Learning.Conditioning;

namespace SpikeTimer.Tests.Learning;

public sealed class WeightsFileTests : IDisposable
{
    private static readonly string Frozen = File.ReadAllText(TestFiles.Data("weights-format-1", "weights.csv"));

    private readonly Conditioning _lab = new();

    public void Dispose() => _lab.Dispose();

    [Theory]
    [InlineData("", 21, 31)]
    [InlineData(", trial: 0", 11, 11)]
    public void TheFrozenSampleGivesEachSubjectItsWeights(string choice, double first, double second)
    {
        _lab.Folder.Write("weights.csv", Frozen);

        Assert.Equal([first, second], _lab.Run(With($"weights: {{load: weights.csv{choice}}}"), "--trials", "2")["response_ms"]);
    }

    [Fact]
    public void RowsMayComeInAnyOrder()
    {
        string[] lines = Frozen.TrimEnd().Split('\n');
        _lab.Folder.Write("weights.csv", string.Join('\n', lines[1..].Reverse().Prepend(lines[0])));

        Assert.Equal([21, 31], _lab.Run(With("weights: {load: weights.csv}"), "--trials", "2")["response_ms"]);
    }

    [Fact]
    public void TrainingInTwoRunsEqualsTrainingInOne()
    {
        string[] Train(int trials, string load = "")
        {
            _lab.Run(With($"{Rule}, rate: 0.137}}}}\nschedule: {{trials: {trials}}}\nweights: {{save: last-trial{load}}}"), "--trials", "2");
            return File.ReadAllLines(Path.Combine(_lab.LastRun, "weights.csv"));
        }

        string[] whole = Train(5);
        Train(2);
        string[] continued = Train(3, ", load: run2/weights.csv");

        Assert.StartsWith(whole[0], Frozen, StringComparison.Ordinal);
        Assert.Equal(whole.Select(row => row.Split(',')[3..]), continued.Select(row => row.Split(',')[3..]));
    }

    [Theory]
    [InlineData("mV,1", "mV,2", 2, "in format 2")]
    [InlineData("mV", "pA", 2, "its target takes a voltage")]
    [InlineData("heard", "seen", 2, "which the network lacks")]
    [InlineData("1,0,1,heard,2,0,0,mV,1\n", "", 2, "has a synapse from neuron 2 to neuron 0, but the file has none")]
    [InlineData("1,0,1,heard,2,", "1,0,1,heard,1,", 2, "from neuron 1 to neuron 0")]
    [InlineData("3,1,1,", "3,0,1,", 2, "several points of a sweep")]
    [InlineData("15.68", "much", 2, "weights.csv:6:7")]
    [InlineData("mV", "mV", 3, "no weights for subject 2")]
    public void WeightsThatDoNotFitAreRefused(string old, string changed, int subjects, string message)
    {
        _lab.Folder.Write("weights.csv", Frozen.Replace(old, changed, StringComparison.Ordinal));

        Assert.Contains(message, _lab.Refuse(With("weights: {load: weights.csv}"), "--trials", $"{subjects}"), StringComparison.Ordinal);
    }
}
