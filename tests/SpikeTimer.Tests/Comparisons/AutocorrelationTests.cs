using System.Globalization;
using MathNet.Numerics.Statistics;
using SpikeTimer.Runs;
using SpikeTimer.Tests.Learning;

namespace SpikeTimer.Tests.Comparisons;

public sealed class AutocorrelationTests : IDisposable
{
    private const string Walk = """
        format: 1
        parameters: {at: 50 ms}
        populations:
          cue: {model: spike-source, times: [[at], [at / 2]], jitter: 1 ms}
        run: {duration: 60 ms, trials: 3}
        measures:
          response: {first_spike: "cue[0]"}
          both: {first_spike: cue, each_neuron: true}

        """;

    private const string Schedule = """
        schedule:
          trials: 30
          draw: {step: normal(0 ms, 4 ms)}
          blocks: [{each_trial: {at: 20 ms + 0.6 * previous.at + step}}]

        """;

    private readonly Conditioning _lab = new();

    public void Dispose() => _lab.Dispose();

    // Some responses come after the trial's end. 'where' picks the later trial of a pair only.
    [Theory]
    [InlineData("measure: response", "response_ms", 1, 0)]
    [InlineData("measure: response, where: subject_trial >= 10", "response_ms", 3, 10)]
    [InlineData("measure: both, where: neuron == 1", "both_1_ms", 2, 0)]
    [InlineData("measure: both", "both_0_ms both_1_ms", 2, 0)]
    public void ItPairsEachTrialWithAnEarlierOneOfTheSameSubject(string claim, string columns, int lag, int first)
    {
        var trials = _lab.Run(Walk + Schedule + Claim(claim, lag.ToString(CultureInfo.InvariantCulture)));

        var pairs = (
            from values in columns.Split(' ').Select(column => trials[column])
            from row in Enumerable.Range(0, values.Length)
            where trials["subject_trial"][row] >= Math.Max(lag, first)
            where double.IsFinite(values[row] + values[row - lag])
            select (Earlier: values[row - lag], Later: values[row])).ToList();
        Assert.Equal(
            Correlation.Pearson(pairs.Select(pair => pair.Earlier), pairs.Select(pair => pair.Later)),
            RunSummary.Read(_lab.LastRun)!.Comparisons[0].Rows[0].Measured.Value!.Value,
            1e-6);
    }

    [Theory]
    [InlineData("", "1", "Add a 'schedule'")]
    [InlineData(Schedule, "0", "autocorrelation")]
    [InlineData(Schedule, "1.5", "autocorrelation")]
    public void ItNeedsAScheduleAndAWholeLag(string schedule, string lag, string said) =>
        Assert.Contains(said, _lab.Refuse(Walk + schedule + Claim("measure: response", lag)), StringComparison.Ordinal);

    private static string Claim(string keys, string lag) =>
        $"compare: {{serial: {{{keys}, statistic: {{autocorrelation: {lag}}}, at_least: -1, allow_empty: 100%}}}}";
}
