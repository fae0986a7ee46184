using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpikeTimer.Kernel;

/// <summary>
/// When each slot is to be woken, under levels of minima. A minimum is lowered at once but raised only when it is next
/// searched, so putting a wake off, which is the usual case, costs one store. While much of a large population is
/// updated in every window, the minima are dropped and all wakes are scanned instead.
/// </summary>
internal sealed unsafe class WakeTree
{
    private const int FanShift = 4;
    private const int Fan = 1 << FanShift;

    private const int ScannedAtOnce = 4 * Fan;

    // So many windows in a row with few updates bring the minima back.
    private const int Patience = 6;

    private readonly AlignedArray<long> _all;
    private readonly int[] _levelStarts;
    private readonly int _updatesToScan;
    private int _quietWindows;

    public WakeTree(int slots)
    {
        List<int> starts = [0];
        int width = slots;
        do
        {
            width = Math.Max(1, (width + Fan - 1) / Fan);
            starts.Add(starts[^1] + width * Fan);
        }
        while (width > 1);

        _levelStarts = [.. starts];
        _updatesToScan = slots < 512 ? int.MaxValue : Math.Max(32, slots / 64);

        // A scan reads whole blocks, which in a small tree reach past the root.
        _all = new AlignedArray<long>(Math.Max(starts[^1] + 1, starts[1] + ScannedAtOnce));
        _all.Span.Fill(long.MaxValue);
        Times = _all.Start;
        Root = Times + starts[^1];
    }

    /// <summary>For each slot. After writing here, call <see cref="Notice"/>.</summary>
    public long* Times { get; }

    /// <summary>No slot wakes before this.</summary>
    public long Earliest => *Root;

    private long* Root { get; }

    private bool IsScanned
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => *Root < 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int slot, long time)
    {
        Times[slot] = time;
        Notice(&slot, 1);
    }

    /// <summary>Takes in the present times of some slots. The list is overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Notice(int* slots, int count)
    {
        // One busy window among quiet ones, as when a single spike arrives, is not worth dropping the minima for.
        bool staysBusy = count >= _updatesToScan && (_quietWindows == 0 || count >= Fan * _updatesToScan / 2);
        _quietWindows = count >= _updatesToScan ? 0 : _quietWindows + 1;
        if (staysBusy || (IsScanned && _quietWindows < Patience))
        {
            *Root = -1;
            return;
        }

        if (IsScanned)
        {
            Rebuild();
        }

        for (int level = 1; level < _levelStarts.Length && count > 0; level++)
        {
            long* times = Times + _levelStarts[level - 1], minima = Times + _levelStarts[level];
            nint lowered = 0;
            for (nint index = 0; index < count; index++)
            {
                int parent = slots[index] >> FanShift;
                long time = times[slots[index]], minimum = minima[parent];
                minima[parent] = Branchless.Min(minimum, time);
                slots[lowered] = parent;
                lowered += Branchless.IsLess(time, minimum);
            }

            count = (int)lowered;
        }
    }

    /// <summary>
    /// Hands over the slots that wake before a time. They are left out of the minima until noticed again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeDue(long until, ArrivalLists lists)
    {
        if (IsScanned && lists.SlotCount > _levelStarts[1] / 8)
        {
            lists.ListAllDue(until);
        }
        else if (IsScanned)
        {
            Scan(until, lists);
        }
        else if (*Root < until)
        {
            *Root = TakeDue(_levelStarts.Length - 2, 0, until, lists);
        }
    }

    /// <summary>Stands in for <see cref="Notice"/> where many times have changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void DropMinima()
    {
        _quietWindows = 0;
        *Root = -1;
    }

    public void Exchange(Checkpoint checkpoint) => checkpoint.Exchange(_all.Span[..(_levelStarts[^1] + 1)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong DueAmong(long* times, Vector512<long> limit) =>
        Vector512.LessThan(Vector512.Load(times), limit).ExtractMostSignificantBits()
        | Vector512.LessThan(Vector512.Load(times + Fan / 2), limit).ExtractMostSignificantBits() << Fan / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(long until, ArrivalLists lists)
    {
        Vector512<long> limit = Vector512.Create(until);
        for (int first = 0, end = _levelStarts[1]; first < end; first += ScannedAtOnce)
        {
            long* times = Times + first;
            ulong due = DueAmong(times, limit) | DueAmong(times + Fan, limit) << Fan
                | DueAmong(times + 2 * Fan, limit) << 2 * Fan | DueAmong(times + 3 * Fan, limit) << 3 * Fan;
            for (due &= ulong.MaxValue >> Math.Max(0, first + ScannedAtOnce - end); due != 0; due &= due - 1)
            {
                lists.AddWaking(first + BitOperations.TrailingZeroCount(due));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rebuild()
    {
        for (int level = 1; level < _levelStarts.Length; level++)
        {
            long* minimum = Times + _levelStarts[level];
            for (long* times = Times + _levelStarts[level - 1]; times < Times + _levelStarts[level]; times += Fan)
            {
                *minimum++ = Lanes.Least(Vector512.Min(Vector512.Load(times), Vector512.Load(times + Fan / 2)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long TakeDue(int level, int first, long until, ArrivalLists lists)
    {
        long* times = Times + _levelStarts[level] + first;
        Vector512<long> low = Vector512.Load(times), high = Vector512.Load(times + Fan / 2);
        Vector512<long> limit = Vector512.Create(until), never = Vector512.Create(long.MaxValue);
        Vector512<long> lowDue = Vector512.LessThan(low, limit), highDue = Vector512.LessThan(high, limit);
        ulong due = lowDue.ExtractMostSignificantBits() | highDue.ExtractMostSignificantBits() << Fan / 2;
        long earliest = Lanes.Least(Vector512.Min(
            Vector512.ConditionalSelect(lowDue, never, low), Vector512.ConditionalSelect(highDue, never, high)));
        for (; due != 0; due &= due - 1)
        {
            int child = BitOperations.TrailingZeroCount(due);
            if (level == 0)
            {
                lists.AddWaking(first + child);
            }
            else
            {
                times[child] = TakeDue(level - 1, (first + child) * Fan, until, lists);
                earliest = Branchless.Min(earliest, times[child]);
            }
        }

        return earliest;
    }
}
