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

    // Its place among the names.
    private const int Binomial = 11;

    private static readonly string[] Names =
        ["^", "log", "sin", "cos", "tan", "tanh", "asin", "acos", "atan", "erf", NormalQuantile, BinomialQuantile];

    public static int NumberOf(string name) => Array.IndexOf(Names, name) is var number and >= 0
        ? number
        : throw new ArgumentException($"Equations have no function '{name}'.", nameof(name));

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
        _ => BinomialQuantiles.Of(a, b, c),
    };

    /// <summary>Takes three runs of eight numbers, and writes the results over the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void ApplyToLanes(double* operands, int function, int lanes)
    {
        if (function == Binomial && BinomialQuantiles.TryLanes(operands, lanes))
        {
            return;
        }

        for (int lane = 0; lane < lanes; lane++)
        {
            operands[lane] = Apply(function, operands[lane], operands[8 + lane], operands[16 + lane]);
        }
    }
}
