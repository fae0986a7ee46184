using SpikeTimer.Learning;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Comparisons;

/// <summary>Judges every comparison of a run, over all the points of its sweep.</summary>
internal static class ComparisonStudy
{
    /// <summary>How often a true claim fails, at most. All the tests of a comparison share it.</summary>
    public const double FalseFailureRate = 0.001;

    private const int MostCurves = 48;

    /// <param name="networks">The network at each point of the sweep.</param>
    /// <param name="trials">The finished trials of some or all of those points.</param>
    public static IReadOnlyList<ComparisonResult> Evaluate(
        IReadOnlyList<Network> networks, IReadOnlyList<PointTrials> trials) =>
    [
        .. networks.SelectMany(network => ClaimsOf(network)?.Comparisons ?? [])
            .DistinctBy(comparison => comparison.Name)
            .Select(first => Evaluate(first.Name, ClaimsOf, networks, trials)! with
            {
                Rival = first.Rival switch
                {
                    null => null,
                    { IsNetwork: true } rival => RivalResult.Awaiting(rival.Name),
                    var rival => RivalResult.Of(rival.Name, Evaluate(first.Name, RivalsOf, networks, trials)),
                },
            }),
    ];

    private static ComparisonPlan? ClaimsOf(Network network) => network.Section<ComparisonPlan>();

    private static ComparisonPlan? RivalsOf(Network network) => ClaimsOf(network)?.Rivals;

    // Null where no point has the entry.
    private static ComparisonResult? Evaluate(
        string name,
        Func<Network, ComparisonPlan?> planOf,
        IReadOnlyList<Network> networks,
        IReadOnlyList<PointTrials> trials)
    {
        Comparison? first =
            networks.Select(network => planOf(network)?.Find(name)).OfType<Comparison>().FirstOrDefault();
        IEnumerable<PointComparison> sweep =
            from point in trials
            let network = networks[point.Index]
            select PartOf(point, network, planOf(network), name);
        return first is null ? null : Evaluate(first, [.. sweep], isWhole: trials.Count == networks.Count);
    }

    private static PointComparison PartOf(PointTrials point, Network network, ComparisonPlan? plan, string name) =>
        new(point.Index, plan?.Find(name), network.Parameters, point)
        {
            Baseline = plan?.Baselines.FirstOrDefault(other => other.Name == name),
            Subjects = Math.Max(1, point.Trials.Count / TrialSchedule.Of(network).Length),
        };

    private static ComparisonResult Evaluate(Comparison first, IReadOnlyList<PointComparison> sweep, bool isWhole)
    {
        try
        {
            return Judge(first, sweep, isWhole);
        }
        catch (InputException error)
        {
            // The trials are done and must not be lost to a prediction that cannot be made.
            return ComparisonWording.Result(first, Verdict.Fail, error.Message);
        }
    }

