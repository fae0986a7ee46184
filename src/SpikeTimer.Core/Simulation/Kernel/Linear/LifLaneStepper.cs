using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Description;
using SpikeTimer.Neurons;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;
using Longs = System.Runtime.Intrinsics.Vector512<long>;

namespace SpikeTimer.Kernel;

/// <summary>
/// The vector twin of <see cref="LifDynamics"/>, for currents. In each pass every slot with an event left in the window
/// takes its next one, eight slots at a time. A step is cut into short loops, so that the processor can overlap
/// several batches.
/// </summary>
internal sealed unsafe partial class LifLaneStepper : Stepper
{
    private const int RecordSize = LifState.Size + 1;
    private const int BatchesAtOnce = 8;
    private const int SlotsAtOnce = BatchesAtOnce * Lanes.Count;
    private const int Column = SlotsAtOnce + AimedAtOnce + Lanes.Count;

    // How many slots ahead the records are fetched. A list of slots may be read so far past its end.
    private const int Lookahead = 24;


    private readonly LifDynamics _lif;
    private readonly LaneConstants _constants;
    private readonly bool _hasTwoChannels, _rises, _differsBySlot, _isDriven, _hasRamps, _isWide, _isClose;

    // One more is read ahead.
    private readonly AlignedArray<Batch> _batches = new(BatchesAtOnce + 1);

    // The slots at work, few enough to stay in the cache, as three columns: the slot with its next node above it, its
    // wake, and its last update.
    private readonly AlignedArray<long> _queue = new(3 * Column);
    private readonly long* _entries, _wakes, _updates;

    // The same columns after a pass, and a fourth with the time of the next arrival.
    private readonly AlignedArray<long> _stepped = new(4 * Column);

    public LifLaneStepper(Population population, SlotStates states, LifDynamics lif)
        : base(population, states)
    {
        _lif = lif;
        _constants = LaneConstants.Of(lif);
        _hasTwoChannels = !lif.HasOneCurrent;
        _rises = lif.Shape == SynapseShape.Alpha;
        _differsBySlot = lif.Constants.Length > 1;
        _isDriven = lif.Current is not null;
        _hasRamps = lif.Current is { HasRamps: true };
        _isWide = (_rises && _hasTwoChannels) || _isDriven || _constants.HasSlowLeak;
        _isClose = _constants.HasCloseRates;
        double shortest = Math.Min(Duration.PicosecondsPerMillisecond / _constants.FastRate, 1e15);
        _nearestAimed = Math.Max(NearestAimed * shortest, 1);
        _farthestAimed = _hasRamps ? 0 : FarthestAimed * shortest;
        _entries = _queue.Start;
        _wakes = _entries + Column;
        _updates = _wakes + Column;
        LoadConstants(_batches.Start + BatchesAtOnce, _entries, withRates: true);
    }

