using SpikeTimer.Learning;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Statistics;
using SpikeTimer.Theory;

namespace SpikeTimer.Comparisons;

/// <summary>A number that sums up a measure, and how to find the same number from a law.</summary>
/// <param name="Name">As results show it.</param>
/// <param name="HasUnit">Whether it has the measure's dimension; otherwise it is a plain number.</param>
/// <param name="OfSample">From trials.</param>
/// <param name="OfLaw">From a law, for trials that were watched up to a limit.</param>
internal sealed record Statistic(
    string Name, bool HasUnit, Func<Sample, Estimate> OfSample, Func<ProbabilityLaw, double, double> OfLaw)
{
    public static Statistic Mean { get; } =
        Moment("mean", 1, moments => moments.Mean, law => law.Mean, _ => [1]) with
        {
            HasUnit = true,
            OfSample = MeanOf,
        };

    public static Statistic Sd { get; } =
        Moment("sd", 2, moments => moments.StandardDeviation, law => law.StandardDeviation, _ => [0, 1]) with
        {
            HasUnit = true,
        };

    public static Statistic Cv { get; } =
        Moment("cv", 2, moments => moments.Cv, law => law.Cv, moments => moments.CvInfluence);

    public static Statistic Skewness { get; } =
        Moment("skewness", 3, moments => moments.Skewness, law => law.Skewness, moments => moments.SkewnessInfluence);

    /// <summary>Not one number, but the whole distribution function.</summary>
    public static Statistic Distribution { get; } = new("distribution", false, _ => Estimate.None, (_, _) => double.NaN);

    /// <summary>A claim about these very trials: its interval runs from the lowest value to the highest.</summary>
    public static Statistic Each { get; } = new(
        "each", true, sample => new(sample.Moments.Mean.Value, _ => new(sample.Minimum, sample.Maximum)), (law, _) => law.Mean)
    {
        SkipsEmpty = true,
    };

    /// <summary>Those that a single word names.</summary>
    public static IReadOnlyList<Statistic> Named { get; } =
    [
        Distribution,
        Mean,
        Sd,
        Cv,
        Skewness,
        Moment(
            "skewness_over_cv",
            3,
            moments => moments.SkewnessOverCv,
            law => law.Skewness / law.Cv,
            moments => moments.SkewnessOverCvInfluence),
        new("width", true, HalfHeightWidth.Of, (law, _) => law.Peak().Width) { SkipsEmpty = true },
        Quantile(0.5) with { Name = "median" },
        new("proportion", false, ProportionOf, (law, limit) => law.Cdf(limit))
        {
            IsOnUnitScale = true,
            Influence = Counting(trial => trial is { Happened: true, Value: not 0 }),
        },
        Each,
    ];

    /// <summary>The name of each kind of statistic, without its argument.</summary>
    public static IReadOnlyList<string> Words { get; } =
    [
        .. Named.Select(statistic => statistic.Name),
        "quantile", "share_between", "survival", "tail_tau", "correlation", "r_squared", "autocorrelation",
    ];

    public static Shape Shape { get; } = Shape.Either(
        Shape.Words([.. Named.Select(statistic => statistic.Name)]),
        Shape.OneOf(
            Form(Key.Required("quantile", "The value below which this share of trials lies.")),
            Form(new Key("share_between", Shape.Values, "The share of all trials with a value in [low, high].")),
            Form(Key.Required("survival", "The share of trials that outlast this value.")),
            Form(Key.Required("tail_tau", "The time constant of the exponential tail after this time.")),
            Form(Key.Required("correlation", "The correlation with this column or expression.")),
            Form(Key.Required("r_squared", "The square of the correlation with this column or expression.")),
            Form(Key.Required("autocorrelation", "The correlation with the value this many trials before."))));

    /// <summary>Whether it is of the trials with a value only, so that the others must be accounted for.</summary>
    public bool SkipsEmpty { get; init; }

    /// <summary>Whether a trial without a value still tells it something, as it does a share or a quantile.</summary>
    public bool CountsEmpty => !SkipsEmpty && Name != Distribution.Name;

    public string Word => Name.Split('(')[0];

    /// <summary>Whether its natural size is 1, as a share's is, so that errors are not taken relative to it.</summary>
    public bool IsOnUnitScale { get; init; }

    /// <summary>For a moment, how to read it from the values; null for any other statistic.</summary>
    public Func<Moments, Estimate>? OfMoments { get; init; }

    /// <summary>For a moment, the highest power that it takes.</summary>
    public int Order { get; init; }

    /// <summary>Whether it asks of each trial only on which side of some value it lies, as a quantile does.</summary>
    public bool IsOfRanks { get; init; }

    /// <summary>For the share of trials in a band, the band's upper end.</summary>
    public double? CountsUpTo { get; init; }

    /// <summary>
    /// Gives <see cref="Evidence.Influence"/> for a sample; null where evidence is not added over cases.
    /// </summary>
    public Func<Sample, Func<Outcome, double>?>? Influence { get; init; }

    // For the statistics that need a second column.
    private Func<TrialGroup, Estimate>? OfPairs { get; init; }

    public static Statistic? Read(Setting setting, Dimension measure, IReadOnlyList<TrialColumn> columns)
    {
        if (!setting.IsMap)
        {
            string? word = setting.Word();
            return Named.FirstOrDefault(statistic => statistic.Name == word);
        }

        Setting argument = setting[setting.Kind ?? ""];
        return setting.Kind switch
        {
            "quantile" when argument.Number(Dimension.None, double.Epsilon, 1 - 1e-12) is { } level => Quantile(level),
            "share_between" when Band.Read(argument, measure) is var (low, high) => new(
                $"share_between({new Quantity(low, measure)}, {new Quantity(high, measure)})",
                false,
                sample => sample.ShareWithin(low, high),
                (law, limit) =>
                    Math.Max(0, law.Cdf(Math.Min(high, limit)) - law.CdfBelow(Math.Max(low, -LawProperties.Farthest))))
            {
                IsOnUnitScale = true,
                CountsUpTo = high,
                Influence = Counting(trial => trial.Happened && trial.Value >= low && trial.Value <= high),
            },
            "survival" when argument.Number(measure) is { } time => Survival(new(time, measure)),
            "tail_tau" when argument.Number(measure) is { } start => TailTau(new(start, measure)),
            "correlation" or "r_squared" when Observable.Read(argument, columns) is { } other =>
                new($"{setting.Kind}({other.Text})", false, _ => Estimate.None, (_, _) => double.NaN)
                {
                    SkipsEmpty = true,
                    IsOnUnitScale = true,
                    OfPairs = setting.Kind == "correlation"
                        ? group => group.PairsWith(other).Correlation
                        : group => group.PairsWith(other).RSquared,
                },
            "autocorrelation" => ReadAutocorrelation(argument, columns),
            _ => null,
        };
    }

    public static Statistic Survival(Quantity time) =>
        new($"survival({time})", false, sample => sample.Survival(time.Value), (law, _) => 1 - law.Cdf(time.Value))
        {
            IsOnUnitScale = true,
            IsOfRanks = true,
            Influence = Counting(trial => trial.IsCensored || trial.Value > time.Value),
        };

    public static Statistic TailTau(Quantity start) => new(
        $"tail_tau({start})",
        true,
        sample => sample.TailTimeConstant(start.Value),
        (law, limit) => TailOf(law, start.Value, limit))
    {
        Influence = sample =>
        {
            double tau = sample.TailTimeConstant(start.Value).Value;
            return trial => trial.Value > start.Value ? trial.Value - start.Value - (trial.IsCensored ? 0 : tau) : 0;
        },
    };

    /// <summary>How many values it needs before it has an interval.</summary>
    public int Fewest(Sample sample) =>
        OfPairs is not null ? PairedMoments.FewestPairs
        : Name == "width" ? HalfHeightWidth.FewestValues
        : OfMoments is null || Unseen.IsShareOfOnes(this, sample) ? 1
        : Moments.FewestFor(Order);

    public Dimension DimensionFor(Dimension measure) => HasUnit ? measure : Dimension.None;

    public Estimate Of(TrialGroup group) => OfPairs?.Invoke(group) ?? OfSample(group.Sample);

    private static Statistic? ReadAutocorrelation(Setting argument, IReadOnlyList<TrialColumn> columns)
    {
        if (!columns.Any(column => column.Name == ConditionSequence.SubjectTrial))
        {
            argument.Refuse("Without a schedule, trials are independent of each other.", "Add a 'schedule'.");
            return null;
        }

        if (argument.Whole(minimum: 1) is not { } lag)
        {
            return null;
        }

        string name = FormattableString.Invariant($"autocorrelation({lag})");
        return new(name, false, _ => Estimate.None, (_, _) => double.NaN)
        {
            SkipsEmpty = true,
            IsOnUnitScale = true,
            OfPairs = group => group.PairsAtLag((int)lag).Correlation,
        };
    }

    private static Kind Form(Key key) => new(key.Name, [key]);

    private static Func<Sample, Func<Outcome, double>?> Counting(Func<Outcome, bool> counts) =>
        _ => trial => counts(trial) ? 1 : 0;

    private static Statistic Moment(
        string name, int order, Func<Moments, Estimate> measure, Func<LawMoments, double> pick, Func<Moments,
            double[]> influence) =>
        new(name, false, sample => measure(sample.Moments), (law, limit) => pick(
            limit >= LawProperties.Farthest ? new(law.Mean, law.StandardDeviation, law.Skewness) : law.MomentsUpTo(limit)))
        {
            SkipsEmpty = true,
            OfMoments = measure,
            Order = order,
            IsOnUnitScale = order == 3,
            Influence = sample =>
            {
                Func<double, double> ofValue = sample.Moments.Polynomial(influence(sample.Moments));
                return trial => trial.Happened ? ofValue(trial.Value) : double.NaN;
            },
        };

    private static Statistic Quantile(double level) => new(
        FormattableString.Invariant($"quantile({level})"),
        true,
        sample => sample.Cdf.EstimateQuantile(level),
        (law, _) => law.Quantile(level))
    {
        IsOfRanks = true,
        Influence = sample =>
        {
            // Among tied values a quantile errs by whole steps and mostly one way, which averaging would not undo.
            double value = sample.Cdf.Quantile(level);
            double slack = DistributionGap.Rounding(value, Dimension.Time);
            bool isTied = sample.Cdf.At(value + slack) - sample.Cdf.At(value - slack) > 1.5 / sample.Cdf.Trials;
            return isTied ? null : trial => trial.IsCensored || trial.Value > value ? 1 : 0;
        },
    };

    // A run of all ones has no spread, so the usual interval would be sure of a mean of one.
    private static Estimate MeanOf(Sample sample) => sample.Grain.IsYesOrNo
        ? Estimate.Proportion(Math.Round(sample.Moments.Mean.Value * sample.Values.Count), sample.Values.Count)
        : sample.Moments.Mean;

    private static Estimate ProportionOf(Sample sample) => Estimate.Proportion(
        sample.Values.Cells.Where(cell => cell.Low != 0 || cell.High != 0).Sum(cell => cell.Count), sample.Trials);

    // The time lived between the start and the limit, over the deaths between them.
    private static double TailOf(ProbabilityLaw law, double start, double limit)
    {
        double Excess(double end) => law.Cdf(end) > 0 ? law.Cdf(end) * (law.MomentsUpTo(end).Mean - start) : 0;
        double survivors = limit >= LawProperties.Farthest ? 0 : (1 - law.Cdf(limit)) * (limit - start);
        return (Excess(limit) - Excess(start) + survivors) / (law.Cdf(limit) - law.Cdf(start));
    }
}