    private static ComparisonResult Judge(Comparison first, IReadOnlyList<PointComparison> sweep, bool isWhole)
    {
        ComparedCase[] cases =
        [
            .. from point in sweep
               let comparison = point.Comparison
               where comparison is not null
               from trials in new TrialGroups(point.Trials.Trials, comparison, comparison.Measure, comparison.Filter).All
               select new ComparedCase(point, comparison, trials),
        ];
        if (first.IsSupposed)
        {
            return SupposedJudge.Judge(first, cases, sweep);
        }

        IReadOnlyList<Trend.Series> series = first.Trend?.SeriesOf(cases) ?? [];
        bool pools = cases.Length > 1 && (first.Reference is not null || first.Checks[0].Band is not null);
        double pooled = pools ? FalseFailureRate / 2 : 0;
        int checks = Math.Max(1, (cases.Length + series.Count) * first.Checks.Count);
        Standard StandardFor(bool expectsDifference) =>
            new((FalseFailureRate - pooled) / checks, checks, expectsDifference);

        var judged = new List<JudgedRow>();
        var curves = new List<DistributionCurves>();
        var agreeing = new List<CaseJudge>();
        bool isPredicted = false;
        foreach (ComparedCase compared in cases)
        {
            Expectation? expected = compared.Comparison.Reference?.For(compared, sweep);
            isPredicted |= expected is not null;
            var judge = new CaseJudge(compared, expected, StandardFor(compared.Comparison.ExpectsDifference));
            judged.AddRange(judge.Rows());
            agreeing.AddRange(compared.Comparison.ExpectsDifference ? [] : [judge]);
            if (expected?.Law is { } law && curves.Count < MostCurves
                && CurveSampler.Of(compared.Point.Index, compared.At, compared.Group.Sample, law) is { } drawn)
            {
                curves.Add(drawn);
            }
        }

        if (isWhole && !isPredicted && cases.Length > 0 && first.Reference is TableReference table)
        {
            throw table.NoRowFor(cases[0].At.Select(at => at.ToString()).DefaultIfEmpty("the values in the file"));
        }

        List<ComparisonRow> rows = [.. judged.Select(one => one.Row)];
        foreach (Trend.Series one in series)
        {
            Trend trend = one.Cases[0].Comparison.Trend!;
            Standard standard = StandardFor(one.Cases.Any(compared => compared.Comparison.ExpectsDifference));
            rows.AddRange(Enumerable.Range(0, trend.IsOfDistributions ? 1 : first.Checks.Count)
                .Select(check => trend.Judge(one, check, standard)));
        }

        rows.AddRange(pools ? Pool(judged, pooled) : []);
        if (Doubt(first, rows, agreeing) is { } doubt)
        {
            rows.Add(doubt);
        }

        return ComparisonWording.Result(first, IsSilent(cases) ? [.. rows.Select(NotADifference)] : rows) with
        {
            Curves = curves,
        };
    }

    private static IEnumerable<ComparisonRow> Pool(List<JudgedRow> judged, double falseFailures)
    {
        IGrouping<(bool ExpectsDifference, int Check), JudgedRow>[] checks =
            [.. judged.Where(one => one.Check >= 0).GroupBy(one => (one.Row.ExpectsDifference, one.Check))];
        HashSet<bool> decided =
            [.. judged.Where(one => one.Row.Verdict == Verdict.Fail).Select(one => one.Row.ExpectsDifference)];
        return checks.Where(check => !decided.Contains(check.Key.ExpectsDifference))
            .Where(check => check.Any(one => one.Row.Verdict == Verdict.TooFewTrials || one.Row.Resolution is not null))
            .Select(check => PooledJudge.Judge(
                check.SelectMany(one => one.Evidence?.Invoke() ?? []), falseFailures / checks.Length))
            .OfType<ComparisonRow>();
    }

    // A mean that the claim names is held to its own resolution.
    private static ComparisonRow? Doubt(Comparison claim, List<ComparisonRow> rows, List<CaseJudge> judges) =>
        claim.Checks.FirstOrDefault(check => check.Statistic == Statistic.Distribution) is { Band: null } exact
        && claim.Checks.All(check => check.Statistic != Statistic.Mean)
        && rows.All(row => row.ExpectsDifference || row.Verdict is null or Verdict.Pass)
            ? PooledJudge.Doubt(
                judges.Select(judge => judge.EvidenceOfMean()).OfType<Evidence>(), exact.Resolution.For(1))
            : null;

    // Counts, rates and answers have a value even where nothing fires.
    private static bool IsSilent(ComparedCase[] cases) => cases.All(compared =>
        compared.Group.Sample is { Grain.Step: > 0, Maximum: 0 } && !(compared.Comparison.AllowedEmptyShare >= 1));

    private static ComparisonRow NotADifference(ComparisonRow row) =>
        row is not { ExpectsDifference: true, Verdict: Verdict.Fail } ? row : row with
        {
            Verdict = Verdict.TooFewTrials,
            Note = "The measure is 0 in every trial, and a silent circuit differs from any prediction. "
                + "If that is the breakdown that you mean, set 'allow_empty: 100%'.",
        };
}
