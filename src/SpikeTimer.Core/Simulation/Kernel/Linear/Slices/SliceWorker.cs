using System.Numerics;
using System.Runtime.CompilerServices;
using SpikeTimer.Neurons;

namespace SpikeTimer.Kernel;

/// <summary>
/// Takes some tiles of a population through the whole slices of a window. One thread's share of a trial.
/// </summary>
internal sealed unsafe class SliceWorker
{
    private const int ReplayedAtOnce = 2048;

    private readonly SlicedStates _states;
    private readonly UntiledArrivals _untiled;
    private readonly Tile[] _tiles;
    private readonly SliceSums _sums;
    private readonly TargetFilter _leftBehind;
    private readonly Volleys _volleys;

    // For one tile and slice: the arrivals with a time or weight of their own, and the pieces of current that begin.
    private readonly Arrivals _single = new(), _pieces = new();

    // Those of each Poisson input, and a few at a time of those that are streamed and not kept.
    private readonly Arrivals[] _driven;
    private readonly Arrivals _streamed = new();
    private readonly Action<Arrivals> _sink;

    // The arrivals of all the slots that were left behind.
    private readonly Arrivals _replayed = new();
    private readonly ArrivalLists _lists;
    private readonly Stepper _stepper;

    // The samplers of neurons whose own spikes change their synapses.
    private readonly SliceSampler[] _revisedSamplers;
    private nint _volleyArrivals;
    private long _end;
    private int _firstSlot;

    public SliceWorker(NeuronGroup group, SlicedStates states, UntiledArrivals untiled, Range tiles)
    {
        int size = group.Population.Layout.TileSize;
        _states = states;
        _untiled = untiled;
        _sums = states.CreateSums(size);
        _leftBehind = new TargetFilter(size);
        _volleys = new Volleys(states.Effects, size);
        _lists = new ArrivalLists(states.Slots);
        _stepper = group.CreateStepper();
        _tiles = [.. group.Inputs.ByTile.Index().Take(tiles).Select(tile => new Tile(
            tile.Index,
            tile.Index * size,
            Math.Min(size, states.Slots.Count - tile.Index * size),
            [.. tile.Item.OfType<RowDelivery>()],
            [.. tile.Item.OfType<FlightDelivery>().Where(delivery => delivery.CanStream)],
            [.. tile.Item.OfType<PoissonDelivery>().Where(delivery => delivery.AreAlike)],
            [.. tile.Item.Where(delivery => delivery is not
                (RowDelivery or CurrentDelivery or FlightDelivery { CanStream: true }
                    or PoissonDelivery { AreAlike: true }))],
            tile.Item.OfType<CurrentDelivery>().SingleOrDefault(),
            SliceSampler.For(group, states, tile.Index * size, size)))];
        _driven = [.. _tiles[0].Drives.Select(drive => Arrivals.Alike(drive.Weight, drive.Receptor))];
        _sink = AddStreamed;
        _revisedSamplers =
            _stepper is RevisingStepper ? [.. _tiles.Select(tile => tile.Sampler).OfType<SliceSampler>()] : [];
    }

    public FiredSpikes Fired { get; } = new();

