using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SpikeTimer.Neurons;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Kernel;

/// <summary>The equations of a step, from one event of each slot to the wait for its next.</summary>
internal sealed unsafe partial class LifLaneStepper
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindDecays(Batch* end)
    {
        for (Batch* batch = _batches.Start; batch < end; batch++)
        {
            Doubles back = batch->Elapsed * -LifDynamics.MillisecondsPerPicosecond;
            batch->Leaked = Lanes.ExpLessOne(back * batch->Leak);
            batch->ToDrive = -batch->Leaked * batch->Tau;
            batch->Second.Change = batch->First.Change = Lanes.ExpLessOne(back * batch->First.Decay);
        }

        for (Batch* batch = _batches.Start; batch < end && _constants.HasTwoDecays; batch++)
        {
            Doubles back = batch->Elapsed * -LifDynamics.MillisecondsPerPicosecond;
            batch->Second.Change = Lanes.ExpLessOne(back * batch->Second.Decay);
        }
    }

    /// <summary>
    /// For a current that changes: what its ramp adds over the step, and the piece that may begin at its end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MoveDrives(Batch* end)
    {
        double* records = States.Records;
        for (Batch* batch = _batches.Start; batch < end; batch++)
        {
            int* starts = (int*)&batch->Records;
            LoadFours(records + 5, starts, 1, out Doubles rise, out Doubles drive, out Doubles carry,
                out Doubles slope);
            Doubles time = batch->Elapsed * LifDynamics.MillisecondsPerPicosecond, leak = batch->Leak;
            Doubles level = Vector512.FusedMultiplyAdd(batch->Weight, batch->CurrentGain, batch->OwnDrive);
            Doubles isRheobase = Vector512.LessThan(Vector512.Abs(level - leak), leak * 1e-14);
            batch->Drive = Vector512.ConditionalSelect(
                Vector512.Equals(batch->Receptor, Vector512.Create((long)Receptors.CurrentLevel)).AsDouble(),
                Vector512.ConditionalSelect(isRheobase, leak * (1 - 1e-13), level),
                Vector512.FusedMultiplyAdd(slope, time, drive));
            batch->DriveAtEnd = Vector512.FusedMultiplyAdd(slope, time, drive);
            if (_hasRamps)
            {
                Doubles unused = Doubles.Zero, toSlope = (time - batch->ToDrive) * batch->Tau;
                LaneChannel.Refine(-leak, time, Doubles.One, ref unused, ref toSlope);
                batch->Ramped = slope * toSlope;
                batch->DriveSlope = Vector512.ConditionalSelect(
                    Vector512.Equals(batch->Receptor, Vector512.Create((long)Receptors.CurrentSlope)).AsDouble(),
                    batch->Weight * batch->CurrentGain,
                    slope);
                StoreFours(records + 5, starts, rise, drive, carry, batch->DriveSlope);
            }
        }
    }

    /// <summary>Moves the records on to their events, and bounds what their currents can still do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(Batch* end)
    {
        if (!Avx512F.IsSupported)
        {
            // Narrower registers cannot hold a whole step, so each part gets a loop of its own.
            LoadAll(end);
            MoveAll(end);
            StoreAll(end);
        }
        else if (_isWide || _isClose)
        {
            AdvanceAny(end);
        }
        else if (_rises)
        {
            AdvanceOneAlpha(end);
        }
        else
        {
            AdvanceExponentials(end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AdvanceAny(Batch* end) => Advance(end, _isWide, _isClose, _rises, _hasTwoChannels);

    // The usual kinds of neuron get loops from which the compiler leaves out all else.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AdvanceOneAlpha(Batch* end) => Advance(end, isWide: false, isClose: false, rises: true, hasTwo: false);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AdvanceExponentials(Batch* end) =>
        Advance(end, isWide: false, isClose: false, rises: false, _hasTwoChannels);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(Batch* end, bool isWide, bool isClose, bool rises, bool hasTwo)
    {
        for (Batch* batch = _batches.Start; Avx512F.IsSupported && batch < end; batch++)
        {
            Load(batch, isWide, rises, out Step step);
            Move(batch, &batch->First, rises, isClose, ref step.First, ref step.FirstRise, ref step);
            if (hasTwo)
            {
                Move(batch, &batch->Second, rises, isClose, ref step.Second, ref step.SecondRise, ref step);
            }

            Store(batch, isWide, rises, ref step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void LoadAll(Batch* end)
    {
        for (Batch* batch = _batches.Start; batch < end; batch++)
        {
            Load(batch, _isWide, _rises, out batch->Step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MoveAll(Batch* end)
    {
        for (int channel = 0; channel < (_hasTwoChannels ? 2 : 1); channel++)
        {
            for (Batch* batch = _batches.Start; batch < end; batch++)
            {
                Step* step = &batch->Step;
                Move(
                    batch, &batch->First + channel, _rises, _isClose, ref (&step->First)[channel],
                    ref (&step->FirstRise)[channel], ref *step);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void StoreAll(Batch* end)
    {
        for (Batch* batch = _batches.Start; batch < end; batch++)
        {
            Store(batch, _isWide, _rises, ref batch->Step);
        }
    }

    /// <summary>Reads the records, and works out what leak and drive change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(Batch* batch, bool isWide, bool rises, out Step step)
    {
        LoadState(batch, isWide, rises, out step, out Doubles drive, out Doubles carry);
        step.Change = Vector512.FusedMultiplyAdd(
            Vector512.FusedMultiplyAdd(-batch->Leak, step.Voltage, drive), batch->ToDrive, carry);
        if (isWide && _isDriven)
        {
            step.Change += batch->Ramped;
        }

        step.Peak = batch->Drive;
        step.Charge = step.Curvature = Doubles.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LoadState(Batch* batch, bool isWide, bool rises, out Step step, out Doubles drive, out Doubles carry)
    {
        Unsafe.SkipInit(out step);
        double* records = States.Records;
        int* starts = (int*)&batch->Records;
        drive = batch->OwnDrive;
        carry = Doubles.Zero;
        Doubles firstRise = Doubles.Zero, second = Doubles.Zero, secondRise = Doubles.Zero, first, voltage, hold;
        if (isWide || rises)
        {
            LoadFours(records, starts, 1, out firstRise, out first, out voltage, out hold);
        }
        else
        {
            LoadFours(records + 1, starts, 1, out first, out voltage, out hold, out second);
        }

        if (isWide)
        {
            LoadFours(records + 4, starts, 1, out second, out secondRise, out drive, out carry);
        }

        step.Voltage = voltage;
        step.Hold = hold;
        step.First = first;
        step.Second = second;
        step.FirstRise = firstRise;
        step.SecondRise = secondRise;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(
        Batch* batch, LaneChannel* channel, bool rises, bool isClose, ref Doubles value, ref Doubles rise,
        ref Step step)
    {
        Doubles time = batch->Elapsed * LifDynamics.MillisecondsPerPicosecond;
        step.Change += channel->Advance(ref value, ref rise, time, batch->Leak, batch->Leaked, rises, isClose);
        channel->Bound(value, rise, rises, ref step.Charge, ref step.Peak, ref step.Curvature);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(Batch* batch, bool isWide, bool rises, ref Step step)
    {
        // A held slot wakes at its release, so a step is either wholly held or wholly free.
        double* records = States.Records;
        int* starts = (int*)&batch->Records;
        Doubles left = Vector512.MaxNative(step.Hold - batch->Elapsed, Doubles.Zero);
        Doubles current = step.First + step.Second;
        Doubles wasHeld = Vector512.GreaterThan(step.Hold, Doubles.Zero), free = step.Voltage + step.Change;
        Doubles released = -step.Voltage * (batch->DriveAtEnd + current);
        Doubles voltage = Vector512.ConditionalSelect(
            wasHeld, Vector512.ConditionalSelect(Vector512.GreaterThan(left, Doubles.Zero), step.Voltage, released),
            free);
        if (isWide || rises)
        {
            StoreFours(records, starts, step.FirstRise, step.First, voltage, left);
        }
        else
        {
            StoreFours(records + 1, starts, step.First, voltage, left, step.Second);
        }

        if (isWide)
        {
            Doubles carry = Vector512.AndNot(step.Change - (free - step.Voltage), wasHeld);
            StoreFours(records + 4, starts, step.Second, step.SecondRise, batch->Drive, carry);
        }

        Doubles slope = Vector512.FusedMultiplyAdd(voltage, -batch->Leak, batch->Drive + current);
        BeginWait(batch, Doubles.One - voltage, slope, left, isWide && _hasRamps, ref step);
    }

    /// <summary>
    /// The twin of <see cref="CrossingSearch.SafeTime"/>, up to its division. That is left to a later loop, so that
    /// nothing here waits long for the square root.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void BeginWait(Batch* batch, Doubles gap, Doubles slope, Doubles hold, bool hasRamps, ref Step step)
    {
        Doubles leak = batch->Leak, never = Vector512.Create((double)Duration.NeverPicoseconds);
        Doubles curvature = Vector512.FusedMultiplyAdd(Vector512.MinNative(slope, Doubles.Zero), -leak, step.Curvature);
        Doubles fallsShort = Vector512.LessThanOrEqual(step.Peak, leak) | (Vector512.LessThan(step.Charge, gap)
            & Vector512.LessThanOrEqual(batch->Drive, leak - leak * step.Charge));
        if (hasRamps)
        {
            curvature += Vector512.MaxNative(batch->DriveSlope, Doubles.Zero);
            fallsShort &= Vector512.LessThanOrEqual(batch->DriveSlope, Doubles.Zero);
        }

        Doubles twiceGap = Vector512.MaxNative(gap + gap, Doubles.Zero);
        Doubles sum =
            Vector512.Sqrt(Vector512.FusedMultiplyAdd(slope, slope, curvature * twiceGap)) + Vector512.Abs(slope);
        Doubles isRising = Vector512.GreaterThan(slope, Doubles.Zero);
        Doubles isHeld = Vector512.GreaterThan(hold, Doubles.Zero);
        batch->Dividend =
            Vector512.ConditionalSelect(isRising, twiceGap, sum) * Duration.PicosecondsPerMillisecond;
        batch->Divisor = Vector512.ConditionalSelect(isRising, sum, curvature) | fallsShort | isHeld;
        batch->LongestWait =
            Vector512.ConditionalSelect(isHeld, hold, never & Vector512.GreaterThan(gap, Doubles.Zero));
    }
}
