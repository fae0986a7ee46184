using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// For synapses with delays, weights or releases of their own. A row is sorted by delay, so a spike in flight is one
/// entry, which moves along the row as time passes.
/// </summary>
internal sealed unsafe class FlightDelivery(WiredProjection projection, int segment, SpikeLog log, double[] weights)
    : LoggedDelivery(projection, segment, log)
{
    // How many flights ahead the synapses are fetched into the cache.
    private const int Lookahead = 8;

    // Arrivals are sifted in batches that stay in the cache.
    private const int Batch = 256;

    private readonly bool _mayFail = !projection.IsReliable || projection.Description.IsPlastic || weights.Contains(0);

    // For each arrival of a batch, the counter of its release draw, and then its probability.
    private AlignedArray<long>? _draws;
    private AlignedArray<Flight> _flights = new(2 * Lookahead);
    private RandomKey _key;
    private nint _count, _kept;
    private long _nextInFlight;

    public override long Next => Math.Min(_nextInFlight, base.Next);

    public override void Start(RandomKey trialKey, long done)
    {
        base.Start(trialKey, done);
        (_key, _count, _nextInFlight) = (Projection.KeyIn(trialKey), 0, Duration.NeverPicoseconds);
        if (done > 0)
        {
            Collect(done, new Arrivals());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Collect(long until, Arrivals into)
    {
        ReadOnlySpan<LoggedSpike> spikes = Take(until);
        if (spikes.IsEmpty && _nextInFlight >= until)
        {
            return;
        }

        Launch(spikes);
        into.IsOrdered &= into.Count == 0 && Projection.Delays.Length == 1;
        (_kept, _nextInFlight) = (0, Duration.NeverPicoseconds);
        _draws ??= new AlignedArray<long>(2 * (Batch + Lanes.Count));
        for (nint flight = 0; flight < _count;)
        {
            int first = into.Count;
            into.Reserve(first + Batch + Lanes.Count);
            flight = Fly(flight, until, into);
            if (_mayFail)
            {
                DropFailures(first, into);
            }
        }

        _count = _kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Launch(ReadOnlySpan<LoggedSpike> spikes)
    {
        if (_count + spikes.Length + Lookahead > _flights.Length)
        {
            _flights = _flights.WithRoomFor((int)_count + spikes.Length + Lookahead);
        }

        Flight* flight = _flights.Start + _count;
        long shortest = Projection.ShortestDelay;
        foreach (LoggedSpike spike in spikes)
        {
            (int start, int end) = SynapsesOf(spike.Neuron);
            flight->Time = spike.Time;
            flight->Key = WiredProjection.KeyOfSpike(_key, spike.Ordinal);
            flight->Synapse = start;
            flight->End = end;
            flight->Arrival = spike.Time + shortest;
            flight += Branchless.IsLess(start, end);
        }

        _count = (nint)(flight - _flights.Start);
    }

    /// <summary>Adds up to a batch of arrivals from one flight on. Returns the first flight that has more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private nint Fly(nint index, long until, Arrivals into)
    {
        WiredProjection wired = Projection;
        fixed (long* delays = wired.Delays)
        fixed (double* strengths = weights, releases = wired.Releases)
        fixed (ushort* targets = wired.Targets, highTargets = wired.HighTargets)
        {
            nint delayMask = WiredProjection.MaskOf(wired.Delays), count = 0, first = into.Count;
            bool weightsDiffer = weights.Length > 1, releasesDiffer = wired.Releases.Length > 1;
            long* times = into.Times + first, draws = _draws!.Start;
            long* intoWeights = (long*)into.Weights + first;
            int* intoTargets = into.Targets + first;
            Flight* flight = _flights.Start + index, last = _flights.Start + _count, kept = _flights.Start + _kept;
            Vector512<long> limit = Vector512.Create(until);
            long earliest = _nextInFlight;
            for (; flight < last && count < Batch; flight++)
            {
                Lanes.Prefetch(delays + (flight[Lookahead].Synapse & delayMask) + Lanes.Count);
                Lanes.Prefetch(delays + (flight[Lookahead].Synapse & delayMask) + 2 * Lanes.Count);
                Lanes.Prefetch(targets + flight[Lookahead].Synapse + Lanes.Count);
                nint synapse = flight->Synapse, end = flight->End;
                long time = flight->Time, arrival = flight->Arrival;
                for (; arrival < until && count < Batch;)
                {
                    Vector512<long> inRow = Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)(end - synapse)));
                    Vector512<long> arrivals = ValuesOf(delays, synapse, inRow, delayMask != 0) + Vector512.Create(time);
                    nint reached = Lanes.CountOf(Vector512.LessThan(arrivals, limit) & inRow);
                    arrivals.Store(times + count);
                    ValuesOf((long*)strengths, synapse, inRow, weightsDiffer).Store(intoWeights + count);
                    Vector256<int> units = Lanes.Widen(ref targets[synapse]) + Vector256.Create(FirstTarget);
                    (highTargets is null ? units : units + (Lanes.Widen(ref highTargets[synapse]) << 16)).Store(intoTargets + count);
                    if (_mayFail)
                    {
                        flight->Key.Counters(synapse).AsInt64().Store(draws + count);
                        ValuesOf((long*)releases, synapse, inRow, releasesDiffer).Store(draws + Batch + Lanes.Count + count);
                    }

                    count += reached;
                    synapse += reached;
                    nint goesOn = Branchless.IsLess(synapse, end);
                    arrival = time + delays[(synapse - 1 + goesOn) & delayMask] | Duration.NeverPicoseconds & (goesOn - 1);
                }

                if (arrival < until)
                {
                    flight->Synapse = (int)synapse;
                    break;
                }

                *kept = *flight;
                kept->Synapse = (int)synapse;
                kept->Arrival = arrival;
                kept += Branchless.IsLess(synapse, end);
                earliest = Branchless.Min(earliest, arrival);
            }

            (_kept, _nextInFlight, into.Count) = ((nint)(kept - _flights.Start), earliest, (int)(first + count));
            return (nint)(flight - _flights.Start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<long> ValuesOf(long* values, nint synapse, Vector512<long> inRow, bool differ) =>
        differ ? Lanes.LoadWhere(inRow, values + synapse) : Vector512.Create(*values);

    /// <summary>The vector twin of <see cref="WiredProjection.Passes"/>. Arrivals that weigh nothing go too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void DropFailures(int first, Arrivals arrivals)
    {
        long* times = arrivals.Times + first, strengths = (long*)arrivals.Weights + first, draws = _draws!.Start;
        int* targets = arrivals.Targets + first;
        nint count = arrivals.Count - first, kept = 0;
        for (nint index = 0; index < count; index += Lanes.Count)
        {
            Vector512<long> weight = Vector512.Load(strengths + index);
            Vector512<double> uniform = RandomKey.Uniforms(Vector512.Load(draws + index).AsUInt64());
            Vector512<long> passes =
                Vector512.LessThan(uniform, Vector512.Load(draws + Batch + Lanes.Count + index).AsDouble()).AsInt64()
                & Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)(count - index)))
                & ~Vector512.Equals(weight.AsDouble(), Vector512<double>.Zero).AsInt64();
            Lanes.Compress(passes, Vector512.Load(times + index)).Store(times + kept);
            Lanes.Compress(passes, Vector256.Load(targets + index)).Store(targets + kept);
            Lanes.Compress(passes, weight).Store(strengths + kept);
            kept += Lanes.CountOf(passes);
        }

        arrivals.Count = first + (int)kept;
    }

    /// <summary>A spike on its way along a row. It reaches the synapse no earlier than the arrival.</summary>
    private struct Flight
    {
        public long Time, Arrival;
        public RandomKey Key;
        public int Synapse, End;
    }
}
