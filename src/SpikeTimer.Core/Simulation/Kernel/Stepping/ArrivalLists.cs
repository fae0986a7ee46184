using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpikeTimer.Kernel;

/// <summary>One arrival in a slot's list. Node 0 ends every list and is later than anything.</summary>
internal struct ArrivalNode
{
    public long Time;
    public double Weight;

    /// <summary>The time of the next node, so that one load brings all that a step needs.</summary>
    public long NextTime;
    public int Next, Receptor;
}

/// <summary>
/// The work of one window: the slots to update, each with a linked list of its arrivals in order of time, weight
/// and receptor. That order makes every sum the same, however the arrivals were gathered.
/// </summary>
internal sealed unsafe class ArrivalLists
{
    // An arrival that belongs deeper in its list than this is left out of place, and the list is sorted afterwards.
    private const int LongestWalk = 32;

    private readonly SlotStates _states;
    private readonly List<(long Time, double Weight, int Receptor)> _sorted = [];
    private AlignedArray<ArrivalNode> _nodes = new(64);
    private AlignedArray<int> _slots = new(64), _order = new(64), _bucketEnds = new(64);
    private bool _wereShort, _isOutOfOrder;

    public ArrivalLists(SlotStates states)
    {
        _states = states;
        Nodes[0] = new ArrivalNode { Time = long.MaxValue, NextTime = long.MaxValue };
    }

    public ArrivalNode* Nodes => _nodes.Start;

    public int* Slots => _slots.Start;

    public int SlotCount { get; private set; }

    /// <summary>Wakes from this time on will be thrown away, so a stepper need not take care over them.</summary>
    public long Horizon { get; set; } = long.MaxValue;

    /// <summary>Replaces the lists. The earlier ones must have been used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(Arrivals arrivals, long from, long until)
    {
        int count = arrivals.Count;
        if (count + Lanes.Count >= _nodes.Length)
        {
            _nodes = _nodes.WithRoomFor(count + Lanes.Count + 1);
            _slots = _slots.WithRoomFor(_nodes.Length);
        }

        SlotCount = 0;
        _isOutOfOrder = false;
        if (arrivals.IsOrdered || count < Math.Clamp(_states.Count / 4, 16, 256))
        {
            Insert(arrivals, order: null, count);
        }
        else if (_wereShort)
        {
            _order = _order.WithRoomFor(count + 1);
            FillNodes(arrivals);
            InsertLater(arrivals, _order.Start, PrependEarliest(arrivals, _order.Start));
        }
        else
        {
            // Inserting the latest first makes nearly every insertion one at the head of a list.
            Insert(arrivals, OrderRoughly(arrivals, from, until), count);
        }

        _wereShort = count < 2 * SlotCount;
        for (int index = 0; _isOutOfOrder && index < SlotCount; index++)
        {
            Sort(Nodes + _states.Heads[Slots[index]]);
        }
    }

    /// <summary>Adds a slot that is due to wake, unless it is there for its arrivals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddWaking(int slot)
    {
        if (SlotCount >= _slots.Length)
        {
            _slots = _slots.WithRoomFor(SlotCount + 1);
        }

        Slots[SlotCount] = slot;
        SlotCount += _states.Heads[slot] == 0 ? 1 : 0;
    }

    /// <summary>The same for those of 64 slots whose bits are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddWaking(int* slots, ulong chosen)
    {
        if (SlotCount + 64 > _slots.Length)
        {
            _slots = _slots.WithRoomFor(SlotCount + 64);
        }

        int* heads = _states.Heads, first = Slots, next = first + SlotCount;
        for (; chosen != 0; chosen &= chosen - 1)
        {
            int slot = *next = slots[ulong.TrailingZeroCount(chosen)];
            next += heads[(uint)slot] == 0 ? 1 : 0;
        }

        SlotCount = (int)((nuint)((byte*)next - (byte*)first) / sizeof(int));
    }

    /// <summary>Lists anew some slots, to be woken at a time unless they have been updated then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WakeAll(ReadOnlySpan<int> slots, long time)
    {
        _slots = _slots.WithRoomFor(slots.Length);
        SlotStates states = _states;
        long* wakes = states.Wakes.Times;
        int* listed = Slots;
        int count = 0;
        foreach (int slot in slots)
        {
            if (states.Updated(slot) < time)
            {
                wakes[slot] = time;
                listed[count++] = slot;
            }
        }

        SlotCount = count;
    }

