using System.Runtime.CompilerServices;
using SpikeTimer.Neurons;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// A population of neurons. In each window, only the slots that receive a spike or asked to be woken are updated.
/// </summary>
internal class NeuronGroup : Group
{
    private const long LongestStride = 64 * Duration.PicosecondsPerMillisecond;

    // A large population that runs away would fill the memory with arrivals before any one neuron reached its limit.
    private const long Flood = 10_000_000;

    private readonly Arrivals _arrivals = new();
    private readonly ArrivalLists _lists;
    private Stepper? _stepper;
    private VolleyLinks? _volleys;
    private bool _wasBusy;
    private double _longestStride = LongestStride;

    // The slots that have left their initial state. Only they need a new start, if all trials start alike.
    private readonly bool[] _isTouched;
    private readonly List<int> _touched = [];
    private bool _areAllTouched = true;
    private RandomKey _trialKey;

    public NeuronGroup(WiredPopulation population, NeuronDynamics dynamics)
        : base(population)
    {
        States = new SlotStates(dynamics, population.Layout.Slots);
        Inputs = new Inputs(population.Layout.Tiles);
        Stepper.Prepare(States);
        _lists = new ArrivalLists(States);
        _isTouched = new bool[States.Count];
        if (population.Values!.Current is { } course)
        {
            int size = population.Layout.TileSize;
            Inputs.Add(population.Layout.Tiles, tile =>
                new CurrentDelivery(course, tile * size, Math.Min(size, States.Count - tile * size)));
        }
    }

    public Inputs Inputs { get; }

    public SlotStates States { get; }

    /// <summary>Null where nothing is sampled.</summary>
    public Sampler? Sampler { get; set; }

    /// <summary>Wraps each stepper of this group, one for each thread. Set before the first trial.</summary>
    public Func<Stepper, Stepper>? Decorate { get; set; }

    protected FiredSpikes Fired { get; } = new();

