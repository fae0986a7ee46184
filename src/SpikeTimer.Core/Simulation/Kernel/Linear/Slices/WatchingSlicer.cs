using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>
/// For slices that may be longer than a delay. Arrivals are summed as they become known, and only the neurons on the
/// <see cref="Kernel.Watchlist"/> are stepped, so that their spikes go out in time. All others move once a slice.
/// </summary>
internal abstract unsafe class WatchingSlicer : Slicer
{
    private readonly SliceSums _sums;
    private readonly SteppedVolleys _volleys;
    private readonly SliceSampler? _sampler;

    // The deliveries of each projection whose spikes are volleys. The first reads them for all.
    private readonly RowDelivery[][] _rows;
    private readonly FlightDelivery[] _flights;

    // These depend on no spike, so their whole slice is known at its start.
    private readonly Delivery[] _foreseen;
    private readonly CurrentDelivery[] _currents;

    // For the slice so far: the arrivals with a time or weight of their own, and the pieces of current.
    private readonly Arrivals _single = new(), _pieces = new();

    protected WatchingSlicer(NeuronGroup group, SlicedStates states, long step)
        : base(states, step)
    {
        _sums = states.CreateSums(states.Slots.Count);
        Delivery[] all = [.. group.Inputs.Untiled, .. group.Inputs.ByTile.SelectMany(tile => tile)];
        double usualWeight =
            all.OfType<LoggedDelivery>().Select(one => one.Projection.WeightOf(0)).DefaultIfEmpty().Max();
        Watchlist = new Watchlist(states, usualWeight);
        _volleys = new SteppedVolleys(states.Effects, _sums, Watchlist);
        _sampler = SliceSampler.For(group, states, 0, states.Slots.Count);
        Lists = new ArrivalLists(states.Slots);
        Stepper = group.CreateStepper();
        _rows = [.. all.OfType<RowDelivery>().GroupBy(one => one.Projection).Select(alike => alike.ToArray())];
        _flights = [.. all.OfType<FlightDelivery>()];
        _currents = [.. all.OfType<CurrentDelivery>()];
        _foreseen = [.. all.Where(one => one is not (LoggedDelivery or CurrentDelivery))];
    }

    protected Watchlist Watchlist { get; }

    protected ArrivalLists Lists { get; }

    protected Stepper Stepper { get; }

    /// <summary>Of the present slice, or of the last one.</summary>
    protected long Start { get; private set; }

    protected long End { get; private set; }

    /// <summary>The first arrival of any spike that has not been received.</summary>
    protected long NextSpike
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            long next = Duration.NeverPicoseconds;
            foreach (RowDelivery[] row in _rows)
            {
                next = Math.Min(next, row[0].Next);
            }

            foreach (FlightDelivery flights in _flights)
            {
                next = Math.Min(next, flights.Next);
            }

            return next;
        }
    }

    public override void Compile()
    {
        States.Mover.FindRoom(0, 0, null, null);
        States.Mover.AdvanceAll(0, _sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reset()
    {
        _sums.Clear();
        End = 0;
    }

    /// <summary>Starts a slice, and returns the number of arrivals that are known without any spike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected long Begin(long start)
    {
        Start = start;
        End = Lists.Horizon = start + States.Slice;
        _volleys.Clear();
        _single.Clear();
        _pieces.Clear();
        foreach (CurrentDelivery current in _currents)
        {
            current.Collect(End, _pieces);
        }

        int pieces = _pieces.Count;
        States.BeginPieces(_pieces, start);
        Watchlist.Begin(start);
        for (int index = 0; index < _pieces.Count; index++)
        {
            Watchlist.Hit(_pieces.Targets[index], _pieces, index, Watchlist.Pending);
        }

        Watchlist.Newcomers.Find(_pieces, 0, Watchlist.Pending);
        Watchlist.Admit();
        foreach (Delivery delivery in _foreseen)
        {
            delivery.Collect(End, _single);
        }

        return pieces + AddSingle(0);
    }

    /// <summary>Takes in the spikes whose first arrival comes before a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected long Receive(long until)
    {
        foreach (RowDelivery[] row in _rows)
        {
            _volleys.Take(row[0], until);
        }

        int first = _single.Count;
        foreach (FlightDelivery flights in _flights)
        {
            flights.CollectAhead(until, End, _single);
        }

        long arrivals = _volleys.HasNew ? _volleys.AddEffects(End) : 0;
        arrivals += first < _single.Count ? AddSingle(first) : 0;
        if (Watchlist.HasNewcomers)
        {
            Find(Watchlist.Newcomers, Watchlist.Pending);
            Watchlist.Admit();
        }

        return arrivals;
    }

    /// <summary>Takes the samples from one time until another, before which all spikes have been received.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Sample(long from, long until)
    {
        if (_sampler?.IsDue(from, until) == true)
        {
            Find(_sampler.Sampled, _sampler.Found);
            _sampler.Sampled.Find(_pieces, 0, _sampler.Found);
            _sampler.Take(Start, from, until);
        }
    }

    /// <summary>Ends the slice, once the watched slots have been brought to its last instant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void MoveAll()
    {
        States.Mover.AdvanceAll(States.Slots.Count, _sums);
        States.Read(Watchlist.Slots);
        foreach (RowDelivery[] row in _rows)
        {
            foreach (RowDelivery delivery in row)
            {
                delivery.CatchUpWith(row[0]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddSingle(int first)
    {
        States.Effects.Add(_single, first, End, _sums, firstSlot: 0);
        Watchlist.Charge(_single, first);
        return _single.Count - first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Find(TargetFilter slots, Arrivals into)
    {
        _volleys.Find(slots, into);
        slots.Find(_single, 0, into);
    }
}
