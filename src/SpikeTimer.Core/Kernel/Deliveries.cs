using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>Brings the spikes of one projection to one segment of its targets, window by window.</summary>
internal abstract class Delivery(WiredProjection projection)
{
    public WiredProjection Projection => projection;

    /// <summary>The earliest arrival that is known and not yet collected.</summary>
    public abstract long Next { get; }

    /// <summary>Makes ready for a trial whose arrivals before <paramref name="done"/> have been dealt with.</summary>
    public abstract void Start(RandomKey trialKey, long done);

    /// <summary>Adds the arrivals from the end of the last window until a time.</summary>
    public abstract void Collect(long until, Arrivals into);
}

/// <summary>A delivery that reads its spikes from the log of the source population.</summary>
internal abstract unsafe class LoggedDelivery(WiredProjection projection, int segment, SpikeLog log, double[] weights)
    : Delivery(projection)
{
    private long _unread;

    public override long Next => log.TimeOf(_unread) + Projection.ShortestDelay;

    public int FirstTarget { get; } = segment * projection.TileSize;

    protected RandomKey Key { get; private set; }

    protected double[] Weights => weights;

    public override void Start(RandomKey trialKey, long done)
    {
        (Key, _unread) = (Projection.KeyIn(trialKey), 0);
        log.Take(ref _unread, done - Projection.LongestDelay);
    }

    /// <summary>The spikes whose first arrival comes before a time, and that have not been taken yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<LoggedSpike> Take(long until) => log.Take(ref _unread, until - Projection.ShortestDelay);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int End) SynapsesOf(int source)
    {
        int index = source * Projection.Segments + segment;
        return (Projection.Starts[index], Projection.Starts[index + 1]);
    }

    /// <summary>Adds the arrivals of one spike at a run of synapses, leaving out those that fail or weigh nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Transmit(long time, RandomKey spikeKey, int start, int end, Arrivals into)
    {
        WiredProjection wired = Projection;
        long[] delays = wired.Delays;
        double[] releases = wired.Releases, strengths = weights;
        ushort[] targets = wired.Targets;
        ushort[]? highTargets = wired.HighTargets;
        int delayMask = WiredProjection.MaskOf(delays), releaseMask = WiredProjection.MaskOf(releases);
        int weightMask = WiredProjection.MaskOf(strengths);
        bool isReliable = wired.IsReliable;
        nint count = into.Count;
        into.Reserve(into.Count + end - start);
        for (int synapse = start; synapse < end; synapse++)
        {
            double weight = strengths[synapse & weightMask];
            into.Times[count] = time + delays[synapse & delayMask];
            into.Targets[count] = FirstTarget + targets[synapse] + (highTargets is null ? 0 : highTargets[synapse] << 16);
            into.Weights[count] = weight;
            int passes = isReliable ? 1 : WiredProjection.Passes(spikeKey, synapse, releases[synapse & releaseMask]) ? 1 : 0;
            count += passes & (weight != 0 ? 1 : 0);
        }

        into.Count = (int)count;
    }
}

