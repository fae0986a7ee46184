using System.Runtime.CompilerServices;
using SpikeTimer.Neurons;

namespace SpikeTimer.Kernel;

/// <summary>Takes the watched neurons through a slice in equal steps that are no longer than any delay.</summary>
internal sealed class SteppedSlicer : WatchingSlicer
{
    private readonly Stepper _lone;

    // Unless a spike arrives, no watched slot has an event before this.
    private long _quietUntil;

    public SteppedSlicer(NeuronGroup group, SlicedStates states, long step)
        : base(group, states, step)
    {
        _lone = states.Slots.Dynamics is LifDynamics { Shape: SynapseShape.Delta }
            ? Stepper
            : new ScalarStepper(group.Population.Description, states.Slots);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Run(long from, long until, FiredSpikes fired)
    {
        long arrivals = 0;
        for (long now = from; now < until; now += Step)
        {
            if (now >= End)
            {
                _quietUntil = now;
                arrivals += Begin(now);
            }

            long received = Receive(now + Step);
            arrivals += received;
            Sample(now, now + Step);
            if (received > 0 || _quietUntil < now + Step)
            {
                StepWatched(now + Step, fired);
            }

            if (now + Step == End)
            {
                Lists.WakeAll(Watchlist.Slots, End - 1);
                Stepper.Run(Lists, End, fired);
                MoveAll();
            }
        }

        return arrivals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepWatched(long until, FiredSpikes fired)
    {
        Arrivals due = Watchlist.Due, pending = Watchlist.Pending;
        due.IsOrdered = false;
        long nextArrival = pending.Count > 0 ? pending.MoveDue(until, due) : Duration.NeverPicoseconds;
        Lists.Build(due, Start, until);
        due.Clear();
        Watchlist.AddWaking(until, Lists);
        if (Lists.SlotCount > 0)
        {
            // One slot is stepped sooner without vectors. Steps fall at fixed times, so this depends on no window.
            (Lists.SlotCount == 1 ? _lone : Stepper).Run(Lists, until, fired);
            Watchlist.Notice(Lists);
        }

        if (Step < SlicePlan.LongestStep)
        {
            _quietUntil = Math.Min(nextArrival, Watchlist.EarliestWake());
        }
    }
}
