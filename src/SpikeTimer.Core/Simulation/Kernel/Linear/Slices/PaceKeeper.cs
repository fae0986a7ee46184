using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>
/// Counts a population's arrivals and spikes in each epoch, and chooses the pace and length of the next. What it
/// chooses depends on neither windows nor threads.
/// </summary>
internal sealed class PaceKeeper(SlicePlan plan)
{
    // The end of an epoch cuts a window in two. After so many in which slices were far from paying, they get longer.
    private const int Settling = 4;
    private const int LongEpoch = 5;

    // A change of pace costs about as much as so many long slices, so a lull has to last that long to end them.
    private const int Patience = 16;

    private long _arrivals, _spikes;

    // How many epochs in a row have counted towards either.
    private int _streak;

    public Pace Present { get; private set; }

    /// <summary>No slower pace is chosen.</summary>
    public Pace Slowest { get; private set; }

    public long EpochEnd { get; private set; }

    /// <summary>The pace after this epoch, if nothing more happens in it.</summary>
    public Pace Next
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Wanted is var wanted && wanted < Present && Present == Pace.LongSlices && _streak < Patience
            ? Present
            : wanted;
    }

    private int Length => Present == Pace.Events && _streak == Settling ? LongEpoch : 1;

    private Pace Wanted
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => _arrivals < plan.Slots / 8
            ? Slowest
            : (Pace)Math.Max((int)Slowest, (int)plan.Choose(Present, _arrivals / Length, _spikes / Length));
    }

    public void Start(Pace slowest)
    {
        Present = Slowest = slowest;
        EpochEnd = slowest == Pace.Events ? 0 : SlicePlan.Epoch;
        _arrivals = _spikes = _streak = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(long arrivals, long spikes)
    {
        _arrivals += arrivals;
        _spikes += spikes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndEpoch()
    {
        Pace next = Next;
        bool goesOn = next == Present
            && (next == Pace.Events ? plan.IsFarFromPaying(_arrivals / Length, _spikes / Length) : Wanted < next);
        _streak = goesOn ? Math.Min(_streak + 1, next == Pace.Events ? Settling : Patience) : 0;
        Present = next;
        EpochEnd += Length * SlicePlan.Epoch;
        _arrivals = _spikes = 0;
    }

    /// <summary>Goes on to the epoch that holds a time. Until then nothing happens, event by event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SkipTo(long time)
    {
        EndEpoch();
        if (time >= EpochEnd)
        {
            _streak = 0;
            EpochEnd = (time / SlicePlan.Epoch + 1) * SlicePlan.Epoch;
        }
    }

    public void Exchange(Checkpoint checkpoint)
    {
        Present = checkpoint.Exchange(Present);
        EpochEnd = checkpoint.Exchange(EpochEnd);
        _arrivals = checkpoint.Exchange(_arrivals);
        _spikes = checkpoint.Exchange(_spikes);
        _streak = checkpoint.Exchange(_streak);
    }
}
