using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// The <see cref="Volleys"/> of a slice that is taken in steps. They come a few at a time, and reach all tiles.
/// </summary>
internal sealed unsafe class SteppedVolleys(SliceEffects effects, SliceSums sums, Watchlist watchlist)
{
    private readonly Arrivals _arrivals = new();
    private AlignedArray<Row> _rows = new(256);
    private AlignedArray<double> _effects = new(256 * effects.Width);
    private AlignedArray<int> _hits = new(64);
    private int _added;

    public bool HasNew => _added < _arrivals.Count;

    public void Clear()
    {
        _arrivals.Clear();
        _added = 0;
    }

    /// <summary>Takes the spikes that arrive before a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(RowDelivery delivery, long until)
    {
        ReadOnlySpan<LoggedSpike> spikes = delivery.Take(until);
        if (!spikes.IsEmpty)
        {
            Note(delivery, spikes);
        }
    }

    /// <summary>
    /// Adds the effects of those taken since the last call, and uses up room. Returns the number of arrivals.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long AddEffects(long end)
    {
        long arrivals = 0;
        effects.Write(_arrivals, _added, end, _effects.Start);
        for (nint width = sums.Width; _added < _arrivals.Count; _added++)
        {
            Row* row = _rows.Start + _added;
            double* effect = _effects.Start + _added * width;
            int charge = watchlist.ChargeOfBound(effect[width - 1]);
            for (int segment = 0, first = 0; segment < row->Segments; segment++, first += row->TileSize)
            {
                int start = row->Starts[segment], length = row->Starts[segment + 1] - start;
                arrivals += length;

                // A row may reach one target many times, whose room must not overflow before it is seen to.
                int run = (long)charge * length <= SliceMover.MostRoom ? length : 1;
                for (ushort* targets = row->Targets + start, last = targets + length; targets < last; targets += run)
                {
                    Add(targets, run, first, row->Sums, effect, charge);
                }
            }
        }

        return arrivals;
    }

    /// <summary>Adds the arrivals so far at some slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Find(TargetFilter slots, Arrivals into)
    {
        for (int volley = 0; volley < _arrivals.Count; volley++)
        {
            Row* row = _rows.Start + volley;
            for (int segment = 0, firstSlot = 0; segment < row->Segments; segment++, firstSlot += row->TileSize)
            {
                for (int first = row->Starts[segment], end = row->Starts[segment + 1];
                    first < end;
                    first += TargetFilter.RunLength)
                {
                    for (ulong bits = slots.Filter(row->Targets + first, end - first, firstSlot);
                        bits != 0;
                        bits &= bits - 1)
                    {
                        int slot = firstSlot + row->Targets[first + BitOperations.TrailingZeroCount(bits)];
                        into.Add(_arrivals.Times[volley], slot, _arrivals.Weights[volley], _arrivals.Receptors[volley]);
                        into.Count -= 1 - slots.CountOf(slot);
                    }
                }
            }
        }
    }

    /// <summary>Writes the targets that are out of room, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static nuint AddNarrow(
        ushort* targets, nint length, Vector256<double> effect, double* sums, int* rooms, int charge, int* hits)
    {
        nuint count = 0;
        targets += length;
        for (nint index = -length; index != 0; index++)
        {
            nuint target = targets[index];
            *(Vector256<double>*)(sums + 4 * target) += effect;
            hits[count] = (int)target;
            count += (uint)(rooms[target] -= charge) >> 31;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static nuint AddWide(
        ushort* targets, nint length, Vector512<double> effect, double* sums, int* rooms, int charge, int* hits)
    {
        nuint count = 0;
        targets += length;
        for (nint index = -length; index != 0; index++)
        {
            nuint target = targets[index];
            *(Vector512<double>*)(sums + 8 * target) += effect;
            hits[count] = (int)target;
            count += (uint)(rooms[target] -= charge) >> 31;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Note(RowDelivery delivery, ReadOnlySpan<LoggedSpike> spikes)
    {
        int index = _arrivals.Count, count = index + spikes.Length;
        if (count + Lanes.Count > _rows.Length)
        {
            _rows = _rows.WithRoomFor(count + Lanes.Count);
            _effects = _effects.WithRoomFor(_rows.Length * effects.Width);
        }

        _arrivals.Reserve(count);
        _arrivals.Count = count;

        // Both arrays are pinned for good.
        WiredProjection wired = delivery.Projection;
        int* starts = (int*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(wired.Starts));
        ushort* targets = (ushort*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(wired.Targets));
        double* own = sums.Of(delivery.Receptor);
        foreach (ref readonly LoggedSpike spike in spikes)
        {
            Row* row = _rows.Start + index;
            row->Starts = starts + (nint)spike.Neuron * wired.Segments;
            ushort* first = targets + row->Starts[0];
            Lanes.Prefetch(first);
            Lanes.Prefetch(first + 32);
            Lanes.Prefetch(first + 64);
            row->Targets = targets;
            row->Sums = own;
            row->Segments = wired.Segments;
            row->TileSize = wired.TileSize;
            long arrival = spike.Time + wired.ShortestDelay;
            _arrivals.Times[index] = arrival;
            _arrivals.Targets[index] = index;
            _arrivals.Receptors[index] = delivery.Receptor;
            _arrivals.Weights[index++] = delivery.WeightAt(arrival);
        }
    }

    /// <summary>Adds the next volley's effect at some targets, which are counted from a slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ushort* targets, int length, int firstSlot, double* own, double* effect, int charge)
    {
        if (length > _hits.Length)
        {
            _hits = _hits.WithRoomFor(length);
        }

        int* rooms = watchlist.Rooms + firstSlot, hits = _hits.Start;
        nuint count = sums.Width == 4
            ? AddNarrow(targets, length, Vector256.Load(effect), own + 4L * firstSlot, rooms, charge, hits)
            : AddWide(targets, length, Vector512.Load(effect), own + 8L * firstSlot, rooms, charge, hits);
        for (int* last = hits + count; hits < last; hits++)
        {
            watchlist.Hit(firstSlot + *hits, _arrivals, _added, watchlist.Due);
        }
    }

    private struct Row
    {
        public int* Starts;
        public ushort* Targets;
        public double* Sums;
        public int Segments, TileSize;
    }
}
