using System.Globalization;
using System.Runtime.CompilerServices;

namespace SpikeTimer;

/// <summary>
/// A length of time, or a time since the start of a trial, in whole picoseconds. Sums are exact, so 0.1 ms + 0.2 ms
/// equals 0.3 ms. Immutable and safe to share between threads.
/// </summary>
public readonly record struct Duration : IComparable<Duration>
{
    internal const long PicosecondsPerMillisecond = 1_000_000_000;

    // A quarter of the range of a long, so that a time plus a delay plus a refractory period cannot overflow.
    internal const long NeverPicoseconds = long.MaxValue / 4;

    private Duration(long picoseconds) => Picoseconds = picoseconds;

    /// <summary>No time at all; the start of a trial.</summary>
    public static Duration Zero => default;

    /// <summary>Later than anything in a trial: about 26 days.</summary>
    public static Duration Never => new(NeverPicoseconds);

    /// <summary>The exact length.</summary>
    public long Picoseconds { get; }

    /// <summary>The length in milliseconds, rounded to a double.</summary>
    public double Milliseconds => Picoseconds / 1e9;

    /// <summary>The length in seconds, rounded to a double.</summary>
    public double Seconds => Picoseconds / 1e12;

    /// <summary>Exactly this many picoseconds.</summary>
    public static Duration FromPicoseconds(long picoseconds) => new(picoseconds);

    /// <summary>The nearest picosecond. Lengths beyond <see cref="Never"/> become <see cref="Never"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not a number.</exception>
    public static Duration FromMilliseconds(double milliseconds) => FromScaled(milliseconds, PicosecondsPerMillisecond);

    /// <inheritdoc cref="FromMilliseconds"/>
    public static Duration FromSeconds(double seconds) => FromScaled(seconds, 1000 * PicosecondsPerMillisecond);

    /// <summary>The exact sum.</summary>
    public static Duration operator +(Duration left, Duration right) => new(left.Picoseconds + right.Picoseconds);

    /// <summary>The exact difference.</summary>
    public static Duration operator -(Duration left, Duration right) => new(left.Picoseconds - right.Picoseconds);

    /// <summary>Whether the left is shorter.</summary>
    public static bool operator <(Duration left, Duration right) => left.Picoseconds < right.Picoseconds;

    /// <summary>Whether the left is longer.</summary>
    public static bool operator >(Duration left, Duration right) => left.Picoseconds > right.Picoseconds;

    /// <summary>Whether the left is no longer.</summary>
    public static bool operator <=(Duration left, Duration right) => left.Picoseconds <= right.Picoseconds;

    /// <summary>Whether the left is no shorter.</summary>
    public static bool operator >=(Duration left, Duration right) => left.Picoseconds >= right.Picoseconds;

    /// <inheritdoc/>
    public int CompareTo(Duration other) => Picoseconds.CompareTo(other.Picoseconds);

    /// <summary>The exact length in milliseconds, such as <c>0.3 ms</c>, whatever the locale.</summary>
    public override string ToString() =>
        (Picoseconds / (decimal)PicosecondsPerMillisecond).ToString("0.######### ms", CultureInfo.InvariantCulture);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Duration FromScaled(double value, long picosecondsPerUnit)
    {
        double picoseconds = value * picosecondsPerUnit;
        return Math.Abs(picoseconds) < 1L << 50
            ? new(double.ConvertToIntegerNative<long>(Math.Round(picoseconds)))
            : FromLong(value, picosecondsPerUnit);
    }

    private static Duration FromLong(double value, long picosecondsPerUnit)
    {
        if (double.IsNaN(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), "A duration must be a number.");
        }

        if (Math.Abs(value * picosecondsPerUnit) >= NeverPicoseconds)
        {
            return new(Math.Sign(value) * NeverPicoseconds);
        }

        // Hours into a run a double is coarser than a picosecond. Its shortest decimal form is what was typed.
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        decimal typed = decimal.Parse(digits[..length], NumberStyles.Float, CultureInfo.InvariantCulture);
        return new((long)Math.Round(typed * picosecondsPerUnit));
    }
}
