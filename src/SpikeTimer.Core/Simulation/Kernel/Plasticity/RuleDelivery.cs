using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpikeTimer.Description;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>Brings spikes to plastic synapses, and what those send to their targets.</summary>
internal sealed class RuleDelivery(RuleSynapses all, int segment, SpikeLog log, SpikeLog? modulator)
    : LoggedDelivery(all.Projection, segment, log)
{
    // How many flights ahead the synapses are fetched into the cache.
    private const int Lookahead = 3;

    private readonly RuleSegment _synapses = all.Segments[segment];
    private readonly Modulations _modulations = all.Segments[segment].History.Modulations;
    private readonly bool _arrivesAtOnce = all.Projection.Rule!.SharesSources;
    private readonly bool _isLarge = all.Projection.Count > RuleSegment.SynapsesInCache;
    private readonly bool _isScaled = all.Projection.Description.Scalings.Count > 0;
    private readonly bool _isReliable = all.Projection.IsReliable;
    private readonly long _modulatorDelay = all.Projection.Rule!.Applied.ModulatorDelay.Picoseconds;
    private readonly List<Flight> _flights = [];
    private RandomKey _key;
    private long _nextInFlight;

    public override long Next
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            long next = Math.Min(_nextInFlight, base.Next);
            return modulator is null
                ? next : Math.Min(next, modulator.TimeOf(_modulations.SpikesRead) + _modulatorDelay);
        }
    }

    public bool HearsTarget => Projection.Rule!.Applied.Rule.HearsTarget;

    public override void Start(RandomKey trialKey, long done)
    {
        base.Start(trialKey, done);
        _key = Projection.KeyIn(trialKey);
        _flights.Clear();
        Launch(Take(done));
        Fly(done, into: null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Collect(long until, Arrivals into)
    {
        _synapses.BeginWindow(until, all.KeepAfter);
        if (modulator is not null)
        {
            long read = _modulations.SpikesRead;
            foreach (LoggedSpike spike in modulator.Take(ref read, until - _modulatorDelay))
            {
                if (Projection.Rule!.CopyModulatedBy(spike.Neuron) is int copy)
                {
                    _modulations.Add(copy, spike.Time + _modulatorDelay);
                }
            }

            _modulations.SpikesRead = read;
        }

        ReadOnlySpan<LoggedSpike> spikes = Take(until);
        if (spikes.IsEmpty && _nextInFlight >= until)
        {
            return;
        }

        into.IsOrdered &= into.Count == 0 && Projection.ShortestDelay == Projection.LongestDelay;
        if (_arrivesAtOnce)
        {
            ArriveAtOnce(spikes, into);
        }
        else
        {
            Launch(spikes);
            Fly(until, into);
        }

        _synapses.Flush(into);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ArriveAtOnce(ReadOnlySpan<LoggedSpike> spikes, Arrivals into)
    {
        if (!_isLarge)
        {
            _synapses.ArriveAtOnce(spikes, into);
            return;
        }

        for (int index = -Lookahead; index < spikes.Length; index++)
        {
            if (index + Lookahead < spikes.Length
                && SynapsesOf(spikes[index + Lookahead].Neuron) is var ahead && ahead.Start < ahead.End)
            {
                _synapses.Store.Prefetch(spikes[index + Lookahead].Neuron, ahead.Start, ahead.End - ahead.Start);
            }

            if (index >= 0)
            {
                _synapses.ArriveAtOnce(spikes.Slice(index, 1), into);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Launch(ReadOnlySpan<LoggedSpike> spikes)
    {
        foreach (LoggedSpike spike in spikes)
        {
            (int first, int end) = SynapsesOf(spike.Neuron);
            if (first < end)
            {
                long arrival = spike.Time + Projection.DelayOf(first);
                _flights.Add(new Flight { Spike = spike, Arrival = arrival, Synapse = first, End = end });
                _nextInFlight = Math.Min(_nextInFlight, arrival);
            }
        }
    }

    /// <summary>
    /// Moves each flight past the synapses that it reaches before a time. With no list, nothing arrives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fly(long until, Arrivals? into)
    {
        Span<Flight> flights = CollectionsMarshal.AsSpan(_flights);
        int kept = 0;
        _nextInFlight = Duration.NeverPicoseconds;
        for (int index = -Lookahead; index < flights.Length; index++)
        {
            if (index + Lookahead < flights.Length && flights[index + Lookahead] is var ahead && ahead.Arrival < until)
            {
                _synapses.Store.Prefetch(ahead.Spike.Neuron, ahead.Synapse, 1);
            }

            if (index < 0)
            {
                continue;
            }

            ref Flight flight = ref flights[index];
            if (flight.Arrival < until)
            {
                Move(ref flight, until, into);
            }

            if (flight.Synapse < flight.End)
            {
                _nextInFlight = Math.Min(_nextInFlight, flight.Arrival);
                flights[kept++] = flight;
            }
        }

        CollectionsMarshal.SetCount(_flights, kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(ref Flight flight, long until, Arrivals? into)
    {
        int first = flight.Synapse;
        int reached = Projection.ShortestDelay == Projection.LongestDelay ? flight.End : first;
        while (reached < flight.End && (flight.Arrival = flight.Spike.Time + Projection.DelayOf(reached)) < until)
        {
            reached++;
        }

        flight.Synapse = reached;
        if (into is not null)
        {
            _synapses.BeginSpike(flight.Spike.Neuron, into);
            ArriveOneByOne(flight.Spike, first, reached);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ArriveOneByOne(LoggedSpike spike, int first, int end)
    {
        RandomKey key = WiredProjection.KeyOfSpike(_key, spike.Ordinal);
        for (int synapse = first; synapse < end; synapse++)
        {
            long arrival = spike.Time + Projection.DelayOf(synapse);
            double factor = _isScaled ? Scaling.FactorsAt(Projection.Description.Scalings, arrival).Release : 1;
            if (_isReliable || WiredProjection.Passes(key, synapse, factor * Projection.ReleaseOf(synapse)))
            {
                _synapses.Arrive(spike, synapse, 1, arrival);
            }
        }
    }

    /// <summary>A spike on its way along a row, with the next synapse that it reaches, and when.</summary>
    private struct Flight
    {
        public LoggedSpike Spike;
        public long Arrival;
        public int Synapse;
        public int End;
    }
}
