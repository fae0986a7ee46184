using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel.Slices;

/// <summary>Takes some tiles of a population through the slices of a window. One thread's share of a trial.</summary>
internal sealed unsafe class SliceWorker
{
    private const int SumsInPlace = 4;

    private readonly SlicedStates _states;
    private readonly UntiledArrivals _untiled;
    private readonly Tile[] _tiles;
    private readonly AlignedArray<double> _sums;
    private readonly AlignedArray<byte> _leftBehind;
    private readonly nint _secondChannel;
    private readonly Volleys _volleys;

    // The arrivals of one tile and slice that have a time or weight of their own, and those of all units left behind.
    private readonly Arrivals _single = new(), _replayed = new(), _sampled = new();
    private readonly ArrivalLists _lists;
    private readonly Stepper _stepper;

    public SliceWorker(WiredPopulation population, SlicedStates states, Inputs inputs, UntiledArrivals untiled, Range tiles)
    {
        int tileSize = population.Layout.TileSize;
        (_states, _untiled, _volleys) = (states, untiled, new Volleys(tileSize));
        _tiles = [.. inputs.ByTile.Select((deliveries, index) => new Tile(
            index,
            index * tileSize,
            Math.Min(tileSize, states.Units.Count - index * tileSize),
            [.. deliveries.Where(IsVolley).Cast<LoggedDelivery>()],
            [.. deliveries.Where(delivery => !IsVolley(delivery))])).Take(tiles)];
        _secondChannel = states.HasTwoChannels ? (tileSize + Volleys.SparePlaces) * SumsInPlace : 0;
        _sums = new AlignedArray<double>((tileSize + Volleys.SparePlaces) * SumsInPlace + (int)_secondChannel);
        _leftBehind = new AlignedArray<byte>(tileSize / Lanes.Count);
        (_lists, _stepper) = (new ArrivalLists(states.Units), Stepper.For(population.Description, states.Units));
    }

    public FiredSpikes Fired { get; } = new();

    /// <summary>In the last window.</summary>
    public long ArrivalCount { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(long from, long until, Shadow[] shadows)
    {
        ArrivalCount = 0;
        Fired.Clear();
        for (long start = from, end = from + _states.Slice; start < until; start = end, end += _states.Slice)
        {
            _replayed.Clear();
            _replayed.IsOrdered = false;
            foreach (Tile tile in _tiles)
            {
                SumEffects(tile, start, end);
                MoveOrSetAside(tile, start, end);
                foreach (Shadow shadow in shadows)
                {
                    Feed(shadow, tile);
                }
            }

            _lists.Build(_replayed, start, end);
            _stepper.Run(_lists, end, Fired);
            for (int index = 0; index < _lists.UnitCount; index++)
            {
                _states.Read(_lists.Units[index]);
            }
        }
    }

    private static bool IsVolley(Delivery delivery) => delivery is CommonDelayDelivery { CopiesRows: true };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumEffects(Tile tile, long start, long end)
    {
        _volleys.Clear();
        foreach (LoggedDelivery delivery in tile.Volleys)
        {
            ArrivalCount += delivery.Projection.Weights[0] > 0
                ? _volleys.Take(delivery, end, _states.Excitatory, _sums.Start)
                : _volleys.Take(delivery, end, _states.Inhibitory, _sums.Start + _secondChannel);
        }

        _volleys.AddEffects();
        _single.Clear();
        _untiled.CopyTo(_single, start, tile.Index);
        foreach (Delivery delivery in tile.Others)
        {
            delivery.Collect(end, _single);
        }

        ArrivalCount += _single.Count;
        AddSingleEffects(_sums.Start - (nint)tile.FirstUnit * SumsInPlace, end - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSingleEffects(double* sums, long last)
    {
        long* times = _single.Times;
        int* targets = _single.Targets;
        double* weights = _single.Weights;
        Vector256<double>* table = _states.Excitatory.Coefficients;
        nint count = _single.Count, secondChannel = _secondChannel, secondTable = (nint)(_states.Inhibitory.Coefficients - table);
        int shift = _states.Excitatory.Shift;
        for (nint index = 0; index < count && secondChannel == 0; index++)
        {
            ((Vector256<double>*)sums)[targets[index]] +=
                EffectTable.Of(table, shift, last - times[index], Vector256.Create(weights[index]));
        }

        for (nint index = 0; index < count && secondChannel != 0; index++)
        {
            nint isNegative = (nint)(((long*)weights)[index] >> 63);
            ((Vector256<double>*)(sums + (secondChannel & isNegative)))[targets[index]] += EffectTable.Of(
                table + (secondTable & isNegative), shift, last - times[index], Vector256.Create(weights[index]));
        }

        // Find reads whole vectors.
        Vector512<int>.AllBitsSet.Store(targets + count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveOrSetAside(Tile tile, long start, long end)
    {
        byte* leftBehind = _leftBehind.Start;
        *(ulong*)(leftBehind + (tile.Units - 1) / 64 * sizeof(ulong)) = 0;
        _states.Advance(tile.FirstUnit, tile.Units, _sums.Start, _sums.Start + _secondChannel, leftBehind);
        for (int first = 0; first < tile.Units; first += 64)
        {
            for (ulong bits = ((ulong*)leftBehind)[first / 64]; bits != 0; bits &= bits - 1)
            {
                int unit = tile.FirstUnit + first + BitOperations.TrailingZeroCount(bits);
                _states.Write(unit, start);
                Find(tile, unit, _replayed);

                // An arrival of no weight brings the unit to the end of the slice, where the others are.
                _replayed.Add(end - 1, unit, weight: 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find(Tile tile, int unit, Arrivals into)
    {
        _volleys.Find(unit - tile.FirstUnit, unit, into);
        int* targets = _single.Targets;
        Vector512<int> wanted = Vector512.Create(unit);
        for (nint first = 0, count = _single.Count; first < count; first += Vector512<int>.Count)
        {
            ulong found = Vector512.Equals(Vector512.Load(targets + first), wanted).ExtractMostSignificantBits();
            for (; found != 0; found &= found - 1)
            {
                nint index = first + BitOperations.TrailingZeroCount(found);
                into.Add(_single.Times[index], unit, _single.Weights[index]);
            }
        }
    }

    private void Feed(Shadow shadow, Tile tile)
    {
        if (shadow.Unit >= tile.FirstUnit && shadow.Unit < tile.FirstUnit + tile.Units)
        {
            _sampled.Clear();
            Find(tile, shadow.Unit, _sampled);
            for (int index = 0; index < _sampled.Count; index++)
            {
                shadow.Receive(_sampled.Times[index], _sampled.Weights[index]);
            }
        }
    }

    private sealed record Tile(int Index, int FirstUnit, int Units, LoggedDelivery[] Volleys, Delivery[] Others);
}
