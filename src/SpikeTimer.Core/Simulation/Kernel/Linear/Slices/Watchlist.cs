using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Neurons;

namespace SpikeTimer.Kernel;

/// <summary>
/// The neurons that may fire in a slice that is taken in steps. Each starts the slice with some room below threshold,
/// and each arrival uses up the most that it could add. A neuron that is out of room is watched until the slice ends.
/// </summary>
internal sealed unsafe class Watchlist
{
    private const int MostSlack = SliceMover.RoomScale / 64;
    private const int ChargedAtOnce = 256;

    private readonly SlicedStates _states;
    private readonly AlignedArray<int> _rooms, _slots, _positions;
    private readonly AlignedArray<int> _charges = new(ChargedAtOnce);

    // Each watched slot's wake, counted from the start of the slice. In the order of the list, vectors can look through
    // them. Past its end they are never due.
    private readonly AlignedArray<int> _wakes;
    private readonly long* _ownWakes;
    private readonly AlignedArray<ulong> _isWatched;
    private readonly double _chargeOfWeight, _chargeOfRise;
    private readonly int _slack;
    private int _count, _admitted;
    private long _start;

    /// <param name="states">The neurons.</param>
    /// <param name="usualWeight">Those that one such arrival could use up are watched from the start, which is
    /// cheaper.</param>
    public Watchlist(SlicedStates states, double usualWeight)
    {
        var lif = (LifDynamics)states.Slots.Dynamics;
        int count = states.Slots.Count;
        _states = states;
        _ownWakes = states.Slots.Wakes.Times;
        _rooms = new AlignedArray<int>(count);
        _slots = new AlignedArray<int>(count);
        _positions = new AlignedArray<int>(count);
        _wakes = new AlignedArray<int>(count + 64);
        _wakes.Span.Fill(int.MaxValue);
        _isWatched = new AlignedArray<ulong>((count + 63) / 64);
        Newcomers = new TargetFilter(count);
        _chargeOfWeight = SliceMover.RoomScale * SliceEffects.Covered(lif, states.Slice)
            .Max(own => own.Gain * SliceEffects.Reach(lif.Shape, own, states.Slice));
        _chargeOfRise = SliceMover.RoomScale * lif.Constants.Max(own => own.Gain);
        _slack = Math.Min(MostSlack, ChargeOf(usualWeight));
    }

    public int* Rooms => _rooms.Start;

    public ReadOnlySpan<int> Slots => new(_slots.Start, _admitted);

    /// <summary>The arrivals at watched slots that are known to fall in the present step.</summary>
    public Arrivals Due { get; } = new();

    /// <summary>The others that they have not been through yet.</summary>
    public Arrivals Pending { get; } = new();

    /// <summary>Those that have just run out of room. Their arrivals so far have to be found.</summary>
    public TargetFilter Newcomers { get; }

    public bool HasNewcomers => _count > _admitted;

    /// <summary>Starts a slice, with the neurons that may fire in it without any input.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(long start)
    {
        _states.Mover.FindRoom(_states.Slots.Count, _slack, Rooms, (byte*)_isWatched.Start);
        Pending.Clear();
        Due.Clear();
        for (int first = 0; first < _count; first += Lanes.Count)
        {
            Vector256.Create(int.MaxValue).Store(_wakes.Start + first);
        }

        _start = start;
        int* slots = _slots.Start, next = slots;
        for (int word = 0, words = _isWatched.Length; word < words; word++)
        {
            // A word seldom has more than three, so three are written whether they are there or not.
            ulong bits = _isWatched.Start[word];
            int* end = next + BitOperations.PopCount(bits);
            do
            {
                next[0] = 64 * word + BitOperations.TrailingZeroCount(bits);
                bits &= bits - 1;
                next[1] = 64 * word + BitOperations.TrailingZeroCount(bits);
                bits &= bits - 1;
                next[2] = 64 * word + BitOperations.TrailingZeroCount(bits);
                bits &= bits - 1;
                next += 3;
            }
            while (bits != 0);

            next = end;
        }

        _count = (int)(next - slots);
        for (int* slot = slots; slot < next; slot++)
        {
            Prefetch(*slot);
        }

        for (int position = 0; position < _count; position++)
        {
            Watch(position);
        }

        _admitted = _count;
    }

    /// <summary>The room that an arrival uses up, given the bound that ends the row of its effects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ChargeOfBound(double bound) => RoundUp(bound * _chargeOfRise);

