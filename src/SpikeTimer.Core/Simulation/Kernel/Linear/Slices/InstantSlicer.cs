using System.Runtime.CompilerServices;
using SpikeTimer.Neurons;

namespace SpikeTimer.Kernel;

/// <summary>
/// For delays so short that steps would outnumber spikes. The watched neurons are taken through the whole slice at
/// once, as if no more input came, and their spikes are given out when their time comes. Those that a further spike
/// reaches go through the slice again. The work then follows the spikes, however short the delays.
/// </summary>
internal sealed unsafe class InstantSlicer(NeuronGroup group, SlicedStates states)
    : WatchingSlicer(group, states, step: 1)
{
    // The spikes to come, each with the turn that found it. It holds only if that is still its slot's latest turn.
    private readonly PriorityQueue<(int Slot, long Turn), long> _expected = new();
    private readonly long[] _latestTurns = new long[states.Slots.Count];
    private long _turn;

    // The slots of one turn, their arrivals and their spikes.
    private readonly TargetFilter _changed = new(states.Slots.Count);
    private readonly int[] _changedSlots = new int[states.Slots.Count];
    private readonly Arrivals _replayed = new();
    private readonly FiredSpikes _found = new();
    private int _changedCount;

    // How many of the watched slots, and of their arrivals, the turns of this slice have dealt with.
    private int _seenSlots, _seenArrivals;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Next(long done) =>
        done >= End ? done : Math.Min(Math.Min(NextExpected(out _), NextSpike), End);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Run(long from, long until, FiredSpikes fired)
    {
        long arrivals = 0;
        for (long now = from, stop; now < until; now = stop)
        {
            if (now >= End)
            {
                _expected.Clear();
                _seenSlots = _seenArrivals = 0;
                arrivals += Begin(now) + Receive(now + 1);
                TakeTurn(now);
            }

            // Spikes are received one instant at a time, so that the order of the sums depends on no window.
            stop = Math.Min(until, End);
            for (long instant; (instant = NextSpike) < stop;)
            {
                GiveOut(instant, fired);
                arrivals += Receive(instant + 1);
                TakeTurn(instant);
            }

            GiveOut(stop, fired);
            Sample(now, stop);
            if (stop == End)
            {
                MoveAll();
            }
        }

        return arrivals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long NextExpected(out int slot)
    {
        for (; _expected.TryPeek(out (int Slot, long Turn) spike, out long time); _expected.Dequeue())
        {
            if (spike.Turn == _latestTurns[spike.Slot])
            {
                slot = spike.Slot;
                return time;
            }
        }

        slot = -1;
        return Duration.NeverPicoseconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GiveOut(long until, FiredSpikes fired)
    {
        for (long time; (time = NextExpected(out int slot)) < until; _expected.Dequeue())
        {
            fired.Add(time, slot);
        }
    }

    /// <summary>Takes the slots that are newly watched, or that have new arrivals, through the slice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeTurn(long now)
    {
        FindChanged();
        if (_changedCount == 0)
        {
            return;
        }

        ReadOnlySpan<int> slots = _changedSlots.AsSpan(0, _changedCount);
        _turn++;
        _replayed.Clear();
        _replayed.IsOrdered = false;
        foreach (int slot in slots)
        {
            _latestTurns[slot] = _turn;
            States.Write(slot, Start);
            _replayed.Add(End - 1, slot, weight: 0, Receptors.None);
        }

        _changed.Find(Watchlist.Pending, 0, _replayed);
        _changed.Clear(slots);
        Lists.Build(_replayed, Start, End);
        _found.Clear();
        Stepper.Run(Lists, End, _found);
        foreach (Spike spike in _found.Spikes)
        {
            // No new arrival is earlier than now, so the earlier spikes are those that have gone out.
            if (spike.Time >= now)
            {
                _expected.Enqueue((spike.Neuron, _turn), spike.Time);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindChanged()
    {
        // Here the pending arrivals are all those of the slice, and none is ever taken out.
        Arrivals all = Watchlist.Pending, due = Watchlist.Due;
        for (int index = 0; index < due.Count; index++)
        {
            all.Add(due, index);
        }

        due.Clear();
        _changedCount = 0;
        for (; _seenArrivals < all.Count; _seenArrivals++)
        {
            Note(all.Targets[_seenArrivals]);
        }

        for (ReadOnlySpan<int> watched = Watchlist.Slots; _seenSlots < watched.Length; _seenSlots++)
        {
            Note(watched[_seenSlots]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Note(int slot)
    {
        if (_changed.CountOf(slot) == 0)
        {
            _changed.Add(slot);
            _changedSlots[_changedCount++] = slot;
        }
    }
}
