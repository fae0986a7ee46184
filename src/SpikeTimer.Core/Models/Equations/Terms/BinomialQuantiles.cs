using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Equations;

/// <summary>
/// The binomial count, of so many tries with such a probability, that lies above a given share of all.
/// </summary>
internal static class BinomialQuantiles
{
    // The chance that all of so many tries fail cannot underflow.
    private const double FewTries = 16;

    // Past the mean, the search ends at counts that are less likely than this.
    private const double Negligible = 1e-18;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(double tries, double probability, double share)
    {
        tries = Math.Round(tries);
        if (!(tries > 0 && probability > 0 && probability < 1 && tries < int.MaxValue))
        {
            return double.IsNaN(tries + probability) ? double.NaN : tries > 0 && probability > 0 ? tries : 0;
        }

        if (tries <= FewTries)
        {
            return OfFew(Vector512.Create(tries), Vector512.Create(probability), Vector512.Create(share)).ToScalar();
        }

        // Counts more than ten SDs below the mean never occur, and their probabilities would underflow.
        double mean = tries * probability;
        double count = Math.Max(0, Math.Floor(mean - 10 * Math.Sqrt(mean * (1 - probability)) - 10));
        double mass = Math.Exp((count == 0 ? 0 : SpecialFunctions.BinomialLn((int)tries, (int)count))
            + count * Math.Log(probability) + (tries - count) * Math.Log(1 - probability));
        for (share -= mass; share > 0 && count < tries && (mass > Negligible || count < mean); share -= mass)
        {
            mass *= (tries - count) / (count + 1) * probability / (1 - probability);
            count++;
        }

        return count;
    }

    /// <summary>
    /// Takes three runs of eight numbers, and writes the results over the first. False, with nothing written, unless
    /// each lane that is used has few tries.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe bool TryLanes(double* operands, int lanes)
    {
        Doubles isUsed = Vector512.LessThan(Doubles.Indices, Vector512.Create((double)lanes));
        Doubles tries = Vector512.Round(Vector512.Load(operands)) & isUsed;
        Doubles probability = Vector512.Load(operands + 8) & isUsed;
        Doubles isFew = Vector512.LessThanOrEqual(Vector512.Abs(tries), Vector512.Create(FewTries));
        if ((isFew & Vector512.Equals(probability, probability)).ExtractMostSignificantBits() != byte.MaxValue)
        {
            return false;
        }

        Doubles canHappen =
            Vector512.GreaterThan(tries, Doubles.Zero) & Vector512.GreaterThan(probability, Doubles.Zero);
        Doubles isOpen = canHappen & Vector512.LessThan(probability, Doubles.One);
        Doubles counts = OfFew(tries & isOpen, probability & isOpen, Vector512.Load(operands + 16) & isOpen);
        Vector512.ConditionalSelect(isOpen, counts, tries & canHappen).Store(operands);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles OfFew(Doubles tries, Doubles probability, Doubles share)
    {
        Doubles factor = Doubles.One - probability;
        Doubles odds = probability / factor;
        Doubles mean = tries * probability;

        // The chance of no success, by repeated squaring. Adding 2^52 puts a whole number in the lowest bits.
        Doubles mass = Doubles.One;
        Vector512<long> exponent = (tries + Vector512.Create((double)(1L << 52))).AsInt64();
        for (long bit = 1; bit <= FewTries; bit *= 2, factor *= factor)
        {
            Doubles isClear = Vector512.Equals(exponent & Vector512.Create(bit), Vector512<long>.Zero).AsDouble();
            mass *= Vector512.ConditionalSelect(isClear, Doubles.One, factor);
        }

        Doubles counts = Doubles.Zero;
        Doubles goesOn = Doubles.AllBitsSet;
        for (double count = 0; ; count++)
        {
            Doubles here = Vector512.Create(count);
            share -= mass;
            goesOn &= Vector512.GreaterThan(share, Doubles.Zero) & Vector512.LessThan(here, tries)
                & (Vector512.GreaterThan(mass, Vector512.Create(Negligible)) | Vector512.LessThan(here, mean));
            if (goesOn.ExtractMostSignificantBits() == 0)
            {
                return counts;
            }

            counts += Doubles.One & goesOn;
            mass *= (tries - here) * (1 / (count + 1)) * odds;
        }
    }
}
