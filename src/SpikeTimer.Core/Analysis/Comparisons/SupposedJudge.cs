using SpikeTimer.Statistics;
using SpikeTimer.Theory;

namespace SpikeTimer.Comparisons;

/// <summary>
/// Judges a claim of bounds or of a trend as if each case had come out at a rival's value, with the sampling error
/// that its trials have. So a rival outside the limits still does not fail them if the trials are too few.
/// </summary>
internal static class SupposedJudge
{
    public static ComparisonResult Judge(
        Comparison first, IReadOnlyList<ComparedCase> cases, IReadOnlyList<PointComparison> sweep)
    {
        IReadOnlyList<Trend.Series> series = first.Trend?.SeriesOf(cases) ?? [];
        int checks = Math.Max(1, (cases.Count + series.Count) * first.Checks.Count);
        Standard StandardFor(bool expectsDifference) =>
            new(ComparisonStudy.FalseFailureRate / 2 / checks, checks, expectsDifference);

        // A case's hash changes when its point keeps the trials of 'versus'.
        var expected = new Dictionary<ComparedCase, Expectation?>(ReferenceEqualityComparer.Instance);
        foreach (ComparedCase compared in cases)
        {
            expected[compared] = compared.Comparison.Reference!.For(compared, sweep);
        }

        var rows = new List<ComparisonRow>();
        for (int check = 0; check < first.Checks.Count; check++)
        {
            Estimate Supposed(ComparedCase compared) => Moved(compared, check, expected[compared]);
            rows.AddRange(
                from compared in cases
                let own = compared.Comparison.Checks[check]
                where own.Band is not null
                select Row(compared, own, Supposed(compared), StandardFor(compared.Comparison.ExpectsDifference)));
            rows.AddRange(
                from one in series
                let standard = StandardFor(one.Cases.Any(compared => compared.Comparison.ExpectsDifference))
                select one.Cases[0].Comparison.Trend!.Judge(one, check, standard, Supposed));
        }

        return ComparisonWording.Result(first, rows);
    }

    // A case for which the rival has no value, such as the one that 'versus' names, stays as it was measured.
    private static Estimate Moved(ComparedCase compared, int check, Expectation? expected)
    {
        Statistic statistic = compared.Comparison.Checks[check].Statistic;
        Sample sample = compared.Group.Sample;
        Estimate measured = Unseen.Of(statistic, compared.Group, compared.Comparison);
        if (expected?.Of(statistic, LawProperties.Farthest).Value is not { } value)
        {
            return measured;
        }

        // The error of a share depends on the share, and is least near 0 and 1.
        bool isShare = Unseen.IsShareOfOnes(statistic, sample)
            || statistic.Word is "proportion" or "share_between" or "survival";
        if (isShare && value is >= 0 and <= 1)
        {
            long trials = statistic.SkipsEmpty ? sample.Values.Count : sample.Trials;
            return Estimate.Proportion(Math.Round(value * trials), trials);
        }

        return !double.IsFinite(measured.Value) ? Estimate.Unsure(value) : new(value, miss =>
        {
            double reach = measured.Within(miss).Reach(measured.Value);
            return new(value - reach, value + reach);
        });
    }

    private static ComparisonRow Row(ComparedCase compared, Check check, Estimate supposed, Standard standard)
    {
        Dimension dimension = check.Statistic.DimensionFor(compared.Comparison.Measure.Dimension);
        Bounds allowed = check.Band!.Bounds;
        var row = new ComparisonRow(
            compared.Point.Index,
            compared.At,
            check.Statistic.Name,
            dimension.DisplayUnit,
            compared.Group.Sample.Trials,
            StoredEstimate.Of(supposed, dimension.DisplayScale))
        {
            AllowedLow = StoredEstimate.Finite(allowed.Low * dimension.DisplayScale),
            AllowedHigh = StoredEstimate.Finite(allowed.High * dimension.DisplayScale),
            ExpectsDifference = standard.ExpectsDifference,
        };
        return row.Ruled(standard.Approximate(supposed, allowed), compared.Point.Subjects);
    }
}
