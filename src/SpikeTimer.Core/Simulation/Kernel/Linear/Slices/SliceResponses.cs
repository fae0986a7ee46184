using SpikeTimer.Neurons;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Kernel;

/// <summary>What a stretch of time does to one current of eight neurons.</summary>
internal struct ChannelResponse
{
    /// <summary>The voltage that a value of 1 causes, and a rise of 1.</summary>
    public Doubles ToValue, ToRise;

    /// <summary>The current's relative change, and its rate of decay.</summary>
    public Doubles Change, Decay;
}

/// <summary>What a stretch of time does to eight neurons.</summary>
internal struct SliceResponse
{
    /// <summary>
    /// The voltage that a slope of 1 at its start causes. The response to a ramp is for the whole slice.
    /// </summary>
    public Doubles Leak, ToDrive, ToRamp;
    public ChannelResponse First, Second;
}

/// <summary>
/// How far above its chord the voltage can lie within a slice, for a unit of each thing that bends it. A curve lies at
/// most time^2 / 8 times its greatest second derivative above its chord, and no further than it rises at all.
/// </summary>
internal readonly record struct SliceBends(
    double Drive, double Ramp, double FirstValue, double FirstRise, double SecondValue, double SecondRise);

/// <summary>
/// What a slice does to each neuron of a population without input. Where their time constants differ it is held for
/// half a slice, since arrivals are then worked out at the middle.
/// </summary>
internal sealed unsafe class SliceResponses
{
    private readonly AlignedArray<SliceResponse> _table;
    private readonly AlignedArray<Doubles> _tooFast;

    public SliceResponses(LifDynamics lif, int slots, long slice)
    {
        bool differ = LaneConstants.Of(lif).RatesDiffer;
        double time = slice * LifDynamics.MillisecondsPerPicosecond, stretch = differ ? time / 2 : time;
        _table = new AlignedArray<SliceResponse>(differ ? (slots + Lanes.Count - 1) / Lanes.Count : 1);
        _tooFast = new AlignedArray<Doubles>(_table.Length);
        double fastest = SliceEffects.FastestCovered(lif, slice);
        for (int slot = 0; slot < _table.Length * Lanes.Count; slot++)
        {
            LifConstants own = lif.Of(Math.Min(slot, slots - 1));
            SliceResponse* response = Table + slot / Lanes.Count;
            int lane = slot % Lanes.Count;
            ((double*)&response->Leak)[lane] = own.Leak;
            ((double*)&response->ToDrive)[lane] = VoltageAfter(new LifState { Drive = 1 }, own, stretch);
            ((double*)&response->ToRamp)[lane] = VoltageAfter(new LifState { DriveSlope = 1 }, own, time);
            Fill(&response->First, lane, own, stretch);
            Fill(&response->Second, lane, own with { ExcitatoryDecay = own.InhibitoryDecay }, stretch);
            if (LaneConstants.FastestOf(own, lif.Shape) > fastest)
            {
                ((long*)TooFast)[slot] = slot < slots ? -1 : 0;
                HasTooFast = true;
                continue;
            }

            Bends = Widen(
                Bends, own, time, isStraight: lif is { Shape: SynapseShape.Delta, Current: not { HasRamps: true } });
        }
    }

    public SliceResponse* Table => _table.Start;

    /// <summary>For each block, a mask of the neurons that slices cannot move.</summary>
    public Doubles* TooFast => _tooFast.Start;

    public bool HasTooFast { get; }

    /// <summary>The greatest of any other neuron.</summary>
    public SliceBends Bends { get; }

    private static double VoltageAfter(LifState state, LifConstants own, double time)
    {
        Propagator.Advance(ref state, own, time);
        return state.Voltage;
    }

    private static void Fill(ChannelResponse* channel, int lane, LifConstants own, double time)
    {
        ((double*)&channel->ToValue)[lane] = VoltageAfter(new LifState { Excitation = 1 }, own, time);
        ((double*)&channel->ToRise)[lane] = VoltageAfter(new LifState { ExcitationRise = 1 }, own, time);
        ((double*)&channel->Change)[lane] = Propagator.Change(own.ExcitatoryDecay * time);
        ((double*)&channel->Decay)[lane] = own.ExcitatoryDecay;
    }

    /// <summary>A voltage that only relaxes is highest at one end, so it counts as straight.</summary>
    private static SliceBends Widen(SliceBends bends, LifConstants own, double time, bool isStraight)
    {
        double chord = time * time / 8, leak = own.Leak;
        double OfValue(double decay) => Math.Min(chord * (decay + leak), Math.Min(time, 1 / Math.Max(decay, leak)));
        double OfRise(double decay) => Math.Min(chord * (1 + leak * time), Math.Min(1 / (decay * decay), time / leak));
        return new SliceBends(
            isStraight ? 0 : Math.Max(bends.Drive, OfValue(0)),
            chord,
            Math.Max(bends.FirstValue, OfValue(own.ExcitatoryDecay)),
            Math.Max(bends.FirstRise, OfRise(own.ExcitatoryDecay)),
            Math.Max(bends.SecondValue, OfValue(own.InhibitoryDecay)),
            Math.Max(bends.SecondRise, OfRise(own.InhibitoryDecay)));
    }
}
