using SpikeTimer.Expressions;
using SpikeTimer.Learning;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Statistics;
using SpikeTimer.Theory;

namespace SpikeTimer.Comparisons;

/// <summary>Reads <c>compare:</c> into a <see cref="ComparisonPlan"/>.</summary>
internal sealed class CompareSection(IEnumerable<ReducedModel> models) : SectionReader
{
    private static readonly string[] Limits = ["tolerance", "between", "at_least", "at_most"];

    public static IReadOnlyList<string> References { get; } = ["theory", "equals", "cdf", "table", "versus"];

    public override Key Key { get; } = new(
        "compare", Shape.Named(WithRival(KeysFor(models))), "Claims that set the measures against theory.");

    public override object? Read(Setting section, Network network)
    {
        // A wrong measure has been reported, and its unit is unknown, so what is claimed of it cannot be checked.
        MeasurePlan measures = MeasurePlan.Of(network);
        ILookup<bool, Setting> enabled = section.Entries.Where(_ => measures.Wrong.Count == 0)
            .ToLookup(entry => entry["enabled"].Flag() != false);
        Comparison[] ReadAll(IEnumerable<Setting> entries) =>
            [.. entries.Select(entry => ReadAndWarn(entry, network, measures.Columns)).OfType<Comparison>()];
        var claims = new ComparisonPlan(ReadAll(enabled[true]))
        {
            Baselines = ReadAll(enabled[false].Where(entry => VersusReference.PointsAt(entry["versus"], network))),
            Names = [.. section.Entries.Select(entry => entry.Name)],
        };
        IEnumerable<Setting> all = enabled.SelectMany(entries => entries);
        return claims with { Rivals = ReadRivals(all, claims, network, measures.Columns) };
    }

    public override void Check(Study study)
    {
        var tables =
            from point in study.Points
            from comparison in point.Section<ComparisonPlan>()?.Comparisons ?? []
            let table = comparison.Reference as TableReference
            where table is not null
            let known = table.Keys.Except(comparison.By.Select(column => column.Text))
                .Except(TrialSchedule.Of(point).Labels.Select(label => label.Name))
                .ToDictionary(name => name, name => point.Parameters[name])
            group (Table: table, Known: known) by comparison.Name;
        if (tables.FirstOrDefault(uses =>
            !uses.Any(use => use.Table.HasRowFor(use.Known)))?.First() is var (unused, at))
        {
            throw unused.NoRowFor(at.Select(key => $"{key.Key} = {key.Value}"));
        }
    }

    private static Shape WithRival(Key[] keys) => Shape.Map([.. keys, RivalReader.KeyBeside(keys)]);

    private static Key[] KeysFor(IEnumerable<ReducedModel> models) =>
    [
        Key.Optional("claim", "What is claimed, in a sentence."),
        Key.Optional("enabled", "Whether the claim applies with these parameters."),
        new Key("kind", Shape.Words("exact", "approximate"),
            "exact is a test; approximate needs a tolerance or bounds."),
        Key.Required("measure", "A measure, or an expression of measures and parameters."),
        Key.Optional("where", "A condition that picks the trials."),
        new Key("by", Shape.Values, "Columns of the trials; each combination of values is compared on its own."),
        new Key("statistic", Shape.List(Statistic.Shape), "What is compared: the distribution, the mean and so on."),
        new Key("theory", ModelReference.ShapeFor(models), "A reduced model and its inputs."),
        Key.Optional("equals", "The predicted statistic, as an expression."),
        Key.Optional("cdf", "The predicted probability of a value of at most t, as an expression."),
        Key.Optional("table", "A file of predicted values."),
        new Key("versus", VersusReference.Shape, "Other trials of this run to compare with."),
        Key.Optional("tolerance", "The largest difference allowed: a size, or a percentage of the prediction."),
        new Key("resolution", Resolution.Shape, "The largest error that an exact pass may leave open; 10% by default."),
        new Key("between", Shape.Values, "[low, high] for the statistic, or for its difference from a prediction."),
        Key.Optional("at_least", "The lower bound alone."),
        Key.Optional("at_most", "The upper bound alone."),
        new Key("across", Trend.Shape, "A claim on how the statistic changes over a sweep."),
        new Key("expect", Shape.Words("agrees", "differs"), "differs claims that the prediction breaks down."),
        Key.Optional("allow_empty", "Judges the trials that have a value, and lets this share lack one."),
    ];

    // A rival's inputs may be out of range where those of its claim are not, which must not stop the run.
    private ComparisonPlan ReadRivals(
        IEnumerable<Setting> entries, ComparisonPlan claims, Network network, IReadOnlyList<TrialColumn> columns)
    {
        List<Comparison> judged = [];
        List<Comparison> baselines = [];
        foreach (Setting entry in entries.Where(entry => !entry.HasProblems))
        {
            Setting? changed = RivalReader.InPlaceOf(entry);
            changed?.ReadLeniently($"The rival of '{entry.Name}' is left out.", () =>
            {
                bool isEnabled = changed["enabled"].Flag() != false;
                if ((isEnabled || VersusReference.PointsAt(changed["versus"], network))
                    && (claims.Find(entry.Name) ?? ReadEntry(entry, network, columns)) is { } claim
                    && ReadAndWarn(changed, network, columns, new(claim, RivalReader.Supposes(entry))) is { } rival)
                {
                    (isEnabled ? judged : baselines).Add(rival);
                }
            });
        }

        return new(judged) { Baselines = baselines };
    }

