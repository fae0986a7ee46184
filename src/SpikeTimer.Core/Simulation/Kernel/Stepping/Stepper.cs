using System.Runtime.CompilerServices;
using SpikeTimer.Description;
using SpikeTimer.Equations;
using SpikeTimer.Neurons;

namespace SpikeTimer.Kernel;

/// <summary>
/// Takes slots through their arrivals and wakes, one event after another. One instance serves one thread.
/// </summary>
internal abstract class Stepper(Population population, SlotStates states)
{
    // No window is longer than 8 periods. The cap keeps memory bounded when a large population runs away at once.
    private readonly long _mostSpikesInWindow =
        Math.Min(8L * SpikeTally.MostInPeriod * population.Size, Math.Max(1 << 23, 32L * population.Size));

    protected SlotStates States => states;

    /// <summary>The choice depends on the population alone, so that its spikes do not depend on its windows.</summary>
    public static Stepper For(Population population, SlotStates states) =>
        states.Count >= Lanes.Count * 2 && states.Dynamics is LifDynamics lif && LifLaneStepper.Suits(lif)
            ? new LifLaneStepper(population, states, lif)
        : states.Dynamics is LifDynamics jumping && JumpStepper.Suits(jumping)
            ? new JumpStepper(population, states, jumping)
        : states.Dynamics is TypedDynamics few && TypedRunStepper.Suits(few, states.Count)
            ? new TypedRunStepper(population, states, few)
        : states.Dynamics is TypedDynamics typed && TypedLaneStepper.Suits(typed, states.Count)
            ? new TypedLaneStepper(population, states, typed)
            : new ScalarStepper(population, states);

    /// <summary>
    /// Compiles typed equations, and the loops that run them, so that the first trial does not have to.
    /// </summary>
    public static void Prepare(SlotStates states)
    {
        if (states.Dynamics is TypedDynamics typed)
        {
            bool inLanes = TypedLaneStepper.Suits(typed, states.Count);
            typed.Program.Prepare(inLanes);
            if (inLanes)
            {
                TypedLaneStepper.CompileLoops();
            }

            if (TypedRunStepper.Suits(typed, states.Count))
            {
                typed.Program.Prepare(inBatches: false);
                TypedRunStepper.Prepare(typed);
            }
        }
    }

    /// <summary>
    /// Uses up the lists, and leaves each of their slots with a wake that is not before the window's end.
    /// </summary>
    public abstract void Run(ArrivalLists lists, long until, FiredSpikes fired);

    /// <summary>
    /// Ends a window in which firing has run away. Slower cases are left to <see cref="SpikeTally"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Fire(FiredSpikes fired, long time, int slot)
    {
        fired.Add(time, slot);
        if (fired.Count > _mostSpikesInWindow)
        {
            throw SpikeTally.Runaway(population, time);
        }
    }
}
