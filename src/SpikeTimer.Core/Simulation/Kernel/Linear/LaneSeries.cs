using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Kernel;

/// <summary>The Taylor series of eight voltages without input, and the search for where they reach threshold.</summary>
internal unsafe struct LaneSeries
{
    /// <summary>In ms: a time before which there is known to be no crossing.</summary>
    public Doubles Known;

    /// <summary>A bound on the slope of the currents.</summary>
    public Doubles Curvature;

    private const int Terms = 16;

    private Coefficients _terms;

    // The first term that is left out is at most the value of this parabola, times the power of time.
    private Doubles _rest, _restSlope, _restBend;
    private Doubles _guess;

    private static ReadOnlySpan<double> OverFactorial =>
    [
        1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
        1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800, 1.0 / 87178291200, 1.0 / 1307674368000,
        1.0 / 20922789888000,
    ];

    /// <summary>Writes the series of the voltage less threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(
        LaneSeries* series, Doubles voltage, Doubles drive, Doubles leak, Current first, Current second, bool hasSecond)
    {
        var terms = (Doubles*)&series->_terms;
        terms[0] = voltage - Doubles.One;
        leak = -leak;
        Doubles derivative = Vector512.FusedMultiplyAdd(leak, voltage, drive + first.Differentiate());
        derivative += second.Differentiate();
        for (int order = 1; order < Terms; order++)
        {
            terms[order] = derivative * OverFactorial[order];
            Doubles input = first.Differentiate();
            if (hasSecond)
            {
                input += second.Differentiate();
            }

            derivative = Vector512.FusedMultiplyAdd(leak, derivative, input);
        }

        series->_rest = Vector512.Abs(derivative);
        series->_restSlope = Vector512.Abs(first.Value) + Vector512.Abs(second.Value);
        series->_restBend = Vector512.Abs(first.Rise) + Vector512.Abs(second.Rise);
    }

    /// <summary>Halley's step from the known time, with the first terms alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Guess(LaneSeries* series, LaneSeries* end)
    {
        for (; series < end; series++)
        {
            var terms = (Doubles*)&series->_terms;
            Doubles time = series->Known, value = Evaluate(terms, Terms / 2, time, out Doubles slope);
            Doubles bend = Vector512.FusedMultiplyAdd(terms[5] * (10.0 / 6), time, terms[4]);
            bend = Vector512.FusedMultiplyAdd(bend, time + time, terms[3]);
            bend = Vector512.FusedMultiplyAdd(bend, time * 3, terms[2]);
            series->_guess = time + value * slope / Vector512.FusedMultiplyAdd(value, bend, -slope * slope);
        }
    }

    /// <summary>Newton's step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Improve(LaneSeries* series, LaneSeries* end)
    {
        for (; series < end; series++)
        {
            series->_guess -= Evaluate((Doubles*)&series->_terms, Terms, series->_guess, out Doubles slope) / slope;
        }
    }

    /// <summary>Puts wakes off to the picosecond of the crossing, given the times at which the series start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void PutOff(LaneSeries* series, LaneSeries* end, long* starts, long* wakes)
    {
        for (; series < end; series++, starts += Lanes.Count, wakes += Lanes.Count)
        {
            Doubles wait = SafeTime(series) * Duration.PicosecondsPerMillisecond + Vector512.Create(0.5);
            Vector512.Max(Vector512.Load(wakes), Vector512.Load(starts) + Lanes.ToLong(wait)).Store(wakes);
        }
    }

    /// <summary>
    /// One more step, less all that it may be wrong by, so that no crossing comes before the result. It is zero where
    /// that cannot be shown.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles SafeTime(LaneSeries* series)
    {
        Doubles time = series->_guess, curvature = series->Curvature;
        Doubles value = Evaluate((Doubles*)&series->_terms, Terms, time, out Doubles slope);
        Doubles overSlope = Doubles.One / slope, step = value * overSlope, length = Vector512.Abs(step);
        Doubles power = time * time;
        power *= power;
        power *= power;
        Doubles error = power * power * OverFactorial[Terms] * Vector512.FusedMultiplyAdd(
            Vector512.FusedMultiplyAdd(series->_restBend, time, series->_restSlope), time, series->_rest);
        Doubles span = Vector512.FusedMultiplyAdd(length, Vector512.Create(4.0), Vector512.Abs(time - series->Known));
        Doubles isShown = Vector512.GreaterThan(time, length * Terms) & Vector512.LessThan(time, series->Known * 8)
            & Vector512.GreaterThan(slope * time, Vector512.FusedMultiplyAdd(curvature * time, span, error * 256));
        Doubles doubt = Vector512.FusedMultiplyAdd(curvature * step, step, error * 3);
        return Vector512.MaxNative((time - Vector512.FusedMultiplyAdd(doubt, overSlope, step)) & isShown, Doubles.Zero);
    }

    /// <summary>Horner's rule for so many terms and their slope, with even and odd terms side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Evaluate(Doubles* terms, int count, Doubles time, out Doubles slope)
    {
        Doubles* pair = terms + count - 2;
        Doubles square = time * time, evenSlope = pair[0], oddSlope = pair[1];
        Doubles even = Vector512.FusedMultiplyAdd(evenSlope, square, pair[-2]);
        Doubles odd = Vector512.FusedMultiplyAdd(oddSlope, square, pair[-1]);
        for (pair -= 4; pair >= terms; pair -= 2)
        {
            evenSlope = Vector512.FusedMultiplyAdd(evenSlope, square, even);
            oddSlope = Vector512.FusedMultiplyAdd(oddSlope, square, odd);
            even = Vector512.FusedMultiplyAdd(even, square, pair[0]);
            odd = Vector512.FusedMultiplyAdd(odd, square, pair[1]);
        }

        slope = Vector512.FusedMultiplyAdd(Vector512.FusedMultiplyAdd(oddSlope, time, evenSlope), time + time, odd);
        return Vector512.FusedMultiplyAdd(odd, time, even);
    }

    /// <summary>The current (value + rise t) exp(-decay t). Each of its derivatives has the same form.</summary>
    public struct Current(Doubles value, Doubles rise, Doubles decay)
    {
        public Doubles Value = value, Rise = rise;
        private readonly Doubles _rate = -decay;

        /// <summary>Turns it into its derivative, and returns the value that it had.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Doubles Differentiate()
        {
            Doubles before = Value;
            Value = Vector512.FusedMultiplyAdd(Value, _rate, Rise);
            Rise *= _rate;
            return before;
        }
    }

    [InlineArray(Terms)]
    private struct Coefficients
    {
        private Doubles _first;
    }
}
