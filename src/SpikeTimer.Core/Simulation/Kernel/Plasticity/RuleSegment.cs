using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Description;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// The plastic synapses of one segment of a projection. A window's arrivals are worked out as if no target fired in
/// it, and are revised from a journal for the targets that did.
/// </summary>
internal sealed unsafe partial class RuleSegment
{
    public const int SynapsesInCache = 50_000;

    // Enough to spread the fixed costs of a batch, and few enough for the cache.
    private const int RowsInBatch = 256;

    // The history is cleared when it has a spike for so many synapses, which bounds both its size and that work.
    private const int SynapsesForSpike = 32;
    private const int ShortestHistory = 1024;

    private const string Sending = "what is sent by a synapse";

    private readonly WiredProjection _projection;
    private readonly SynapseStore _store;
    private readonly RuleBatch _batch;
    private readonly SynapseTable _table;
    private readonly ArrivalJournal _journal;
    private readonly bool _hearsTarget;
    private readonly bool _isScaled;
    private readonly int _firstTarget;
    private readonly List<int> _revised = new(2 * RowsInBatch);

    // For each target, the spike after which its arrivals are being revised.
    private readonly long[] _fired;

    // Null where each synapse hears spikes only at its next arrival.
    private readonly TargetSweep? _sweep;
    private long _keepAfter;
    private long _windowEnd;
    private long _trimmedTo;
    private int _firstOfWindow;
    private int _historyKept;

    public RuleSegment(WiredProjection projection, int segment, int targets, double[][] values, long[] arrived)
    {
        WiredRule rule = projection.Rule!;
        _projection = projection;
        _hearsTarget = rule.Applied.Rule.HearsTarget;
        _isScaled = projection.Description.Scalings.Count > 0;
        _firstTarget = segment * projection.TileSize;
        _store = new SynapseStore(projection, segment, values, arrived);
        _fired = new long[_hearsTarget ? targets : 0];
        var modulations = new Modulations(rule.Applied.ModulatorCopies, rule.TargetsInCopy);
        History = new SpikeHistory(rule.Code, _firstTarget, _hearsTarget ? targets : 1, modulations);
        _batch = new RuleBatch(rule, History);
        _sweep = TargetSweep.Pays(projection, targets)
            ? new TargetSweep(rule.Code, _store, History, _batch, targets)
            : null;
        _table = _batch.Table;
        _journal = new ArrivalJournal(_store);
        Array.Fill(_fired, long.MaxValue);
    }

    public SpikeHistory History { get; }

    public SynapseStore Store => _store;

    /// <summary>Threads that share a segment take turns to revise it.</summary>
    public Lock Revising { get; } = new();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(RandomKey trialKey, double?[] starts)
    {
        _store.Start(starts);
        _batch.Start(trialKey);
        History.Start(starts);
        _journal.Clear();
        _firstOfWindow = _historyKept = 0;
        _windowEnd = 0;
        _trimmedTo = -1;
    }

    /// <summary>Makes ready for the arrivals before a time.</summary>
    /// <param name="until">The end of the window.</param>
    /// <param name="keepAfter">No synapse will be read at a time before this.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeginWindow(long until, long keepAfter)
    {
        _keepAfter = keepAfter;
        TrimJournal();
        if (_windowEnd - 1 <= keepAfter)
        {
            _sweep?.Run();
        }

        if (History.Length > Math.Max(ShortestHistory, _store.Count / SynapsesForSpike) + 2 * _historyKept)
        {
            ClearHistory(Math.Min(_windowEnd, keepAfter + 1));
        }

        _firstOfWindow = _journal.Count;
        _windowEnd = until;
    }

    /// <summary>
    /// Must come before the arrivals of each spike in each window. A source's spikes must come in order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeginSpike(int source, Arrivals into)
    {
        if (_store.IsClaimed(source) || _table.Count >= RowsInBatch)
        {
            Flush(into);
        }

        _store.Claim(source);
    }

    /// <summary>Notes that each of some spikes arrives at all its synapses at one time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ArriveAtOnce(ReadOnlySpan<LoggedSpike> spikes, Arrivals into)
    {
        while (!(spikes = spikes[_store.PromiseRows(spikes, RowsInBatch, _table)..]).IsEmpty)
        {
            Flush(into);
        }
    }

    /// <summary>Notes that a spike arrives at some neighbouring synapses at one time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrive(LoggedSpike spike, int first, int length, long time) =>
        _store.Promise(spike.Neuron, first, length, time, spike.Ordinal, _table);

    /// <summary>Works out the arrivals noted so far, and adds what they send.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flush(Arrivals into)
    {
        if (_table.Count == 0)
        {
            return;
        }

        _store.FillPromised(_table);
        int logged = _hearsTarget || _windowEnd - 1 > _keepAfter ? _journal.Append(_table) : -1;
        RunArrivals();
        if (logged >= 0)
        {
            SynapseStore.Copy(_table.Sent, _journal.Sent + logged, _table.Count);
        }

        Send(into);
        _store.TakeBack(_table, haveArrived: true);
    }

