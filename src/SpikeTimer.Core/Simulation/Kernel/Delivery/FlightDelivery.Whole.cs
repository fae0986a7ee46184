using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// For synapses with one weight and release probability, where all the arrivals of a spike are written at once. That
/// needs no flights.
/// </summary>
internal sealed unsafe partial class FlightDelivery
{
    // The rows of so many spikes are fetched into the cache together.
    private const int FetchedTogether = 64;

    private readonly bool _goesWhole = GoesWhole(projection, weights);

    // With one delay and about one synapse for each source, vectors cost more than they save.
    private readonly bool _goesSingly =
        GoesWhole(projection, weights) && projection.Delays.IsShared && projection.Count < projection.Starts.Length;

    // What the release draw of each arrival of those spikes is mixed from.
    private AlignedArray<ulong> _counters = new(0);

    private static bool GoesWhole(WiredProjection projection, ValueColumn weights) => weights.IsShared
        && (projection.Delays.IsShared || StrideOf(projection) == Duration.NeverPicoseconds)
        && projection is { Releases.IsShared: true, HighTargets: null, HasZeroWeights: false }
        && projection.Description is { IsPlastic: false, Scalings.Count: 0 };

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TransmitSingly(ReadOnlySpan<LoggedSpike> spikes, Arrivals into)
    {
        int first = into.Count, count = first;
        long delay = Projection.ShortestDelay;
        double release = Projection.ReleaseOf(0);
        foreach (LoggedSpike spike in spikes)
        {
            (int start, int end) = SynapsesOf(spike.Neuron);
            RandomKey key = WiredProjection.KeyOfSpike(_key, spike.Ordinal);
            into.Reserve(count + end - start);
            for (int synapse = start; synapse < end; synapse++)
            {
                into.Times[count] = spike.Time + delay;
                into.Targets[count] = FirstTarget + Projection.Targets[synapse];
                into.Count = count += WiredProjection.Passes(key, synapse, release) ? 1 : 0;
            }
        }

        into.IsOrdered &= first == 0;
        FillWeights(first, into);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransmitWhole(ReadOnlySpan<LoggedSpike> spikes, Arrivals into)
    {
        while (!spikes.IsEmpty)
        {
            ReadOnlySpan<LoggedSpike> few = spikes[..Math.Min(spikes.Length, FetchedTogether)];
            spikes = spikes[few.Length..];
            int first = into.Count, synapses = (int)Math.Min(int.MaxValue - first, FetchRows(few));
            into.Reserve(first + synapses);
            _counters = _counters.WithRoomFor(synapses + Lanes.Count);
            WriteRows(few.Length, into);
            if (!_isReliable)
            {
                DropFailures(first, into);
            }
        }
    }

    /// <summary>Notes the rows of a few spikes as flights, and returns how many synapses they have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private long FetchRows(ReadOnlySpan<LoggedSpike> spikes)
    {
        long synapses = 0;
        Flight* flight = _flights.Start;
        ushort* targets = (ushort*)_targetBytes.Start;
        byte* delays = _delayBytes.Start;
        nint delayBytes = _delayBytes.Each;
        foreach (ref readonly LoggedSpike spike in spikes)
        {
            (int start, int end) = SynapsesOf(spike.Neuron);
            Lanes.Prefetch(targets + start);
            Lanes.Prefetch(targets + end);
            Lanes.Prefetch(delays + start * delayBytes);
            Lanes.Prefetch(delays + end * delayBytes);
            flight->Time = spike.Time;
            flight->Key = WiredProjection.KeyOfSpike(_key, spike.Ordinal);
            flight->Synapse = start;
            flight->End = end;
            flight++;
            synapses += end - start;
        }

        return synapses;
    }

    /// <summary>Writes an arrival for each synapse of those flights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void WriteRows(int count, Arrivals into)
    {
        DelayColumn delays = Projection.Delays;
        ushort* targets = (ushort*)_targetBytes.Start;
        long* times = into.Times + into.Count;
        int* reached = into.Targets + into.Count;
        ulong* counters = _counters.Start;
        nint index = 0;
        Vector256<int> firstTarget = Vector256.Create(FirstTarget);
        for (Flight* flight = _flights.Start, last = flight + count; flight < last; flight++)
        {
            nint synapse = flight->Synapse, end = flight->End;
            Vector512<ulong> counter = flight->Key.Counters(synapse);
            Vector512<long> time = Vector512.Create(flight->Time);
            for (; synapse < end; synapse += Lanes.Count, index += Lanes.Count)
            {
                (delays.Load(synapse) + time).Store(times + index);
                (Lanes.Widen(ref targets[synapse]) + firstTarget).Store(reached + index);
                counter.Store(counters + index);
                counter += Vector512.Create(unchecked(Lanes.Count * RandomKey.Increment));
            }

            index -= synapse - end;
        }

        into.Count += (int)index;
    }

    /// <summary>The vector twin of <see cref="WiredProjection.Passes"/>, for the arrivals from an index on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void DropFailures(nint first, Arrivals arrivals)
    {
        long* times = arrivals.Times + first;
        int* targets = arrivals.Targets + first;
        ulong* draws = _counters.Start;
        nint count = arrivals.Count - first, kept = 0;
        for (nint index = 0; index < count; index += Lanes.Count)
        {
            RandomKey.Mix(Vector512.Load(draws + index)).Store(draws + index);
        }

        Vector512<ulong>.AllBitsSet.Store(draws + count);
        Vector512<ulong> limit = Vector512.Create(RandomKey.BitsBelow(Projection.Releases[0]));
        for (nint index = 0; index < count; index += Lanes.Count)
        {
            var passed = new LaneChoice(Vector512.LessThan(Vector512.Load(draws + index), limit).AsInt64());
            passed.Store(Vector512.Load(times + index), times + kept);
            passed.Store(Vector256.Load(targets + index), targets + kept);
            kept += passed.Count;
        }

        arrivals.Count = (int)(first + kept);
    }
}