    /// <summary>In the last window.</summary>
    public long ArrivalCount { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(long from, long until)
    {
        ArrivalCount = 0;
        Fired.Clear();
        for (long start = from, end = from + _states.Slice; start < until; start = end, end += _states.Slice)
        {
            TakeVolleys(end);
            foreach (Tile tile in _tiles)
            {
                SumEffects(tile, start, end);
                if (tile.Sampler?.IsDue(start, end) == true)
                {
                    Find(tile, tile.Sampler.Sampled, tile.Sampler.Found);
                    tile.Sampler.Take(start, start, end);
                }

                MoveOrSetAside(tile, end);
                if (_replayed.Count > (ReferenceEquals(tile, _tiles[^1]) ? 0 : ReplayedAtOnce))
                {
                    Replay(start, end);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeVolleys(long end)
    {
        _volleys.Clear();
        for (int index = 0; index < _tiles[0].Volleys.Length; index++)
        {
            RowDelivery delivery = _tiles[0].Volleys[index];
            _volleys.Take(delivery, _tiles[0].Index, end, _sums.Of(delivery.Receptor));
            foreach (Tile tile in _tiles)
            {
                tile.Volleys[index].CatchUpWith(delivery);
            }
        }

        _volleys.WorkOutEffects(end);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumEffects(Tile tile, long start, long end)
    {
        _volleyArrivals = _volleys.AddEffects(tile.Index);
        _end = end;
        _firstSlot = tile.FirstSlot;
        foreach (FlightDelivery flights in tile.Streams)
        {
            flights.Stream(end, _streamed, _sink);
        }

        AddStreamed(_streamed);
        for (int index = 0; index < _driven.Length; index++)
        {
            _driven[index].Clear();
            tile.Drives[index].Draw(end, _driven[index]);
            _states.Effects.Add(_driven[index], 0, end, _sums, tile.FirstSlot);
            ArrivalCount += _driven[index].Count;
        }

        _single.Clear();
        _untiled.CopyTo(_single, start, tile.Index);
        foreach (Delivery delivery in tile.Others)
        {
            delivery.Collect(end, _single);
        }

        _states.Effects.Add(_single, 0, end, _sums, tile.FirstSlot);
        ArrivalCount += _volleyArrivals + _single.Count;
        if (tile.Current is not null)
        {
            _pieces.Clear();
            tile.Current.Collect(end, _pieces);
            ArrivalCount += _pieces.Count;
            _states.BeginPieces(_pieces, start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStreamed(Arrivals few)
    {
        _states.Effects.Add(few, 0, _end, _sums, _firstSlot);
        ArrivalCount += few.Count;
        few.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MoveOrSetAside(Tile tile, long end)
    {
        ulong* leftBehind = _leftBehind.Words;
        _leftBehind.Clear();
        if (_pieces.Count == 0)
        {
            _states.Mover.Advance(tile.FirstSlot, tile.Slots, _sums, (byte*)leftBehind);
        }
        else
        {
            // The current of every neuron changes within the slice.
            _sums.Clear();
            for (int offset = 0; offset < tile.Slots; offset++)
            {
                _leftBehind.Add(offset);
            }
        }

        int before = _replayed.Count;
        for (int first = 0; first < tile.Slots; first += 64)
        {
            for (ulong bits = leftBehind[first / 64]; bits != 0; bits &= bits - 1)
            {
                // This brings the slot to the end of the slice, where the others are.
                int offset = first + BitOperations.TrailingZeroCount(bits);
                _replayed.Add(end - 1, tile.FirstSlot + offset, weight: 0, Receptors.None);
                _leftBehind.Admit(offset);
                _states.Slots.Prefetch(tile.FirstSlot + offset);
            }
        }

        if (_replayed.Count > before)
        {
            Find(tile, _leftBehind, _replayed);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Replay(long start, long end)
    {
        _replayed.IsOrdered = false;
        _lists.Horizon = end;
        _lists.Build(_replayed, start, end);
        _replayed.Clear();
        for (int index = 0; index < _lists.SlotCount; index++)
        {
            _states.Write(_lists.Slots[index], start);
        }

        foreach (SliceSampler sampler in _revisedSamplers)
        {
            sampler.RememberReplayed(start, end);
        }

        _stepper.Run(_lists, end, Fired);
        foreach (SliceSampler sampler in _revisedSamplers)
        {
            sampler.RetakeReplayed(_lists.Nodes, start, end);
        }

        for (int index = 0; index < _lists.SlotCount; index++)
        {
            _states.Read(_lists.Slots[index]);
        }
    }

    /// <summary>Adds this slice's arrivals at some slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find(Tile tile, TargetFilter slots, Arrivals into)
    {
        _volleys.Find(tile.Index, _volleyArrivals, slots, tile.FirstSlot, into);
        foreach (FlightDelivery flights in tile.Streams)
        {
            slots.Find(flights, into);
        }

        foreach (Arrivals driven in _driven)
        {
            slots.Find(driven, tile.FirstSlot, into);
        }

        slots.Find(_single, tile.FirstSlot, into);
        slots.Find(_pieces, tile.FirstSlot, into);
    }

    private sealed record Tile(
        int Index,
        int FirstSlot,
        int Slots,
        RowDelivery[] Volleys,
        FlightDelivery[] Streams,
        PoissonDelivery[] Drives,
        Delivery[] Others,
        CurrentDelivery? Current,
        SliceSampler? Sampler);
}
