using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpikeTimer.Kernel;

/// <summary>
/// Sorts numbers that are spread about evenly, with no branch that depends on their order. It deals them into buckets,
/// which leaves each near its place, and then counts the neighbours that each has to pass.
/// </summary>
internal sealed unsafe class KeySorter
{
    // A bucket that is fuller than this, as when many neurons fire together, is sorted by itself.
    private const int CrowdedBucket = 16;

    private AlignedArray<long> _keys = new(0);
    private AlignedArray<long> _dealt = new(0);
    private AlignedArray<long> _places = new(0);
    private AlignedArray<int> _ends = new(0);

    /// <summary>Where to put the numbers, which must not be negative. They are sorted in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<long> RoomFor(int count)
    {
        if (count > _keys.Length)
        {
            Grow(count);
        }

        return new Span<long>(_keys.Start, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(int count, long highest)
    {
        long* dealt = _dealt.Start + CrowdedBucket;
        int shift = Math.Max(0, BitOperations.Log2((ulong)highest) - BitOperations.Log2((uint)count) - 1);
        int buckets = (int)(highest >> shift) + 1;
        int fullest = Deal(count, shift, buckets, dealt);
        if (fullest > CrowdedBucket)
        {
            fullest = SortCrowded(buckets, dealt);
        }

        Vector512.Create(long.MaxValue).Store(dealt + count);
        Vector512.Create(long.MaxValue).Store(dealt + count + Lanes.Count);
        long* places = _places.Start;
        for (nint first = 0; first < count; first += Lanes.Count)
        {
            Vector512<long> key = Vector512.Load(dealt + first);
            Vector512<long> place = Vector512<long>.Indices + Vector512.Create((long)first);
            for (nint apart = 1; apart < fullest; apart++)
            {
                place += (key - Vector512.Load(dealt + first - apart) >> 63)
                    - (Vector512.Load(dealt + first + apart) - key >> 63);
            }

            place.Store(places + first);
        }

        long* keys = _keys.Start;
        for (nint index = 0; index < count; index++)
        {
            keys[places[index]] = dealt[index];
        }
    }

    /// <summary>A counting sort by the high bits. Returns the size of the fullest bucket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Deal(nint count, int shift, nint buckets, long* dealt)
    {
        long* keys = _keys.Start;
        int* ends = _ends.Start;
        for (nint bucket = 0; bucket < buckets; bucket += Vector256<int>.Count)
        {
            Vector256<int>.Zero.Store(ends + bucket);
        }

        for (nint index = 0; index < count; index++)
        {
            ends[keys[index] >> shift]++;
        }

        // Each size becomes the sum of those before it. An index out of range shuffles in a zero.
        Vector256<int> fullest = default;
        Vector256<int> total = default;
        for (nint bucket = 0; bucket < buckets; bucket += Vector256<int>.Count)
        {
            Vector256<int> sizes = Vector256.Load(ends + bucket);
            Vector256<int> sums = sizes + (sizes.AsInt64() << 32).AsInt32();
            sums += Vector256.Shuffle(sums, Vector256.Create(8, 8, 1, 1, 8, 8, 5, 5));
            sums += Vector256.Shuffle(sums, Vector256.Create(8, 8, 8, 8, 3, 3, 3, 3));
            (total + sums - sizes).Store(ends + bucket);
            total += Vector256.Shuffle(sums, Vector256.Create(7));
            fullest = Vector256.Max(fullest, sizes);
        }

        for (nint index = 0; index < count; index++)
        {
            long key = keys[index];
            dealt[ends[key >> shift]++] = key;
        }

        Vector128<int> most = Vector128.Max(fullest.GetLower(), fullest.GetUpper());
        most = Vector128.Max(most, Vector128.Shuffle(most, Vector128.Create(2, 3, 0, 1)));
        return Math.Max(most[0], most[1]);
    }

    /// <summary>Returns the size of the fullest bucket that it has left unsorted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SortCrowded(int buckets, long* dealt)
    {
        int fullest = 0;
        for (int bucket = 0, start = 0; bucket < buckets; start = _ends.Start[bucket++])
        {
            int size = _ends.Start[bucket] - start;
            if (size > CrowdedBucket)
            {
                new Span<long>(dealt + start, size).Sort();
            }
            else
            {
                fullest = Math.Max(fullest, size);
            }
        }

        return fullest;
    }

    private void Grow(int count)
    {
        int room = count + count / 2;
        _keys = new AlignedArray<long>(room);
        _places = new AlignedArray<long>(room);
        _ends = new AlignedArray<int>(checked(4 * room));

        // Zeros lead it, which no number has to pass.
        _dealt = new AlignedArray<long>(room + 3 * CrowdedBucket);
    }
}
