using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SpikeTimer.Kernel;

/// <summary>
/// Vector operations that the runtime lacks. Vectors of 512 bits are one AVX-512 instruction, two of AVX2, or four of
/// anything else, and every choice gives the same bits.
/// </summary>
internal static unsafe class Lanes
{
    public const int Count = 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Least(Vector512<long> values)
    {
        Vector256<long> four = Vector256.Min(values.GetLower(), values.GetUpper());
        Vector128<long> two = Vector128.Min(four.GetLower(), four.GetUpper());
        return Branchless.Min(two[0], two[1]);
    }

    /// <summary>exp(x) for x from -300 to 0, to about one part in 1e16. Below that range it is exp(-300).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> x)
    {
        // Adding this leaves round(x / ln 2) in the low bits, ready to be shifted into an exponent.
        var shifter = Vector512.Create(6755399441055744.0 + 1023);
        x = Vector512.MaxNative(x, Vector512.Create(-300.0));
        Vector512<double> shifted = Vector512.FusedMultiplyAdd(x, Vector512.Create(1.4426950408889634), shifter);
        Vector512<double> twos = shifted - shifter;
        Vector512<double> r = Vector512.FusedMultiplyAdd(twos, Vector512.Create(-0.6931471805599453), x);
        r = Vector512.FusedMultiplyAdd(twos, Vector512.Create(-2.3190468138462996e-17), r);
        Vector512<double> square = r * r;

        // The even and odd terms of the series, as two chains that run side by side.
        Vector512<double> even = Term(Vector512.Create(1.0 / 479001600), square, 1.0 / 3628800);
        Vector512<double> odd = Term(Vector512.Create(1.0 / 39916800), square, 1.0 / 362880);
        even = Term(Term(Term(Term(even, square, 1.0 / 40320), square, 1.0 / 720), square, 1.0 / 24), square, 0.5);
        odd = Term(Term(Term(odd, square, 1.0 / 5040), square, 1.0 / 120), square, 1.0 / 6);
        Vector512<double> series = Vector512.FusedMultiplyAdd(Vector512.FusedMultiplyAdd(odd, r, even), square, r);
        Vector512<double> scale = (shifted.AsInt64() << 52).AsDouble();
        return Vector512.FusedMultiplyAdd(series, scale, scale);
    }

    /// <summary>Lane j of the k-th result is element k of the four at row j. Rows 0 to 3 and 4 to 7 share a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(
        ref Vector512<double> a, ref Vector512<double> b, ref Vector512<double> c, ref Vector512<double> d)
    {
        if (Avx512F.IsSupported)
        {
            Vector512<double> evenAb = Avx512F.UnpackLow(a, b), oddAb = Avx512F.UnpackHigh(a, b);
            Vector512<double> evenCd = Avx512F.UnpackLow(c, d), oddCd = Avx512F.UnpackHigh(c, d);
            Vector512<long> first = Vector512.Create(0, 1, 8, 9, 4, 5, 12, 13L);
            Vector512<long> second = Vector512.Create(2, 3, 10, 11, 6, 7, 14, 15L);
            a = Avx512F.PermuteVar8x64x2(evenAb, first, evenCd);
            b = Avx512F.PermuteVar8x64x2(oddAb, first, oddCd);
            c = Avx512F.PermuteVar8x64x2(evenAb, second, evenCd);
            d = Avx512F.PermuteVar8x64x2(oddAb, second, oddCd);
            return;
        }

        Vector256<double> a0 = a.GetLower(), b0 = b.GetLower(), c0 = c.GetLower(), d0 = d.GetLower();
        Vector256<double> a1 = a.GetUpper(), b1 = b.GetUpper(), c1 = c.GetUpper(), d1 = d.GetUpper();
        Transpose(ref a0, ref b0, ref c0, ref d0);
        Transpose(ref a1, ref b1, ref c1, ref d1);
        (a, b, c, d) = (Join(a0, a1), Join(b0, b1), Join(c0, c1), Join(d0, d1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Join(Vector256<double> low, Vector256<double> high) => Vector512.Create(low, high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Term(Vector512<double> sum, Vector512<double> x, double coefficient) =>
        Vector512.FusedMultiplyAdd(sum, x, Vector512.Create(coefficient));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(
        ref Vector256<double> a, ref Vector256<double> b, ref Vector256<double> c, ref Vector256<double> d)
    {
        if (Avx.IsSupported)
        {
            Vector256<double> evenAb = Avx.UnpackLow(a, b), oddAb = Avx.UnpackHigh(a, b);
            Vector256<double> evenCd = Avx.UnpackLow(c, d), oddCd = Avx.UnpackHigh(c, d);
            (a, b) = (Avx.Permute2x128(evenAb, evenCd, 0x20), Avx.Permute2x128(oddAb, oddCd, 0x20));
            (c, d) = (Avx.Permute2x128(evenAb, evenCd, 0x31), Avx.Permute2x128(oddAb, oddCd, 0x31));
            return;
        }

        (a, b, c, d) = (
            Vector256.Create(a[0], b[0], c[0], d[0]), Vector256.Create(a[1], b[1], c[1], d[1]),
            Vector256.Create(a[2], b[2], c[2], d[2]), Vector256.Create(a[3], b[3], c[3], d[3]));
    }
}
