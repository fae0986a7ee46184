using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpikeTimer.Kernel;
using SpikeTimer.Wiring;

namespace SpikeTimer.Measures;

/// <summary>Reduces spikes to one number as they come. Times are picoseconds since the window opened.</summary>
internal abstract class Tally
{
    /// <summary>Gives a tally that weighs spikes the synapses that they pass. Called once, before all else.</summary>
    public virtual void Attach(WiredNetwork wired, Simulator simulator)
    {
    }

    public abstract void Reset();

    /// <summary>Spikes come in order of time.</summary>
    public abstract void Add(long time, int neuron);

    /// <param name="length">How long the window was open.</param>
    /// <param name="opening">When it opened, counted from the measure's origin.</param>
    public abstract Outcome Result(Duration length, Duration opening);

    public abstract void Save(BinaryWriter writer);

    public abstract void Load(BinaryReader reader);
}

/// <summary>A tally whose state is a fixed number of cells that start as zeros.</summary>
internal abstract class Tally<TCell>(int cells) : Tally
    where TCell : unmanaged
{
    protected TCell[] Cells { get; } = new TCell[cells];

    public override void Reset() => Array.Clear(Cells);

    public override void Save(BinaryWriter writer) => writer.Write(MemoryMarshal.AsBytes(Cells.AsSpan()));

    public override void Load(BinaryReader reader) => reader.ReadExactly(MemoryMarshal.AsBytes(Cells.AsSpan()));
}

internal readonly record struct SeenSpike(bool IsSeen, long Time);

internal sealed class FirstSpikeTally() : Tally<SeenSpike>(1)
{
    public override void Add(long time, int neuron)
    {
        if (!Cells[0].IsSeen)
        {
            Cells[0] = new(true, time);
        }
    }

    public override Outcome Result(Duration length, Duration opening) => Cells[0].IsSeen
        ? new((opening + Duration.FromPicoseconds(Cells[0].Time)).Milliseconds)
        : new((opening + length).Milliseconds, IsCensored: true);
}

internal sealed class LastSpikeTally(Duration silence) : Tally<SeenSpike>(1)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(long time, int neuron) => Cells[0] = new(true, time);

    public override Outcome Result(Duration length, Duration opening)
    {
        Duration last = Duration.FromPicoseconds(Cells[0].Time), latestKnown = length - silence;
        return !Cells[0].IsSeen ? Outcome.Undefined
            : last <= latestKnown ? new((opening + last).Milliseconds)
            : new((opening + latestKnown).Milliseconds, IsCensored: true);
    }
}

internal sealed class CountTally(Func<long, Duration, double> result) : Tally<long>(1)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(long time, int neuron) => Cells[0]++;

    public void AddMany(int spikes) => Cells[0] += spikes;

    public override Outcome Result(Duration length, Duration opening) => new(result(Cells[0], length));
}

internal sealed class NeuronsFiredTally(int neurons) : Tally<bool>(neurons)
{
    public override void Add(long time, int neuron) => Cells[neuron] = true;

    public override Outcome Result(Duration length, Duration opening) => new(Cells.AsSpan().Count(true));
}
