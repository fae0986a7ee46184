using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Neurons;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;
using Longs = System.Runtime.Intrinsics.Vector512<long>;

namespace SpikeTimer.Kernel;

/// <summary>
/// Puts the wake of a slot that is about to fire off until its crossing, which the steps of
/// <see cref="CrossingSearch"/> would reach in about four more updates. The update at that wake still decides whether
/// it fires. docs/reference/equations.md shows why no crossing is passed.
/// </summary>
internal sealed unsafe partial class LifLaneStepper
{
    // While other slots wait their turn, more than this many are gathered first.
    private const int AimedAtOnce = 3 * Lanes.Count;

    // In shortest time constants. A nearer crossing is reached by the next step, and the series misses a farther one.
    private const double NearestAimed = 1e-5;
    private const double FarthestAimed = 0.6;

    // Like the slots after a pass: the slots that are about to fire, unless an arrival comes first.
    private readonly AlignedArray<long> _near = new(4 * Column);

    private readonly AlignedArray<LaneSeries> _series = new(BatchesAtOnce);

    // Those waits in picoseconds.
    private readonly double _nearestAimed, _farthestAimed;
    private nint _nearCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetAside(ulong chosen)
    {
        long* stepped = _stepped.Start, near = _near.Start + _nearCount;
        _nearCount += BitOperations.PopCount(chosen);
        for (; chosen != 0; chosen &= chosen - 1, near++)
        {
            long* entry = stepped + ulong.TrailingZeroCount(chosen);
            near[0] = entry[0];
            near[Column] = entry[Column];
            near[2 * Column] = entry[2 * Column];
            near[3 * Column] = entry[3 * Column];
        }
    }

    /// <summary>Gives as many as the queue has room for their new wakes. Returns the queue's new length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private nint Aim(nint queued, long until)
    {
        nint count = Math.Min(_nearCount > AimedAtOnce ? _nearCount & -Lanes.Count : _nearCount, SlotsAtOnce - queued);
        if (count == 0)
        {
            return queued;
        }

        _nearCount -= count;
        long* near = _near.Start + _nearCount;
        Batch* end = Prepare(near, count);
        LaneSeries* last = _series.Start + (end - _batches.Start);
        Expand(end, near);

        // Each step waits for the one before it, so the batches take turns.
        LaneSeries.Guess(_series.Start, last);
        LaneSeries.Improve(_series.Start, last);
        LaneSeries.PutOff(_series.Start, last, near + 2 * Column, near + Column);
        ulong staying = 0, used = ulong.MaxValue >> (64 - (int)count);
        long* kept = _entries + queued, entries = near;
        for (int done = 0; done < count; done += Lanes.Count, entries += Lanes.Count)
        {
            Longs wake = Vector512.Load(entries + Column);
            Longs next = Vector512.Min(wake, Vector512.Load(entries + 3 * Column));
            Longs stays = Vector512.LessThan(next, Vector512.Create(until));
            kept += Write(new(stays), Vector512.Load(entries), wake, Vector512.Load(entries + 2 * Column), kept);
            staying |= stays.ExtractMostSignificantBits() << done;
        }

        Leave(near, used & ~staying);
        return queued + BitOperations.PopCount(used & staying);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Expand(Batch* end, long* near)
    {
        LaneSeries* series = _series.Start;
        for (Batch* batch = _batches.Start; batch < end; batch++, near += Lanes.Count, series++)
        {
            batch->Records = RecordsOf(Vector512.Load(near));
            LoadState(batch, _isWide, _rises, out Step state, out Doubles drive, out _);
            Doubles charge = Doubles.Zero, peak = Doubles.Zero, curvature = Doubles.Zero;
            batch->First.Bound(state.First, state.FirstRise, _rises, ref charge, ref peak, ref curvature);
            if (_hasTwoChannels)
            {
                batch->Second.Bound(state.Second, state.SecondRise, _rises, ref charge, ref peak, ref curvature);
            }

            series->Curvature = curvature;
            series->Known = Lanes.ToDouble(Vector512.Load(near + Column) - Vector512.Load(near + 2 * Column))
                * LifDynamics.MillisecondsPerPicosecond;
            LaneSeries.Expand(
                series, state.Voltage, drive, batch->Leak, new(state.First, state.FirstRise, batch->First.Decay),
                new(state.Second, state.SecondRise, batch->Second.Decay), _hasTwoChannels);
        }
    }
}
