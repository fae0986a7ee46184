using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Description;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>Brings one input, such as a projection's spikes, to one segment of its targets, window by window.</summary>
internal abstract class Delivery
{
    /// <summary>The earliest arrival that is known and not yet collected.</summary>
    public abstract long Next { get; }

    /// <summary>Makes ready for a trial whose arrivals before <paramref name="done"/> have been dealt with.</summary>
    public abstract void Start(RandomKey trialKey, long done);

    /// <summary>Adds the arrivals from the end of the last window until a time.</summary>
    public abstract void Collect(long until, Arrivals into);
}

/// <summary>A delivery that reads its spikes from the log of the source population.</summary>
internal abstract class LoggedDelivery(WiredProjection projection, int segment, SpikeLog log) : Delivery
{
    private long _unread;

    public WiredProjection Projection => projection;

    public override long Next
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => log.TimeOf(_unread) + Projection.ShortestDelay;
    }

    public int FirstTarget { get; } = segment * projection.TileSize;

    public override void Start(RandomKey trialKey, long done)
    {
        _unread = 0;
        log.Take(ref _unread, done - Projection.LongestDelay);
    }

    /// <summary>The spikes whose first arrival comes before a time, and that have not been taken yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<LoggedSpike> Take(long until) => log.Take(ref _unread, until - Projection.ShortestDelay);

    /// <summary>Passes over the spikes that a delivery of the same projection has taken.</summary>
    public void CatchUpWith(LoggedDelivery other) => _unread = other._unread;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int End) SynapsesOf(int source)
    {
        int index = source * Projection.Segments + segment;
        return (Projection.Starts[index], Projection.Starts[index + 1]);
    }
}

/// <summary>
/// For synapses that are all alike: the arrivals of a spike are its row of targets, with one time and weight.
/// </summary>
internal sealed unsafe class RowDelivery(WiredProjection projection, int segment, SpikeLog log)
    : LoggedDelivery(projection, segment, log)
{
    private readonly double _weight = projection.WeightOf(0);
    private readonly bool _isScaled = projection.Description.Scalings.Count > 0;

    public int Receptor { get; } = projection.ReceptorOf(projection.WeightOf(0));

    public static bool Suits(WiredProjection projection) =>
        projection is { IsUniform: true, HighTargets: null, HasZeroWeights: false };

    /// <summary>The weight of a spike that arrives at a time. Zero where it has been scaled away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WeightAt(long arrival) =>
        _isScaled ? _weight * Scaling.FactorsAt(Projection.Description.Scalings, arrival).Weight : _weight;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Collect(long until, Arrivals into)
    {
        ReadOnlySpan<LoggedSpike> spikes = Take(until);
        into.IsOrdered &= spikes.IsEmpty || into.Count == 0;
        foreach (LoggedSpike spike in spikes)
        {
            (int start, int end) = SynapsesOf(spike.Neuron);
            double strength = WeightAt(spike.Time + Projection.ShortestDelay);
            nint first = into.Count, length = strength == 0 ? 0 : end - start;
            into.Reserve(into.Count += (int)length);
            ref ushort row = ref Projection.Targets[start];
            Vector256<int> firstTarget = Vector256.Create(FirstTarget), receptor = Vector256.Create(Receptor);
            Vector512<long> arrival = Vector512.Create(spike.Time + Projection.ShortestDelay);
            Vector512<double> weight = Vector512.Create(strength);
            int* targets = into.Targets + first, receptors = into.Receptors + first;
            long* times = into.Times + first;
            double* weights = into.Weights + first;
            for (nint index = 0; index < length; index += Lanes.Count)
            {
                (Lanes.Widen(ref Unsafe.Add(ref row, index)) + firstTarget).Store(targets + index);
                arrival.Store(times + index);
                weight.Store(weights + index);
                receptor.Store(receptors + index);
            }
        }
    }
}
