using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Description;
using SpikeTimer.Equations;
using SpikeTimer.Randomness;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;
using Longs = System.Runtime.Intrinsics.Vector512<long>;

namespace SpikeTimer.Kernel;

/// <summary>
/// The vector twin of <see cref="TypedDynamics"/>. In each pass, every slot with an event left in the window takes its
/// next one, eight slots to a batch. A pass is cut into short loops, so that the processor can overlap batches. Where
/// there is a <see cref="Cruiser"/>, it takes most events, and only the others come here.
/// </summary>
internal sealed unsafe class TypedLaneStepper : Stepper
{
    // Slots that do not cruise wait for a pass until there are so many, or until few others are left.
    private const int WorthAPass = 3 * Lanes.Count + 2;

    private static readonly Lazy<int> CompiledLoops = new(() => HotMethods.Compile(
        typeof(TypedLaneStepper), typeof(Cruiser), typeof(SlotQueue), typeof(LaneConstantTable), typeof(VolleyLinks),
        typeof(TypedDynamics), typeof(MachineCode)));

    private readonly TypedDynamics _dynamics;
    private readonly StepLayout _layout;
    private readonly Cruiser? _cruiser;
    private readonly SlotQueue _queue;
    private readonly int _slotsAtOnce;

    // For each batch, the slots of its routines.
    private readonly AlignedArray<Doubles> _work;
    private readonly LaneConstantTable _constants;

    // For each slot of the queue: its next arrival, and the times of its event and of the arrival after that.
    private readonly AlignedArray<ArrivalNode> _nodes;
    private readonly AlignedArray<long> _nows;
    private readonly AlignedArray<long> _arrivals;

    public TypedLaneStepper(Population population, SlotStates states, TypedDynamics dynamics)
        : base(population, states)
    {
        // So many batches of the usual kind stay in the first cache.
        int batches = dynamics.Layout.Cruises ? 12 : 6;
        _dynamics = dynamics;
        _layout = dynamics.Layout;
        _cruiser = _layout.Cruises ? new Cruiser(states, dynamics, batches) : null;
        _slotsAtOnce = batches * Lanes.Count;
        _queue = new SlotQueue(_slotsAtOnce);
        _work = new AlignedArray<Doubles>(batches * _layout.Size);
        _constants = new LaneConstantTable(dynamics.Constants, batches);
        _nodes = new AlignedArray<ArrivalNode>(_slotsAtOnce);
        _nows = new AlignedArray<long>(_slotsAtOnce);
        _arrivals = new AlignedArray<long>(_slotsAtOnce);
    }

    /// <summary>
    /// The draws of an arrival are addressed by its place among those of its instant, which a lane forgets.
    /// </summary>
    public static bool Suits(TypedDynamics dynamics, int slots) =>
        slots >= Lanes.Count / 2 && dynamics.Layout.ArrivalDraws == 0;

    public static void CompileLoops() => _ = CompiledLoops.Value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(ArrivalLists lists, long until, FiredSpikes fired)
    {
        SlotQueue entrance = Begin();
        for (nint taken = 0, waiting = 0; taken < lists.SlotCount || waiting > 0;)
        {
            nint added = Math.Min(_slotsAtOnce - waiting, lists.SlotCount - taken);
            entrance.Add(lists.Slots + taken, added, States);
            taken += added;
            Prefetch(lists.Slots + taken, Math.Min(added, lists.SlotCount - taken));
            waiting = Pass(lists.Nodes, links: null, until, fired);
        }
    }

    /// <summary>The same for a busy window, in which it is quicker to look at every slot than to list them.</summary>
    /// <param name="nodes">What the slots' lists are made of, unless it is links.</param>
    /// <param name="links">Null where they are made of nodes.</param>
    /// <param name="until">The window's end.</param>
    /// <param name="fired">Takes the spikes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RunAll(ArrivalNode* nodes, VolleyLinks? links, long until, FiredSpikes fired)
    {
        SlotQueue entrance = Begin();
        for (nint next = 0, waiting = 0; next < States.Count || waiting > 0;)
        {
            next = entrance.AddDue(next, until, _slotsAtOnce - waiting, States);
            waiting = Pass(nodes, links, until, fired);
        }
    }

