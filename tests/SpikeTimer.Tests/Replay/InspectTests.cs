using MathNet.Numerics.Statistics;
using SpikeTimer.Recordings;
using SpikeTimer.Replay;

namespace SpikeTimer.Tests.Replay;

public sealed class InspectTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void StatisticsAreThoseOfTheirDefinitions()
    {
        var random = new Random(1);
        int[] shared = [0, 9999, 10_000, .. Enumerable.Range(0, 150).Select(_ => random.Next(10_000))];
        int[][] trains = [.. Enumerable.Range(1, 3)
            .Select(unit => shared.Concat(Enumerable.Range(0, 100 * unit).Select(_ => random.Next(10_000))).Order().ToArray())];
        string table = "neuron,time_ms\n" + string.Concat(trains.SelectMany((train, unit) => train.Select(time => $"{unit},{time + 7_200_000}\n")));
        double[][] counts =
            [.. trains.Select(train => Enumerable.Range(0, 100).Select(bin => (double)train.Count(time => time / 100 == bin)).ToArray())];
        static double Fano(IEnumerable<double> values) => values.Variance() / values.Mean();
        static double Cv(int[] train) => train.Zip(train.Skip(1), (earlier, later) => (double)(later - earlier)).ToArray() is var intervals
            ? intervals.StandardDeviation() / intervals.Mean() : 0;

        using var sorted = new SortedRecording(new Recording(_folder.Write("t.csv", table), new ReadOptions(), Recording.BuiltInReaders));
        TrainStatistics found = Assert.Single(new Inspection(sorted, null).Populations);
        Assert.Equal((3, 1059, 7200, 7210), (found.Units, found.Spikes, found.First.Seconds, found.Last.Seconds));
        Assert.Equal(35.3, found.Rate, 1e-9);
        Assert.Equal(trains.Average(Cv), found.Cv, 1e-9);
        Assert.Equal(counts.Average(Fano), found.Fano, 1e-9);
        Assert.Equal(Fano(Enumerable.Range(0, 100).Select(bin => counts.Sum(unit => unit[bin]))), found.PooledFano, 1e-9);
        Assert.Equal(Enumerable.Range(0, 3).Average(unit => Correlation.Pearson(counts[unit], counts[(unit + 1) % 3])), found.Correlation, 1e-9);
    }

    [Fact]
    public void PrintsEachUnitAndDrawsARasterOnRequest()
    {
        string[] arguments = ["inspect", TestFiles.Data("saved", "bmtk.csv"), "--by-unit", "--bin", "1s", "--raster", _folder.PathOf("r.svg")];
        string output = Tool.Succeed(arguments);
        Assert.Contains("3 units, 12 spikes", output);
        Assert.Matches(@"all +3 +5 +1 +0 +3\.140625 +5\.21875 ", output);
        Assert.Contains("<svg", File.ReadAllText(_folder.PathOf("r.svg")));
        Assert.Equal(13, File.ReadAllLines(_folder.PathOf("r.csv")).Length);
        Assert.Contains("exists already", Tool.Refuse(arguments));
    }

    public void Dispose() => _folder.Dispose();
}
