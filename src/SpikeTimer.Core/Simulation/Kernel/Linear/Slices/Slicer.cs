using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>One way of taking a population through slices of one length.</summary>
internal abstract class Slicer(SlicedStates states, long step)
{
    public SlicedStates States => states;

    /// <summary>It moves in multiples of this many picoseconds: a slice, or an equal part of one.</summary>
    public long Step => step;

    /// <summary>Has its loops compiled, by running them over no neurons.</summary>
    public abstract void Compile();

    /// <summary>Forgets a slice that it had begun.</summary>
    public virtual void Reset()
    {
    }

    /// <summary>Given how far it has come: no neuron fires before the result, unless another group does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual long Next(long done) => done;

    /// <summary>Adds the spikes from one time until another, and returns the number of arrivals.</summary>
    public abstract long Run(long from, long until, FiredSpikes fired);
}
