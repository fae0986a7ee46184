using SpikeTimer.Expressions;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Comparisons;

/// <summary>The <c>compare:</c> section at one point of a sweep.</summary>
internal sealed record ComparisonPlan(IReadOnlyList<Comparison> Comparisons)
{
    /// <summary>Of every entry, enabled or not.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>Entries that are not enabled here, though other points are set against this one by <c>versus:</c>.</summary>
    public IReadOnlyList<Comparison> Baselines { get; init; } = [];

    /// <summary>The entries again, each with the keys of its rival in place of its own.</summary>
    public ComparisonPlan? Rivals { get; init; }

    /// <summary>The names of the claims whose rivals are other circuits.</summary>
    public static IEnumerable<string> WithRivalNetworks(Study study) => study.Points
        .SelectMany(point => point.Section<ComparisonPlan>()?.Comparisons ?? [])
        .Where(claim => claim.Rival is { IsNetwork: true }).Select(claim => claim.Name).Distinct();

    /// <summary>The names of the claims that are enabled at no point.</summary>
    public static IEnumerable<string> NeverEnabled(Study study)
    {
        ComparisonPlan[] plans =
            [.. study.Points.Select(point => point.Section<ComparisonPlan>()).OfType<ComparisonPlan>()];
        return plans.SelectMany(plan => plan.Names)
            .Except(plans.SelectMany(plan => plan.Comparisons).Select(claim => claim.Name));
    }

    public Comparison? Find(string name) => Comparisons.FirstOrDefault(comparison => comparison.Name == name);
}

/// <summary>One entry of <c>compare:</c> at one point of a sweep, with its expressions worked out.</summary>
internal sealed record Comparison(string Name, Place Place, ComparisonKind Kind, Observable Measure, IReadOnlyList<Check> Checks)
{
    public string? Claim { get; init; }

    public Observable? Filter { get; init; }

    public IReadOnlyList<Observable> By { get; init; } = [];

    /// <summary>Where it names the number of a copy, neuron or slice. Its columns are then those of this.</summary>
    public Unfolding? Unfolding { get; init; }

    /// <summary>What predicts the measure; null where the claim is only of bounds or a trend.</summary>
    public Reference? Reference { get; init; }

    public Trend? Trend { get; init; }

    public bool ExpectsDifference { get; init; }

    public Rival? Rival { get; init; }

    /// <summary>Whether the reference is no prediction, but the value that a rival gives the statistic.</summary>
    public bool IsSupposed { get; init; }

    /// <summary>
    /// The share of trials that may lack a value unpredicted. If it is stated, the claim is of the rest.
    /// </summary>
    public double? AllowedEmptyShare { get; init; }
}

/// <summary>A statistic, and where it or its difference from the prediction must lie; no band for an exact test.</summary>
internal sealed record Check(Statistic Statistic, Band? Band)
{
    public Resolution Resolution { get; init; } = Resolution.Usual;
}

/// <summary>One sweep point's part in one comparison.</summary>
internal sealed record PointComparison(
    int Index, Comparison? Comparison, IReadOnlyDictionary<string, Value> Parameters, PointTrials Trials)
{
    /// <summary>The entry as it reads here, where it is not judged but other points need its trials.</summary>
    public Comparison? Baseline { get; init; }

    /// <summary>The finished trials as <c>run.trials</c> counts them: with a schedule, whole subjects.</summary>
    public long Subjects { get; init; } = 1;

    /// <summary>What <c>versus:</c> picks here, kept because many points may be set against this one.</summary>
    public TrialGroups? OtherTrials { get; set; }
}

/// <summary>One group of trials at one sweep point, which gets its own prediction.</summary>
internal sealed record ComparedCase(PointComparison Point, Comparison Comparison, TrialGroup Group)
{
    public IReadOnlyList<Coordinate> At { get; } =
    [
        .. Point.Trials.Swept.Select(name => Point.Parameters[name] is Value.Number number
            ? Coordinate.Of(name, number.Quantity)
            : new Coordinate(name, null, "", Point.Parameters[name].ToString())),
        .. Comparison.By.Zip(Group.Key, (column, value) => Coordinate.Of(column.Text, new(value, column.Dimension))),
    ];
}
