using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpikeTimer.Neurons;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Kernel;

/// <summary>The states of a sliced population, eight to a block, all at the last instant of the last slice.</summary>
internal sealed unsafe class SlicedStates
{
    private readonly LifDynamics _lif;
    private readonly AlignedArray<Doubles> _blocks, _gains, _drives;
    private readonly bool _carries, _isWhole, _hasTwoAlphas;
    private readonly double* _records;
    private readonly long* _wakes;

    // Which number of a record takes the place of the rise in a block.
    private readonly nint _fourth;

    public SlicedStates(SlotStates slots, long slice)
    {
        _lif = (LifDynamics)slots.Dynamics;
        _carries = LaneConstants.Of(_lif).HasSlowLeak;
        Slots = slots;
        Slice = slice;
        Effects = SliceEffects.For(_lif, slice);
        HasTwoChannels = _lif.Shape != SynapseShape.Delta && !_lif.HasOneCurrent;
        _hasTwoAlphas = HasTwoChannels && _lif.Shape == SynapseShape.Alpha;
        _isWhole = _carries || _lif.Current is not null;
        _records = slots.Records;
        _wakes = slots.Wakes.Times;
        LifState layout;
        double* fourth = HasTwoChannels && !_hasTwoAlphas ? &layout.Inhibition : &layout.ExcitationRise;
        _fourth = (nint)(fourth - (double*)&layout);
        BlockLength = _isWhole ? 8 : _hasTwoAlphas ? 6 : 4;

        int blocks = (slots.Count + Lanes.Count - 1) / Lanes.Count;
        _blocks = new AlignedArray<Doubles>(blocks * BlockLength);
        _gains = new AlignedArray<Doubles>(blocks);
        _drives = new AlignedArray<Doubles>(blocks);
        for (int slot = 0; slot < blocks * Lanes.Count; slot++)
        {
            // Lanes past the last slot are held for ever.
            LifConstants own = _lif.Of(Math.Min(slot, slots.Count - 1));
            LaneOf(slot)->Hold = double.MaxValue;
            ((double*)_gains.Start)[slot] = own.Gain;
            ((double*)_drives.Start)[slot] = own.Drive;
        }

        Mover = SliceMover.For(this, _lif);
    }

    public SlotStates Slots { get; }

    public long Slice { get; }

    /// <summary>Whether inhibition has a current of its own.</summary>
    public bool HasTwoChannels { get; }

    public SliceEffects Effects { get; }

    public SliceMover Mover { get; }

    /// <summary>How many vectors of a <see cref="Block"/> are held. The next block starts after them.</summary>
    public int BlockLength { get; }

    public Doubles* Blocks => _blocks.Start;

    public Doubles* Gains => _gains.Start;

    public Doubles* Drives => _drives.Start;

    public SliceSums CreateSums(int slots) =>
        new(slots, Effects.Width, HasTwoChannels && (_lif.Shape == SynapseShape.Alpha || Effects is MomentEffects));

