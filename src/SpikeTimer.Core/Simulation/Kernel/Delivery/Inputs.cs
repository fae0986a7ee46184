using System.Runtime.CompilerServices;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>Everything that projects to one population.</summary>
internal sealed class Inputs(int tiles)
{
    private readonly List<(Group Source, long ShortestDelay)> _waitedFor = [];
    private Delivery[] _all = [];
    private double _unloggedPerPicosecond;

    /// <summary>For each tile, the deliveries that reach that tile alone.</summary>
    public List<Delivery>[] ByTile { get; } = [.. Enumerable.Range(0, tiles).Select(_ => new List<Delivery>())];

    /// <summary>The deliveries that may reach any tile.</summary>
    public List<Delivery> Untiled { get; } = [];

    public IReadOnlyList<Delivery> All => _all;

    /// <summary>Whether the target's own spikes change what some of <see cref="Untiled"/> will bring.</summary>
    public bool HasUntiledFeedback { get; private set; }

    /// <summary>Whether any Poisson input is drawn where it arrives.</summary>
    public bool DrawsOnArrival => _unloggedPerPicosecond > 0;

    public void Connect(
        Group source, WiredProjection projection, ValueColumn weights, Group target, bool hasTinyWindows)
    {
        // Slices take this input whole however tiny their steps, and enough of it keeps a group in slices.
        if (source is PoissonGroup poisson && PoissonDelivery.Suits(projection, poisson)
            && (!hasTinyWindows || target is SlicedGroup { GoesByInstants: true }
                || (target is SlicedGroup && poisson.Trains.CellLength <= PoissonTrains.BaseCell)))
        {
            _unloggedPerPicosecond += poisson.Trains.PeakSpikesPerPicosecond;
            Add(tiles, tile => projection.IsUniform
                ? new PoissonDelivery(projection, tile, poisson)
                : new QueuedPoissonDelivery(projection, tile, poisson));
            return;
        }

        Connect(source, projection, target, segment => RowDelivery.Suits(projection)
            ? new RowDelivery(projection, segment, source.Log)
            : new FlightDelivery(projection, segment, source.Log, weights));
    }

    /// <summary>Adds a projection whose deliveries, one for each segment, read the source's log.</summary>
    public void Connect(Group source, WiredProjection projection, Group target, Func<int, Delivery> deliveryOf)
    {
        source.AddReader(target, projection);
        _waitedFor.Add((source, projection.ShortestDelay));
        Add(projection.Segments, deliveryOf);
    }

    /// <summary>Has the target wait for a group whose log one of its deliveries reads besides.</summary>
    public void WaitFor(Group source, long delay, Group target)
    {
        source.AddReader(target, delay);
        _waitedFor.Add((source, delay));
    }

    /// <summary>Adds a delivery for each tile, or one for all.</summary>
    public void Add(int segments, Func<int, Delivery> deliveryOf)
    {
        for (int segment = 0; segment < segments; segment++)
        {
            (segments == tiles ? ByTile[segment] : Untiled).Add(deliveryOf(segment));
        }

        _all = [.. Untiled, .. ByTile.SelectMany(deliveries => deliveries)];
        HasUntiledFeedback = Untiled.Exists(one => one is RuleDelivery { HearsTarget: true });
    }

    /// <summary>How long it takes the Poisson sources that are drawn on arrival to bring so many events.</summary>
    public double TimeToDraw(int events) => events / _unloggedPerPicosecond;

    public void Start(RandomKey trialKey, long done)
    {
        foreach (Delivery delivery in _all)
        {
            delivery.Start(trialKey, done);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Next()
    {
        long next = Duration.NeverPicoseconds;
        foreach (Delivery delivery in _all)
        {
            next = Math.Min(next, delivery.Next);
        }

        return next;
    }

    /// <summary>Every arrival before the result is known, given that no group fires before the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long KnownUntil(long earliest)
    {
        long known = Duration.NeverPicoseconds;
        foreach ((Group source, long shortestDelay) in _waitedFor)
        {
            known = Math.Min(known, Math.Max(source.Done, earliest) + shortestDelay);
        }

        return known;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Collect(long until, Arrivals into)
    {
        foreach (Delivery delivery in _all)
        {
            delivery.Collect(until, into);
        }
    }
}