    /// <summary>Uses up room for the arrivals from an index on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charge(Arrivals arrivals, int first)
    {
        int* rooms = Rooms, targets = arrivals.Targets;
        double* weights = arrivals.Weights;
        int* charges = _charges.Start;
        for (nint count = arrivals.Count, done = first; done < count; done += ChargedAtOnce)
        {
            nint length = Math.Min(ChargedAtOnce, count - done);
            for (nint index = 0; index < length; index += Lanes.Count)
            {
                ChargesOf(Vector512.Load(weights + done + index)).Store(charges + index);
            }

            for (nint index = 0; (index = UseRoom(rooms, targets + done, charges, index, length)) < length; index++)
            {
                Hit(targets[done + index], arrivals, done + index, Pending);
            }
        }
    }

    /// <summary>Takes note that an arrival has found a slot out of room, or left it so.</summary>
    /// <remarks>If the slot is watched already, the arrival is added to the given list.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hit(int slot, Arrivals arrivals, nint index, Arrivals into)
    {
        Rooms[slot] = -1;
        Prefetch(slot);
        if ((_isWatched.Start[slot >> 6] >> slot & 1) != 0)
        {
            into.Add(arrivals.Times[index], slot, arrivals.Weights[index], arrivals.Receptors[index]);
        }
        else if (Newcomers.CountOf(slot) == 0)
        {
            Newcomers.Add(slot);
            _slots.Start[_count++] = slot;
        }
    }

    /// <summary>Watches the newcomers from now on. They go through the slice from its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Admit()
    {
        Newcomers.Clear(new ReadOnlySpan<int>(_slots.Start + _admitted, _count - _admitted));
        for (; _admitted < _count; _admitted++)
        {
            int slot = _slots.Start[_admitted];
            _isWatched.Start[slot >> 6] |= 1UL << slot;
            Watch(_admitted);
        }
    }

    /// <summary>Adds the watched slots that wake before a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWaking(long until, ArrivalLists lists)
    {
        Vector512<int> limit = Vector512.Create((int)(until - _start));
        for (int first = 0; first < _count; first += 64)
        {
            int* wakes = _wakes.Start + first, slots = _slots.Start + first;
            ulong due = DueAmong(wakes, limit) | DueAmong(wakes + 16, limit) << 16
                | DueAmong(wakes + 32, limit) << 32 | DueAmong(wakes + 48, limit) << 48;
            lists.AddWaking(slots, due);
        }
    }

    /// <summary>Any time after the slice stands for all later ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EarliestWake()
    {
        Vector256<int> earliest = Vector256.Create(int.MaxValue);
        for (int first = 0; first < _count; first += Lanes.Count)
        {
            earliest = Vector256.Min(earliest, Vector256.Load(_wakes.Start + first));
        }

        return _start + Lanes.Least(Lanes.Widen(earliest));
    }

    /// <summary>Takes in the new wakes of the slots that have been stepped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Notice(ArrivalLists lists)
    {
        long* wakes = _ownWakes;
        int* copies = _wakes.Start, positions = _positions.Start;
        foreach (int slot in new ReadOnlySpan<int>(lists.Slots, lists.SlotCount))
        {
            copies[positions[slot]] = SinceStart(wakes[slot]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong DueAmong(int* wakes, Vector512<int> limit) =>
        Vector512.LessThan(Vector512.Load(wakes), limit).ExtractMostSignificantBits();

    /// <summary>Goes on from an index until an arrival's target is out of room, and returns where it stopped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static nint UseRoom(int* rooms, int* targets, int* charges, nint index, nint length)
    {
        while (index < length && (rooms[(uint)targets[index]] -= charges[index]) >= 0)
        {
            index++;
        }

        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RoundUp(double charge) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(charge, 0), SliceMover.MostRoom)) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prefetch(int slot)
    {
        LifState* record = _states.RecordOf(slot);
        Lanes.Prefetch(record);
        Lanes.Prefetch(record + 1);
        Lanes.Prefetch(_ownWakes + slot);
        Lanes.Prefetch(_positions.Start + slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Watch(int position)
    {
        int slot = _slots.Start[position];
        Rooms[slot] = -1;
        _positions.Start[slot] = position;
        _wakes.Start[position] = SinceStart(_states.Write(slot, _start));
    }

    // No slice is as long as the greatest int.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SinceStart(long time) => (int)Branchless.Min(time - _start, int.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ChargeOf(double weight) => RoundUp(weight * _chargeOfWeight);

    /// <summary>The vector twin of <see cref="ChargeOf"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<int> ChargesOf(Vector512<double> weights) => Vector256<int>.One + Lanes.ToInt(Vector512.MinNative(
        Vector512.MaxNative(weights * _chargeOfWeight, Vector512<double>.Zero),
        Vector512.Create((double)SliceMover.MostRoom)));
}