    public override void Start(RandomKey trialKey, long trial)
    {
        base.Start(trialKey, trial);
        (_trialKey, States.Key) = (trialKey, Population.KeyIn(trialKey));
        Fired.Clear();
        Inputs.Start(trialKey, done: 0);
        for (int index = 0; index < (_areAllTouched ? States.Count : _touched.Count); index++)
        {
            int slot = _areAllTouched ? index : _touched[index];
            States.Start(slot);
            _isTouched[slot] = false;
        }

        _touched.Clear();
        _areAllTouched = !States.Dynamics.StartsAlike;
        Sampler?.Start();
        _stepper ??= CreateStepper();
        _volleys ??= _stepper is TypedLaneStepper ? new VolleyLinks(Inputs.All) : null;
        Stride = ShortestStride;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Next() => Math.Max(Done, Math.Min(States.Wakes.Earliest, Inputs.Next()));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Horizon(long earliest) => Inputs.KnownUntil(earliest);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Advance(long until)
    {
        long work = Move(until);
        if (Decorate is not null)
        {
            // A neuron that fires may go through its window again, so windows are kept to about a tenth of its
            // intervals.
            double fired = Math.Min(1, (double)Fired.Count / States.Count);
            _longestStride = Math.Clamp(_longestStride * (1.035 - 0.35 * fired), ShortestStride, LongestStride);
        }

        work += EmitFired();
        long longest = (long)Math.Clamp(Inputs.TimeToDraw(4 * EventsInStride), ShortestStride, _longestStride);
        Stride = Math.Clamp(
            work < EventsInStride ? 2 * Stride : work > 8 * EventsInStride
                ? Stride / 2
                : Stride, ShortestStride, longest);
        return work;
    }

    public override void Exchange(Checkpoint checkpoint)
    {
        base.Exchange(checkpoint);
        States.Exchange(checkpoint);
        Sampler?.Exchange(checkpoint);
        _areAllTouched = true;
    }

    /// <summary>Finds the spikes in flight again, once every group has been loaded.</summary>
    public virtual void Resume() => Inputs.Start(_trialKey, Settled);

    /// <summary>Sets up now what the first trial would have to, once all inputs are connected.</summary>
    public void PrepareStepper() => _stepper ??= CreateStepper();

    public Stepper CreateStepper()
    {
        var stepper = Stepper.For(Population.Description, States);
        return Decorate?.Invoke(stepper) ?? stepper;
    }

    /// <summary>Moves on to a time event by event, and returns the number of arrivals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected virtual long Move(long until)
    {
        long arrivals = 0;
        for (long next;
            Done < until && (next = Math.Max(Done, Math.Min(States.Wakes.Earliest, Inputs.Next()))) < until;)
        {
            Sampler?.TakeBefore(next);
            Done = Sampler is null ? until : Math.Min(until, Sampler.NextFrom(next) + 1);
            if (Population.Values!.Current is { } course)
            {
                // Each piece is an arrival at every neuron, so a window takes only a few.
                Done = Math.Min(Done, course.NextChange(Math.Min(Done, course.NextChange(next))));
            }

            arrivals += Step(next, Done);
        }

        Done = until;
        return arrivals;
    }

    /// <summary>Notes that every slot will need a new start.</summary>
    protected void TouchAll() => _areAllTouched = true;

    /// <summary>Brings every slot's state to the last instant before <see cref="Group.Done"/>.</summary>
    protected void UpdateAll()
    {
        Sampler?.TakeBefore(Done);
        _arrivals.Clear();
        for (int slot = 0; slot < States.Count; slot++)
        {
            if (States.Updated(slot) < Done - 1)
            {
                _arrivals.Add(Done - 1, slot, weight: 0, Receptors.None);
            }
        }

        _lists.Build(_arrivals, Done - 1, Done);
        _stepper!.Run(_lists, Done, Fired);
        TouchAll();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe int Step(long from, long until)
    {
        if (_wasBusy && _stepper is TypedLaneStepper lanes)
        {
            return StepAll(lanes, from, until);
        }

        _arrivals.Clear();
        Inputs.Collect(until, _arrivals);
        _wasBusy = IsBusy(_arrivals.Count);
        _lists.Build(_arrivals, from, until);
        States.Wakes.TakeDue(until, _lists);
        for (int index = 0; index < _lists.SlotCount && !_areAllTouched; index++)
        {
            Touch(_lists.Slots[index]);
        }

        _stepper!.Run(_lists, until, Fired);
        States.Wakes.Notice(_lists.Slots, _lists.SlotCount);
        return _arrivals.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBusy(int arrivals) => arrivals > Math.Max(64, States.Count / 8);

    /// <summary>The same for a window that is likely to reach much of a typed population.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe int StepAll(TypedLaneStepper lanes, long from, long until)
    {
        VolleyLinks? links = _volleys!.Cover(until) ? _volleys : null;
        _arrivals.Clear();
        if (links is null)
        {
            Inputs.Collect(until, _arrivals);
            _lists.Build(_arrivals, from, until);
        }

        int count = links?.Build(until, States.Heads) ?? _arrivals.Count;
        _areAllTouched = true;
        lanes.RunAll(_lists.Nodes, links, until, Fired);
        States.Wakes.DropMinima();
        _wasBusy = IsBusy(count);
        return count;
    }

    /// <summary>Logs the spikes gathered so far, and returns roughly how many events they make.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long EmitFired()
    {
        if (Fired.Count == 0)
        {
            return 0;
        }

        if (Population.Layout.Members > 1)
        {
            foreach (ref Spike spike in Fired.Spikes)
            {
                spike = spike with { Neuron = Population.NeuronOf(spike.Neuron, spike.Time, States.Key) };
            }
        }

        Fired.Sort(Population.Description.Size);
        long events = (long)(Fired.Count * (1 + FanOut)), first = Fired.Spikes[0].Time;
        double milliseconds = Math.Max(1, (double)(Fired.Spikes[^1].Time - first) / Duration.PicosecondsPerMillisecond);
        if (events > Flood && Fired.Count > 2 * milliseconds * Population.Description.Size)
        {
            throw SpikeTally.Runaway(
                Population.Description, first, "its neurons flood their targets at over 2 kHz each");
        }

        Emit(Fired.Spikes);
        Fired.Clear();
        return events;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Touch(int slot)
    {
        if (!_isTouched[slot])
        {
            _isTouched[slot] = true;
            _touched.Add(slot);
            _areAllTouched = _touched.Count > States.Count / 2;
        }
    }
}
