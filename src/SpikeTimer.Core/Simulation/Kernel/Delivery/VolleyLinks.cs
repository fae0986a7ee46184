using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>One arrival in a slot's list: which volley brings it, and the next link. Link 0 ends every list.</summary>
internal struct VolleyLink
{
    public uint Volley, Next;
}

/// <summary>
/// A window's lists of arrivals where all come from a <see cref="RowDelivery"/>. What a spike brings to its whole row
/// is held once, so the lists stay in the first cache. They have the order of <see cref="ArrivalLists"/>.
/// </summary>
internal sealed unsafe class VolleyLinks
{
    private readonly RowDelivery[] _rows;
    private readonly Delivery[] _others;

    // Each has the index of its delivery in place of a next node, and its first and end synapse in place of a time.
    private AlignedArray<ArrivalNode> _volleys = new(64), _added = new(64);
    private AlignedArray<VolleyLink> _links = new(64);
    private int _count;

    public VolleyLinks(IReadOnlyList<Delivery> deliveries)
    {
        _rows = [.. deliveries.OfType<RowDelivery>()];
        _others = [.. deliveries.Except(_rows)];
        Volleys[0] = new ArrivalNode { Time = long.MaxValue };
    }

    /// <summary>The time, weight and receptor of each, from 1 on. Volley 0 is later than anything.</summary>
    public ArrivalNode* Volleys => _volleys.Start;

    public VolleyLink* Links => _links.Start;

    /// <summary>Whether rows bring all that arrives before a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Cover(long until)
    {
        foreach (Delivery other in _others)
        {
            if (other.Next < until)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Collects and links the arrivals before a time, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Build(long until, int* heads)
    {
        long arrivals = 0;
        _count = 0;
        for (int row = 0; row < _rows.Length; row++)
        {
            arrivals += Collect(row, until);
        }

        Arrivals.CheckCount(arrivals);
        _links = _links.WithRoomFor((int)arrivals + 1);
        nint link = 1;
        for (nint volley = _count; volley > 0; volley--)
        {
            link = Prepend(volley, link, heads);
        }

        return (int)arrivals;
    }

    /// <summary>Writes the nodes that <see cref="ArrivalLists"/> would have, for every other number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteNodes(uint* numbers, nint count, ArrivalNode* nodes)
    {
        ArrivalNode* volleys = Volleys;
        VolleyLink* links = Links;
        for (ArrivalNode* end = nodes + count; nodes < end; nodes++, numbers += 2)
        {
            VolleyLink* link = links + *numbers;
            *nodes = volleys[link->Volley];
            nodes->NextTime = volleys[links[link->Next].Volley].Time;
            nodes->Next = (int)link->Next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(ref ushort row)
    {
        byte* line = (byte*)Unsafe.AsPointer(ref row);
        Lanes.Prefetch(line);
        Lanes.Prefetch(line + 64);
        Lanes.Prefetch(line + 128);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Collect(int row, long until)
    {
        RowDelivery delivery = _rows[row];
        ReadOnlySpan<LoggedSpike> spikes = delivery.Take(until);
        _added = _added.WithRoomFor(spikes.Length);
        ArrivalNode* added = _added.Start;
        long delay = delivery.Projection.ShortestDelay;
        long arrivals = 0;
        foreach (LoggedSpike spike in spikes)
        {
            (int start, int end) = delivery.SynapsesOf(spike.Neuron);
            added->Time = spike.Time + delay;
            added->Weight = delivery.WeightAt(added->Time);
            added->NextTime = (long)end << 32 | (uint)start;
            added->Next = row;
            added->Receptor = delivery.Receptor;
            if (added->Weight != 0 && start < end)
            {
                Prefetch(ref delivery.Projection.Targets[start]);
                arrivals += end - start;
                added++;
            }
        }

        Merge((int)(added - _added.Start));
        return arrivals;
    }

    /// <summary>Merges volleys that are in order into the others, from the last on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Merge(int count)
    {
        _volleys = _volleys.WithRoomFor(_count + count + 1);
        ArrivalNode* old = Volleys + _count;
        _count += count;
        ArrivalNode* place = Volleys + _count;
        for (ArrivalNode* added = _added.Start + count - 1; added >= _added.Start; added--)
        {
            while (old > Volleys && ArrivalLists.Precedes(added, old->Time, old->Weight, old->Receptor))
            {
                *place-- = *old--;
            }

            *place-- = *added;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private nint Prepend(nint volley, nint link, int* heads)
    {
        RowDelivery delivery = _rows[Volleys[volley].Next];
        long synapses = Volleys[volley].NextTime;
        nint end = link + (int)(synapses >> 32) - (int)synapses;
        long* links = (long*)Links;
        heads += delivery.FirstTarget;
        fixed (ushort* first = &delivery.Projection.Targets[(int)synapses])
        {
            for (ushort* row = first - link; link < end; link++)
            {
                nint slot = row[link];
                links[link] = (long)heads[slot] << 32 | (long)volley;
                heads[slot] = (int)link;
            }
        }

        return end;
    }
}
