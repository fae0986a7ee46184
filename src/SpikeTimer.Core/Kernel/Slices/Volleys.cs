using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpikeTimer.Kernel.Slices;

/// <summary>
/// The spikes that reach one tile in one slice with the same weight and delay at all their targets. Targets are copied
/// into chunks of eight, filled up with spare places, so that one loop with no branches serves rows of any length.
/// </summary>
internal sealed unsafe class Volleys(int tileSize)
{
    /// <summary>Places past the end of a tile's sums, which take the effects that fill up a chunk.</summary>
    public const int SparePlaces = ChunkSize;

    private const int ChunkSize = 8;
    private const int CopiedAtOnce = 64;

    // A target is stored as the offset of its four sums.
    private const int SumShift = 2;

    private AlignedArray<Volley> _volleys = new(16);
    private AlignedArray<ushort> _targets = new(4 * CopiedAtOnce);
    private AlignedArray<int> _volleyOfChunk = new(4 * CopiedAtOnce / ChunkSize);
    private int _volleyCount, _targetCount;

    public void Clear() => (_volleyCount, _targetCount) = (0, 0);

    /// <summary>Takes a delivery's spikes of the slice that ends at a time. Returns the number of arrivals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Take(LoggedDelivery delivery, long until, EffectTable table, double* sums)
    {
        ReadOnlySpan<LoggedSpike> spikes = delivery.Take(until);
        long delay = delivery.Projection.ShortestDelay;
        double weight = delivery.Projection.Weights[0];
        _volleys = _volleys.WithRoomFor(_volleyCount + spikes.Length);
        Vector512<ushort> spare = Vector512.Create((ushort)tileSize) + (Vector512<ushort>.Indices & Vector512.Create((ushort)7));
        int arrivals = 0;
        fixed (ushort* allTargets = delivery.Projection.Targets)
        {
            foreach (LoggedSpike spike in spikes)
            {
                (int start, int end) = delivery.SynapsesOf(spike.Neuron);
                Volley* volley = _volleys.Start + _volleyCount;
                volley->Effect = EffectTable.Of(
                    table.Coefficients, table.Shift, until - 1 - delay - spike.Time, Vector256.Create(weight));
                volley->Sums = sums;
                volley->Time = spike.Time + delay;
                volley->Weight = weight;

                // The next tile's segment follows this one.
                Lanes.Prefetch(allTargets + end + 32);
                Lanes.Prefetch(allTargets + end + 64);
                Copy(allTargets + start, end - start, spare);
                arrivals += end - start;
                _volleyCount++;
            }
        }

        return arrivals;
    }

    /// <summary>Adds each volley's effect to the sums of its targets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddEffects()
    {
        ushort* targets = _targets.Start;
        int* volleyOfChunk = _volleyOfChunk.Start;
        Volley* volleys = _volleys.Start;
        for (ushort* end = targets + _targetCount; targets < end; targets += ChunkSize)
        {
            Volley* volley = volleys + *volleyOfChunk++;
            Vector256<double> effect = volley->Effect;
            double* sums = volley->Sums;
            ulong low = *(ulong*)targets, high = *(ulong*)(targets + 4);
            *(Vector256<double>*)(sums + (ushort)low) += effect;
            *(Vector256<double>*)(sums + ((uint)low >> 16)) += effect;
            *(Vector256<double>*)(sums + (ushort)(low >> 32)) += effect;
            *(Vector256<double>*)(sums + (low >> 48)) += effect;
            *(Vector256<double>*)(sums + (ushort)high) += effect;
            *(Vector256<double>*)(sums + ((uint)high >> 16)) += effect;
            *(Vector256<double>*)(sums + (ushort)(high >> 32)) += effect;
            *(Vector256<double>*)(sums + (high >> 48)) += effect;
        }

        // Find reads whole pairs of vectors.
        Vector512<ushort>.AllBitsSet.Store(targets);
        Vector512<ushort>.AllBitsSet.Store(targets + 32);
    }

    /// <summary>Adds the arrivals at one place of the tile, as arrivals at a unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(int place, int unit, Arrivals into)
    {
        ushort* targets = _targets.Start;
        Vector512<ushort> wanted = Vector512.Create((ushort)(place << SumShift));
        for (nint first = 0, count = _targetCount; first < count; first += CopiedAtOnce)
        {
            ulong found = Vector512.Equals(Vector512.Load(targets + first), wanted).ExtractMostSignificantBits()
                | Vector512.Equals(Vector512.Load(targets + first + 32), wanted).ExtractMostSignificantBits() << 32;
            for (; found != 0; found &= found - 1)
            {
                Volley* volley = _volleys.Start + _volleyOfChunk.Start[(first + BitOperations.TrailingZeroCount(found)) >> 3];
                into.Add(volley->Time, unit, volley->Weight);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Copy(ushort* source, int length, Vector512<ushort> spare)
    {
        int place = _targetCount;
        _targetCount += (length + ChunkSize - 1) & -ChunkSize;
        if (_targetCount + 2 * CopiedAtOnce > _targets.Length)
        {
            Grow();
        }

        ushort* targets = _targets.Start + place;
        int* volleyOfChunk = _volleyOfChunk.Start + (place >> 3);
        do
        {
            Vector512<ushort> left = Vector512.Create((ushort)Branchless.Min(length, CopiedAtOnce));
            Vector512<ushort> low = Vector512<ushort>.Indices, high = low + Vector512.Create((ushort)32);
            (Vector512.ConditionalSelect(Vector512.LessThan(low, left), Vector512.Load(source), spare) << SumShift)
                .Store(targets);
            (Vector512.ConditionalSelect(Vector512.LessThan(high, left), Vector512.Load(source + 32), spare) << SumShift)
                .Store(targets + 32);
            Vector256.Create(_volleyCount).Store(volleyOfChunk);
            source += CopiedAtOnce;
            targets += CopiedAtOnce;
            volleyOfChunk += CopiedAtOnce / ChunkSize;
        }
        while ((length -= CopiedAtOnce) > 0);
    }

    private void Grow()
    {
        _targets = _targets.WithRoomFor(_targetCount + 2 * CopiedAtOnce);
        _volleyOfChunk = _volleyOfChunk.WithRoomFor(_targets.Length / ChunkSize + 1);
    }

    private struct Volley
    {
        public Vector256<double> Effect;
        public double* Sums;
        public long Time;
        public double Weight;
    }
}
