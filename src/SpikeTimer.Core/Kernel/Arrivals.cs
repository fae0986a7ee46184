using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>Weights that reach units within one window of time, as three columns.</summary>
internal sealed unsafe class Arrivals
{
    // Vectors may be loaded and stored a little past the last arrival.
    private const int Slack = 64;
    private const int Most = 200_000_000;

    private AlignedArray<long> _times = new(64);
    private AlignedArray<int> _targets = new(64);
    private AlignedArray<double> _weights = new(64);
    private int _room;

    public Arrivals() => Grow(0);

    public long* Times { get; private set; }

    public int* Targets { get; private set; }

    public double* Weights { get; private set; }

    public int Count { get; set; }

    /// <summary>Whether the times are known to ascend.</summary>
    public bool IsOrdered { get; set; } = true;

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
    public void Add(long time, int target, double weight)
    {
        int index = Count++;
        Reserve(index + 1);
        Times[index] = time;
        Targets[index] = target;
        Weights[index] = weight;
    }

    private void Grow(int count)
    {
        if (count > Most)
        {
            throw new LimitException(new Problem(
                new Place("projections"),
                "More than 200 million spikes reach one population at nearly the same instant.",
                "Spread the spikes out in time, or make the network smaller."));
        }

        _times = _times.WithRoomFor(count + Slack);
        _targets = _targets.WithRoomFor(count + Slack);
        _weights = _weights.WithRoomFor(count + Slack);
        Times = _times.Start;
        Targets = _targets.Start;
        Weights = _weights.Start;
        _room = _times.Length - Slack;
    }
}
