using System.Runtime.CompilerServices;

namespace SpikeTimer;

/// <summary>
/// Equal bins from time 0. The width need not be whole picoseconds, as a frame of 1 / 60 Hz is not, so each edge is
/// worked out from its own number and rounding never adds up. Times are in picoseconds.
/// </summary>
internal readonly record struct BinWidth
{
    // A few roundings of a double.
    private const double RelativeError = 1e-15;

    private readonly long _rounded;

    public BinWidth(double milliseconds)
    {
        double exact = milliseconds * Duration.PicosecondsPerMillisecond;
        _rounded = Duration.FromMilliseconds(milliseconds).Picoseconds;
        IsWhole = Math.Abs(exact - _rounded) <= RelativeError * exact;
        Picoseconds = IsWhole ? _rounded : exact;
    }

    private BinWidth(Duration whole)
    {
        _rounded = whole.Picoseconds;
        IsWhole = true;
        Picoseconds = _rounded;
    }

    public double Picoseconds { get; }

    public bool IsWhole { get; }

    /// <summary>When the first bin opens. Hours into a trial, typed times are rounded more coarsely.</summary>
    public long Opening { get; init; }

    /// <summary>The least that two times differ by, once rounded, if they are a width apart.</summary>
    public long Shortest => IsWhole ? _rounded : Math.Max(1, (long)Picoseconds);

    /// <summary>
    /// The bin that holds a time, which is also how many bins are complete by then. A time that was rounded to just
    /// before an edge is on that edge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long IndexOf(long time) =>
        IsWhole ? time / _rounded : (long)((time + 1 + RelativeError * (Opening + time)) / Picoseconds);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long StartOf(long index) => IsWhole ? index * _rounded : (long)Math.Round(index * Picoseconds);

    /// <summary>How many bins start before a time, which is also the first that does not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CountBefore(long time) => IndexOf(time) is var index && StartOf(index) < time ? index + 1 : index;

    public static implicit operator BinWidth(Duration whole) => new(whole);

    public override string ToString() => Duration.FromPicoseconds(_rounded).ToString();
}
