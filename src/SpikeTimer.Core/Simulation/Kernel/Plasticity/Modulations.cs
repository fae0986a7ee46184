using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpikeTimer.Kernel;

/// <summary>
/// When the modulator's spikes arrive, for each copy of a part. Each list begins with a spike that all synapses have
/// heard, or with -1.
/// </summary>
/// <param name="copies">How many copies have modulators of their own.</param>
/// <param name="targetsInCopy">How many targets hear each.</param>
internal sealed class Modulations(int copies, int targetsInCopy)
{
    private readonly List<long>[] _times = [.. Enumerable.Range(0, copies).Select(_ => new List<long>(4))];

    // For each copy, how many spikes its modulator had fired before the first of its list.
    private readonly long[] _dropped = new long[copies];

    /// <summary>How far the log of the modulator's whole population has been read.</summary>
    public long SpikesRead { get; set; }

    /// <summary>How many spikes some synapse may not have heard.</summary>
    public int Count { get; private set; }

    /// <summary>A spike that every synapse has heard, so that none dates from before it. Negative for none.</summary>
    public long HeardByAll { get; private set; }

    /// <summary>The last spike of any copy after <see cref="HeardByAll"/>. Negative for none.</summary>
    public long Last { get; private set; }

    /// <summary>The first of a list that may be unheard and is not before a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstFrom(ReadOnlySpan<long> times, long time)
    {
        int low = 1;
        for (int high = times.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            if (times[middle] < time)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>The list that a target's synapses hear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<long> Of(int target) => CollectionsMarshal.AsSpan(_times[CopyOf(target)]);

    /// <summary>How often the modulator had fired before a spike in a target's list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long OccasionOf(int target, int index) => _dropped[CopyOf(target)] + index;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start()
    {
        foreach (List<long> times in _times)
        {
            times.Clear();
            times.Add(-1);
        }

        Array.Fill(_dropped, -1);
        SpikesRead = 0;
        Summarise();
    }

    /// <summary>Takes note of a spike that is no earlier than any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int copy, long time)
    {
        _times[copy].Add(time);
        Last = time;
        Count++;
    }

    /// <summary>Drops the spikes before a time. Every synapse must have heard them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forget(long before)
    {
        for (int copy = 0; copy < _times.Length; copy++)
        {
            int heard = FirstFrom(CollectionsMarshal.AsSpan(_times[copy]), before) - 1;
            _times[copy].RemoveRange(0, heard);
            _dropped[copy] += heard;
        }

        Summarise();
    }

    public void Exchange(Checkpoint checkpoint)
    {
        Array.ForEach(_times, checkpoint.Exchange);
        checkpoint.Exchange(_dropped.AsSpan());
        SpikesRead = checkpoint.Exchange(SpikesRead);
        Summarise();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CopyOf(int target) => _times.Length == 1 ? 0 : target / targetsInCopy;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Summarise()
    {
        HeardByAll = _times.Length == 1 ? _times[0][0] : -1;
        Last = -1;
        Count = 0;
        foreach (List<long> times in _times)
        {
            Last = Math.Max(Last, times[^1] > HeardByAll ? times[^1] : -1);
            Count += times.Count - 1;
        }
    }
}
