using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Neurons;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Kernel;

/// <summary>Polynomials in the picoseconds from the middle of a short slice, right to 1e-13 or better.</summary>
internal static unsafe class SliceSeries
{
    public const int Terms = 8;

    /// <summary>How many terms of a Taylor series go into one.</summary>
    public const int TaylorTerms = 12;

    /// <summary>
    /// Folds the last terms of a Taylor series into the first by Chebyshev's polynomials, which spreads the error
    /// evenly. The series is in the share of half a slice.
    /// </summary>
    public static void Economize(Span<double> taylor, long slice, double* series)
    {
        for (int order = TaylorTerms - 1; order >= Terms; order--)
        {
            double term = taylor[order];
            for (int step = 0; 2 * step + 2 <= order; step++)
            {
                int power = order - 2 * step;
                term *= -power * (power - 1.0) / (4 * (step + 1) * (order - step - 1));
                taylor[power - 2] -= term;
            }
        }

        for (int order = 0; order < Terms; order++)
        {
            series[order] = taylor[order] / Math.Pow(slice / 2, order);
        }
    }

    /// <summary>Writes the series of a factor times exp(-rate t), with the rate per ms.</summary>
    public static void Exponential(double factor, double rate, long slice, double* series)
    {
        Span<double> taylor = stackalloc double[TaylorTerms];
        for (int order = 0; order < TaylorTerms; order++)
        {
            taylor[order] = factor;
            factor *= -rate * (slice / 2) * LifDynamics.MillisecondsPerPicosecond / (order + 1);
        }

        Economize(taylor, slice, series);
    }

    /// <summary>Its first five terms, which are enough for a slice of up to a 160th of the time constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles ShortSum(double* series, Doubles time)
    {
        Doubles sum = Lanes.Term(Lanes.Term(Vector512.Create(series[4]), time, series[3]), time, series[2]);
        return Lanes.Term(Lanes.Term(sum, time, series[1]), time, series[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Sum(double* series, Doubles time)
    {
        Doubles sum = Lanes.Term(Lanes.Term(Vector512.Create(series[7]), time, series[6]), time, series[5]);
        sum = Lanes.Term(Lanes.Term(Lanes.Term(sum, time, series[4]), time, series[3]), time, series[2]);
        return Lanes.Term(Lanes.Term(sum, time, series[1]), time, series[0]);
    }

    /// <summary>The same for four series side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Sum(Vector256<double>* series, Vector256<double> time)
    {
        Vector256<double> sum = Vector256.FusedMultiplyAdd(series[7], time, series[6]);
        sum = Vector256.FusedMultiplyAdd(Vector256.FusedMultiplyAdd(sum, time, series[5]), time, series[4]);
        sum = Vector256.FusedMultiplyAdd(Vector256.FusedMultiplyAdd(sum, time, series[3]), time, series[2]);
        return Vector256.FusedMultiplyAdd(Vector256.FusedMultiplyAdd(sum, time, series[1]), time, series[0]);
    }
}
