using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Longs = System.Runtime.Intrinsics.Vector512<long>;

namespace SpikeTimer.Kernel;

/// <summary>The slots that wait for a pass of vector code.</summary>
internal sealed unsafe class SlotQueue
{
    private readonly AlignedArray<long> _all;

    public SlotQueue(int most)
    {
        _all = new AlignedArray<long>(2 * (most + Lanes.Count));
        Entries = _all.Start;
        Wakes = Entries + most + Lanes.Count;
    }

    /// <summary>Each holds a slot in its low half, and the node of its next arrival in the high one.</summary>
    public long* Entries { get; }

    public long* Wakes { get; }

    public nint Count { get; set; }

    /// <summary>The entries, of which the chosen ones take the high halves of others as their next arrival.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs MovedOn(Longs entries, Longs isChosen, Longs next) =>
        Vector512.ConditionalSelect(isChosen & Vector512.Create(-1L << 32), next, entries);

    /// <summary>Adds slots, and takes their lists of arrivals from the states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int* slots, nint count, SlotStates states)
    {
        int* heads = states.Heads;
        long* ownWakes = states.Wakes.Times;
        long* entries = Entries + Count;
        long* wakes = Wakes + Count;
        for (nint index = 0; index < count; index++)
        {
            nint slot = slots[index];
            entries[index] = (long)heads[slot] << 32 | (long)slot;
            wakes[index] = ownWakes[slot];
            heads[slot] = 0;
        }

        Count += count;
    }

    /// <summary>
    /// The same for the slots from one on that have arrivals or wake before a time, while there is room for eight more.
    /// Returns the slot to go on from.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public nint AddDue(nint first, long until, nint room, SlotStates states)
    {
        int* heads = states.Heads;
        long* ownWakes = states.Wakes.Times;
        long* entries = Entries;
        long* wakes = Wakes;
        nint count = Count;
        Longs end = Vector512.Create(until);
        Longs slots = Longs.Indices + Vector512.Create((long)first);
        for (nint last = states.Count, full = count + room - Lanes.Count;
            first < last && count <= full;
            first += Lanes.Count)
        {
            Longs wake = Vector512.Load(ownWakes + first);
            Longs head = Lanes.Widen(Vector256.Load(heads + first));
            var due = new LaneChoice(Vector512.LessThan(wake, end) | Vector512.GreaterThan(head, Longs.Zero));
            due.Store(head << 32 | slots, entries + count);
            due.Store(wake, wakes + count);
            Vector256<int>.Zero.Store(heads + first);
            count += due.Count;
            slots += Vector512.Create((long)Lanes.Count);
        }

        Count = count;
        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Longs isChosen, Longs entries, Longs wakes)
    {
        var chosen = new LaneChoice(isChosen);
        nint count = Count;
        chosen.Store(entries, Entries + count);
        chosen.Store(wakes, Wakes + count);
        Count = count + chosen.Count;
    }

    /// <summary>
    /// Fills the last batch by repeating its last slot, so that spare lanes store what that one stores. Returns the
    /// number of batches.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pad()
    {
        nint count = Count;
        Vector512.Create(Entries[count - 1]).Store(Entries + count);
        Vector512.Create(Wakes[count - 1]).Store(Wakes + count);
        return (int)(count + Lanes.Count - 1) / Lanes.Count;
    }
}
