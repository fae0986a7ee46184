using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpikeTimer.Kernel;

/// <summary>
/// When each unit is to be woken, under levels of minima. A minimum is lowered at once but raised only when it is next
/// searched, so putting a wake off, which is the usual case, costs one store.
/// </summary>
internal sealed unsafe class WakeTree
{
    private const int FanShift = 4;
    private const int Fan = 1 << FanShift;

    private readonly AlignedArray<long> _all;
    private readonly int[] _levelStarts;

    public WakeTree(int units)
    {
        List<int> starts = [0];
        int width = units;
        do
        {
            width = Math.Max(1, (width + Fan - 1) / Fan);
            starts.Add(starts[^1] + width * Fan);
        }
        while (width > 1);

        _levelStarts = [.. starts];
        _all = new AlignedArray<long>(starts[^1] + 1);
        _all.Span.Fill(long.MaxValue);
        Times = _all.Start;
        Root = Times + starts[^1];
    }

    /// <summary>For each unit. After writing here, call <see cref="Notice"/>.</summary>
    public long* Times { get; }

    /// <summary>No unit wakes before this.</summary>
    public long Earliest => *Root;

    private long* Root { get; }

    public void Set(int unit, long time)
    {
        Times[unit] = time;
        Notice(&unit, 1);
    }

    /// <summary>Takes in the present times of some units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Notice(int* units, int count)
    {
        long* times = Times;
        for (int level = 1; level < _levelStarts.Length - 1; level++)
        {
            long* minima = times + _levelStarts[level];
            int shift = level * FanShift;
            for (nint index = 0; index < count; index++)
            {
                long* minimum = minima + (units[index] >> shift);
                *minimum = Branchless.Min(*minimum, times[units[index]]);
            }
        }

        long earliest = *Root;
        for (nint index = 0; index < count; index++)
        {
            earliest = Branchless.Min(earliest, times[units[index]]);
        }

        *Root = earliest;
    }

    /// <summary>Hands over the units that wake before a time. They are left out of the minima until noticed again.</summary>
    public void TakeDue(long until, ArrivalLists lists)
    {
        if (*Root < until)
        {
            *Root = TakeDue(_levelStarts.Length - 2, 0, until, lists);
        }
    }

    public void Exchange(Checkpoint checkpoint) => checkpoint.Exchange(_all.Span);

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
