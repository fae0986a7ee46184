using System.Text.Json.Serialization;
using SpikeTimer.Statistics;

namespace SpikeTimer.Comparisons;

/// <summary>How a comparison is judged.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<ComparisonKind>))]
internal enum ComparisonKind
{
    /// <summary>The network has the law, so a test must pass at any number of trials.</summary>
    [JsonStringEnumMemberName("exact")]
    Exact,

    /// <summary>The size of the difference is set against a tolerance or bounds.</summary>
    [JsonStringEnumMemberName("approximate")]
    Approximate,
}

/// <summary>From best to worst. Only <see cref="Fail"/> changes the exit code.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Verdict>))]
internal enum Verdict
{
    [JsonStringEnumMemberName("pass")]
    Pass,

    [JsonStringEnumMemberName("too_few_trials")]
    TooFewTrials,

    [JsonStringEnumMemberName("fail")]
    Fail,
}

/// <summary>The outcome of one entry of <c>compare:</c> over a whole sweep. All numbers are in display units.</summary>
/// <param name="Name">Its key in the network file.</param>
/// <param name="Claim">The user's sentence, or one made from the entry.</param>
/// <param name="Kind">How it is judged.</param>
/// <param name="Measure">What was measured, as written.</param>
/// <param name="Against">What predicts it: a model's name, an expression, a table or bounds.</param>
/// <param name="Verdict">Of the whole comparison, after <see cref="ExpectsDifference"/> is applied.</param>
/// <param name="Reason">One or two sentences that say why.</param>
internal sealed record ComparisonResult(
    string Name, string Claim, ComparisonKind Kind, string Measure, string Against, Verdict Verdict, string Reason)
{
    /// <summary>Whether the claim is that the prediction breaks down.</summary>
    public bool ExpectsDifference { get; init; }

    /// <summary>The column or measure of the trials, where what was measured is one and not an expression.</summary>
    public string? Column { get; init; }

    /// <summary>The prediction for a one-line table of claims, with its unit, from the row that decided.</summary>
    public string Predicted { get; init; } = "";

    /// <summary>The measurement for that table, with its unit and interval.</summary>
    public string Measured { get; init; } = "";

    /// <summary>
    /// If it is undecided, about what <c>run.trials</c> would decide it; null where more would not help.
    /// </summary>
    public long? TrialsNeeded { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RivalResult? Rival { get; init; }

    public IReadOnlyList<ComparisonRow> Rows { get; init; } = [];

    /// <summary>For the first few points and groups, where whole distributions are predicted.</summary>
    public IReadOnlyList<DistributionCurves> Curves { get; init; } = [];

    /// <summary>The verdict as people read it.</summary>
    [JsonIgnore]
    public string VerdictText => Verdict switch
    {
        Verdict.Pass => ExpectsDifference ? "differs, as expected" : "pass",
        Verdict.Fail => "FAIL",
        _ => "too few trials",
    };
}

/// <summary>The value of a swept parameter, or of a column that trials are grouped by.</summary>
/// <param name="Name">Of the parameter or column.</param>
/// <param name="Value">Null for text or infinity.</param>
/// <param name="Unit">Of the value.</param>
/// <param name="Text">The value with its unit.</param>
internal sealed record Coordinate(string Name, double? Value, string Unit, string Text)
{
    public static Coordinate Of(string name, Quantity value) =>
        new(name, StoredEstimate.Finite(value.DisplayValue), value.Dimension.DisplayUnit, value.ToString());

    public override string ToString() => $"{Name} = {Text}";
}

/// <summary>One statistic at one sweep point, in one group of trials.</summary>
/// <param name="Point">The sweep point, from 0; null for a claim across points.</param>
/// <param name="At">The swept parameters, then the columns grouped by.</param>
/// <param name="Statistic">Such as <c>mean</c>; <c>cdf_gap</c> is the largest gap between distribution functions.</param>
/// <param name="Unit">Of every number in the row.</param>
/// <param name="Trials">How many trials it rests on.</param>
/// <param name="Measured">With its 95% interval.</param>
internal sealed record ComparisonRow(
    int? Point, IReadOnlyList<Coordinate> At, string Statistic, string Unit, long Trials, StoredEstimate Measured)
{
    /// <summary>How many of the trials have no value.</summary>
    public long Empty { get; init; }

    public double? Predicted { get; init; }

    /// <summary>Measured minus predicted.</summary>
    public StoredEstimate? Difference { get; init; }

    /// <summary>The lowest measured value that the claim allows.</summary>
    public double? AllowedLow { get; init; }

    /// <summary>The highest measured value that the claim allows.</summary>
    public double? AllowedHigh { get; init; }

    /// <summary>Of a goodness-of-fit test.</summary>
    public double? PValue { get; init; }

    /// <summary>The largest error that an exact claim may leave open.</summary>
    public double? Resolution { get; init; }

    /// <summary>
    /// The largest error of the prediction, or else of the measured value, that the trials do not exclude.
    /// </summary>
    public double? LeftOpen { get; init; }

    /// <summary>Whether errors read best as shares of the prediction.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsRelative { get; init; }

    /// <summary>For a moment, the share of trials in which outliers may occur though these trials had none.</summary>
    public double? OutlierShare { get; init; }

    /// <summary>If it is undecided, about what <c>run.trials</c> would decide it.</summary>
    public long? TrialsNeeded { get; init; }

    /// <summary>Whether it adds up the evidence of all points and groups.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsPooled { get; init; }

    /// <summary>Whether the prediction is claimed to break down at this point.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool ExpectsDifference { get; init; }

    /// <summary>Whether the row agrees with the prediction. Null where it is only shown.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>Anything that the reader must know, such as that censored trials are left out of a mean.</summary>
    public string? Note { get; init; }

    /// <summary>The row with a verdict. The trials that it needs are rounded up to two digits.</summary>
    public ComparisonRow Ruled(Ruling ruling, long subjects)
    {
        const double OutOfReach = 1e9;
        double needed = Math.Max(subjects + 1, ruling.MoreTrials * subjects * (1 - 1e-12));
        double step = Math.Max(1, Math.Pow(10, Math.Floor(Math.Log10(needed)) - 1));
        return this with
        {
            Verdict = ruling.Verdict,
            TrialsNeeded = needed < OutOfReach ? (long)(step * Math.Ceiling(needed / step)) : null,
        };
    }
}

/// <summary>A measured and a predicted distribution, ready to draw.</summary>
/// <param name="Point">The sweep point, from 0.</param>
/// <param name="At">As in <see cref="ComparisonRow"/>.</param>
/// <param name="Unit">Of the edges and quantiles. Densities are per this unit, over all trials, censored or not.</param>
/// <param name="Edges">Of a histogram's bins, set between the points of any lattice.</param>
/// <param name="MeasuredCdf">At each edge. The survival curve is one minus this.</param>
/// <param name="PredictedCdf">At each edge; empty where nothing predicts it.</param>
/// <param name="MeasuredQuantiles">For a Q-Q plot.</param>
/// <param name="PredictedQuantiles">At the same levels.</param>
internal sealed record DistributionCurves(
    int Point,
    IReadOnlyList<Coordinate> At,
    string Unit,
    IReadOnlyList<double> Edges,
    IReadOnlyList<double> MeasuredCdf,
    IReadOnlyList<double> PredictedCdf,
    IReadOnlyList<double> MeasuredQuantiles,
    IReadOnlyList<double> PredictedQuantiles)
{
    /// <summary>The predicted distribution function, finely. A coarse lattice has two points at each step.</summary>
    public TheoryCurve? Theory { get; init; }

    /// <summary>In each bin.</summary>
    [JsonIgnore]
    public IReadOnlyList<double> MeasuredDensity => Slopes(MeasuredCdf);

    /// <summary>In each bin.</summary>
    [JsonIgnore]
    public IReadOnlyList<double> PredictedDensity => Slopes(PredictedCdf);

    private double[] Slopes(IReadOnlyList<double> cdf) =>
        [.. cdf.Skip(1).Select((share, bin) => (share - cdf[bin]) / (Edges[bin + 1] - Edges[bin]))];
}

/// <summary>Points of a distribution function, in rising order.</summary>
internal sealed record TheoryCurve(IReadOnlyList<double> X, IReadOnlyList<double> Cdf);
