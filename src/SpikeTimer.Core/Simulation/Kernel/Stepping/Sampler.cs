using System.Runtime.CompilerServices;
using SpikeTimer.Description;
using SpikeTimer.Neurons;

namespace SpikeTimer.Kernel;

/// <summary>The samples of one probe in one trial, in coherent units.</summary>
internal sealed class Trace(Probe probe)
{
    private readonly List<double>[] _samples = [.. probe.Neurons.Select(_ => new List<double>())];

    public Probe Probe => probe;

    /// <summary>The samples of the probe's <paramref name="index"/>-th neuron, at 0, one interval, two intervals...</summary>
    public List<double> this[int index] => _samples[index];
}

/// <summary>One variable of one slot, sampled at equal intervals.</summary>
internal sealed record Series(int Slot, int Variable, BinWidth Interval, List<double> Samples)
{
    public long Next
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Interval.StartOf(Samples.Count);
    }
}

/// <summary>
/// Reads samples from the slots' own states, which it never changes. A group ends a window at each sample, and where a
/// window ends changes no spike.
/// </summary>
internal sealed class Sampler(SlotStates states, IEnumerable<Series> series)
{
    private readonly BinWidth[] _intervals = [.. series.Select(one => one.Interval).Distinct()];
    private long _takenUntil;

    /// <summary>In order of slot.</summary>
    public Series[] Series { get; } = [.. series.OrderBy(one => one.Slot)];

    /// <summary>The first time to sample that is not before a given one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long NextFrom(long time)
    {
        long next = Duration.NeverPicoseconds;
        foreach (BinWidth interval in _intervals)
        {
            next = Math.Min(next, interval.StartOf(interval.CountBefore(time)));
        }

        return next;
    }

    public void Start()
    {
        _takenUntil = 0;
        Array.ForEach(Series, one => one.Samples.Clear());
    }

    /// <summary>Takes the samples before a time. No slot may have an event left before it.</summary>
    public void TakeBefore(long until)
    {
        if (NextFrom(_takenUntil) >= until)
        {
            return;
        }

        _takenUntil = until;
        foreach (Series one in Series)
        {
            while (one.Next < until)
            {
                Take(one, states.State(one.Slot), states.Updated(one.Slot));
            }
        }
    }

    /// <summary>Takes the next sample of a series from a state that has been through every event up to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(Series one, ReadOnlySpan<double> state, long updated)
    {
        var context = new NeuronContext(states.Key, one.Slot, one.Next);
        one.Samples.Add(states.Dynamics.Sample(state, Duration.FromPicoseconds(one.Next - updated), one.Variable, context));
    }

    /// <summary>Leaves exactly the samples up to and including the end of the trial.</summary>
    public void Finish(long end)
    {
        TakeBefore(end + 1);
        foreach (Series one in Series)
        {
            int count = (int)one.Interval.CountBefore(end + 1);
            one.Samples.RemoveRange(count, one.Samples.Count - count);
        }
    }

    public void Exchange(Checkpoint checkpoint) => Array.ForEach(Series, one => checkpoint.Exchange(one.Samples));
}