    /// <summary>Returns the queue that slots join first. A run that failed may have left some in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SlotQueue Begin()
    {
        SlotQueue entrance = _cruiser?.Queue ?? _queue;
        _queue.Count = entrance.Count = 0;
        return entrance;
    }

    /// <summary>Returns how many slots still have events.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private nint Pass(ArrivalNode* nodes, VolleyLinks? links, long until, FiredSpikes fired)
    {
        nint cruised = _cruiser?.Queue.Count ?? 0;
        if (cruised > 0)
        {
            _cruiser!.Pass(nodes, links, until, _queue);
        }

        if (_queue.Count >= (cruised > WorthAPass ? WorthAPass : 1))
        {
            int batches = _queue.Pad();
            _constants.Load(_queue, batches);
            FetchNodes(batches * Lanes.Count, nodes, links);
            TakeEvents(batches);
            _dynamics.Program.Move.Run(_work.Start, _constants.Start, batches, _layout.Size, _constants.Stride);
            ResetFiring((int)_queue.Count, fired);
            _dynamics.Program.Plan.Run(
                _work.Start, _constants.Start + _dynamics.PlanOffset, batches, _layout.Size, _constants.Stride);
            Requeue(until);
        }

        return _queue.Count + (_cruiser?.Queue.Count ?? 0);
    }