    /// <summary>Takes a slot's state from its record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(int slot)
    {
        LifState* state = RecordOf(slot);
        Lane* lane = LaneOf(slot);
        lane->Voltage = state->Voltage;
        lane->Hold = state->Hold;
        lane->Excitation = state->Excitation;
        lane->ExcitationRise = ((double*)state)[_fourth];
        if (_hasTwoAlphas)
        {
            lane->Inhibition = state->Inhibition;
            lane->InhibitionRise = state->InhibitionRise;
        }

        if (_isWhole)
        {
            lane->Carry = state->Carry;
            lane->DriveSlope = state->DriveSlope;
            ((double*)_drives.Start)[slot] = state->Drive;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Read(ReadOnlySpan<int> slots)
    {
        foreach (int slot in slots)
        {
            Read(slot);
        }
    }

    /// <summary>Gives a slot's state, where the fields that slices never change are already there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(int slot, LifState* state)
    {
        Lane* lane = LaneOf(slot);
        state->Voltage = lane->Voltage;
        state->Hold = lane->Hold;
        state->Excitation = lane->Excitation;
        ((double*)state)[_fourth] = lane->ExcitationRise;
        state->Carry = _carries ? lane->Carry : 0;
        if (_hasTwoAlphas)
        {
            state->Inhibition = lane->Inhibition;
            state->InhibitionRise = lane->InhibitionRise;
        }

        if (_isWhole && _lif.Current is not null)
        {
            state->DriveSlope = lane->DriveSlope;
            state->Drive = ((double*)_drives.Start)[slot];
        }
    }

    /// <summary>
    /// Puts a slot's state into its record, and returns its wake: its release, or else the first instant still to do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Write(int slot, long done)
    {
        LifState* state = RecordOf(slot);
        CopyTo(slot, state);
        ((long*)state)[LifState.Size] = done - 1;
        long wake = done - 1 + double.ConvertToIntegerNative<long>(double.MaxNative(state->Hold, 1));
        _wakes[slot] = wake;
        return wake;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadAll()
    {
        for (int slot = 0; slot < Slots.Count; slot++)
        {
            Read(slot);
        }
    }

    /// <summary>The same at the start of a trial, where slices need the voltages of a picosecond earlier.</summary>
    public void ReadStart()
    {
        for (int slot = 0; slot < Slots.Count; slot++)
        {
            LifState* state = RecordOf(slot);
            Read(slot);
            LaneOf(slot)->Voltage -=
                (state->Drive - _lif.Of(slot).Leak * state->Voltage) * LifDynamics.MillisecondsPerPicosecond;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteAll(long done)
    {
        for (int slot = 0; slot < Slots.Count; slot++)
        {
            Slots.Wakes.Set(slot, Write(slot, done));
        }
    }

    /// <summary>Takes out the pieces of current that begin with the slice, and sets the drives to them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeginPieces(Arrivals pieces, long start)
    {
        int count = pieces.Count;
        pieces.Count = 0;
        for (int index = 0; index < count; index++)
        {
            int slot = pieces.Targets[index];
            ref readonly LifConstants own = ref _lif.Of(slot);
            double drive = pieces.Weights[index] * own.CurrentGain;
            if (pieces.Times[index] != start)
            {
                pieces.Add(pieces, index);
            }
            else if (pieces.Receptors[index] == Receptors.CurrentLevel)
            {
                // The state is a picosecond older than the slice, and the old drive has that long still to act.
                ref double level = ref ((double*)_drives.Start)[slot];
                drive = LifConstants.OffRheobase(own.Drive + drive, own.Leak);
                LaneOf(slot)->Voltage += LaneOf(slot)->Hold == 0
                    ? (level - drive) * LifDynamics.MillisecondsPerPicosecond
                    : 0;
                level = drive;
            }
            else
            {
                LaneOf(slot)->DriveSlope = drive;
            }
        }
    }

    public void Exchange(Checkpoint checkpoint)
    {
        checkpoint.Exchange(_blocks.Span);
        checkpoint.Exchange(_drives.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LifState* RecordOf(int slot) => (LifState*)(_records + (nint)slot * (LifState.Size + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lane* LaneOf(int slot) => (Lane*)((double*)(_blocks.Start + (nint)(slot >> 3) * BlockLength) + (slot & 7));

    /// <summary>Exponential currents have no rise, so a separate inhibitory current takes that place.</summary>
    public struct Block
    {
        public Doubles Voltage, Hold, Excitation, ExcitationRise, Inhibition, InhibitionRise, Carry, DriveSlope;
    }

    /// <summary>One neuron of a block.</summary>
    [StructLayout(LayoutKind.Explicit)]
    private struct Lane
    {
        [FieldOffset(0 * 64)]
        public double Voltage;

        [FieldOffset(1 * 64)]
        public double Hold;

        [FieldOffset(2 * 64)]
        public double Excitation;

        [FieldOffset(3 * 64)]
        public double ExcitationRise;

        [FieldOffset(4 * 64)]
        public double Inhibition;

        [FieldOffset(5 * 64)]
        public double InhibitionRise;

        [FieldOffset(6 * 64)]
        public double Carry;

        [FieldOffset(7 * 64)]
        public double DriveSlope;
    }
}
