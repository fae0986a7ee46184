using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace SpikeTimer.Equations;

/// <summary>The functions that have no vector form, which compiled code calls for one lane after another.</summary>
internal static class LibraryFunctions
{
    /// <summary>The standard normal number that lies above a given share of all.</summary>
    public const string NormalQuantile = "normal quantile";

    /// <summary>The binomial count, of so many tries with such a probability, that lies above a given share.</summary>
    public const string BinomialQuantile = "binomial quantile";

    private static readonly string[] Names =
        ["^", "log", "sin", "cos", "tan", "tanh", "asin", "acos", "atan", "erf", NormalQuantile, BinomialQuantile];

    public static int NumberOf(string name) => Array.IndexOf(Names, name) is var number and >= 0
        ? number
        : throw new ArgumentException($"Equations have no function '{name}'.", nameof(name));

    public static bool Has(string name) => Names.Contains(name);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Apply(int function, double a, double b, double c) => function switch
    {
        0 => Math.Pow(a, b),
        1 => Math.Log(a),
        2 => Math.Sin(a),
        3 => Math.Cos(a),
        4 => Math.Tan(a),
        5 => Math.Tanh(a),
        6 => Math.Asin(a),
        7 => Math.Acos(a),
        8 => Math.Atan(a),
        9 => SpecialFunctions.Erf(a),
        10 => -Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * a),
        _ => Binomial(Math.Round(a), b, c),
    };

    /// <summary>Takes three runs of eight numbers, and writes the results over the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void ApplyToLanes(double* operands, int function, int lanes)
    {
        for (int lane = 0; lane < lanes; lane++)
        {
            operands[lane] = Apply(function, operands[lane], operands[8 + lane], operands[16 + lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double WholePower(double x, int exponent)
    {
        double power = 1;
        for (; exponent > 0; exponent >>= 1, x *= x)
        {
            power *= (exponent & 1) == 0 ? 1 : x;
        }

        return power;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Binomial(double tries, double probability, double share)
    {
        if (!(tries > 0 && probability > 0 && probability < 1 && tries < int.MaxValue))
        {
            return double.IsNaN(tries + probability) ? double.NaN : tries > 0 && probability > 0 ? tries : 0;
        }

        // Counts more than ten SDs below the mean never occur, and their probabilities would underflow.
        double mean = tries * probability;
        double count = mean < 10 ? 0 : Math.Max(0, Math.Floor(mean - 10 * Math.Sqrt(mean * (1 - probability)) - 10));
        double odds = probability / (1 - probability);
        double mass = count == 0
            ? WholePower(1 - probability, (int)tries)
            : Math.Exp(SpecialFunctions.BinomialLn((int)tries, (int)count)
                + count * Math.Log(probability) + (tries - count) * Math.Log(1 - probability));
        for (share -= mass; share > 0 && count < tries && (mass > 1e-18 || count < mean); share -= mass)
        {
            mass *= (tries - count) / (count + 1) * odds;
            count++;
        }

        return count;
    }
}
