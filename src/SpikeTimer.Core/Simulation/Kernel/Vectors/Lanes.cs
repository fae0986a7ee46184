using System.Numerics;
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

    private const double TwoTo32 = 1L << 32;
    private const double TwoTo52 = 1L << 52;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Least(Vector512<long> values)
    {
        Vector256<long> four = Vector256.Min(values.GetLower(), values.GetUpper());
        Vector128<long> two = Vector128.Min(four.GetLower(), four.GetUpper());
        return Branchless.Min(two[0], two[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountOf(Vector512<long> mask) => BitOperations.PopCount(mask.ExtractMostSignificantBits());

    /// <summary>See <see cref="LaneChoice"/>, which is quicker for several columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreChosen(Vector512<long> mask, Vector512<long> values, long* into) =>
        new LaneChoice(mask).Store(values, into);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreChosen(Vector512<long> mask, Vector256<int> values, int* into) =>
        new LaneChoice(mask).Store(values, into);

    // Without AVX-512, the runtime narrows 512 bits one lane at a time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Narrow(Vector512<ushort> low, Vector512<ushort> high) => Avx512BW.IsSupported
        ? Vector512.Narrow(low, high)
        : Vector512.Create(
            Vector256.Narrow(low.GetLower(), low.GetUpper()), Vector256.Narrow(high.GetLower(), high.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<ushort> Narrow(Vector512<uint> low, Vector512<uint> high) => Avx512BW.IsSupported
        ? Vector512.Narrow(low, high)
        : Vector512.Create(
            Vector256.Narrow(low.GetLower(), low.GetUpper()), Vector256.Narrow(high.GetLower(), high.GetUpper()));

    /// <summary>Eight numbers, from one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Widen(ref ushort first) =>
        Vector256.WidenLower(Vector128.LoadUnsafe(ref first).ToVector256Unsafe()).AsInt32();

    /// <summary>For each index, which must be below 16, that byte of a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> LookUp(byte* table, Vector512<byte> indices) => Avx512BW.IsSupported
        ? Avx512BW.Shuffle(Avx512F.BroadcastVector128ToVector512((int*)table).AsByte(), indices)
        : Vector512.Create(LookUp(table, indices.GetLower()), LookUp(table, indices.GetUpper()));

    /// <summary>For values that are not negative. Without AVX-512 the runtime converts one lane at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> ToDouble(Vector512<long> values)
    {
        if (Avx512DQ.IsSupported)
        {
            return Avx512DQ.ConvertToVector512Double(values);
        }

        // Each half goes into the mantissa of a power of two, which is then taken away.
        Vector512<double> low = Vector512.Create(TwoTo52), high = Vector512.Create(TwoTo52 * TwoTo32);
        return ((values >>> 32).AsDouble() | high) - (high + low)
            + ((values & Vector512.Create(0xFFFFFFFFL)).AsDouble() | low);
    }

    /// <summary>Rounds down values that are not negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> ToLong(Vector512<double> values)
    {
        if (Avx512DQ.IsSupported)
        {
            return Avx512DQ.ConvertToVector512Int64WithTruncation(values);
        }

        Vector512<double> shifter = Vector512.Create(TwoTo52), high = Vector512.Floor(values * (1 / TwoTo32));
        Vector512<double> low = Vector512.Floor(values - high * TwoTo32);
        return (high + shifter).AsInt64() << 32 | ((low + shifter) ^ shifter).AsInt64();
    }

    /// <summary>Rounds down values from 0 to 2^31. Negative ones give any number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> ToInt(Vector512<double> values) =>
        Avx512F.IsSupported ? Avx512F.ConvertToVector256Int32WithTruncation(values)
        : Avx.IsSupported ? Vector256.Create(
            Avx.ConvertToVector128Int32WithTruncation(values.GetLower()),
            Avx.ConvertToVector128Int32WithTruncation(values.GetUpper()))
        : Narrow(ToLong(values));

    /// <summary>The high half of each chosen lane, which is -4 or more, and -1 for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> HighHalvesOrMinusOne(Vector512<long> values, Vector512<long> isChosen) =>
        Avx512DQ.IsSupported
            ? Avx512DQ.ConvertToVector512Double(values >> 32 | ~isChosen)
            : ToDouble((values >> 32 | ~isChosen) + Vector512.Create(4L)) - Vector512.Create(4.0);

    /// <summary>Reads eight values from the places that every second index gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(long* from, uint* indices, long* values)
    {
        values[0] = from[indices[0]];
        values[1] = from[indices[2]];
        values[2] = from[indices[4]];
        values[3] = from[indices[6]];
        values[4] = from[indices[8]];
        values[5] = from[indices[10]];
        values[6] = from[indices[12]];
        values[7] = from[indices[14]];
    }

    /// <summary>Writes eight values to the places that every second index gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter(long* values, uint* indices, long* into)
    {
        into[indices[0]] = values[0];
        into[indices[2]] = values[1];
        into[indices[4]] = values[2];
        into[indices[6]] = values[3];
        into[indices[8]] = values[4];
        into[indices[10]] = values[5];
        into[indices[12]] = values[6];
        into[indices[14]] = values[7];
    }

    /// <summary>One step of Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Term(Vector512<double> sum, Vector512<double> x, double coefficient) =>
        Vector512.FusedMultiplyAdd(sum, x, Vector512.Create(coefficient));

    /// <summary>exp(x) for x from -300 to 0, to about one part in 1e16. Below that range it is exp(-300).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> x) => Exp(x, out _);

    /// <summary>exp(x) - 1, to the last digit however small it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> ExpLessOne(Vector512<double> x)
    {
        Exp(x, out Vector512<double> lessOne);
        return lessOne;
    }

    /// <summary>Both of these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> x, out Vector512<double> lessOne)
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
        lessOne = Vector512.FusedMultiplyAdd(series, scale, scale - Vector512<double>.One);
        return Vector512.FusedMultiplyAdd(series, scale, scale);
    }

    /// <summary>
    /// Lane j of the k-th result is element k of the four at row j. Rows 0 to 3 and 4 to 7 share a vector.
    /// </summary>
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

    /// <summary>The four columns of eight rows of four numbers that follow each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void LoadRows(
        double* rows, out Vector512<double> a, out Vector512<double> b, out Vector512<double> c,
        out Vector512<double> d)
    {
        if (!Avx512F.IsSupported)
        {
            LoadRows(rows, 4, out a, out b, out c, out d);
            return;
        }

        (a, b, c, d) =
            (Vector512.Load(rows), Vector512.Load(rows + 8), Vector512.Load(rows + 16), Vector512.Load(rows + 24));
        Vector512<double> evenAb = Avx512F.UnpackLow(a, b), oddAb = Avx512F.UnpackHigh(a, b);
        Vector512<double> evenCd = Avx512F.UnpackLow(c, d), oddCd = Avx512F.UnpackHigh(c, d);
        Vector512<long> first = Vector512.Create(0, 4, 1, 5, 8, 12, 9, 13L);
        Vector512<long> second = Vector512.Create(2, 6, 3, 7, 10, 14, 11, 15L);
        a = Avx512F.PermuteVar8x64x2(evenAb, first, evenCd);
        b = Avx512F.PermuteVar8x64x2(oddAb, first, oddCd);
        c = Avx512F.PermuteVar8x64x2(evenAb, second, evenCd);
        d = Avx512F.PermuteVar8x64x2(oddAb, second, oddCd);
    }

    /// <summary>The same for the first four numbers of wider rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void LoadRows(
        double* rows, int width,
        out Vector512<double> a, out Vector512<double> b, out Vector512<double> c, out Vector512<double> d)
    {
        a = Join(Vector256.Load(rows), Vector256.Load(rows + 4 * width));
        b = Join(Vector256.Load(rows + width), Vector256.Load(rows + 5 * width));
        c = Join(Vector256.Load(rows + 2 * width), Vector256.Load(rows + 6 * width));
        d = Join(Vector256.Load(rows + 3 * width), Vector256.Load(rows + 7 * width));
        Transpose(ref a, ref b, ref c, ref d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> LowerHalves(Vector512<double> a, Vector512<double> b) =>
        Avx512F.IsSupported ? Avx512F.Shuffle4x128(a, b, 0x44) : Join(a.GetLower(), b.GetLower());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> UpperHalves(Vector512<double> a, Vector512<double> b) =>
        Avx512F.IsSupported ? Avx512F.Shuffle4x128(a, b, 0xEE) : Join(a.GetUpper(), b.GetUpper());

    /// <summary>The low 32 bits of each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Narrow(Vector512<long> values) => Avx512F.IsSupported
        ? Avx512F.ConvertToVector256Int32(values)
        : Vector256.Narrow(values.GetLower(), values.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> Widen(Vector256<int> values) => Avx512F.IsSupported
        ? Avx512F.ConvertToVector512Int64(values)
        : Vector512.Create(Vector256.WidenLower(values), Vector256.WidenUpper(values));

    /// <summary>The products of the low 32 bits of the lanes, which is far quicker than that of all 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<ulong> MultiplyLow(Vector512<ulong> left, Vector512<ulong> right) =>
        Avx512F.IsSupported ? Avx512F.Multiply(left.AsUInt32(), right.AsUInt32())
        : Avx2.IsSupported ? Vector512.Create(
            Avx2.Multiply(left.GetLower().AsUInt32(), right.GetLower().AsUInt32()),
            Avx2.Multiply(left.GetUpper().AsUInt32(), right.GetUpper().AsUInt32()))
        : (left << 32 >>> 32) * (right << 32 >>> 32);

    // With AVX-512, the runtime's own inserts both halves into a register that it then keeps from every other use.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Join(Vector256<double> low, Vector256<double> high) =>
        Avx512F.IsSupported ? Avx512F.InsertVector256(low.ToVector512Unsafe(), high, 1) : Vector512.Create(low, high);

    /// <summary>Fetches into the second cache, which can wait for more lines at once than the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchFar(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> LookUp(byte* table, Vector256<byte> indices) => Avx2.IsSupported
        ? Avx2.Shuffle(Avx2.BroadcastVector128ToVector256(table), indices)
        : Vector256.Create(
            Vector128.ShuffleNative(Vector128.Load(table), indices.GetLower()),
            Vector128.ShuffleNative(Vector128.Load(table), indices.GetUpper()));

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
