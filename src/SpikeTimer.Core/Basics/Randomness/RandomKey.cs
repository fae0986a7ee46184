using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpikeTimer.Randomness;

/// <summary>
/// The address of a sequence of random numbers. Addresses form a tree (seed, trial, population, neuron), and any
/// number can be read without reading those before it, so no result depends on the order of work.
/// </summary>
/// <remarks>The sequence at an address is SplitMix64 (Steele, Lea and Flood 2014), used as a counter hash.</remarks>
internal readonly record struct RandomKey(ulong Value)
{
    public const ulong Increment = 0x9E3779B97F4A7C15;
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;

    // Keeps the addresses of children apart from the numbers of their parent.
    private const ulong ChildTag = 0xD1B54A32D192ED03;

    public static RandomKey FromSeed(ulong seed) => new(Mix(seed + Increment));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RandomKey Child(long index) => new(Mix(Value ^ Mix((ulong)index * Increment + ChildTag)));

    public RandomKey Child(string name)
    {
        RandomKey key = Child(~name.Length);
        foreach (char letter in name)
        {
            key = key.Child(letter);
        }

        return key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Bits(long index) => Mix(Value + (ulong)index * Increment);

    /// <summary>Uniform on the open interval from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform(long index) => ((long)(Bits(index) >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>For a share under 1: bits below this give a <see cref="Uniform"/> below the share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong BitsBelow(double share) =>
        (ulong)double.ConvertToIntegerNative<long>(Math.Ceiling(share * (1L << 52) - 0.5)) << 12;

    public RandomSequence Sequence() => new(this);

    /// <summary>What <see cref="Bits"/> would mix, for eight indices from one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<ulong> Counters(long first) =>
        Vector512.Create(Value + (ulong)first * Increment) + Vector512.Create(
            0, Increment, unchecked(2 * Increment), unchecked(3 * Increment), unchecked(4 * Increment),
            unchecked(5 * Increment), unchecked(6 * Increment), unchecked(7 * Increment));

    /// <summary>The vector twin of <see cref="Uniform"/>, given <see cref="Counters"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Uniforms(Vector512<ulong> counters) =>
        (Mix(counters) >>> 12 | Vector512<double>.One.AsUInt64()).AsDouble() - Vector512.Create(1 - 0.5 / (1L << 52));

    /// <summary>The vector twin of <see cref="Bits"/>, given <see cref="Counters"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<ulong> Mix(Vector512<ulong> z)
    {
        z = (z ^ (z >>> 30)) * FirstMultiplier;
        z = (z ^ (z >>> 27)) * SecondMultiplier;
        return z ^ (z >>> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * FirstMultiplier;
        z = (z ^ (z >> 27)) * SecondMultiplier;
        return z ^ (z >> 31);
    }
}
