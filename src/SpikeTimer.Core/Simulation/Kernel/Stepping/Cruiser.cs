using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Equations;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;
using Longs = System.Runtime.Intrinsics.Vector512<long>;

namespace SpikeTimer.Kernel;

/// <summary>
/// Takes typed neurons through the events at which they cruise, with a short routine and a part of each record. It
/// gives the bits that <see cref="TypedLaneStepper"/> would, and hands that the other events untouched.
/// </summary>
internal sealed unsafe class Cruiser
{
    private readonly (Routine Routine, int FirstConstant)[] _routines;
    private readonly LaneConstantTable _constants;
    private readonly AlignedArray<Doubles> _work;
    private readonly AlignedArray<Batch> _batches;

    // Takes the results of the lanes that are handed on.
    private readonly AlignedArray<double> _spare;

    // The part of the first record that is used, and of the first batch's slots; and how many numbers it has.
    private readonly double* _records;
    private readonly Doubles* _columns;
    private readonly nint _width;

    private readonly long* _wakes;
    private readonly nint _recordSize;
    private readonly nint _workSize;

    public Cruiser(SlotStates states, TypedDynamics dynamics, int mostBatches)
    {
        StepLayout layout = dynamics.Layout;
        Routine[] routines = dynamics.Program.Cruise;
        _routines = [.. routines.Select((one, at) => (one, routines[..at].Sum(earlier => earlier.Constants.Count)))];
        ConstantTable constants = dynamics.TableOf([.. routines.SelectMany(one => one.Constants)]);
        _constants = new LaneConstantTable(constants, mostBatches);
        _work = new AlignedArray<Doubles>(mostBatches * layout.Size);
        _batches = new AlignedArray<Batch>(mostBatches);
        _spare = new AlignedArray<double>(layout.RecordSize);
        _records = states.Records + layout.FirstCruising;
        _columns = _work.Start + layout.FirstCruising;
        _width = layout.RecordSize - layout.FirstCruising;
        _wakes = states.Wakes.Times;
        _recordSize = layout.RecordSize;
        _workSize = layout.Size;
        Queue = new SlotQueue(mostBatches * Lanes.Count);
    }

    public SlotQueue Queue { get; }

    /// <summary>The lanes that do not cruise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs AreOff(Doubles codes) => Vector512.Equals(codes, Vector512.Create(CruiseCode.Off)).AsInt64();

    /// <summary>Takes each slot of the queue through its next event, or else moves it to another queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pass(ArrivalNode* nodes, VolleyLinks? links, long until, SlotQueue others)
    {
        int batches = Queue.Pad();
        Batch* end = _batches.Start + batches;
        _constants.Load(Queue, batches);
        Locate(end, links is null ? null : links.Links);
        TakeEvents(end, links is null ? nodes : links.Volleys, areLinked: links is not null);
        foreach ((Routine routine, int firstConstant) in _routines)
        {
            routine.Run(_work.Start, _constants.Start + firstConstant, batches, (int)_workSize, _constants.Stride);
        }

        Requeue(end, until, others);
        Store(end);
    }

    /// <summary>Finds each lane's record, and its next arrival.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Locate(Batch* end, VolleyLink* links)
    {
        long* entries = Queue.Entries;
        nint recordSize = _recordSize;
        for (Batch* batch = _batches.Start; batch < end; batch++, entries += Lanes.Count)
        {
            Longs entry = Vector512.Load(entries);
            batch->Records = Rows.Offsets(entry, recordSize);
            if (links is null)
            {
                batch->Arrivals = Rows.Offsets(entry >>> 32, Rows.Width);
            }
            else
            {
                Lanes.Gather((long*)links, (uint*)entries + 1, (long*)&batch->Entries);
            }
        }

        for (Batch* batch = _batches.Start; links is not null && batch < end; batch++)
        {
            batch->Arrivals = Rows.Offsets(batch->Entries, Rows.Width);
        }
    }

