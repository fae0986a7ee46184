using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>Gathers the spikes of one window in any order, and sorts them by time and neuron.</summary>
internal sealed unsafe class FiredSpikes
{
    // So few are sorted sooner by insertion.
    private const int Few = 6;

    private readonly KeySorter _sorter = new();
    private Spike[] _spikes = new Spike[64];

    public int Count { get; private set; }

    public Span<Spike> Spikes => _spikes.AsSpan(0, Count);

    public ReadOnlyMemory<Spike> Memory => _spikes.AsMemory(0, Count);

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long time, int neuron)
    {
        if (Count == _spikes.Length)
        {
            Array.Resize(ref _spikes, 2 * Count);
        }

        _spikes[Count++] = new Spike(time, 0, neuron);
    }

    /// <summary>Adds a spike for the time and target of each arrival.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Arrivals drawn)
    {
        if (Count + drawn.Count > _spikes.Length)
        {
            Array.Resize(ref _spikes, 2 * (Count + drawn.Count));
        }

        Span<Spike> added = _spikes.AsSpan(Count, drawn.Count);
        long* times = drawn.Times;
        int* neurons = drawn.Targets;
        for (int index = 0; index < added.Length; index++)
        {
            added[index] = new Spike(times[index], 0, neurons[index]);
        }

        Count += added.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeFrom(FiredSpikes other)
    {
        foreach (Spike spike in other.Spikes)
        {
            Add(spike.Time, spike.Neuron);
        }

        other.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(int neurons)
    {
        long first = long.MaxValue;
        long last = 0;
        foreach (Spike spike in Spikes)
        {
            first = Branchless.Min(first, spike.Time);
            last += spike.Time - Branchless.Min(last, spike.Time);
        }

        Sort(neurons, first, last);
    }

    /// <summary>Sorts spikes that lie between two times, with each packed into one number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(int neurons, long first, long last)
    {
        Span<Spike> spikes = Spikes;
        if (spikes.Length <= Few)
        {
            SortFew(spikes);
            return;
        }

        int neuronBits = BitOperations.Log2((uint)neurons) + 1;
        if (64 - BitOperations.LeadingZeroCount((ulong)(last - first)) + neuronBits > 63)
        {
            spikes.Sort();
            return;
        }

        Span<long> keys = _sorter.RoomFor(spikes.Length);
        for (int index = 0; index < spikes.Length; index++)
        {
            keys[index] = (spikes[index].Time - first) << neuronBits | (uint)spikes[index].Neuron;
        }

        long neuronMask = (1L << neuronBits) - 1;
        _sorter.Sort(spikes.Length, highest: (last - first) << neuronBits | neuronMask);
        for (int index = 0; index < spikes.Length; index++)
        {
            spikes[index] = new Spike(first + (keys[index] >> neuronBits), 0, (int)(keys[index] & neuronMask));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SortFew(Span<Spike> spikes)
    {
        for (int index = 1; index < spikes.Length; index++)
        {
            Spike spike = spikes[index];
            int position = index;
            for (; position > 0 && Follows(spikes[position - 1], spike); position--)
            {
                spikes[position] = spikes[position - 1];
            }

            spikes[position] = spike;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Follows(in Spike one, in Spike other) =>
        one.Time > other.Time || (one.Time == other.Time && one.Neuron > other.Neuron);
}