    // A schedule changes parameters from trial to trial, but an entry is read once, with the values in the file.
    private Comparison? ReadAndWarn(
        Setting entry, Network network, IReadOnlyList<TrialColumn> columns, Rivalry? rivalry = null)
    {
        Comparison? comparison = null;
        IReadOnlySet<string> used =
            entry.ParametersUsedBy(() => comparison = ReadEntry(entry, network, columns, rivalry));
        IEnumerable<string> ofTable = comparison?.Reference is TableReference table
            ? table.Keys.Except(comparison.By.Select(column => column.Text))
            : [];
        foreach (string name in TrialSchedule.Of(network).Labels.Select(label => label.Name).Intersect(used.Concat(ofTable)))
        {
            entry.Warn($"The schedule sets '{name}', but the comparison '{entry.Name}' uses its value in the file. "
                + $"For each trial's value, add 'by: {name}' and name it directly, not through another parameter.");
        }

        return comparison;
    }

    private Comparison? ReadEntry(
        Setting entry, Network network, IReadOnlyList<TrialColumn> columns, Rivalry? rivalry = null)
    {
        Setting[] naming = [.. entry["by"].Items, entry["where"], entry["measure"]];
        Unfolding? unfolding = Unfolding.NamedIn(naming.Select(setting => setting.Written), network);
        columns = unfolding?.Columns ?? columns;
        Observable? measure = entry["measure"].IsGiven ? Observable.Read(entry["measure"], columns) : null;
        Observable? filter = Observable.ReadCondition(entry["where"], columns);
        Observable[] by = [.. entry["by"].Items.Select(item => ReadGrouping(item, columns)).OfType<Observable>()];
        Variable[] grouped = Observable.Variables(by);
        Reference? reference = ModelReference.Read(entry["theory"], models, columns, grouped);
        if (measure is null)
        {
            return null;
        }

        Statistic[] statistics =
            [.. entry["statistic"].Items.Select(item => Statistic.Read(item, measure.Dimension, columns)).OfType<Statistic>()];
        if (entry["statistic"].IsGiven && statistics.Length == 0)
        {
            if (entry["statistic"] is { IsList: true, Items: [] } empty)
            {
                empty.Refuse("'statistic' is an empty list.", "Name one, such as mean.");
            }

            return null;
        }

        if (statistics.Length == 0 && rivalry is not null)
        {
            statistics = [rivalry.Claim.Checks[0].Statistic];
        }

        reference ??= ReadOwnReference(entry, measure, statistics.FirstOrDefault(), grouped, network, columns);
        bool isOfDistributions = reference?.GivesDistribution ?? entry["across"].Kind == "superimposed";
        statistics = statistics.Length > 0 ? statistics : [isOfDistributions ? Statistic.Distribution : Statistic.Mean];
        if (reference is null && References.Any(key => entry[key].IsGiven))
        {
            return null;
        }

        Trend? trend = statistics.Select(statistic => Trend.Read(
            entry["across"], statistic.DimensionFor(measure.Dimension), [.. network.Parameters.Keys, .. by.Select(column => column.Text)]))
            .ToArray()[0];
        Check[] checks =
        [
            .. statistics.Zip(
                Resolution.Read(entry["resolution"], statistics, measure.Dimension),
                (statistic, resolution) =>
                    new Check(statistic, ReadBand(entry, statistic, measure.Dimension)) { Resolution = resolution }),
        ];
        ComparisonKind kind = entry["kind"].Word() == "exact" ? ComparisonKind.Exact : ComparisonKind.Approximate;
        if (kind == ComparisonKind.Approximate && entry["resolution"].IsGiven)
        {
            // It may be inherited from an exact claim, so it is no error.
            entry["resolution"].Warn(
                $"The comparison '{entry.Name}' is approximate, so it ignores 'resolution'.");
        }

        var comparison = new Comparison(entry.Name, entry.KeyPlace, kind, measure, checks)
        {
            Claim = entry["claim"].Written?.Trim(),
            Filter = filter,
            By = by,
            Unfolding = unfolding?.For(entry["measure"]),
            Reference = reference,
            Trend = trend,
            Rival = RivalReader.Read(entry),
            IsSupposed = rivalry?.IsSupposed == true,
            ExpectsDifference = entry["expect"].Word() == "differs",
            AllowedEmptyShare = entry["allow_empty"].Number(Dimension.None, 0, 1),
        };
        if (!entry.HasProblems && Contradiction(entry, comparison) is var (cause, mend))
        {
            entry.Refuse($"The comparison '{entry.Name}' {cause}", mend);
        }

        if (!entry.HasProblems && reference is ModelReference model)
        {
            entry.Attempt(() => model.Try(comparison));
        }

        return entry.HasProblems ? null : comparison;
    }

