using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SpikeTimer.Plasticity;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// Neighbouring synapses of one source that had their last arrival together, and are brought to one time.
/// </summary>
internal struct Stretch
{
    public long Time;
    public long Arrived;
    public int Source;
    public int First;
    public int Length;

    /// <summary>Where its first synapse stands in a table, or in the journal.</summary>
    public int Row;

    /// <summary>For an arrival, how often the source had fired before.</summary>
    public int Ordinal;
}

/// <summary>
/// The variables of the synapses in one segment of a projection, as their last arrivals left them. It lends them to a
/// table a stretch at a time, and takes them back.
/// </summary>
internal sealed unsafe partial class SynapseStore
{
    private readonly WiredProjection _projection;
    private readonly int _segment;
    private readonly int _firstTarget;
    private readonly bool _sharesSources;
    private readonly bool _needsOrdinals;
    private readonly Column[] _bySynapse;

    // For each source, the time of its last arrival and then its variables.
    private readonly AlignedArray<double> _sourceRecords;
    private readonly long* _arrived;
    private AlignedArray<Stretch> _lent = new(256);
    private int _lentCount;

    // For each source, the last loan that held one of its spikes. No loan may hold a synapse twice.
    private readonly AlignedArray<long> _loanOfSource;
    private long _loan = 1;

    /// <param name="projection">Whose they are.</param>
    /// <param name="segment">Which segment.</param>
    /// <param name="values">For each variable that each synapse holds, a pinned array for the whole projection.</param>
    /// <param name="arrived">Likewise the times of the last arrivals, unless those are held by source.</param>
    public SynapseStore(WiredProjection projection, int segment, double[][] values, long[] arrived)
    {
        RuleCode code = projection.Rule!.Code;
        _projection = projection;
        _segment = segment;
        _firstTarget = segment * projection.TileSize;
        _sharesSources = projection.Rule.SharesSources;
        _needsOrdinals = code.Rule.OnPre.Draws > 0;
        _arrived = StartOf(arrived);
        _bySynapse = [.. code.HeldAs(Holding.SinceEvent).Concat(code.HeldAs(Holding.SinceArrival))
            .Select(variable => new Column(variable, StartOf(values[variable])))];
        int[] written = [.. code.OnArrival.Writes, .. code.OnTargetSpike.Writes, .. code.OnModulatorSpike.Writes];
        Changing = Array.FindAll(_bySynapse, column => written.Contains(column.Variable));
        BySource = code.HeldAs(Holding.BySource);
        Sources = (projection.Starts.Length - 1) / projection.Segments;
        _sourceRecords = new AlignedArray<double>(_sharesSources ? checked(Sources * (1 + BySource.Length)) : 0);
        _loanOfSource = new AlignedArray<long>(Sources);
        Count = Enumerable.Range(0, Sources).Sum(source => RowOf(source).Length);
    }

    public int Sources { get; }

    /// <summary>How many synapses the segment has.</summary>
    public int Count { get; }

    /// <summary>The variables that each synapse holds for itself and that events change.</summary>
    public Column[] Changing { get; }

    /// <summary>The variables that are held once for each source.</summary>
    public int[] BySource { get; }

