using SpikeTimer.NetworkFiles;
using SpikeTimer.Statistics;

namespace SpikeTimer.Comparisons;

/// <summary>The key <c>across:</c>: a claim on how a measure changes with a swept parameter or a grouping column.</summary>
internal sealed record Trend(string Kind, string Over, Band? Tolerance)
{
    private const string Constant = "constant";
    private const string Rising = "rising";
    private const string Falling = "falling";
    private const string Superimposed = "superimposed";

    // Beyond this many points, each is set against this many spread evenly, not against all the others.
    private const int MostPartners = 16;

    public static Shape Shape { get; } = Shape.OneOf(
        new Kind(Constant,
        [
            Key.Required(Constant, "The statistic stays the same as this parameter or column changes."),
            Key.Required("tolerance", "By how much the highest may exceed the lowest: a size or a percentage."),
        ]),
        new Kind(Rising, [Key.Required(Rising, "The statistic rises with this parameter or column."), By]),
        new Kind(Falling, [Key.Required(Falling, "The statistic falls with this parameter or column."), By]),
        new Kind(Superimposed,
        [
            Key.Required(Superimposed, "Distributions divided by their means are alike as this changes."),
            Key.Required("tolerance", "The largest gap allowed between two of the distribution functions."),
        ]));

    /// <summary>How far the statistic must at least rise or fall, from the first case to the last.</summary>
    public double LeastChange { get; init; }

    public bool IsOfDistributions => Kind == Superimposed;

    public string Label => $"{Kind} {(Kind is Rising or Falling ? "with" : "over")} {Over}";

    private static Key By => Key.Optional("by", "The least change from the first value to the last; 0 by default.");

    public static Trend? Read(Setting setting, Dimension statistic, IReadOnlyCollection<string> names)
    {
        if (setting.Kind is not { } kind || setting[kind].Word(names, "parameter or 'by' column") is not { } over)
        {
            return null;
        }

        if (kind is not (Rising or Falling))
        {
            Dimension dimension = kind == Constant ? statistic : Dimension.None;
            return new(kind, over, Band.ReadTolerance(setting["tolerance"], dimension, kind == Constant));
        }

        // Beside a tolerance of 20%, which is relative, a change of 20% would be misread.
        if (setting["by"].Written?.TrimEnd().EndsWith('%') == true)
        {
            setting["by"].Refuse("'by' is a size, not a percentage.", "Give the change in the unit of the statistic.");
        }

        return new(kind, over, null) { LeastChange = setting["by"].Number(statistic, minimum: 0) ?? 0 };
    }

    /// <summary>The cases in order of the trend's variable: one series for each setting of everything else.</summary>
    public IReadOnlyList<Series> SeriesOf(IReadOnlyList<ComparedCase> cases)
    {
        Coordinate? Position(ComparedCase compared) => compared.At.LastOrDefault(at => at.Name == Over);

        // A parameter that moves together with the variable does not start a series of its own.
        int[] others =
        [
            .. Enumerable.Range(0, cases.Count == 0 ? 0 : cases[0].At.Count).Where(index => cases.GroupBy(Position)
                .Any(alike => alike.Select(compared => compared.At[index]).Distinct().Count() > 1)),
        ];
        return
        [
            .. cases.GroupBy(compared => string.Join('\n', others.Select(index => compared.At[index])))
                .Select(series => new Series(
                    [.. others.Select(index => series.First().At[index])],
                    [.. series.OrderBy(compared => Position(compared)?.Value ?? double.PositiveInfinity)])),
        ];
    }