    public static bool Suits(LifDynamics lif) => lif.Shape != SynapseShape.Delta;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(ArrivalLists lists, long until, FiredSpikes fired)
    {
        _nearCount = 0;
        for (nint taken = 0, count = 0; taken < lists.SlotCount || count + _nearCount > 0;)
        {
            if (_nearCount > (taken < lists.SlotCount ? AimedAtOnce : 0))
            {
                count = Aim(count, until);
            }

            nint added = _nearCount > AimedAtOnce ? 0 : Math.Min(SlotsAtOnce - count, lists.SlotCount - taken);
            Enqueue(lists.Slots + taken, added, count, lists.Nodes);
            taken += added;
            count += added;
            if (count == 0)
            {
                continue;
            }

            Batch* end = Prepare(_entries, count);
            TakeEvents(end, lists.Nodes);
            FindDecays(end);
            if (_isDriven)
            {
                MoveDrives(end);
            }

            Advance(end);
            count = Requeue(end, count, until, lists.Horizon, fired);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LoadFours(
        double* rows, int* indices, uint width, out Doubles a, out Doubles b, out Doubles c, out Doubles d)
    {
        a = Lanes.Join(Vector256.Load(Row(rows, indices, 0, width)), Vector256.Load(Row(rows, indices, 4, width)));
        b = Lanes.Join(Vector256.Load(Row(rows, indices, 1, width)), Vector256.Load(Row(rows, indices, 5, width)));
        c = Lanes.Join(Vector256.Load(Row(rows, indices, 2, width)), Vector256.Load(Row(rows, indices, 6, width)));
        d = Lanes.Join(Vector256.Load(Row(rows, indices, 3, width)), Vector256.Load(Row(rows, indices, 7, width)));
        Lanes.Transpose(ref a, ref b, ref c, ref d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreFours(double* rows, int* indices, Doubles a, Doubles b, Doubles c, Doubles d)
    {
        Lanes.Transpose(ref a, ref b, ref c, ref d);
        a.GetLower().Store(Row(rows, indices, 0, 1));
        b.GetLower().Store(Row(rows, indices, 1, 1));
        c.GetLower().Store(Row(rows, indices, 2, 1));
        d.GetLower().Store(Row(rows, indices, 3, 1));
        a.GetUpper().Store(Row(rows, indices, 4, 1));
        b.GetUpper().Store(Row(rows, indices, 5, 1));
        c.GetUpper().Store(Row(rows, indices, 6, 1));
        d.GetUpper().Store(Row(rows, indices, 7, 1));
    }

    /// <summary>Writes the chosen lanes to the three columns of a queue, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Write(in LaneChoice chosen, Longs entries, Longs wakes, Longs updates, long* into)
    {
        chosen.Store(entries, into);
        chosen.Store(wakes, into + Column);
        chosen.Store(updates, into + 2 * Column);
        return chosen.Count;
    }

    /// <summary>A lane's row. Its index is one half of the lane's entry in the queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* Row(double* rows, int* indices, int lane, uint width) =>
        rows + (nuint)(uint)indices[2 * lane] * width;

    /// <summary>How many numbers into the records those of eight entries start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Longs RecordsOf(Longs entries) =>
        Lanes.MultiplyLow(entries.AsUInt64(), Vector512.Create((ulong)RecordSize)).AsInt64();

    /// <summary>Gives so many slots of a queue their batches, and returns the end of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Batch* Prepare(long* queue, nint count)
    {
        // Spare lanes repeat the last slot, and so store what it stores.
        Vector512.Create(queue[count - 1]).Store(queue + count);
        Vector512.Create(queue[Column + count - 1]).Store(queue + Column + count);
        Vector512.Create(queue[2 * Column + count - 1]).Store(queue + 2 * Column + count);
        Batch* end = _batches.Start + (nuint)(count + Lanes.Count - 1) / Lanes.Count;
        if (_differsBySlot)
        {
            LoadConstants(end, queue, _constants.RatesDiffer);
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void LoadConstants(Batch* end, long* entries, bool withRates)
    {
        const uint Width = LaneConstants.Width;
        double* rows = _constants.Rows;
        int* slots = (int*)entries;
        for (Batch* batch = _batches.Start; batch < end; batch++, slots += 2 * Lanes.Count)
        {
            LoadFours(rows, slots, Width, out Doubles a, out Doubles b, out Doubles c, out Doubles d);
            (batch->Gain, batch->OwnDrive, batch->Refractory, batch->CurrentGain) = (a, b, c, d);
            batch->Drive = batch->DriveAtEnd = b;
            if (withRates)
            {
                LoadFours(rows + 4, slots, Width, out a, out b, out c, out d);
                (batch->Leak, batch->Tau, batch->First.Decay, batch->Second.Decay) = (a, b, c, d);
                LoadFours(rows + 8, slots, Width, out a, out b, out c, out d);
                (batch->First.OverDifference, batch->Second.OverDifference) = (a, b);
                (batch->First.Tau, batch->Second.Tau) = (c, d);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enqueue(int* slots, nint count, nint first, ArrivalNode* nodes)
    {
        int* heads = States.Heads;
        long* ownWakes = States.Wakes.Times, ownUpdates = (long*)States.Records + LifState.Size;
        long* entries = _entries + first, wakes = _wakes + first, updates = _updates + first;
        for (nint index = 0; index < count; index++)
        {
            nint slot = slots[index], head = heads[slot];
            Lanes.Prefetch(nodes + head);
            Lanes.Prefetch(ownUpdates + (nint)slots[index + Lookahead] * RecordSize);
            entries[index] = (long)head << 32 | (long)slot;
            wakes[index] = ownWakes[slot];
            updates[index] = ownUpdates[slot * RecordSize];
            heads[slot] = 0;
        }
    }

    /// <summary>Finds each slot's next event: its wake, or its next arrival, which is then used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TakeEvents(Batch* end, ArrivalNode* nodes)
    {
        long* queue = _entries, stepped = _stepped.Start;
        Longs lastOfFirst = Vector512.Create(_hasTwoChannels ? (long)Receptors.Excitatory : Receptors.Inhibitory);
        for (Batch* batch = _batches.Start; batch < end; batch++, queue += Lanes.Count, stepped += Lanes.Count)
        {
            LoadFours(
                (double*)nodes, (int*)queue + 1, 4,
                out Doubles time, out Doubles weight, out Doubles nextTime, out Doubles link);
            Longs entry = Vector512.Load(queue), arrival = time.AsInt64();
            Longs now = Vector512.Min(arrival, Vector512.Load(queue + Column));
            Longs hasArrived = Vector512.Equals(now, arrival);
            Longs receptor = link.AsInt64() >> 32 | ~hasArrived;
            now.Store(stepped + 2 * Column);
            batch->Records = RecordsOf(entry);
            batch->Elapsed = Lanes.ToDouble(now - Vector512.Load(queue + 2 * Column));
            batch->Receptor = receptor;
            batch->Weight = weight;
            weight = weight * batch->Gain & Vector512.GreaterThanOrEqual(receptor, Longs.Zero).AsDouble();
            Doubles second = weight & Vector512.GreaterThan(receptor, lastOfFirst).AsDouble();
            batch->First.Weight = weight - second + Vector512.Create(LifState.Floor);
            batch->Second.Weight = second + Vector512.Create(LifState.Floor);
            Vector512.ConditionalSelect(hasArrived, nextTime.AsInt64(), arrival).Store(stepped + 3 * Column);
            Vector512.ConditionalSelect(
                hasArrived, link.AsInt64() << 32 | entry & Vector512.Create(0xFFFFFFFFL), entry).Store(stepped);
        }
    }

    /// <summary>
    /// Finds the wakes, fires, and moves the slots with events left to the front. Returns how many are there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private nint Requeue(Batch* end, nint count, long until, long horizon, FiredSpikes fired)
    {
        // A bit for each slot of the pass.
        ulong firing = 0, staying = 0, near = 0;
        Longs limit = Vector512.Create(until), lastUsed = Vector512.Create(horizon);
        Doubles nearest = Vector512.Create(_nearestAimed), farthest = Vector512.Create(_farthestAimed);
        long* stepped = _stepped.Start, kept = _entries;
        Batch* batch = _batches.Start;
        Doubles quotient = batch->Dividend / batch->Divisor;
        for (int done = 0; batch < end; batch++, done += Lanes.Count, stepped += Lanes.Count)
        {
            // The next batch's division runs beside this one's work. A wait of zero means that the slot fires.
            Doubles safe = quotient + Vector512.Create(0.5), longest = batch->LongestWait;
            quotient = batch[1].Dividend / batch[1].Divisor;
            Doubles isSafe = Vector512.LessThan(safe, longest);
            Longs wait = Lanes.ToLong(Vector512.ConditionalSelect(isSafe, safe, longest));
            Longs fires = Vector512.Equals(wait, Longs.Zero), arrival = Vector512.Load(stepped + 3 * Column);
            Longs now = Vector512.Load(stepped + 2 * Column);
            Longs wake = now + wait + (fires & batch->Refractory.AsInt64());
            Longs isNear = Vector512.LessThan(wake, Vector512.Min(arrival, lastUsed))
                & (isSafe & Vector512.GreaterThan(safe, nearest) & Vector512.LessThan(safe, farthest)).AsInt64();
            Longs stays = Vector512.AndNot(Vector512.LessThan(Vector512.Min(wake, arrival), limit), isNear);
            wake.Store(stepped + Column);
            kept += Write(new LaneChoice(stays), Vector512.Load(stepped), wake, now, kept);
            firing |= fires.ExtractMostSignificantBits() << done;
            near |= isNear.ExtractMostSignificantBits() << done;
            staying |= stays.ExtractMostSignificantBits() << done;
        }

        ulong used = ulong.MaxValue >> (64 - (int)count);
        Leave(_stepped.Start, used & ~(staying | near));
        SetAside(used & near);
        FireAll(used & firing, fired);
        return BitOperations.PopCount(used & staying);
    }

    /// <summary>Stores the wakes and updates of those slots of a queue that have no event left in the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Leave(long* queue, ulong chosen)
    {
        long* ownWakes = States.Wakes.Times, ownUpdates = (long*)States.Records + LifState.Size;
        for (; chosen != 0; chosen &= chosen - 1)
        {
            long* entry = queue + ulong.TrailingZeroCount(chosen);
            nint slot = (int)*entry;
            ownWakes[slot] = entry[Column];
            ownUpdates[slot * RecordSize] = entry[2 * Column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FireAll(ulong chosen, FiredSpikes fired)
    {
        double* records = States.Records;
        for (long* stepped = _stepped.Start; chosen != 0; chosen &= chosen - 1)
        {
            long* entry = stepped + ulong.TrailingZeroCount(chosen);
            int slot = (int)*entry;
            LifDynamics.Hold(ref *(LifState*)(records + (nint)slot * RecordSize), _lif.Of(slot), jumpedOver: false);
            Fire(fired, entry[2 * Column], slot);
        }
    }

    /// <summary>What the loops of a step hand on to each other, for eight slots.</summary>
    private struct Batch
    {
        public Doubles Gain, OwnDrive, Refractory, CurrentGain, Leak, Tau;
        public LaneChannel First, Second;
        public Longs Records, Receptor;
        public Doubles Elapsed, Weight, Leaked, ToDrive, Drive;

        /// <summary>The wait is their quotient, unless that is over the longest wait or not a number.</summary>
        public Doubles Dividend, Divisor, LongestWait;
        public Doubles DriveAtEnd, DriveSlope, Ramped;
        public Step Step;
    }

    /// <summary>Eight records on their way through a step.</summary>
    private struct Step
    {
        public Doubles Voltage, Hold, First, Second, FirstRise, SecondRise, Change, Charge, Peak, Curvature;
    }
}