    /// <summary>Starts to fetch the records of the slots that will join in the next pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prefetch(int* slots, nint count)
    {
        double* records = States.Records;
        nint width = _layout.RecordSize;
        nint unused = _layout.FirstCruising;
        for (nint index = 0; index < count; index++)
        {
            double* record = records + slots[index] * width;
            for (double* line = record + unused, end = record + width; line < end; line += Lanes.Count)
            {
                Lanes.Prefetch(line);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FetchNodes(nint count, ArrivalNode* nodes, VolleyLinks? links)
    {
        uint* numbers = (uint*)_queue.Entries + 1;
        ArrivalNode* into = _nodes.Start;
        if (links is not null)
        {
            links.WriteNodes(numbers, count, into);
            return;
        }

        for (nint index = 0; index < count; index++)
        {
            into[index] = nodes[numbers[2 * index]];
        }
    }

    /// <summary>
    /// Loads each slot's record and its next event: its wake, or its next arrival, which is then used up.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TakeEvents(int batches)
    {
        nint recordSize = _layout.RecordSize;
        Doubles* work = _work.Start;
        for (nint first = 0; first < batches * Lanes.Count; first += Lanes.Count, work += _layout.Size)
        {
            Longs entry = Vector512.Load(_queue.Entries + first);
            Longs offsets = Rows.Offsets(entry, recordSize);
            Rows.Gather(States.Records, &offsets, recordSize, work);
            Lanes.LoadRows(
                (double*)(_nodes.Start + first), out Doubles arrival, out Doubles weight, out Doubles later,
                out Doubles link);

            Doubles* slots = work + recordSize;
            Longs now = Vector512.Min(arrival.AsInt64(), Vector512.Load(_queue.Wakes + first));
            Longs hasArrived = Vector512.Equals(now, arrival.AsInt64());
            Longs nextArrival = Vector512.ConditionalSelect(hasArrived, later.AsInt64(), arrival.AsInt64());
            slots[(int)EventSlot.Elapsed] = Lanes.ToDouble(now - slots[-1].AsInt64());
            slots[(int)EventSlot.Receptor] = Lanes.HighHalvesOrMinusOne(link.AsInt64(), hasArrived);
            slots[(int)EventSlot.Weight] = weight;
            slots[(int)EventSlot.HasMore] = Vector512.Equals(nextArrival, now).AsDouble() & Doubles.One;
            slots[(int)EventSlot.Now] = Lanes.ToDouble(now);
            slots[-1] = now.AsDouble();
            nextArrival.Store(_arrivals.Start + first);
            now.Store(_nows.Start + first);
            SlotQueue.MovedOn(entry, hasArrived, link.AsInt64() << 32).Store(_queue.Entries + first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void ResetFiring(int count, FiredSpikes fired)
    {
        for (int batch = 0; batch * Lanes.Count < count; batch++)
        {
            Doubles* work = _work.Start + batch * _layout.Size;
            ulong firing = Vector512.GreaterThan(work[_layout[EventSlot.Fires]], Doubles.Zero)
                .ExtractMostSignificantBits();
            if (firing == 0)
            {
                continue;
            }

            for (; firing != 0; firing &= firing - 1)
            {
                int lane = BitOperations.TrailingZeroCount(firing);
                int index = batch * Lanes.Count + lane;
                int slot = (int)_queue.Entries[index];
                for (int draw = 0; draw < _layout.ResetDraws; draw++)
                {
                    RandomKey key = TypedDynamics.KeyOf(States.Key, slot, _nows.Start[index]);
                    ((double*)(work + _layout.FirstDraw + draw))[lane] = key.Uniform(draw);
                }

                if (index < count)
                {
                    Fire(fired, _nows.Start[index], slot);
                }
            }

            _dynamics.Program.Reset.Run(work, _constants.Start + batch * _constants.Stride + _dynamics.ResetOffset);
        }
    }

    /// <summary>Stores the records and wakes, and queues the slots with events left for their next pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Requeue(long until)
    {
        long* entries = _queue.Entries;
        int count = (int)_queue.Count;
        _queue.Count = 0;
        Doubles* work = _work.Start;
        for (int first = 0; first < count; first += Lanes.Count, work += _layout.Size)
        {
            Doubles wait = work[_layout[EventSlot.Wait]];
            if (Vector512.LessThanAny(wait, Doubles.Zero))
            {
                ThrowIfFailed(work, first);
                wait = Vector512.Max(wait, Doubles.Zero);
            }

            Longs entry = Vector512.Load(entries + first);
            Longs wake = Vector512.Load(_nows.Start + first) + Lanes.ToLong(wait);
            wake.Store(_nows.Start + first);
            Longs offsets = Rows.Offsets(entry, _layout.RecordSize);
            Rows.Scatter(States.Records, &offsets, _layout.RecordSize, work);
            Lanes.Scatter(_nows.Start + first, (uint*)(entries + first), States.Wakes.Times);

            Longs next = Vector512.Min(wake, Vector512.Load(_arrivals.Start + first));
            Longs hasMore = Vector512.LessThan(next, Vector512.Create(until))
                & Vector512.LessThan(Longs.Indices, Vector512.Create((long)(count - first)));
            if (_cruiser is not null)
            {
                Longs stays = Cruiser.AreOff(work[_layout.FirstCruising]);
                _cruiser.Queue.Add(Vector512.AndNot(hasMore, stays), entry, wake);
                hasMore &= stays;
            }

            _queue.Add(hasMore, entry, wake);
        }
    }

    /// <summary>A plan that is made between two arrivals of one instant is never followed, so it cannot fail.</summary>
    private void ThrowIfFailed(Doubles* work, int first)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if (work[_layout[EventSlot.Wait]][lane] < 0 && work[_layout[EventSlot.HasMore]][lane] == 0)
            {
                double[] record = new double[_layout.RecordSize];
                for (int slot = 0; slot < record.Length; slot++)
                {
                    record[slot] = work[slot][lane];
                }

                throw _dynamics.Failure(record, (int)_queue.Entries[first + lane], _nows.Start[first + lane]);
            }
        }
    }
}
