using SpikeTimer.Measures;
using SpikeTimer.Statistics;

namespace SpikeTimer.Comparisons;

/// <summary>The trials of one sweep point that pass a filter, grouped by the values of some columns.</summary>
internal sealed class TrialGroups
{
    private const int MostGroups = 10_000;

    private static readonly Comparer<double[]> ByValues = Comparer<double[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    private readonly TrialTable _trials;
    private readonly Observable? _filter;
    private readonly Comparison _comparison;
    private readonly Dictionary<object, object> _folded = [];

    public TrialGroups(TrialTable trials, Comparison comparison, Observable measure, Observable? filter)
    {
        _trials = comparison.Unfolding?.Of(trials) ?? trials;
        _comparison = comparison;
        _filter = filter;
        All = [.. Fold(measure.CreateSample, (sample, _, row) => measure.AddTo(sample, row))
            .Select(group => new TrialGroup(this, group.Key, measure, group.Value))];
    }

    /// <summary>In rising order of their keys.</summary>
    public IReadOnlyList<TrialGroup> All { get; }

    /// <summary>Gathers something for one group. The pass over the trials serves every group that asks by this token.</summary>
    public T Gather<T>(object token, double[] key, Func<T> create, Action<T, double[], Outcome[]> add)
    {
        if (!_folded.TryGetValue(token, out object? groups))
        {
            _folded[token] = groups = Fold(create, add);
        }

        return ((SortedDictionary<double[], T>)groups)[key];
    }

    /// <summary>Pairs each trial of a group with an earlier one of its subject, whatever group that is in.</summary>
    public PairedMoments PairsAtLag(Observable measure, int lag, double[] key)
    {
        object token = (measure, lag);
        if (!_folded.TryGetValue(token, out object? groups))
        {
            var lagged = new LaggedPairs(_trials, measure, lag);
            groups = Fold(() => new PairedMoments(), (pairs, _, _) => lagged.AddTo(pairs), lagged.Rows);
            _folded[token] = groups;
        }

        return ((SortedDictionary<double[], PairedMoments>)groups)[key];
    }

    /// <summary>Shows each trial with its group, in one pass.</summary>
    public void Visit(Action<TrialGroup, Outcome[]> visit)
    {
        var groups = new SortedDictionary<double[], TrialGroup>(All.ToDictionary(group => group.Key), ByValues);
        Fold(() => visit, (_, key, row) => visit(groups[key], row));
    }

    private SortedDictionary<double[], T> Fold<T>(
        Func<T> create, Action<T, double[], Outcome[]> add, IEnumerable<Outcome[]>? rows = null)
    {
        var groups = new SortedDictionary<double[], T>(ByValues);
        IReadOnlyList<Observable> by = _comparison.By;
        double[] key = new double[by.Count];
        foreach (Outcome[] row in rows ?? _trials.Rows)
        {
            if (_filter?.HoldsIn(row) == false)
            {
                continue;
            }

            for (int column = 0; column < key.Length; column++)
            {
                key[column] = by[column].In(row) is { Happened: true } outcome ? outcome.Value : double.NaN;
            }

            if (!groups.TryGetValue(key, out T? gathered))
            {
                groups[[.. key]] = gathered = groups.Count < MostGroups ? create() : throw new InputException(
                    _comparison.Place, $"'by' makes over {MostGroups} groups.", "Group by a column with few values.");
            }

            add(gathered, key, row);
        }

        return groups;
    }
}

/// <summary>The trials that share the values <paramref name="Key"/> of the columns grouped by.</summary>
internal sealed record TrialGroup(TrialGroups Groups, double[] Key, Observable Measure, Sample Sample)
{
    public Sample SampleOf(Observable other) =>
        Groups.Gather((other, nameof(SampleOf)), Key, other.CreateSample, (sample, _, row) => other.AddTo(sample, row));

    public Sample[] SampleOfEachCopy(Observable other) => Groups.Gather<Sample[]>(
        (other, nameof(SampleOfEachCopy)),
        Key,
        () => [.. Enumerable.Range(0, other.Width).Select(_ => other.CreateSample())],
        (samples, _, row) =>
        {
            for (int copy = 0; copy < samples.Length; copy++)
            {
                Observable.Add(samples[copy], other.In(row, copy));
            }
        });

    public PairedMoments PairsAtLag(int lag) => Groups.PairsAtLag(Measure, lag, Key);

    public PairedMoments PairsWith(Observable other) =>
        Groups.Gather((other, nameof(PairsWith)), Key, () => new PairedMoments(), (pairs, _, row) =>
        {
            if ((Measure.In(row), other.In(row)) is ({ Happened: true } mine, { Happened: true } theirs))
            {
                pairs.Add(theirs.Value, mine.Value);
            }
        });
}