    /// <summary>One variable of some synapses, after the events at a time that has not been given up.</summary>
    /// <param name="synapses">Each with its source, in order of source.</param>
    /// <param name="firstOfSource">Where the first synapse of each of those sources stands.</param>
    /// <param name="variable">Which variable.</param>
    /// <param name="time">When.</param>
    /// <param name="values">Takes the values.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(
        (int Synapse, int Source)[] synapses,
        Dictionary<int, int> firstOfSource,
        int variable,
        long time,
        Span<double> values)
    {
        foreach ((int synapse, int source) in synapses)
        {
            _store.Lend(source, synapse, 1, time, ordinal: 0, _table);
        }

        // Of the arrivals after that time, each synapse's first found it as it is wanted.
        for (int index = _journal.Count - 1; index >= 0; index--)
        {
            Stretch* stretch = _journal.Stretches + index;
            int row = stretch->Time > time
                ? firstOfSource.GetValueOrDefault(stretch->Source, synapses.Length) : synapses.Length;
            for (; row < synapses.Length && synapses[row].Source == stretch->Source; row++)
            {
                if ((uint)(synapses[row].Synapse - stretch->First) < stretch->Length)
                {
                    _journal.Read(index, synapses[row].Synapse - stretch->First, _table, row);
                }
            }
        }

        _batch.Read(variable);
        new Span<double>(_table.Values(variable), synapses.Length).CopyTo(values);
        _store.Abandon(_table);
    }

    /// <summary>Leaves each synapse with the weight that it had at the end of the trial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(long end)
    {
        _journal.UndoAfter(end);
        HearAll(end, isFinal: true);
    }

    public void Exchange(Checkpoint checkpoint)
    {
        _store.Exchange(checkpoint);
        _journal.Exchange(checkpoint);
        History.Exchange(checkpoint);
        _windowEnd = checkpoint.Exchange(_windowEnd);
        _firstOfWindow = _journal.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunArrivals()
    {
        _batch.Arrive(_store.Lent);
        for (int row = 0; _isScaled && row < _table.Count; row++)
        {
            _table.Sent[row] *= Scaling.FactorsAt(_projection.Description.Scalings, _table.Times[row]).Weight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Send(Arrivals into)
    {
        int first = into.Count;
        int count = _table.Count;
        into.Reserve(into.Count += count);
        double* sent = _table.Sent;
        long* times = _table.Times;
        int* targets = _table.Targets;
        double* intoWeights = into.Weights + first;
        long* intoTimes = into.Times + first;
        int* intoTargets = into.Targets + first;
        int* intoReceptors = into.Receptors + first;

        // Nearly always, all that is sent has the sign of the first and so reaches the same receptor.
        Vector512.Create(*sent).Store(sent + count);
        Vector512<double> sign = Vector512.Create(*sent < 0 ? -1.0 : 1.0);
        Vector512<double> least = Vector512<double>.One;
        Vector512<double> sum = default;
        Vector256<int> receptor = Vector256.Create(_projection.ReceptorOf(*sent));
        for (nint row = 0; row < count; row += Lanes.Count)
        {
            Vector512<double> value = Vector512.Load(sent + row);
            least = Vector512.MinNative(least, value * sign);
            sum += value;
            value.Store(intoWeights + row);
            Vector512.Load(times + row).Store(intoTimes + row);
            Vector256.Load(targets + row).Store(intoTargets + row);
            receptor.Store(intoReceptors + row);
        }

        bool areAlike = Vector512.GreaterThanAll(least, default);
        if (!double.IsFinite(Vector512.Sum(sum)))
        {
            RequireFinite(sent, Sending);
        }

        for (int row = 0; !areAlike && row < count; row++)
        {
            intoReceptors[row] = _projection.InputOf(sent[row]).Receptor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void RequireFinite(double* values, string what)
    {
        for (int row = 0; row < _table.Count; row++)
        {
            if (!double.IsFinite(values[row]))
            {
                throw _projection.Rule!.NotFinite(what, _table.Targets[row], _table.Times[row]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TrimJournal()
    {
        if (_windowEnd - 1 <= _keepAfter)
        {
            _journal.Clear();
        }
        else if (_trimmedTo != _keepAfter)
        {
            _journal.KeepAfter(_keepAfter);
        }

        _trimmedTo = _keepAfter;
    }

    /// <summary>Has every synapse, and every copy in the journal, hear the spikes before a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClearHistory(long before)
    {
        HearAll(before, isFinal: false);
        for (int index = 0; index < _journal.Count; index++)
        {
            if (_journal.Stretches[index] is var stretch && stretch.Arrived < before)
            {
                _store.Lend(stretch.Source, stretch.First, stretch.Length, before, ordinal: 0, _table);
                for (int row = 0; row < stretch.Length; row++)
                {
                    _journal.Read(index, row, _table, row);
                }

                _batch.CatchUp(beyond: 0);
                for (int row = 0; row < stretch.Length; row++)
                {
                    _journal.Write(index, row, _table, row);
                }

                _store.Abandon(_table);
            }
        }

        History.Forget(before);
        _historyKept = History.Length;
    }

    /// <summary>
    /// Has every synapse hear the spikes before a time. At the end, its weight is brought to that time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HearAll(long time, bool isFinal)
    {
        int weight = _projection.Rule!.Code.Weight;
        for (int source = 0; source < _store.Sources; source++)
        {
            if (_store.RowOf(source) is { Length: > 0 } row)
            {
                _store.Lend(source, row.First, row.Length, time, ordinal: 0, _table);
            }

            if (_table.Count < RowsInBatch && source < _store.Sources - 1)
            {
                continue;
            }

            if (isFinal)
            {
                _batch.Read(weight);
                RequireFinite(_table.Values(weight), "a weight");
            }
            else
            {
                _batch.CatchUp(beyond: 0);
            }

            _store.TakeBack(_table, haveArrived: false);
        }
    }
}