    /// <param name="series">The cases.</param>
    /// <param name="check">Which of their statistics. Each case has its own, as in <c>{survival: tau}</c> over tau.</param>
    /// <param name="standard">For this series.</param>
    /// <param name="supposed">Gives each case's statistic, if that is not to be the measured one.</param>
    public ComparisonRow Judge(
        Series series, int check, Standard standard, Func<ComparedCase, Estimate>? supposed = null)
    {
        IReadOnlyList<ComparedCase> cases = series.Cases;
        Statistic statistic = cases[0].Comparison.Checks[check].Statistic;
        bool isPlain = IsOfDistributions || Tolerance?.IsRelative == true;
        Dimension dimension = isPlain ? Dimension.None : statistic.DimensionFor(cases[0].Comparison.Measure.Dimension);
        ComparisonRow Row(string name, Estimate estimate, Ruling ruling, string? note = null)
        {
            var row = new ComparisonRow(
                null, series.At, name, dimension.DisplayUnit, cases.Sum(compared => compared.Group.Sample.Trials),
                StoredEstimate.Of(estimate, dimension.DisplayScale))
            {
                AllowedLow = Kind == Rising ? LeastChange * dimension.DisplayScale : null,
                AllowedHigh = (Kind == Falling ? 0 - LeastChange : Tolerance?.Bounds.High) * dimension.DisplayScale,
                LeftOpen = StoredEstimate.Finite(
                    (Tolerance is null
                        ? estimate.Shown.Reach(estimate.Value)
                        : estimate.Shown.High) * dimension.DisplayScale),
                Note = note,
                ExpectsDifference = standard.ExpectsDifference,
            };
            return Qualified(row, ruling, cases, statistic);
        }

        if (cases.Count < 2)
        {
            return Row(statistic.Name, Estimate.None, new(Verdict.TooFewTrials),
                $"The run has only one value of '{Over}'.");
        }

        int stride = (cases.Count + MostPartners - 1) / MostPartners;
        (int Earlier, int Later)[] pairs =
        [
            .. from later in Enumerable.Range(1, cases.Count - 1)
               from earlier in Enumerable.Range(0, later)
               where earlier % stride == 0 || earlier == later - 1
               select (earlier, later),
        ];
        if (IsOfDistributions)
        {
            Estimate gap = Estimate.Largest([.. pairs.Select(pair => RescaledGap(cases[pair.Earlier], cases[pair.Later]))]);
            return Row("rescaled_cdf_gap", gap, standard.Approximate(gap, Tolerance!.Bounds));
        }

        Estimate[] values =
        [
            .. cases.Select(compared => supposed?.Invoke(compared)
                ?? Unseen.Of(compared.Comparison.Checks[check].Statistic, compared.Group, compared.Comparison)),
        ];
        if (Kind == Constant)
        {
            double side = values[0].Value < 0 ? -1 : 1;
            Estimate[] scaled = isPlain ? [.. values.Select(value => value.Map(size => Math.Log(side * size)))] : values;
            Estimate range = Estimate.Largest([.. pairs.SelectMany(pair => new[]
            {
                scaled[pair.Later].Minus(scaled[pair.Earlier]), scaled[pair.Earlier].Minus(scaled[pair.Later]),
            })]);
            range = range.Map(size => isPlain ? Math.Exp(Math.Max(0, size)) - 1 : Math.Max(0, size));
            return Row($"{statistic.Name}_range", range, standard.Approximate(range, Tolerance!.Bounds));
        }

        int sign = Kind == Rising ? 1 : -1;
        Estimate change = values[^1].Minus(values[0]);
        Estimate gain = change.Map(step => sign * step);
        Estimate setback = Estimate.Largest(
            [.. pairs.Select(pair => values[pair.Earlier].Minus(values[pair.Later]).Map(step => sign * step))]);
        bool reverses = setback.Within(standard.FalseFailures).Low > 0;
        var enough = new Bounds(Math.Max(double.Epsilon, LeastChange), double.PositiveInfinity);
        string lost = Digits.Of(setback.Value * dimension.DisplayScale, dimension.DisplayUnit);
        return Row(
            $"{statistic.Name}_change",
            change,
            reverses ? new(Verdict.Fail) : standard.Approximate(gain, enough),
            reverses ? $"Between two points it goes the other way by {lost}." : null);
    }

    // Adds what the series' empty trials, or its small samples, mean for its verdict.
    private static ComparisonRow Qualified(
        ComparisonRow row, Ruling ruling, IReadOnlyList<ComparedCase> cases, Statistic statistic)
    {
        string? dead = cases.Where(_ => row.ExpectsDifference && ruling.Verdict != Verdict.Pass)
            .Select(compared => new EmptyTrials(compared, null, 1).TooFewToDiffer(statistic.CountsEmpty))
            .FirstOrDefault(why => why is not null);
        if (dead is not null)
        {
            return row with { Verdict = Verdict.TooFewTrials, Note = dead };
        }

        bool isUndecided = ruling.Verdict == Verdict.TooFewTrials && row.Note is null;
        if (isUndecided && cases.Any(compared => Unseen.Matters(statistic, compared.Group.Sample, compared.Comparison)))
        {
            return row with { Verdict = ruling.Verdict, Note = "Censoring leaves this open. Lengthen the trials." };
        }

        Sample smallest = cases.Select(compared => compared.Group.Sample).MinBy(sample => sample.Values.Count)!;
        double lacking = (double)statistic.Fewest(smallest) / smallest.Values.Count;
        bool assumesNoOutliers = statistic.OfMoments is not null && !Unseen.IsShareOfOnes(statistic, smallest);
        ruling = isUndecided && lacking > 1 ? ruling with { MoreTrials = lacking } : ruling;
        return row.Ruled(ruling, cases[0].Point.Subjects) with
        {
            OutlierShare =
                assumesNoOutliers && smallest.Values.Count > 0 ? Moments.UnseenShare(smallest.Values.Count) : null,
        };
    }

    private static Estimate RescaledGap(ComparedCase first, ComparedCase second)
    {
        (Sample one, Sample other) = (first.Group.Sample, second.Group.Sample);
        (double oneMean, double otherMean) = (one.Moments.Mean.Value, other.Moments.Mean.Value);
        return oneMean > 0 && otherMean > 0
            ? DistributionGap.Between(one, oneMean, other, otherMean, first.Comparison.Measure.Dimension).Estimate
            : Estimate.None;
    }

    /// <summary>The cases that share the coordinates <paramref name="At"/>.</summary>
    public sealed record Series(IReadOnlyList<Coordinate> At, IReadOnlyList<ComparedCase> Cases);
}
