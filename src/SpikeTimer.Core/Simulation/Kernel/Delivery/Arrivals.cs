using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpikeTimer.Kernel;

/// <summary>Weights that reach receptors of slots within one window of time, as four columns.</summary>
internal sealed unsafe class Arrivals
{
    // Vectors may be loaded and stored a little past the last arrival.
    private const int Slack = 64;
    private const int Most = 200_000_000;

    private AlignedArray<long> _times = new(64);
    private AlignedArray<int> _targets = new(64), _receptors = new(64);
    private AlignedArray<double> _weights = new(64);
    private int _room;

    public Arrivals() => Grow(0);

    public long* Times { get; private set; }

    public int* Targets { get; private set; }

    public double* Weights { get; private set; }

    public int* Receptors { get; private set; }

    /// <summary>
    /// What an index into the weights and receptors is masked with: zero where they are <see cref="Alike"/>.
    /// </summary>
    public nint OwnMask { get; private init; } = -1;

    public int Count { get; set; }

    /// <summary>Whether the times are known to ascend.</summary>
    public bool IsOrdered { get; set; } = true;

    public long LastTime => Times[Count - 1];

    /// <summary>A list for times and targets alone. Its first vector of weights and receptors stands for all.</summary>
    public static Arrivals Alike(double weight, int receptor)
    {
        var alike = new Arrivals { OwnMask = 0, Count = Lanes.Count };
        alike.Fill(0, weight, receptor);
        alike.Clear();
        return alike;
    }

    public void Clear() => (Count, IsOrdered) = (0, true);

    /// <summary>Makes room for this many in all. The columns may move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int count)
    {
        if (count > _room)
        {
            Grow(count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long time, int target, double weight, int receptor)
    {
        int index = Count++;
        Reserve(index + 1);
        Times[index] = time;
        Targets[index] = target;
        Weights[index] = weight;
        Receptors[index] = receptor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Arrivals from, nint index) =>
        Add(from.Times[index], from.Targets[index], from.Weights[index & from.OwnMask],
            from.Receptors[index & from.OwnMask]);

    /// <summary>Gives the arrivals from an index on one weight and receptor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(nint first, double weight, int receptor)
    {
        double* weights = Weights;
        int* receptors = Receptors;
        for (nint index = first, count = Count; index < count; index += 2 * Lanes.Count)
        {
            Vector512.Create(weight).Store(weights + index);
            Vector512.Create(weight).Store(weights + index + Lanes.Count);
            Vector512.Create(receptor).Store(receptors + index);
        }
    }

    /// <summary>Writes a vector of arrivals after the last, without counting them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pad(long time, int target)
    {
        Vector512.Create(time).Store(Times + Count);
        Vector256.Create(target).Store(Targets + Count);
        if (OwnMask != 0)
        {
            Vector512<double>.Zero.Store(Weights + Count);
            Vector256<int>.Zero.Store(Receptors + Count);
        }
    }

    /// <summary>
    /// Moves the arrivals before a time to another list. Returns the earliest time of those that stay.
    /// </summary>
    /// <remarks>
    /// Where they are alike, weights and receptors are left to be filled in. Those before the first index are passed
    /// over, and count for nothing.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long MoveDue(long until, Arrivals into, bool areAlike = false, nint first = 0)
    {
        into.Reserve(into.Count + Count - (int)first);
        Vector512<long> limit = Vector512.Create(until), never = Vector512.Create(Duration.NeverPicoseconds);
        Vector512<long> earliest = never;
        long* times = Times, weights = (long*)Weights, movedTimes = into.Times + into.Count;
        int* targets = Targets, receptors = Receptors, movedTargets = into.Targets + into.Count;
        nint moved = 0;

        // The lanes past the last arrival stay, uncounted.
        Vector512.Create(long.MaxValue).Store(times + Count);
        for (nint index = first, count = Count; index < count; index += Lanes.Count)
        {
            Vector512<long> time = Vector512.Load(times + index), isDue = Vector512.LessThan(time, limit);
            Vector256<int> target = Vector256.Load(targets + index);
            LaneChoice due = new(isDue), staying = new(~isDue);
            nint kept = index - moved;
            due.Store(time, movedTimes + moved);
            due.Store(target, movedTargets + moved);
            staying.Store(time, times + kept);
            staying.Store(target, targets + kept);
            if (!areAlike)
            {
                Vector512<long> weight = Vector512.Load(weights + index);
                Vector256<int> receptor = Vector256.Load(receptors + index);
                due.Store(weight, (long*)into.Weights + into.Count + moved);
                due.Store(receptor, into.Receptors + into.Count + moved);
                staying.Store(weight, weights + kept);
                staying.Store(receptor, receptors + kept);
            }

            moved += due.Count;
            earliest = Vector512.Min(earliest, Vector512.ConditionalSelect(isDue, never, time));
        }

        Count -= (int)moved;
        into.Count += (int)moved;
        return Lanes.Least(earliest);
    }

    public static void CheckCount(long count)
    {
        if (count > Most)
        {
            throw new LimitException(new Problem(
                new Place("projections"),
                "More than 200 million spikes reach one population at nearly the same instant.",
                "Spread the spikes out in time, or make the network smaller."));
        }
    }

    private void Grow(int count)
    {
        CheckCount(count);
        _times = _times.WithRoomFor(count + Slack);
        _targets = _targets.WithRoomFor(count + Slack);
        _weights = _weights.WithRoomFor(count + Slack);
        _receptors = _receptors.WithRoomFor(count + Slack);
        Receptors = _receptors.Start;
        Times = _times.Start;
        Targets = _targets.Start;
        Weights = _weights.Start;
        _room = _times.Length - Slack;
    }
}