    /// <summary>
    /// Lists anew every slot that has arrivals or wakes before a time. In order, their records are read faster.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ListAllDue(long until)
    {
        _slots = _slots.WithRoomFor(_states.Count + Lanes.Count);
        int* next = Slots, heads = _states.Heads;
        long* wakes = _states.Wakes.Times;
        for (int first = 0, count = _states.Count; first < count; first += Lanes.Count)
        {
            Vector512<long> isDue = Vector512.LessThan(Vector512.Load(wakes + first), Vector512.Create(until))
                | Vector512.GreaterThan(Lanes.Widen(Vector256.Load(heads + first)), Vector512<long>.Zero);
            Lanes.StoreChosen(isDue, Vector256<int>.Indices + Vector256.Create(first), next);
            next += Lanes.CountOf(isDue);
        }

        SlotCount = (int)(next - Slots);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Precedes(ArrivalNode* node, long time, double weight, int receptor) =>
        node->Time <= time
        && (node->Time < time || node->Weight < weight || (node->Weight == weight && node->Receptor < receptor));

    /// <summary>Gives each arrival its node, not yet linked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FillNodes(Arrivals arrivals)
    {
        var nodes = (Vector256<double>*)(Nodes + 1);
        double* times = (double*)arrivals.Times, weights = arrivals.Weights;
        int* receptors = arrivals.Receptors;
        for (nint index = 0, count = arrivals.Count; index < count; index += Lanes.Count, nodes += Lanes.Count)
        {
            Vector512<double> a = Vector512.Load(times + index), b = Vector512.Load(weights + index), c = a;
            Vector512<double> d = (Lanes.Widen(Vector256.Load(receptors + index)) << 32).AsDouble();
            Lanes.Transpose(ref a, ref b, ref c, ref d);
            nodes[0] = a.GetLower();
            nodes[1] = b.GetLower();
            nodes[2] = c.GetLower();
            nodes[3] = d.GetLower();
            nodes[4] = a.GetUpper();
            nodes[5] = b.GetUpper();
            nodes[6] = c.GetUpper();
            nodes[7] = d.GetUpper();
        }
    }

    /// <summary>
    /// Where lists are short, most arrivals come before all that their slot has. This links those without a branch,
    /// and writes the indices of the others. Returns how many those are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int PrependEarliest(Arrivals arrivals, int* others)
    {
        ArrivalNode* nodes = Nodes;
        int* heads = _states.Heads, slots = Slots, other = others, targets = arrivals.Targets - 1;
        for (nint node = arrivals.Count; node > 0; node--)
        {
            ArrivalNode* added = nodes + node;
            nint slot = targets[node], next = heads[slot];
            *slots = (int)slot;
            slots += (next - 1) >>> 63;
            long nextTime = nodes[next].Time;
            added->NextTime = nextTime;
            added->Next = (int)next;
            nint isOther = (nint)((nextTime - 1 - added->Time) >> 63);
            heads[slot] = (int)(node + ((next - node) & isOther));
            *other = (int)node - 1;
            other -= isOther;
        }

        SlotCount = (int)(slots - Slots);
        return (int)(other - others);
    }

    /// <summary>Links those others, each somewhere after the node that was first when it was left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void InsertLater(Arrivals arrivals, int* others, nint count)
    {
        ArrivalNode* nodes = Nodes;
        nint left = 0;
        for (nint index = 0; index < count; index++)
        {
            int node = others[index] + 1, steps = 0;
            ArrivalNode* added = nodes + node, before = nodes + added->Next;
            long time = added->Time;
            for (; before->NextTime < time && steps < LongestWalk; steps++)
            {
                before = nodes + before->Next;
            }

            // Ties and long lists are left to the general way.
            if (before->Time == time || before->NextTime <= time)
            {
                others[left++] = node - 1;
                continue;
            }

            added->Next = before->Next;
            added->NextTime = before->NextTime;
            before->Next = node;
            before->NextTime = time;
        }

        Insert(arrivals, others, left);
    }

    /// <summary>Links so many arrivals, from the last of an order to its first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Insert(Arrivals arrivals, int* order, nint count)
    {
        ArrivalNode* nodes = Nodes;
        int* heads = _states.Heads, slots = Slots + SlotCount;
        while (--count >= 0)
        {
            nint index = order is null ? count : order[count], slot = arrivals.Targets[index], next = heads[slot];
            long time = arrivals.Times[index];
            double weight = arrivals.Weights[index];
            int receptor = arrivals.Receptors[index];
            *slots = (int)slot;
            slots += (next - 1) >>> 63;
            if (Precedes(nodes + next, time, weight, receptor))
            {
                ArrivalNode* before = nodes + next;
                for (int steps = 0; Precedes(nodes + before->Next, time, weight, receptor);)
                {
                    before = nodes + before->Next;
                    if (++steps == LongestWalk)
                    {
                        _isOutOfOrder = true;
                        break;
                    }
                }

                next = before->Next;
                before->Next = (int)index + 1;
                before->NextTime = time;
            }
            else
            {
                heads[slot] = (int)index + 1;
            }

            ArrivalNode* added = nodes + index + 1;
            added->Time = time;
            added->Weight = weight;
            added->NextTime = nodes[next].Time;
            added->Next = (int)next;
            added->Receptor = receptor;
        }

        SlotCount = (int)(slots - Slots);
    }

    private void Sort(ArrivalNode* head)
    {
        _sorted.Clear();
        for (ArrivalNode* node = head; node != Nodes; node = Nodes + node->Next)
        {
            _sorted.Add((node->Time, node->Weight, node->Receptor));
        }

        _sorted.Sort();
        for (int index = 0; index < _sorted.Count; index++, head = Nodes + head->Next)
        {
            (head->Time, head->Weight, head->Receptor) = _sorted[index];
            head->NextTime = index + 1 < _sorted.Count ? _sorted[index + 1].Time : long.MaxValue;
        }
    }

    /// <summary>A counting sort into buckets of time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int* OrderRoughly(Arrivals arrivals, long from, long until)
    {
        int count = arrivals.Count;
        int shift = Math.Max(0, BitOperations.Log2((ulong)(until - from)) - BitOperations.Log2((uint)count / 4));
        int buckets = (int)((until - from) >> shift) + 1;
        (_order, _bucketEnds) = (_order.WithRoomFor(count), _bucketEnds.WithRoomFor(buckets + 1));
        int* order = _order.Start, ends = _bucketEnds.Start;
        long* times = arrivals.Times;
        new Span<int>(ends, buckets + 1).Clear();
        for (nint index = 0; index < count; index++)
        {
            ends[((times[index] - from) >> shift) + 1]++;
        }

        for (int bucket = 1, total = 0; bucket < buckets; bucket++)
        {
            ends[bucket] = total += ends[bucket];
        }

        for (int index = 0; index < count; index++)
        {
            order[ends[(times[index] - from) >> shift]++] = index;
        }

        return order;
    }
}
