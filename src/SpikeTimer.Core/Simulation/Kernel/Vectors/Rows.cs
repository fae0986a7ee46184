using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;
using Longs = System.Runtime.Intrinsics.Vector512<long>;

namespace SpikeTimer.Kernel;

/// <summary>Turns four numbers of each of eight rows into four columns, and back.</summary>
/// <remarks>The rows are given by a vector in memory, which holds how many bytes each lies from a start.</remarks>
internal static unsafe class Rows
{
    public const int Width = 4;

    /// <summary>Where the rows lie whose numbers are the low halves of the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Longs Offsets(Longs numbers, nint doublesInRow) =>
        Lanes.MultiplyLow(numbers.AsUInt64(), Vector512.Create((ulong)doublesInRow * sizeof(double))).AsInt64();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Load(void* start, Longs* offsets, out Doubles a, out Doubles b, out Doubles c, out Doubles d)
    {
        a = Lanes.Join(Vector256.Load(Row(start, offsets, 0)), Vector256.Load(Row(start, offsets, 4)));
        b = Lanes.Join(Vector256.Load(Row(start, offsets, 1)), Vector256.Load(Row(start, offsets, 5)));
        c = Lanes.Join(Vector256.Load(Row(start, offsets, 2)), Vector256.Load(Row(start, offsets, 6)));
        d = Lanes.Join(Vector256.Load(Row(start, offsets, 3)), Vector256.Load(Row(start, offsets, 7)));
        Lanes.Transpose(ref a, ref b, ref c, ref d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(double* start, Longs* offsets, nint width, Doubles* columns)
    {
        double* end = start + width;
        do
        {
            Load(start, offsets, out Doubles a, out Doubles b, out Doubles c, out Doubles d);
            columns[0] = a;
            columns[1] = b;
            columns[2] = c;
            columns[3] = d;
            columns += Width;
            start += Width;
        }
        while (start < end);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter(double* start, Longs* offsets, nint width, Doubles* columns)
    {
        for (; width >= 2 * Width; width -= 2 * Width, start += 2 * Width, columns += 2 * Width)
        {
            // Two stores in a row to one cache line cost no more than one.
            Doubles a = columns[0], b = columns[1], c = columns[2], d = columns[3];
            Doubles e = columns[4], f = columns[5], g = columns[6], h = columns[7];
            Lanes.Transpose(ref a, ref b, ref c, ref d);
            Lanes.Transpose(ref e, ref f, ref g, ref h);
            Store(a, e, Row(start, offsets, 0), Row(start, offsets, 4));
            Store(b, f, Row(start, offsets, 1), Row(start, offsets, 5));
            Store(c, g, Row(start, offsets, 2), Row(start, offsets, 6));
            Store(d, h, Row(start, offsets, 3), Row(start, offsets, 7));
        }

        if (width > 0)
        {
            Doubles a = columns[0], b = columns[1], c = columns[2], d = columns[3];
            Lanes.Transpose(ref a, ref b, ref c, ref d);
            a.GetLower().Store(Row(start, offsets, 0));
            b.GetLower().Store(Row(start, offsets, 1));
            c.GetLower().Store(Row(start, offsets, 2));
            d.GetLower().Store(Row(start, offsets, 3));
            a.GetUpper().Store(Row(start, offsets, 4));
            b.GetUpper().Store(Row(start, offsets, 5));
            c.GetUpper().Store(Row(start, offsets, 6));
            d.GetUpper().Store(Row(start, offsets, 7));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* Row(void* start, Longs* offsets, int lane) =>
        (double*)((byte*)start + ((long*)offsets)[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Doubles left, Doubles right, double* lower, double* upper)
    {
        left.GetLower().Store(lower);
        right.GetLower().Store(lower + Width);
        left.GetUpper().Store(upper);
        right.GetUpper().Store(upper + Width);
    }
}
