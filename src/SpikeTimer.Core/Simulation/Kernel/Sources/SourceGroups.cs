using System.Runtime.CompilerServices;
using SpikeTimer.Description;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// A population whose spikes depend on no other. It logs them a batch at a time, as the network needs them.
/// </summary>
internal abstract class SourceGroup(WiredPopulation population) : Group(population)
{
    private ReadOnlyMemory<Spike> _unlogged;
    private bool _hasEnded;

    public override void Start(RandomKey trialKey, long trial)
    {
        base.Start(trialKey, trial);
        (_unlogged, _hasEnded) = (default, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Next() =>
        !_unlogged.IsEmpty ? _unlogged.Span[0].Time : _hasEnded ? Duration.NeverPicoseconds : NextUnfetched();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Advance(long until)
    {
        long logged = 0;
        while (Take(until, out ReadOnlySpan<Spike> spikes))
        {
            Emit(spikes);
            logged += spikes.Length;
        }

        long work = (long)(logged * (1 + FanOut));
        Stride = Math.Clamp(
            work < EventsInStride / 2 ? 2 * Stride : work > 2 * EventsInStride ? Stride / 2 : Stride,
            ShortestStride,
            LongestStride);
        Done = until;
        return logged;
    }

    public override void Exchange(Checkpoint checkpoint)
    {
        base.Exchange(checkpoint);
        if (checkpoint.IsLoading)
        {
            SkipTo(Done);
            while (Take(Done, out _))
            {
            }
        }
    }

    protected virtual long LongestStride => 64 * Duration.PicosecondsPerMillisecond;

    /// <summary>No spike that is yet to be fetched is earlier than this.</summary>
    protected virtual long NextUnfetched() => Done;

    /// <summary>The next batch, in order; may be empty. False when there are no more.</summary>
    protected abstract bool Fetch(out ReadOnlyMemory<Spike> spikes);

    /// <summary>May leave out batches that end before a time.</summary>
    protected virtual void SkipTo(long time)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Take(long until, out ReadOnlySpan<Spike> spikes)
    {
        while (_unlogged.IsEmpty && !_hasEnded && NextUnfetched() <= until)
        {
            _hasEnded = !Fetch(out _unlogged);
        }

        spikes = _unlogged.Span;
        int count = spikes is [.., var last] && last.Time < until ? spikes.Length : 0;
        while (count < spikes.Length && spikes[count].Time < until)
        {
            count++;
        }

        spikes = spikes[..count];
        _unlogged = _unlogged[count..];
        return count > 0;
    }
}

internal sealed class GivenSpikesGroup(WiredPopulation population) : SourceGroup(population), IDisposable
{
    private IEnumerator<ReadOnlyMemory<Spike>>? _blocks;

    public override void Start(RandomKey trialKey, long trial)
    {
        base.Start(trialKey, trial);
        _blocks?.Dispose();
        SpikeTrains trains = ((GivenSpikesPopulation)Population.Description).Trains;
        _blocks = trains.Read(trial, Population.KeyIn(trialKey)).GetEnumerator();
    }

    public void Dispose() => _blocks?.Dispose();

    protected override bool Fetch(out ReadOnlyMemory<Spike> spikes)
    {
        bool hasMore = _blocks!.MoveNext();
        spikes = hasMore ? _blocks.Current : default;
        return hasMore;
    }
}

internal sealed class PoissonGroup(WiredPopulation population) : SourceGroup(population)
{
    private const int BlocksAtOnce = 16;

    private readonly Arrivals _drawn = new();
    private readonly FiredSpikes _batch = new();
    private RandomKey _key;
    private long _cell;

    public PoissonTrains Trains { get; } = new(population);

    protected override long LongestStride => (long)Math.Clamp(
        EventsInStride / (Trains.PeakSpikesPerPicosecond * (1 + FanOut)), ShortestStride, base.LongestStride);

    public override void Start(RandomKey trialKey, long trial)
    {
        base.Start(trialKey, trial);
        (_key, _cell) = (Population.KeyIn(trialKey), Trains.Start / Trains.CellLength);
        Stride = LongestStride;
    }

    protected override long NextUnfetched() => _cell * Trains.CellLength;

    protected override void SkipTo(long time) => _cell = Math.Max(_cell, time / Trains.CellLength);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Fetch(out ReadOnlyMemory<Spike> spikes)
    {
        long from = _cell++ * Trains.CellLength;
        _batch.Clear();
        for (int block = 0; block < Trains.Blocks; block += BlocksAtOnce)
        {
            _drawn.Clear();
            Trains.Draw(_key, block..Math.Min(Trains.Blocks, block + BlocksAtOnce), from, from + Trains.CellLength,
                delay: 0, _drawn);
            _batch.Add(_drawn);
        }

        _batch.Sort(Population.Description.Size, from, from + Trains.CellLength - 1);
        spikes = _batch.Memory;
        return from < Trains.Stop;
    }
}
