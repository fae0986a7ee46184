using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SpikeTimer.Neurons;
using Block = SpikeTimer.Kernel.SlicedStates.Block;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Kernel;

/// <summary>
/// The loops of <see cref="SliceMover"/>. Each type argument is <see cref="On"/> or <see cref="Off"/>.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class SliceMover<TCurrents, TRises, TTwoChannels, TDrawn, TCarries, TRamps> : SliceMover
{
    // Set before the loops are compiled, so they count as constants there.
    private static readonly bool HasCurrents = typeof(TCurrents) == typeof(On);
    private static readonly bool Rises = typeof(TRises) == typeof(On);
    private static readonly bool HasTwoChannels = typeof(TTwoChannels) == typeof(On);
    private static readonly bool AreDrawn = typeof(TDrawn) == typeof(On);
    private static readonly bool Carries = typeof(TCarries) == typeof(On);
    private static readonly bool HasRamps = typeof(TRamps) == typeof(On);

    private readonly SliceResponses _responses;
    private readonly SliceResponse* _table;
    private readonly AlignedArray<Doubles> _bends = new(6);
    private readonly Doubles* _blocks, _gains, _drives, _tooFast;
    private readonly nint _blockLength;
    private readonly double _slice, _centre;

    // All ones where each block has its own, and zero where the first serves all.
    private readonly nint _gainMask, _driveMask, _decayMask, _tooFastMask;

    public SliceMover(SlicedStates states, LifDynamics lif)
    {
        LifConstants first = lif.Of(0);
        _responses = new SliceResponses(lif, states.Slots.Count, states.Slice);
        _table = _responses.Table;
        (double drive, double ramp, double value, double rise, double value2, double rise2) = _responses.Bends;
        Array.ConvertAll<double, Doubles>([drive, ramp, value, rise, value2, rise2], Vector512.Create)
            .CopyTo(_bends.Span);
        _tooFast = _responses.TooFast;
        _tooFastMask = _responses.HasTooFast ? -1 : 0;
        _blocks = states.Blocks;
        _blockLength = states.BlockLength;
        _gains = states.Gains;
        _drives = states.Drives;
        _slice = states.Slice;
        _centre = MomentEffects.CentreOf(lif, states.Slice);
        _gainMask = Array.Exists(lif.Constants, own => own.Gain != first.Gain) ? -1 : 0;
        _driveMask = lif.Current is not null || Array.Exists(lif.Constants, own => own.Drive != first.Drive) ? -1 : 0;
        _decayMask = LaneConstants.Of(lif).DecaysDiffer ? -1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(nint firstSlot, nint count, SliceSums sums, byte* leftBehind) =>
        Advance<On>(firstSlot, count, sums, leftBehind);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AdvanceAll(nint count, SliceSums sums) => Advance<Off>(0, count, sums, null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public override void FindRoom(nint count, int least, int* rooms, byte* lacking)
    {
        Doubles slice = Vector512.Create(_slice), time = slice * LifDynamics.MillisecondsPerPicosecond;
        Doubles most = Vector512.Create((double)MostRoom);
        Doubles leastRoom = Vector512.Create((double)least), scale = Vector512.Create((double)-RoomScale);
        Begin(out Course course, time);
        var block = (Block*)_blocks;
        Doubles* drive = _drives;
        for (nint index = 0, blocks = (count + Lanes.Count - 1) / Lanes.Count, toNextDrive = 1 & _driveMask;
            index < blocks;
            index++, block = After(block), drive += toNextDrive)
        {
            if (AreDrawn)
            {
                SetCourse(ref course, index, time);
            }

            Doubles change = Drift(block, *drive, course, out Doubles excess);
            Current current = default;
            if (HasCurrents)
            {
                current.Load(&block->Excitation);
                current.Drive(course.First, ref change, ref excess);
            }

            if (HasTwoChannels)
            {
                current.Load(InhibitionOf(block));
                current.Drive(course.Second, ref change, ref excess);
            }

            Doubles room = Lanes.Term(block->Voltage, scale, Threshold * RoomScale), hold = block->Hold;
            room = Vector512.FusedMultiplyAdd(Vector512.MaxNative(change, Doubles.Zero) + excess, scale, room);
            room = Vector512.ConditionalSelect(Vector512.Equals(hold, Doubles.Zero), room, (hold - slice) * most);
            if (AreDrawn)
            {
                room = Vector512.AndNot(room, _tooFast[index & _tooFastMask]);
            }

            Lanes.ToInt(Vector512.MinNative(room, most)).Store(rooms + index * Lanes.Count);
            lacking[index] = (byte)Vector512.LessThan(room, leastRoom).ExtractMostSignificantBits();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Advance<TBounds>(nint firstSlot, nint count, SliceSums sums, byte* leftBehind)
    {
        Doubles slice = Vector512.Create(_slice), time = slice * LifDynamics.MillisecondsPerPicosecond;
        bool bounds = typeof(TBounds) == typeof(On);
        double* rows = sums.Start;
        nint secondChannel = (nint)sums.SecondChannel * sums.Width, stride = Lanes.Count * sums.Width;
        nint index = firstSlot / Lanes.Count, end = (firstSlot + count + Lanes.Count - 1) / Lanes.Count;
        nint toNextDrive = 1 & _driveMask, toNextGain = 1 & _gainMask;
        Begin(out Course course, time);
        var block = (Block*)(_blocks + index * _blockLength);
        Doubles* drive = _drives + (index & _driveMask), gains = _gains + (index & _gainMask);
        for (; index < end; index++, rows += stride, block = After(block), drive += toNextDrive, gains += toNextGain)
        {
            SliceResponse* own = AreDrawn ? _table + index : _table;
            SliceResponse* decays = AreDrawn ? _table + (index & _decayMask) : _table;
            if (AreDrawn)
            {
                SetCourse(ref course, index, time);
            }

            Doubles change = Drift(block, *drive, course, out Doubles excess), gain = *gains, added, highest;
            Current first = default, second = default;
            if (HasCurrents)
            {
                first.Load(&block->Excitation);
                first.Drive(course.First, ref change, ref excess);
                added = Receive(
                    ref first, course.First, rows, own, &own->First, &decays->First, course.HalfLeft, time, gain,
                    out highest, out Doubles third);
                if (HasTwoChannels)
                {
                    second.Load(InhibitionOf(block));
                    second.Drive(course.Second, ref change, ref excess);
                    if (Rises || AreDrawn)
                    {
                        added += Receive(
                            ref second, course.Second, rows + secondChannel, own, &own->Second, &decays->Second,
                            course.HalfLeft, time, gain, out Doubles more, out _);
                        highest += more;
                    }
                    else
                    {
                        second.Advance(course.Second, third, default, gain, time);
                    }
                }
            }
            else
            {
                added = ReceiveJumps(rows, own, course.HalfLeft, out highest);
            }

            Doubles voltage = block->Voltage, hold = block->Hold;
            Doubles bound =
                voltage + Vector512.MaxNative(change, Doubles.Zero) + Vector512.FusedMultiplyAdd(highest, gain, excess);
            Doubles isMoved = Vector512.Equals(hold, Doubles.Zero);
            if (bounds)
            {
                isMoved &= Vector512.LessThan(bound, Vector512.Create(Threshold));
            }

            Doubles staysHeld = Vector512.GreaterThan(hold, slice);
            if (AreDrawn && bounds)
            {
                isMoved = Vector512.AndNot(isMoved, _tooFast[index & _tooFastMask]);
                staysHeld = Vector512.AndNot(staysHeld, _tooFast[index & _tooFastMask]);
            }

            Doubles isDone = bounds ? isMoved | staysHeld : Doubles.AllBitsSet;
            change = Vector512.FusedMultiplyAdd(added, gain, change);
            if (Carries)
            {
                change += block->Carry;
                block->Carry =
                    Vector512.ConditionalSelect(isMoved, change - (voltage + change - voltage), block->Carry);
            }

            block->Voltage = voltage + (change & isMoved);
            block->Hold = bounds ? hold - (slice & staysHeld) : Vector512.MaxNative(hold - slice, Doubles.Zero);
            if (HasCurrents)
            {
                first.Store(&block->Excitation, isDone, bounds);
            }

            if (HasTwoChannels)
            {
                second.Store(InhibitionOf(block), isDone, bounds);
            }

            if (HasRamps)
            {
                *drive += block->DriveSlope * time & isDone;
            }

            if (bounds)
            {
                *leftBehind++ = (byte)~isDone.ExtractMostSignificantBits();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles* InhibitionOf(Block* block) => Rises ? &block->Inhibition : &block->ExcitationRise;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Block* After(Block* block) => (Block*)((Doubles*)block + _blockLength);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clear(double* rows)
    {
        Doubles floor = Vector512.Create(LifState.Floor);
        floor.Store(rows);
        floor.Store(rows + 8);
        floor.Store(rows + 16);
        floor.Store(rows + 24);
    }

    /// <summary>
    /// What leak and drive change in a block's voltages, and how far above its chord that can take them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Drift(Block* block, Doubles drive, in Course course, out Doubles excess)
    {
        Doubles slope = Vector512.FusedMultiplyAdd(course.Rate, block->Voltage, drive), change = slope * course.ToDrive;
        excess = Vector512.Abs(slope) * course.DriveBend;
        if (HasRamps)
        {
            change = Vector512.FusedMultiplyAdd(block->DriveSlope, course.ToRamp, change);
            excess = Vector512.FusedMultiplyAdd(Vector512.Abs(block->DriveSlope), course.RampBend, excess);
        }

        return change;
    }

    /// <summary>Sets what all blocks share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(out Course course, Doubles time)
    {
        Unsafe.SkipInit(out course);
        Doubles* bends = _bends.Start;
        course.DriveBend = bends[0];
        course.RampBend = bends[1];
        course.First.ValueBend = bends[2];
        course.First.RiseBend = bends[3];
        course.Second.ValueBend = bends[4];
        course.Second.RiseBend = bends[5];
        if (!AreDrawn)
        {
            SetCourse(ref course, 0, time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetCourse(ref Course course, nint block, Doubles time)
    {
        SliceResponse* own = _table + block, decays = _table + (block & _decayMask);
        course.Rate = course.HalfLeft = -own->Leak;
        course.ToDrive = own->ToDrive;
        course.ToRamp = own->ToRamp;
        if (AreDrawn)
        {
            course.HalfLeft = Lanes.Term(course.Rate, course.ToDrive, 1);
            course.ToDrive = Vector512.FusedMultiplyAdd(course.ToDrive, course.HalfLeft, course.ToDrive);
        }

        if (HasCurrents)
        {
            course.First.Set(&own->First, &decays->First, course.HalfLeft, time);
        }

        if (HasTwoChannels)
        {
            course.Second.Set(&own->Second, &decays->Second, course.HalfLeft, time);
        }
    }

    /// <summary>
    /// Moves a current to the end of the slice with its arrivals. Returns what those add to the voltage.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Doubles Receive(
        ref Current current, in ChannelCourse course, double* rows, SliceResponse* own, ChannelResponse* half,
        ChannelResponse* decay, Doubles halfLeft, Doubles time, Doubles gain, out Doubles highest, out Doubles rise)
    {
        Doubles voltage, value;
        if (!AreDrawn)
        {
            Lanes.LoadRows(rows, out voltage, out value, out rise, out highest);
            Clear(rows);
        }
        else if (Avx512F.IsSupported)
        {
            voltage = Weigh(rows, own, half, decay, halfLeft, time, ref gain, out value, out rise, out highest);
        }
        else
        {
            Weighed weighed;
            weighed.Gain = gain;
            weighed.HalfLeft = halfLeft;
            WeighApart(rows, own, half, decay, &weighed);
            voltage = weighed.Voltage;
            value = weighed.Value;
            rise = weighed.Rise;
            highest = weighed.Highest;
            gain = weighed.Gain;
        }

        current.Advance(course, value, rise, gain, time);
        return voltage;
    }

    /// <summary>Turns a block's moments into what they add, clears them, and scales the gain to suit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Doubles Weigh(
        double* rows, SliceResponse* own, ChannelResponse* half, ChannelResponse* decay, Doubles halfLeft,
        Doubles time, ref Doubles gain, out Doubles value, out Doubles rise, out Doubles highest)
    {
        Doubles centre = Vector512.Create(_centre), left = decay->Change + Doubles.One;
        Doubles voltage = MomentEffects.WeighCurrents(
            rows, centre - own->Leak, centre - decay->Decay, Rises, out value, out rise, out highest);
        Clear(rows);
        Clear(rows + 32);
        voltage = Vector512.FusedMultiplyAdd(value, half->ToValue, voltage * halfLeft);
        if (Rises)
        {
            Doubles scale = decay->Decay * Math.E;
            voltage = Vector512.FusedMultiplyAdd(rise, half->ToRise, voltage) * scale;
            value = Vector512.FusedMultiplyAdd(rise, time * 0.5, value);
            left *= scale;
        }

        gain *= left;
        return voltage;
    }

    /// <summary>With narrower registers, a loop that held this too would be more than the compiler inlines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void WeighApart(
        double* rows, SliceResponse* own, ChannelResponse* half, ChannelResponse* decay, Weighed* weighed)
    {
        Doubles time = Vector512.Create(_slice * LifDynamics.MillisecondsPerPicosecond);
        weighed->Voltage = Weigh(
            rows, own, half, decay, weighed->HalfLeft, time, ref weighed->Gain, out weighed->Value, out weighed->Rise,
            out weighed->Highest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Doubles ReceiveJumps(double* rows, SliceResponse* own, Doubles halfLeft, out Doubles highest)
    {
        Doubles voltage;
        if (AreDrawn)
        {
            voltage = MomentEffects.WeighJumps(rows, Vector512.Create(_centre) - own->Leak, out highest) * halfLeft;
            Clear(rows + 32);
        }
        else
        {
            Lanes.LoadRows(rows, out voltage, out Doubles early, out Doubles later, out highest);
            highest = Vector512.MaxNative(highest, Vector512.MaxNative(early, later));
        }

        Clear(rows);
        return voltage;
    }

    /// <summary>
    /// What a whole slice does to a block without input. Where all blocks are alike, it stays in registers.
    /// </summary>
    private struct Course
    {
        public Doubles Rate, HalfLeft, ToDrive, ToRamp, DriveBend, RampBend;
        public ChannelCourse First, Second;
    }

    /// <summary>The same for one of its currents.</summary>
    private struct ChannelCourse
    {
        public Doubles ToValue, ToRise, Change, ValueBend, RiseBend;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Set(ChannelResponse* own, ChannelResponse* decay, Doubles halfLeft, Doubles time)
        {
            ToValue = own->ToValue;
            ToRise = own->ToRise;
            Change = decay->Change;
            if (AreDrawn)
            {
                Doubles left = Change + Doubles.One, both = left + halfLeft;
                if (Rises)
                {
                    ToRise = Vector512.FusedMultiplyAdd(ToRise, both, ToValue * left * (time * 0.5));
                }

                ToValue *= both;
                Change = Vector512.FusedMultiplyAdd(Change, left, Change);
            }
        }
    }

    private struct Weighed
    {
        public Doubles HalfLeft, Gain, Voltage, Value, Rise, Highest;
    }

    /// <summary>
    /// One current of a block on its way through a slice. The value and the rise lie side by side there.
    /// </summary>
    private struct Current
    {
        private Doubles _value, _rise;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Load(Doubles* state)
        {
            _value = state[0];
            if (Rises)
            {
                _rise = state[1];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Drive(in ChannelCourse course, ref Doubles change, ref Doubles excess)
        {
            change = Vector512.FusedMultiplyAdd(_value, course.ToValue, change);
            excess = Vector512.FusedMultiplyAdd(Vector512.Abs(_value), course.ValueBend, excess);
            if (Rises)
            {
                change = Vector512.FusedMultiplyAdd(_rise, course.ToRise, change);
                excess = Vector512.FusedMultiplyAdd(Vector512.Abs(_rise), course.RiseBend, excess);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advance(in ChannelCourse course, Doubles addedValue, Doubles addedRise, Doubles gain, Doubles time)
        {
            if (Rises)
            {
                _value = Vector512.FusedMultiplyAdd(_rise, time, _value);
                _rise = Vector512.FusedMultiplyAdd(
                    addedRise, gain, Vector512.FusedMultiplyAdd(_rise, course.Change, _rise));
            }

            _value =
                Vector512.FusedMultiplyAdd(addedValue, gain, Vector512.FusedMultiplyAdd(_value, course.Change, _value));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(Doubles* state, Doubles isDone, bool mayLeaveSome)
        {
            state[0] = mayLeaveSome ? Vector512.ConditionalSelect(isDone, _value, state[0]) : _value;
            if (Rises)
            {
                state[1] = mayLeaveSome ? Vector512.ConditionalSelect(isDone, _rise, state[1]) : _rise;
            }
        }
    }
}