    private static Observable? ReadGrouping(Setting item, IReadOnlyList<TrialColumn> columns)
    {
        Observable? column = Observable.Read(item, columns);
        if (column?.Width > 1)
        {
            item.Refuse(
                $"'{column.Text}' has many values in a trial.", "Group by one column, or by copy, neuron or slice.");
        }

        return column;
    }

    private static Reference? ReadOwnReference(
        Setting entry, Observable measure, Statistic? statistic, Variable[] grouped, Network network, IReadOnlyList<TrialColumn> columns)
    {
        if (entry["equals"].Formula((statistic ?? Statistic.Mean).DimensionFor(measure.Dimension), grouped) is { } value)
        {
            return new ExpressionReference(entry["equals"].Written!, value);
        }

        if (entry["cdf"].Formula(Dimension.None, [new Variable("t", measure.Dimension), .. grouped]) is { } cdf)
        {
            if (cdf.IsConstant)
            {
                entry["cdf"].Refuse("'cdf' does not depend on t.", "Write it as in 1 - exp(-t / tau).");
            }

            return new CdfReference(entry["cdf"].Written!, cdf, measure.Dimension, entry["cdf"].Place);
        }

        if (entry["table"].IsGiven)
        {
            Dictionary<string, Dimension?> keys = network.Parameters.Where(parameter => parameter.Value is Value.Number or Value.Text)
                .ToDictionary(parameter => parameter.Key, parameter => (parameter.Value as Value.Number)?.Quantity.Dimension);
            Array.ForEach(grouped, column => keys[column.Name] = column.Dimension);
            return TableReference.Read(entry["table"], measure, statistic, keys);
        }

        return entry["versus"].IsGiven ? VersusReference.Read(entry["versus"], measure.Dimension, network, columns) : null;
    }

    private static Band? ReadBand(Setting entry, Statistic statistic, Dimension measure)
    {
        Dimension dimension = statistic.DimensionFor(measure);
        if (entry["tolerance"].IsGiven)
        {
            return Band.ReadTolerance(entry["tolerance"], dimension, mayBeRelative: statistic != Statistic.Distribution);
        }

        (double? low, double? high) = (entry["at_least"].Number(dimension), entry["at_most"].Number(dimension));
        Bounds? bounds = Band.Read(entry["between"], dimension)
            ?? ((low ?? high) is null ? null : new(low ?? double.NegativeInfinity, high ?? double.PositiveInfinity));
        return bounds is { } given ? new(given) : null;
    }

    private static (string Cause, string Mend)? Contradiction(Setting entry, Comparison comparison)
    {
        string[] references = [.. References.Where(key => entry[key].IsGiven)];
        string[] limits = [.. Limits.Where(key => entry[key].IsGiven)];
        bool hasDistribution = comparison.Checks.Any(check => check.Statistic == Statistic.Distribution);
        bool hasEach = comparison.Checks.Any(check => check.Statistic == Statistic.Each);
        bool isExact = comparison.Kind == ComparisonKind.Exact;
        return (references, limits) switch
        {
            ([var one, var other, ..], _) => ($"has both '{one}' and '{other}'.", "Make it two comparisons."),
            (_, [var one and not "at_least", var other, ..]) => ($"has both '{one}' and '{other}'.", "Keep one of them."),
            _ when comparison.IsSupposed && (hasDistribution || hasEach) =>
                ("has no sampling error to set a rival's value against.", "Give the rival a 'network' or a 'measure'."),
            ([], []) when comparison.Trend is null =>
                ("claims nothing.", $"Add one of {string.Join(", ", [.. References, .. Limits[1..]])} or across."),
            ([], ["tolerance"]) => ("has a tolerance but no prediction.", $"Add one of {string.Join(", ", References)}."),
            _ when isExact && (limits.Length > 0 || comparison.Trend is not null) =>
                ($"is exact, but has '{limits.FirstOrDefault() ?? "across"}'.", "Remove that, or write 'kind: approximate'."),
            ([_], []) when !isExact && !comparison.IsSupposed =>
                ("does not say how it is judged.", "Write 'kind: exact' for a test, or give a tolerance."),
            _ when comparison.Checks[0].Band?.Bounds is { } bounds && bounds.Low > bounds.High =>
                ("has at_least above at_most.", "Swap them."),
            _ when comparison.Reference is ExpressionReference or TableReference && !comparison.Reference.GivesDistribution
                && (hasDistribution || comparison.Checks.Count > 1) =>
                ($"takes one number from '{references[0]}'.", "Name one statistic, such as mean."),
            ([], _) when hasDistribution && (limits.Length > 0 || comparison.Trend?.IsOfDistributions != true) =>
                ("has no distribution to compare with.", "Name a statistic such as mean, or add theory, cdf, table or versus."),
            _ when hasDistribution && comparison.Trend is { IsOfDistributions: false } =>
                ("needs a statistic for 'across'.", "Name one, such as mean or cv."),
            _ => null,
        };
    }

    /// <summary>The claim of which an entry is the rival, and whether the rival only supposes a value.</summary>
    private sealed record Rivalry(Comparison Claim, bool IsSupposed);
}
