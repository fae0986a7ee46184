using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Description;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;
using Longs = System.Runtime.Intrinsics.Vector512<long>;

namespace SpikeTimer.Kernel;

/// <summary>
/// For synapses with delays, weights or releases of their own. A row is sorted by delay, so a spike in flight is one
/// entry, which moves along the row as time passes.
/// </summary>
internal sealed unsafe partial class FlightDelivery(
    WiredProjection projection, int segment, SpikeLog log, ValueColumn weights)
    : LoggedDelivery(projection, segment, log)
{
    // How many flights ahead the synapses are fetched into the cache, and the most of each that are.
    private const int Lookahead = 12;
    private const int MostFetched = 64;

    // Fewer flights fetch for their own next visit instead, and fewer synapses stay in the cache anyway.
    private const int ManyFlights = 48;
    private const int ManySynapses = 1 << 16;

    private readonly bool _isReliable = projection.IsReliable, _isScaled = projection.Description.Scalings.Count > 0;
    private readonly bool _mayFail =
        !projection.IsReliable || projection.Description.IsPlastic || projection.HasZeroWeights
        || projection.Description.Scalings.Count > 0;

    // A flight that would pass only a synapse or two at a time goes on to the next multiple of this. Its arrivals wait.
    private readonly long _stride = StrideOf(projection);
    private readonly Arrivals? _early = StrideOf(projection) > 1 ? new() : null;

    // Whether all arrivals have one weight, which is then filled in last.
    private readonly bool _areAlike = weights.IsShared && projection.Description.Scalings.Count == 0;

    private readonly bool _isLarge = projection.Count >= ManySynapses;
    private readonly ColumnBytes _delayBytes = projection.Delays.Bytes, _weightBytes = weights.Bytes;
    private readonly ColumnBytes _targetBytes = ColumnBytes.Of(projection.Targets);

    private AlignedArray<Flight> _flights = new(FetchedTogether);
    private RandomKey _key;
    private nint _count, _fetched = 2 * Lanes.Count;
    private long _nextInFlight, _nextEarly;

    public override long Next
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => Math.Min(Math.Min(_nextInFlight, _nextEarly), base.Next);
    }

    public override void Start(RandomKey trialKey, long done)
    {
        base.Start(trialKey, done);
        _key = Projection.KeyIn(trialKey);
        _count = 0;
        _nextInFlight = _nextEarly = Duration.NeverPicoseconds;
        _early?.Clear();
        if (done > 0)
        {
            Collect(done, new Arrivals());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Collect(long until, Arrivals into) => CollectAhead(until, until, into);

    /// <summary>Of the spikes that first arrive before one time, adds the arrivals until another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CollectAhead(long known, long until, Arrivals into)
    {
        ReadOnlySpan<LoggedSpike> spikes = Take(known);
        if (spikes.IsEmpty && Math.Min(_nextInFlight, _nextEarly) >= until)
        {
            return;
        }

        if (_goesSingly)
        {
            TransmitSingly(spikes, into);
            return;
        }

        nint first = into.Count, notDue = _nextEarly >= until ? _early?.Count ?? 0 : 0;
        into.IsOrdered &= first == 0 && Projection.Delays.IsShared;
        if (_goesWhole)
        {
            TransmitWhole(spikes, _early ?? into);
        }
        else
        {
            long reach = _early is null ? until : (until + _stride - 1) / _stride * _stride;
            nint resting = _nextInFlight >= reach ? _count : 0;
            _nextInFlight = resting > 0 ? _nextInFlight : Duration.NeverPicoseconds;
            Launch(spikes);
            if (resting < _count)
            {
                Fly(resting, reach, _early ?? into);
            }
        }

        if (_early is not null)
        {
            long next = _early.MoveDue(until, into, _areAlike, notDue);
            _nextEarly = notDue > 0 ? Math.Min(_nextEarly, next) : next;
        }

        FillWeights(first, into);
    }

    private static long StrideOf(WiredProjection projection)
    {
        const int ShortRow = 32, FewInStep = 3, ManyInStride = 6;
        double row = (double)projection.Count / (projection.Starts.Length - 1);
        double perPicosecond = row / (projection.LongestDelay - projection.ShortestDelay);
        if (projection.Delays.IsShared || perPicosecond * SlicePlan.LongestStep >= FewInStep)
        {
            return 1;
        }

        // Short rows whose delays span few windows are written out at once.
        if (row <= ShortRow && projection.LongestDelay <= 5 * projection.ShortestDelay)
        {
            return Duration.NeverPicoseconds;
        }

        // It divides an epoch, so the order of the arrivals in a slice does not depend on earlier windows.
        long stride = 2 * SlicePlan.LongestStep;
        while (stride < SlicePlan.Epoch && perPicosecond * stride < ManyInStride)
        {
            stride *= 2;
        }

        return stride;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(ColumnBytes column, nint synapse, nint count)
    {
        for (byte* line = column.Start + synapse * column.Each, end = line + count * column.Each;
            line < end;
            line += 64)
        {
            Lanes.PrefetchFar(line);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prefetch(nint synapse)
    {
        Prefetch(_delayBytes, synapse, _fetched + Lanes.Count);
        Prefetch(_weightBytes, synapse, _fetched);
        Prefetch(_targetBytes, synapse, _fetched + 3 * Lanes.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillWeights(nint first, Arrivals arrivals)
    {
        if (_areAlike)
        {
            arrivals.Fill(first, weights[0], Projection.ReceptorOf(weights[0]));
        }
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
            flight->Key = _isReliable ? default : WiredProjection.KeyOfSpike(_key, spike.Ordinal);
            flight->Synapse = start;
            flight->End = end;
            flight->Arrival = spike.Time + shortest;
            flight += Branchless.IsLess(start, end);
            if (_isLarge && spikes.Length < ManyFlights)
            {
                Prefetch(start);
            }
        }

        _count = (nint)(flight - _flights.Start);
    }

    /// <summary>Moves the flights from one on until a time, and keeps those that have further to go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Fly(nint first, long until, Arrivals into)
    {
        DelayColumn delays = Projection.Delays;
        bool looksAhead = _isLarge && _count - first >= ManyFlights, looksOn = _isLarge && !looksAhead;
        Flight* kept = _flights.Start + first;
        long earliest = _nextInFlight, passed = 0, visits = 1;
        for (Flight* flight = kept, last = _flights.Start + _count; flight < last; flight++)
        {
            nint synapse = flight->Synapse, end = flight->End;
            if (looksAhead)
            {
                Prefetch(flight[Lookahead].Synapse);
            }

            long arrival = flight->Arrival;
            if (arrival < until)
            {
                into.Reserve(into.Count + (int)(end - synapse));
                passed -= synapse;
                synapse = _mayFail ? TransmitSome(flight, until, into) : TransmitAll(flight, until, into);
                arrival = flight->Time + delays[synapse];
                passed += synapse;
                visits++;
                if (looksOn)
                {
                    Prefetch(synapse + Lanes.Count);
                }
            }

            kept->Time = flight->Time;
            kept->Key = flight->Key;
            kept->Arrival = arrival;
            kept->Synapse = (int)synapse;
            kept->End = (int)end;
            nint goesOn = Branchless.IsLess(synapse, end);
            kept += goesOn;
            earliest = Branchless.Min(earliest, arrival | (Duration.NeverPicoseconds & (goesOn - 1)));
        }

        _count = (nint)(kept - _flights.Start);
        _nextInFlight = earliest;
        _fetched = (nint)Math.Min(MostFetched, (uint)passed / (uint)visits + Lanes.Count + 4);
    }

    /// <summary>
    /// Writes a flight's arrivals before a time, and returns the first synapse that it has not reached.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint TransmitAll(Flight* flight, long until, Arrivals into)
    {
        for (nint synapse = flight->Synapse, index = into.Count; ; synapse += Lanes.Count, index += Lanes.Count)
        {
            Longs arrivals = ArrivalsOf(flight, synapse, until, out Longs isDue);
            arrivals.Store(into.Times + index);
            TargetsOf(synapse).Store(into.Targets + index);
            if (!weights.IsShared)
            {
                Doubles weight = weights.Load(synapse);
                weight.Store(into.Weights + index);
                Projection.ReceptorsOf(weight).Store(into.Receptors + index);
            }

            if (Lanes.CountOf(isDue) is < Lanes.Count and int due)
            {
                into.Count = (int)index + due;
                return synapse + due;
            }
        }
    }

    /// <summary>
    /// The same with the vector twin of <see cref="WiredProjection.Passes"/>. Arrivals that weigh nothing go too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint TransmitSome(Flight* flight, long until, Arrivals into)
    {
        for (nint synapse = flight->Synapse, index = into.Count; ; synapse += Lanes.Count)
        {
            Longs arrivals = ArrivalsOf(flight, synapse, until, out Longs isDue);
            Doubles weight = weights.Load(synapse), release = Projection.Releases.Load(synapse);
            if (_isScaled)
            {
                weight *= Factors(arrivals, ofRelease: false);
                release *= Factors(arrivals, ofRelease: true);
            }

            Longs passes = Vector512.AndNot(isDue, Vector512.Equals(weight, Doubles.Zero).AsInt64());
            if (!_isReliable)
            {
                passes &= Vector512.LessThan(RandomKey.Uniforms(flight->Key.Counters(synapse)), release).AsInt64();
            }

            var chosen = new LaneChoice(passes);
            chosen.Store(arrivals, into.Times + index);
            chosen.Store(TargetsOf(synapse), into.Targets + index);
            if (!_areAlike)
            {
                chosen.Store(weight.AsInt64(), (long*)into.Weights + index);
                chosen.Store(Projection.ReceptorsOf(weight), into.Receptors + index);
            }

            index += chosen.Count;
            if (Lanes.CountOf(isDue) is < Lanes.Count and int due)
            {
                into.Count = (int)index;
                return synapse + due;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Longs ArrivalsOf(Flight* flight, nint synapse, long until, out Longs isDue)
    {
        Longs arrivals = Projection.Delays.Load(synapse) + Vector512.Create(flight->Time);
        isDue = Vector512.LessThan(arrivals, Vector512.Create(until))
            & Vector512.LessThan(Longs.Indices, Vector512.Create((long)(flight->End - synapse)));
        return arrivals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<int> TargetsOf(nint synapse)
    {
        Vector256<int> slots = Lanes.Widen(ref Projection.Targets[synapse]) + Vector256.Create(FirstTarget);
        return Projection.HighTargets is { } high ? slots + (Lanes.Widen(ref high[synapse]) << 16) : slots;
    }

    /// <summary>The vector twin of <see cref="Scaling.FactorsAt"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Doubles Factors(Longs arrivals, bool ofRelease)
    {
        Doubles factors = Doubles.One;
        IReadOnlyList<Scaling> scalings = Projection.Description.Scalings;
        for (int index = 0; index < scalings.Count; index++)
        {
            Scaling scaling = scalings[index];
            Longs holds = Vector512.GreaterThanOrEqual(arrivals, Vector512.Create(scaling.From.Picoseconds))
                & Vector512.LessThan(arrivals, Vector512.Create(scaling.Until.Picoseconds));
            factors = Vector512.ConditionalSelect(
                holds.AsDouble(), factors * (ofRelease ? scaling.Release : scaling.Weight), factors);
        }

        return factors;
    }

    /// <summary>A spike on its way along a row. It reaches the synapse no earlier than the arrival.</summary>
    private struct Flight
    {
        public long Time, Arrival;
        public RandomKey Key;
        public int Synapse, End;
    }
}