    /// <summary>Loads each lane's record and its next event: its wake, or its arrival, which is then used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TakeEvents(Batch* end, ArrivalNode* arrivals, bool areLinked)
    {
        long* entries = Queue.Entries;
        long* wakes = Queue.Wakes;
        double* records = _records;
        Doubles* columns = _columns;
        nint width = _width;
        nint workSize = _workSize;
        for (Batch* batch = _batches.Start; batch < end; batch++, columns += workSize)
        {
            Rows.Gather(records, &batch->Records, width, columns);
            batch->Codes = *columns;
        }

        Doubles* slots = _columns + width;
        for (Batch* batch = _batches.Start; batch < end; batch++, slots += workSize)
        {
            Rows.Load(arrivals, &batch->Arrivals, out Doubles arrival, out Doubles weight, out _, out Doubles link);
            Longs now = Vector512.Min(arrival.AsInt64(), Vector512.Load(wakes));
            Longs hasArrived = Vector512.Equals(now, arrival.AsInt64());
            slots[(int)EventSlot.Elapsed] = Lanes.ToDouble(now - slots[-1].AsInt64());
            slots[(int)EventSlot.Receptor] = Lanes.HighHalvesOrMinusOne(link.AsInt64(), hasArrived);
            slots[(int)EventSlot.Weight] = weight;
            slots[(int)EventSlot.Now] = Lanes.ToDouble(now);
            slots[-1] = now.AsDouble();
            Longs next = areLinked ? batch->Entries : link.AsInt64() << 32;
            batch->Entries = SlotQueue.MovedOn(Vector512.Load(entries), hasArrived, next);
            entries += Lanes.Count;
            wakes += Lanes.Count;
        }
    }

    /// <summary>A slot stays if it cruised both before its event and after it, and has another in the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Requeue(Batch* end, long until, SlotQueue others)
    {
        long* entries = Queue.Entries;
        long* wakes = Queue.Wakes;
        long* otherEntries = others.Entries;
        long* otherWakes = others.Wakes;
        nint kept = 0;
        nint left = others.Count;
        nint first = 0;
        nint workSize = _workSize;
        Doubles* slots = _columns + _width;
        Longs spare = Vector512.Create((byte*)_spare.Start - (byte*)_records);
        Longs last = Vector512.Create(until - 1);
        Longs remaining = Vector512.Create((long)Queue.Count) - Longs.Indices;
        for (Batch* batch = _batches.Start; batch < end; batch++, slots += workSize, first += Lanes.Count)
        {
            Doubles wait = slots[(int)EventSlot.Wait];
            Longs entry = batch->Entries;
            Longs wake = slots[-1].AsInt64() + Lanes.ToLong(wait);
            Longs leaves = Vector512.LessThan(wait, Doubles.Zero).AsInt64() | AreOff(batch->Codes);
            Longs isThere = Vector512.GreaterThan(remaining, Longs.Zero);
            remaining -= Vector512.Create((long)Lanes.Count);
            batch->Wakes = wake;
            batch->Records = Vector512.ConditionalSelect(leaves, spare, batch->Records);

            var leaving = new LaneChoice(leaves & isThere);
            leaving.Store(Vector512.Load(entries + first), otherEntries + left);
            leaving.Store(Vector512.Load(wakes + first), otherWakes + left);
            left += leaving.Count;

            Longs hasMore =
                Vector512.LessThanOrEqual(wake, last) | Vector512.GreaterThan(entry, Vector512.Create(0xFFFFFFFFL));
            var staying = new LaneChoice(Vector512.AndNot(hasMore & isThere, leaves));
            staying.Store(entry, entries + kept);
            staying.Store(wake, wakes + kept);
            kept += staying.Count;
        }

        Queue.Count = kept;
        others.Count = left;
    }

    /// <summary>The wake of a slot that leaves is wrong, but only until its event has been taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Store(Batch* end)
    {
        double* records = _records;
        long* wakes = _wakes;
        Doubles* columns = _columns;
        nint width = _width;
        nint workSize = _workSize;
        for (Batch* batch = _batches.Start; batch < end; batch++, columns += workSize)
        {
            Rows.Scatter(records, &batch->Records, width, columns);
            Lanes.Scatter((long*)&batch->Wakes, (uint*)&batch->Entries, wakes);
        }
    }

    /// <summary>What a pass notes about eight slots.</summary>
    private struct Batch
    {
        /// <summary>Offsets for <see cref="Rows"/>.</summary>
        public Longs Records, Arrivals;

        /// <summary>As they were before the event.</summary>
        public Doubles Codes;

        /// <summary>As they are after it.</summary>
        public Longs Entries, Wakes;
    }
}