/// <summary>For synapses that share one delay: a spike reaches its whole row at once.</summary>
internal sealed unsafe class CommonDelayDelivery(WiredProjection projection, int segment, SpikeLog log, double[] weights)
    : LoggedDelivery(projection, segment, log, weights)
{
    /// <summary>Whether the arrivals of a spike are just its row of targets, with one time and one weight.</summary>
    public bool CopiesRows { get; } = projection.IsUniform && projection.HighTargets is null && weights[0] != 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Collect(long until, Arrivals into)
    {
        ReadOnlySpan<LoggedSpike> spikes = Take(until);
        into.IsOrdered &= spikes.IsEmpty || into.Count == 0;
        foreach (LoggedSpike spike in spikes)
        {
            (int start, int end) = SynapsesOf(spike.Neuron);
            if (CopiesRows)
            {
                CopyRow(spike.Time + Projection.ShortestDelay, start, end - start, into);
            }
            else
            {
                Transmit(spike.Time, WiredProjection.KeyOfSpike(Key, spike.Ordinal), start, end, into);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyRow(long time, int start, int length, Arrivals into)
    {
        nint first = into.Count;
        into.Reserve(into.Count += length);
        ref ushort targets = ref Projection.Targets[start];
        for (nint index = 0; index < length; index += Lanes.Count)
        {
            Vector256<ushort> narrow = Vector128.LoadUnsafe(ref targets, (nuint)index).ToVector256Unsafe();
            (Vector256.WidenLower(narrow).AsInt32() + Vector256.Create(FirstTarget)).Store(into.Targets + first + index);
            Vector512.Create(time).Store(into.Times + first + index);
            Vector512.Create(Weights[0]).Store(into.Weights + first + index);
        }
    }
}

/// <summary>
/// For synapses with delays of their own. A row is sorted by delay, so a spike in flight is one entry, which moves along
/// the row as time passes.
/// </summary>
internal sealed class SpreadDelayDelivery(WiredProjection projection, int segment, SpikeLog log, double[] weights)
    : LoggedDelivery(projection, segment, log, weights)
{
    private Flight[] _flights = new Flight[16];
    private int _count;
    private long _nextInFlight;

    public override long Next => Math.Min(_nextInFlight, base.Next);

    public override void Start(RandomKey trialKey, long done)
    {
        base.Start(trialKey, done);
        (_count, _nextInFlight) = (0, Duration.NeverPicoseconds);
        if (done > 0)
        {
            Collect(done, new Arrivals());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Collect(long until, Arrivals into)
    {
        Launch(Take(until));
        if (_nextInFlight >= until)
        {
            return;
        }

        long[] delays = Projection.Delays;
        long earliest = Duration.NeverPicoseconds;
        int kept = 0;
        foreach (Flight entry in _flights.AsSpan(0, _count))
        {
            Flight flight = entry;
            if (flight.Arrival < until)
            {
                int end = flight.Synapse + 1;
                while (end < flight.End && flight.Time + delays[end] < until)
                {
                    end++;
                }

                Transmit(flight.Time, flight.Key, flight.Synapse, end, into);
                if (end == flight.End)
                {
                    continue;
                }

                (flight.Synapse, flight.Arrival) = (end, flight.Time + delays[end]);
            }

            earliest = Branchless.Min(earliest, flight.Arrival);
            _flights[kept++] = flight;
        }

        (_count, _nextInFlight, into.IsOrdered) = (kept, earliest, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Launch(ReadOnlySpan<LoggedSpike> spikes)
    {
        if (_count + spikes.Length > _flights.Length)
        {
            Array.Resize(ref _flights, 2 * (_count + spikes.Length));
        }

        foreach (LoggedSpike spike in spikes)
        {
            (int start, int end) = SynapsesOf(spike.Neuron);
            if (start < end)
            {
                long arrival = spike.Time + Projection.Delays[start];
                RandomKey key = WiredProjection.KeyOfSpike(Key, spike.Ordinal);
                _flights[_count++] = new Flight(spike.Time, key, end) { Synapse = start, Arrival = arrival };
                _nextInFlight = Branchless.Min(_nextInFlight, arrival);
            }
        }
    }

    private record struct Flight(long Time, RandomKey Key, int End)
    {
        /// <summary>The next synapse that the spike will reach.</summary>
        public int Synapse { get; set; }

        public long Arrival { get; set; }
    }
}

/// <summary>For a fast Poisson source of each target's own: its spikes are drawn where they arrive and never queued.</summary>
internal sealed class PoissonDelivery(WiredProjection projection, int tile, PoissonGroup source) : Delivery(projection)
{
    private const long LongestCell = 2 * PoissonTrains.BaseCell;

    private readonly PoissonTrains _trains = source.Trains;
    private readonly int _firstBlock = tile * projection.TileSize / TargetLayout.Block;
    private readonly int _endBlock = Math.Min(source.Trains.Blocks, (tile + 1) * projection.TileSize / TargetLayout.Block);
    private RandomKey _key;
    private long _drawnUntil;

    public override long Next => _drawnUntil < _trains.Stop
        ? Math.Max(_drawnUntil, _trains.Start) + Projection.ShortestDelay
        : Duration.NeverPicoseconds;

    public static bool Suits(WiredProjection projection, PoissonGroup source) =>
        projection is { IsUniform: true, Description.Rule: Description.ConnectionRule.OneToOne, Weights: [not 0] }
        && source.Trains.CellLength <= LongestCell;

    public override void Start(RandomKey trialKey, long done) =>
        (_key, _drawnUntil) = (source.Population.KeyIn(trialKey), done - Projection.ShortestDelay);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Collect(long until, Arrivals into)
    {
        long delay = Projection.ShortestDelay;
        for (int block = _firstBlock; block < _endBlock; block++)
        {
            _trains.Draw(_key, block, _drawnUntil, until - delay, delay, Projection.Weights[0], into);
        }

        _drawnUntil = until - delay;
    }
}
