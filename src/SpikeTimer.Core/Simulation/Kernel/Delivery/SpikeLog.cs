using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <param name="Time">Picoseconds since the start of the trial.</param>
/// <param name="Neuron">From 0 within the population.</param>
/// <param name="Ordinal">How often the neuron had fired before in this trial. It addresses the release draws.</param>
internal readonly record struct LoggedSpike(long Time, int Neuron, int Ordinal);

/// <summary>
/// The recent spikes of one population, in order. It is the event queue: a spike is stored once, and each projection
/// reads it when its delay has passed. Readers count spikes from the start of the trial.
/// </summary>
internal sealed class SpikeLog(Func<long> oldestNeeded)
{
    // A search passes over so many spikes at a time.
    private const int Leap = 32;

    private LoggedSpike[] _spikes = new LoggedSpike[64];
    private int _count;

    /// <summary>The number of the oldest spike still held.</summary>
    public long First { get; private set; }

    /// <summary>The number that the next spike will have.</summary>
    public long End => First + _count;

    public void Clear() => (First, _count) = (0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<LoggedSpike> From(long number)
    {
        int start = (int)Math.Max(0, number - First);
        return _spikes.AsSpan(start, _count - start);
    }

    /// <summary>The spikes from a number on that come before a time. Moves the number past them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<LoggedSpike> Take(ref long number, long before)
    {
        ReadOnlySpan<LoggedSpike> unread = From(number);
        int count = unread is [.., var last] && last.Time < before ? unread.Length : 0;
        while (count + Leap < unread.Length && unread[count + Leap].Time < before)
        {
            count += Leap;
        }

        while (count < unread.Length && unread[count].Time < before)
        {
            count++;
        }

        number = End - unread.Length + count;
        return unread[..count];
    }

    /// <summary>The time of a spike, or never if it is yet to come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TimeOf(long number) => From(number) is [var next, ..] ? next.Time : Duration.NeverPicoseconds;

    /// <summary>Room for spikes that are no earlier than any before them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<LoggedSpike> Append(int count)
    {
        if (_count + count > _spikes.Length)
        {
            DropUnneeded();
            if (2L * (_count + count) > _spikes.Length)
            {
                Array.Resize(ref _spikes, (int)Math.Min(Array.MaxLength, 3L * (_count + count)));
            }
        }

        _count += count;
        return _spikes.AsSpan(_count - count, count);
    }

    public void Exchange(Checkpoint checkpoint)
    {
        (First, _count) = (checkpoint.Exchange(First), checkpoint.Exchange(_count));
        Array.Resize(ref _spikes, Math.Max(_spikes.Length, _count));
        checkpoint.Exchange(_spikes.AsSpan(0, _count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DropUnneeded()
    {
        long kept = First;
        int dropped = Take(ref kept, oldestNeeded()).Length;
        _spikes.AsSpan(dropped, _count - dropped).CopyTo(_spikes);
        (First, _count) = (kept, _count - dropped);
    }
}
