using SpikeTimer.Fitting;
using static SpikeTimer.Tests.Fitting.FitOutput;

namespace SpikeTimer.Tests.Fitting;

public sealed class PeakProcedureTests
{
    private const string Options = "--peak 30s --trial-length 120s";

    // Two that are kept, one for each of the paper's exclusions, and one with too little to go on.
    private static readonly int[][] Trials =
        [Run(20, 44), Run(16, 40), Run(35, 60), Run(10, 25), Run(25, 95), [50]];

    [Fact]
    public void TheOnePassSearchFindsTheBestOfAllLowHighLowSplits()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            double[] times = [.. Enumerable.Range(0, random.Next(3, 30)).Select(_ => 100 * random.NextDouble()).Order()];
            double rate = times.Length / 100.0;
            double Index((int First, int Last) run) =>
                (rate * times[run.First]) - run.First
                + (run.Last - run.First + 1) - (rate * (times[run.Last] - times[run.First]))
                + (rate * (100 - times[run.Last])) - (times.Length - run.Last - 1);
            (int first, int last) = Enumerable.Range(1, times.Length - 1)
                .SelectMany(end => Enumerable.Range(0, end).Select(start => (start, end))).MaxBy(Index);

            PeakTrial found = PeakTrial.Find(times, 100, 30);

            Assert.Equal((times[first], times[last]), (found.Start, found.Stop));
        }
    }

    [Fact]
    public void TrialsAreExcludedAsInThePaper()
    {
        using FitOutput fit = Of(OneToARow(), Options);

        Assert.Contains(
            "Found 6 trials; excluded 4: 1 with start after the interval, 1 with stop before the interval, "
                + "1 with stop after three intervals, 1 with too few responses.",
            fit.Text,
            StringComparison.Ordinal);
        Assert.Equal(20, fit.Number("peak-trials", "0", "start_s"));
        Assert.Equal(44, fit.Number("peak-trials", "0", "stop_s"));
        Assert.Equal((32 + 28) / 2, fit.Value("normal,mean"), 1e-6);
    }

    [Theory]
    [InlineData("", " ", "")]
    [InlineData("", ";", "")]
    [InlineData("\"", ",", "\"")]
    [InlineData("\"[", ".0, ", ".0]\"")]
    [InlineData("\"c(", ", ", ")\"")]
    [InlineData("\"", ",0 ", ",0\"")]
    public void AListInOneCellGivesTheSame(string open, string between, string close)
    {
        using FitOutput rows = Of(OneToARow(), Options);
        using FitOutput lists = Of(
            Table("trial,responses_s", Trials.Select((times, trial) => (FormattableString)$"{trial},{open}{string.Join(between, times)}{close}")),
            Options);

        Assert.Equal(rows.File("peak-trials.csv"), lists.File("peak-trials.csv"));
    }

    [Fact]
    public void EachIntervalIsAGroupAndStartTimesCanBeFitted()
    {
        int[] scales = [1, 2];
        string table = Table("fi_s,trial,responses_s", scales.SelectMany(scale => Trials.Select((times, trial) =>
            (FormattableString)$"{30 * scale},{trial},{string.Join(' ', times.Select(time => time * scale))}")));

        using FitOutput fit = Of(table, "--peak fi --peak-time start");

        Assert.Equal(18, fit.Value("30,normal,mean"), 1e-6);
        Assert.Equal(36, fit.Value("60,normal,mean"), 1e-6);
    }

    private static int[] Run(int start, int stop) => [2, .. Enumerable.Range(start, stop - start + 1), 118];

    private static string OneToARow() => Table(
        "trial,response_s", Trials.SelectMany((times, trial) => times.Reverse().Select(time => (FormattableString)$"{trial},{time}")));
}
