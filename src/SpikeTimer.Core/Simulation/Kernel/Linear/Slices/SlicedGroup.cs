using System.Runtime.CompilerServices;
using SpikeTimer.Neurons;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// A population that, while it has enough input, is moved in slices: every neuron at once, with each arrival one
/// vector add. Only neurons that may reach threshold, or that leave refractoriness, go through their events.
/// </summary>
internal sealed class SlicedGroup(WiredPopulation population, LifDynamics lif, SlicePlan plan, WorkerTeam team)
    : NeuronGroup(population, lif)
{
    private readonly Slicer?[] _slicers = new Slicer?[Enum.GetValues<Pace>().Length];
    private readonly PaceKeeper _pace = new(plan);

    // Null while it goes event by event.
    private Slicer? _slicer;
    private long _slicedTime;

    /// <summary>How many stretches of 0.1 ms have been taken in slices, over all trials.</summary>
    public long SlicesTaken => _slicedTime / SlicePlan.LongestStep;

    public override long Settled => _slicer is null ? Done : Done - Done % _slicer.States.Slice;

    public bool GoesByInstants => plan.GoesByInstants;

    // Event by event, input that is drawn on arrival would have every one of the tiny windows visited.
    private Pace SlowestPace => !plan.GoesByInstants || !Inputs.DrawsOnArrival ? Pace.Events
        : plan.Long is null ? Pace.ShortSlices
        : Pace.LongSlices;

    /// <summary>Makes its slicers ahead of the first trial, once its inputs are connected.</summary>
    public void Prepare()
    {
        foreach (Pace pace in plan.Long is null ? [Pace.ShortSlices] : (Pace[])[Pace.LongSlices, Pace.ShortSlices])
        {
            (_slicers[(int)pace] = CreateSlicer(pace)).Compile();
        }
    }

    public override void Start(RandomKey trialKey, long trial)
    {
        base.Start(trialKey, trial);
        _pace.Start(SlowestPace);
        Enter(_pace.Present);
        if (_slicer is not null)
        {
            TouchAll();
            _slicer.States.ReadStart();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Next()
    {
        long next = _slicer is null ? base.Next() : _slicer.Next(Done);
        return next > _pace.EpochEnd && _pace.Next != Pace.Events ? _pace.EpochEnd : next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Advance(long until)
    {
        long work = base.Advance(until);

        // Slices keep their own data small, and in long windows threads seldom wait for each other.
        Stride = _slicer is null ? Stride : SlicePlan.Epoch;
        return work;
    }

    public override void Exchange(Checkpoint checkpoint)
    {
        base.Exchange(checkpoint);
        _pace.Exchange(checkpoint);
        if (checkpoint.IsLoading)
        {
            Enter(_pace.Present);
        }

        _slicer?.States.Exchange(checkpoint);
    }

    /// <summary>A slice that was under way is taken again from its start. Its spikes are in the log already.</summary>
    public override void Resume()
    {
        base.Resume();
        if (Settled < Done)
        {
            _slicer!.Run(Settled, Done, new FiredSpikes());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override long Move(long until)
    {
        long work = 0, from = Done;
        while (Done + (_slicer?.Step ?? 1) <= until)
        {
            // Beyond the window more may yet arrive, so an epoch is given up only if the window reaches its end.
            if (_slicer is null && Math.Min(Next(), until) is long next && next >= _pace.EpochEnd
                && _pace.Next == Pace.Events)
            {
                _pace.SkipTo(next);
            }

            long stop = Math.Min(until, _pace.EpochEnd), spikes = Fired.Count;
            long arrivals = _slicer is null ? base.Move(stop) : TakeSlices(_slicer, stop);
            _pace.Count(arrivals, Fired.Count - spikes);
            work += _slicer is null ? arrivals : arrivals / 8;
            if (Done == _pace.EpochEnd)
            {
                EndEpoch();
                if (_slicer is null && until - Done < Math.Min(Done - from, SlicePlan.Epoch))
                {
                    // The short rest of this window costs less as a part of the next.
                    break;
                }
            }
        }

        return work;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long TakeSlices(Slicer slicer, long until)
    {
        long from = Done;
        until = until < from + 2 * slicer.Step || Inputs.HasUntiledFeedback
            ? from + slicer.Step
            : until - until % slicer.Step;
        long arrivals = slicer.Run(from, until, Fired);
        _slicedTime += until - from;
        Done = until;
        return arrivals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndEpoch()
    {
        Pace before = _pace.Present;
        _pace.EndEpoch();
        if (_pace.Present != before)
        {
            if (_slicer is null)
            {
                UpdateAll();
            }

            _slicer?.States.WriteAll(Done);
            Enter(_pace.Present);
            _slicer?.States.ReadAll();
        }
    }

    private void Enter(Pace pace)
    {
        _slicer = pace == Pace.Events ? null : _slicers[(int)pace] ??= CreateSlicer(pace);
        _slicer?.Reset();
    }

    private Slicer CreateSlicer(Pace pace)
    {
        if (plan.GoesByInstants)
        {
            HotMethods.Compile(typeof(InstantSlicer));
        }

        var states = new SlicedStates(States, plan.SliceOf(pace));
        return plan.GoesByInstants ? new InstantSlicer(this, states)
            : plan.StepOf(pace) == states.Slice ? new WholeSlicer(this, states, team)
            : new SteppedSlicer(this, states, plan.StepOf(pace));
    }
}