    public ReadOnlySpan<Stretch> Lent => new(_lent.Start, _lentCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(void* from, void* into, nint length)
    {
        if (length < Lanes.Count)
        {
            for (nint index = 0; index < length; index++)
            {
                ((long*)into)[index] = ((long*)from)[index];
            }

            return;
        }

        // The last vector overlaps the one before it, so that nothing past the end is touched.
        nint last = length - Lanes.Count;
        for (nint index = 0; index < last; index += Lanes.Count)
        {
            Vector512.Load((long*)from + index).Store((long*)into + index);
        }

        Vector512.Load((long*)from + last).Store((long*)into + last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int Length) RowOf(int source)
    {
        int index = source * _projection.Segments + _segment;
        return (_projection.Starts[index], _projection.Starts[index + 1] - _projection.Starts[index]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TargetOf(int synapse) =>
        _firstTarget + _projection.Targets[synapse] + (_projection.HighTargets is { } high ? high[synapse] << 16 : 0);

    /// <summary>Sets what is held by source to its starting values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(double?[] starts)
    {
        _lentCount = 0;
        _loan++;
        for (int source = 0; _sharesSources && source < Sources; source++)
        {
            double* record = (double*)RecordOf(source);
            record[0] = 0;
            for (int place = 0; place < BySource.Length; place++)
            {
                record[1 + place] = starts[BySource[place]]!.Value;
            }
        }
    }

    /// <summary>Starts to fetch some synapses into the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int source, int first, int length)
    {
        length = Math.Min(length, 128);
        Lanes.Prefetch(_loanOfSource.Start + source);
        Lanes.Prefetch(_sharesSources ? RecordOf(source) : _arrived + first);
        foreach (Column column in _bySynapse)
        {
            // Only as far as the second cache, which can wait for many more lines at once than the first.
            for (int offset = 0; Sse.IsSupported && offset < length + Lanes.Count - 1; offset += Lanes.Count)
            {
                Sse.Prefetch1(column.Values + first + offset);
            }
        }

        ushort* targets = (ushort*)Unsafe.AsPointer(ref _projection.Targets[first]);
        for (int offset = 0; offset < length + 31; offset += 32)
        {
            Lanes.Prefetch(targets + offset);
        }
    }

    /// <summary>Adds a row to a table for each of some neighbouring synapses of a source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Lend(int source, int first, int length, long time, int ordinal, SynapseTable table)
    {
        Promise(source, first, length, time, ordinal, table);
        FillStretch(_lent.Start + _lentCount - 1, table);
    }

    /// <summary>The same, but the rows stay empty until <see cref="FillPromised"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Promise(int source, int first, int length, long time, int ordinal, SynapseTable table)
    {
        if (_lentCount == _lent.Length)
        {
            _lent = _lent.WithRoomFor(_lentCount + 1);
        }

        Stretch* lent = _lent.Start + _lentCount++;
        lent->Time = time;
        lent->Source = source;
        lent->First = first;
        lent->Length = length;
        lent->Ordinal = ordinal;
        lent->Row = table.Extend(length);
    }

    /// <summary>Whether the table may already hold some of a source's synapses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsClaimed(int source) => _loanOfSource.Start[source] == _loan;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Claim(int source) => _loanOfSource.Start[source] = _loan;

    /// <summary>
    /// Promises the whole row of each spike, until a source comes again or the table has so many rows. Returns how many
    /// spikes that took.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public int PromiseRows(ReadOnlySpan<LoggedSpike> spikes, int enough, SynapseTable table)
    {
        if (enough > _lent.Length)
        {
            _lent = _lent.WithRoomFor(enough);
        }

        Stretch* lent = _lent.Start + _lentCount;
        long* loans = _loanOfSource.Start;
        long loan = _loan;
        long delay = _projection.ShortestDelay;
        ref int starts = ref _projection.Starts[_segment];
        nint segments = _projection.Segments;
        int rows = table.Count;
        int taken = 0;
        for (; taken < spikes.Length && rows < enough; taken++)
        {
            ref readonly LoggedSpike spike = ref spikes[taken];
            nint source = spike.Neuron;
            if (loans[source] == loan)
            {
                break;
            }

            ref int start = ref Unsafe.Add(ref starts, source * segments);
            int length = Unsafe.Add(ref start, 1) - start;
            if (length > 0)
            {
                loans[source] = loan;
                lent->Time = spike.Time + delay;
                lent->Source = (int)source;
                lent->First = start;
                lent->Length = length;
                lent->Row = rows;
                lent->Ordinal = spike.Ordinal;
                rows += length;
                lent++;
            }
        }

        _lentCount = (int)(lent - _lent.Start);
        table.Extend(rows - table.Count);
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillPromised(SynapseTable table)
    {
        if (_lentCount == table.Count)
        {
            FillSingles(table);
            return;
        }

        for (int index = 0; index < _lentCount; index++)
        {
            FillStretch(_lent.Start + index, table);
        }
    }

    /// <summary>Takes back all that was lent, and empties the table.</summary>
    /// <param name="table">The rows.</param>
    /// <param name="haveArrived">Whether they have been through an arrival at their times.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeBack(SynapseTable table, bool haveArrived)
    {
        if (_lentCount == table.Count)
        {
            TakeBackSingles(table, haveArrived);
            return;
        }

        Stretch* end = _lent.Start + _lentCount;
        foreach (Column column in Changing)
        {
            double* values = table.Values(column.Variable);
            for (Stretch* lent = _lent.Start; lent < end; lent++)
            {
                column.Values[lent->First] = values[lent->Row];
                if (lent->Length > 1)
                {
                    Copy(values + lent->Row, column.Values + lent->First, lent->Length);
                }
            }
        }

        long* records = RecordOf(0);
        nint width = 1 + BySource.Length;
        for (Stretch* lent = _lent.Start; lent < end && haveArrived; lent++)
        {
            *(_sharesSources ? records + lent->Source * width : _arrived + lent->First) = lent->Time;
        }

        foreach (int variable in haveArrived ? BySource : [])
        {
            long* values = (long*)table.Values(variable);
            records++;
            for (Stretch* lent = _lent.Start; lent < end; lent++)
            {
                records[lent->Source * width] = values[lent->Row];
            }
        }

        Abandon(table);
    }

    /// <summary>Empties the table, and keeps what was lent as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Abandon(SynapseTable table)
    {
        _lentCount = 0;
        _loan++;
        table.Count = 0;
    }

    /// <summary>Takes back a stretch's last arrival, given the variables that its source had before.</summary>
    public void Restore(in Stretch stretch, double* bySource)
    {
        long* record = _sharesSources ? RecordOf(stretch.Source) : _arrived + stretch.First;
        *record = stretch.Arrived;
        Copy(bySource, record + 1, BySource.Length);
    }

    /// <summary>Saves or loads what is held by source.</summary>
    public void Exchange(Checkpoint checkpoint) => checkpoint.Exchange(_sourceRecords.Span);

    private static T* StartOf<T>(T[] pinned)
        where T : unmanaged => pinned.Length == 0 ? null : (T*)Unsafe.AsPointer(ref pinned[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fill(void* column, long bits, nint length)
    {
        for (nint index = 0; index < length; index += Lanes.Count)
        {
            Vector512.Create(bits).Store((long*)column + index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long* RecordOf(int source) => (long*)_sourceRecords.Start + (nint)source * (1 + BySource.Length);

    /// <summary>Only where sources are shared do several synapses make a stretch with one last arrival.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FillStretch(Stretch* lent, SynapseTable table)
    {
        (int row, int first, int length) = (lent->Row, lent->First, lent->Length);
        lent->Arrived = _sharesSources ? *RecordOf(lent->Source) : _arrived[first];
        ref ushort places = ref _projection.Targets[first];
        int* targets = table.Targets + row;
        int* synapses = table.Synapses + row;
        long* times = table.Times + row;
        long* arrived = table.Arrived + row;
        Vector256<int> firstTarget = Vector256.Create(_firstTarget);
        Vector256<int> numbers = Vector256<int>.Indices + Vector256.Create(first);
        Vector512<long> time = Vector512.Create(lent->Time);
        Vector512<long> lastArrival = Vector512.Create(lent->Arrived);
        for (nint index = 0; index < length; index += Lanes.Count, numbers += Vector256.Create(Lanes.Count))
        {
            (Lanes.Widen(ref Unsafe.Add(ref places, index)) + firstTarget).Store(targets + index);
            numbers.Store(synapses + index);
            time.Store(times + index);
            lastArrival.Store(arrived + index);
        }

        for (int index = 0; _projection.HighTargets is not null && index < length; index++)
        {
            targets[index] = TargetOf(first + index);
        }

        Fill(table.Ordinals + row, lent->Ordinal, _needsOrdinals ? length : 0);
        Copy(_arrived + first, arrived, _sharesSources ? 0 : length);
        long* record = RecordOf(lent->Source);
        foreach (int variable in BySource)
        {
            Fill(table.Values(variable) + row, *++record, length);
        }

        foreach (Column column in _bySynapse)
        {
            Copy(column.Values + first, table.Values(column.Variable) + row, length);
        }
    }

    /// <summary>One variable of every synapse of the projection.</summary>
    public readonly struct Column(int variable, double* values)
    {
        public int Variable { get; } = variable;

        public double* Values { get; } = values;
    }
}
