using System.Runtime.CompilerServices;
using SpikeTimer.Neurons;

namespace SpikeTimer.Kernel;

/// <summary>
/// A type argument that switches a part of a loop on. The compiler leaves out the parts that are off.
/// </summary>
internal struct On;

internal struct Off;

/// <summary>
/// Moves all the neurons of a population through a slice at once, and finds those that may fire in it.
/// </summary>
internal abstract unsafe class SliceMover
{
    /// <summary>How many parts of <see cref="FindRoom"/> lie between reset and threshold.</summary>
    public const int RoomScale = 1 << 24;

    public const int MostRoom = 1 << 30;

    // Less far more than rounding, and than the voltage can rise in the half picosecond by which a spike may be early.
    protected const double Threshold = 1 - 1e-6;

    /// <summary>One loop for all kinds of neuron would run out of registers, so each kind gets its own.</summary>
    public static SliceMover For(SlicedStates states, LifDynamics lif)
    {
        var constants = LaneConstants.Of(lif);
        bool[] parts =
        [
            lif.Shape != SynapseShape.Delta, lif.Shape == SynapseShape.Alpha, states.HasTwoChannels,
            constants.RatesDiffer, constants.HasSlowLeak, lif.Current is { HasRamps: true },
        ];
        Type type =
            typeof(SliceMover<,,,,,>).MakeGenericType(Array.ConvertAll(parts, isOn => isOn ? typeof(On) : typeof(Off)));
        RuntimeHelpers.RunClassConstructor(type.TypeHandle);
        return (SliceMover)Activator.CreateInstance(type, states, lif)!;
    }

    /// <summary>
    /// Moves slots through a slice, given the sums of their arrivals' effects, which are cleared. A slot that may reach
    /// threshold, is released within the slice or is too fast for it is left as it was, and its bit is set.
    /// </summary>
    public abstract void Advance(nint firstSlot, nint count, SliceSums sums, byte* leftBehind);

    /// <summary>The same for all slots, where those that would be left behind are going to be overwritten.</summary>
    public abstract void AdvanceAll(nint count, SliceSums sums);

    /// <summary>
    /// Writes how far each slot stays below threshold in the coming slice if no input comes. A slot that has less
    /// than the least room, or that is released in the slice, has its bit set, and its room is not defined.
    /// </summary>
    public abstract void FindRoom(nint count, int least, int* rooms, byte* lacking);
}
