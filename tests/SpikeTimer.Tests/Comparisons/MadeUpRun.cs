using SpikeTimer.Comparisons;
using SpikeTimer.Expressions;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Tests.NetworkFiles;

namespace SpikeTimer.Tests.Comparisons;

/// <summary>Draws one trial's measures, given the parameter <c>tau</c> in ms.</summary>
internal delegate Outcome[] DrawTrial(Random random, double tau);

/// <summary>One claim of a network file, judged on trials that a test draws itself, so that their law is known.</summary>
internal sealed class MadeUpRun(string claim, string? sweep = null, params (string Name, string Text)[] files)
{
    private readonly Study _study = Networks.Load(File(claim), new() { Sweep = sweep is null ? [] : [sweep] }, files);

    /// <summary>A file whose measures are the times <c>response</c> and <c>other</c>, and the number <c>count</c>.</summary>
    public static string File(string claim) => Networks.With($$"""
        parameters: {tau: 500 ms}
        measures:
          response: {first_spike: cells}
          other: {first_spike: input}
          count: {count: cells}
        compare:
          claim: {{{claim}}}
        """);

    public static DrawTrial Times(Func<Random, double, double> draw, double end = double.PositiveInfinity) =>
        (random, tau) => [Watched(draw(random, tau), end)];

    public static Outcome Watched(double time, double end) => time <= end ? new(time) : new(end, IsCensored: true);

    public static double Exponential(Random random, double tau) => -tau * Math.Log(1 - random.NextDouble());

    public static double Gamma(Random random, double mean, double cv) =>
        MathNet.Numerics.Distributions.Gamma.Sample(random, 1 / (cv * cv), 1 / (cv * cv * mean));

    /// <summary>The time at which the 15th longest of 70 exponential lifetimes ends, rounded up to a loop of 5 ms.</summary>
    public static double Timer(Random random, double tau) =>
        2 + (5 * Math.Ceiling(Enumerable.Range(15, 56).Sum(left => Exponential(random, tau / left)) / 5));

    public IReadOnlyList<PointTrials> Trials(int trials, DrawTrial draw, int seed = 1)
    {
        var random = new Random(seed);
        return
        [
            .. _study.Points.Select((network, index) =>
            {
                Quantity tau = ((Value.Number)network.Parameters["tau"]).Quantity;
                IReadOnlyList<TrialColumn> columns = MeasurePlan.Of(network).Columns;
                Outcome[] Row(int trial) =>
                    [.. draw(random, tau.Value).Prepend(new(trial)).Concat(Enumerable.Repeat(Outcome.Undefined, 2)).Take(columns.Count)];
                return new PointTrials(
                    index, _study.Swept, new Dictionary<string, Quantity> { ["tau"] = tau },
                    new TrialTable(columns, trials, [.. Enumerable.Range(0, trials).Select(Row)]));
            }),
        ];
    }

    public ComparisonResult Judge(int trials, DrawTrial draw, int seed = 1) =>
        Assert.Single(ComparisonStudy.Evaluate(_study.Points, Trials(trials, draw, seed)));

    public ComparisonResult Expect(Verdict verdict, int trials, DrawTrial draw)
    {
        ComparisonResult result = Judge(trials, draw);
        Assert.True(result.Verdict == verdict, $"{result.Verdict}, not {verdict}: {result.Reason}");
        return result;
    }
}
