using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Description;
using SpikeTimer.Neurons;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Kernel;

/// <summary>
/// The vector twin of <see cref="LifDynamics.Update"/>, for currents. In each pass every unit with an event left in the
/// window takes its next one, eight units at a time. Where the two synaptic time constants are equal, the excitatory
/// current carries the sum of both.
/// </summary>
internal sealed unsafe class LifLaneStepper : Stepper
{
    private const int RecordSize = LifState.Size + 1;

    private readonly LifDynamics _lif;
    private readonly Channel _excitatory, _inhibitory;
    private readonly double _leak, _membraneTau;
    private readonly bool _hasTwoChannels, _differsByUnit;

    // Lanes beyond the last unit work on this.
    private readonly AlignedArray<double> _spareRecord = new(RecordSize);
    private AlignedArray<Batch> _batches = new(4);

    public LifLaneStepper(Population population, UnitStates states, LifDynamics lif)
        : base(population, states)
    {
        LifConstants shared = lif.Of(0);
        (_lif, _leak, _membraneTau) = (lif, shared.Leak, shared.Leak == 0 ? 0 : 1 / shared.Leak);
        _excitatory = new Channel(shared.ExcitatoryDecay, _leak, lif.Shape);
        _inhibitory = new Channel(shared.InhibitoryDecay, _leak, lif.Shape);
        _hasTwoChannels = shared.ExcitatoryDecay != shared.InhibitoryDecay;
        _differsByUnit = lif.Constants.Length > 1;
    }

    /// <summary>Whether the time constants are shared, and far enough apart for plain differences of exponentials.</summary>
    public static bool Suits(LifDynamics lif)
    {
        LifConstants first = lif.Of(0);
        bool IsApart(double decay) => Math.Abs(decay - first.Leak) >= 0.1 * Math.Max(decay, first.Leak);
        bool suits = lif.Shape != SynapseShape.Delta && IsApart(first.ExcitatoryDecay) && IsApart(first.InhibitoryDecay);
        foreach (ref readonly LifConstants own in lif.Constants)
        {
            suits &= own.HasTimeConstantsOf(first) && Math.Abs(own.Drive) <= 100 * own.Leak;
        }

        return suits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(ArrivalLists lists, long until, FiredSpikes fired)
    {
        if (lists.UnitCount / Lanes.Count >= _batches.Length)
        {
            _batches = _batches.WithRoomFor(lists.UnitCount / Lanes.Count + 1);
        }

        for (nint count = Gather(lists); count > 0; count = KeepUnfinished(lists.Nodes, count, until))
        {
            Batch* batch = _batches.Start;
            for (nint left = count; left > 0; left -= Lanes.Count, batch++)
            {
                for (nint lane = left; lane < Lanes.Count; lane++)
                {
                    (batch->Record[lane], batch->Unit[lane]) = ((long)_spareRecord.Start, 0);
                }

                if (_differsByUnit)
                {
                    ApplyGains(batch);
                }

                ulong firing = Step(batch) & (left < Lanes.Count ? (1UL << (int)left) - 1 : ulong.MaxValue);
                for (; firing != 0; firing &= firing - 1)
                {
                    Fire(fired, batch, BitOperations.TrailingZeroCount(firing));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Place(Batch* batches, nint place, long record, int unit, long wake, ArrivalNode* nodes, int node)
    {
        Batch* batch = batches + (place >> 3);
        nint lane = place & (Lanes.Count - 1);
        batch->Record[lane] = record;
        batch->Unit[lane] = unit;
        batch->Wake[lane] = wake;
        batch->Node[lane] = node;
        batch->Arrival[lane] = nodes[node].Time;
        batch->Weight[lane] = nodes[node].Weight;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private nint Gather(ArrivalLists lists)
    {
        Batch* batches = _batches.Start;
        int* heads = States.Heads, units = lists.Units;
        long* wakes = States.Wakes.Times;
        double* records = States.Records;
        ArrivalNode* nodes = lists.Nodes;
        nint count = lists.UnitCount;
        for (nint place = 0; place < count; place++)
        {
            int unit = units[place];
            Place(batches, place, (long)(records + (nint)unit * RecordSize), unit, wakes[unit], nodes, heads[unit]);
            heads[unit] = 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private nint KeepUnfinished(ArrivalNode* nodes, nint count, long until)
    {
        Batch* batches = _batches.Start;
        long* wakes = States.Wakes.Times;
        nint kept = 0;
        for (nint place = 0; place < count; place++)
        {
            Batch* batch = batches + (place >> 3);
            nint lane = place & (Lanes.Count - 1);
            int unit = batch->Unit[lane], node = batch->Node[lane];
            node += (nodes[node].Next - node) & -(batch->Now[lane] == batch->Arrival[lane] ? 1 : 0);
            long wake = wakes[unit] = batch->Wake[lane];
            Place(batches, kept, batch->Record[lane], unit, wake, nodes, node);
            kept += Branchless.IsLess(Branchless.Min(wake, nodes[node].Time), until);
        }

        return kept;
    }

    private void ApplyGains(Batch* batch)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            batch->Weight[lane] *= _lif.Of(batch->Unit[lane]).Gain;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fire(FiredSpikes fired, Batch* batch, int lane)
    {
        var state = (LifState*)batch->Record[lane];
        LifDynamics.Hold(ref *state, _lif.Of(batch->Unit[lane]), jumpedOver: false);
        batch->Wake[lane] = batch->Now[lane] + (long)state->Hold;
        Fire(fired, batch->Now[lane], batch->Unit[lane]);
    }

    /// <summary>Takes eight units to their next event, and returns a bit for each that is at threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ulong Step(Batch* batch)
    {
        double** records = (double**)batch->Record;
        Load(records, 0, out Doubles voltage, out Doubles hold, out Doubles drive, out Doubles excitation);
        Load(records, 4, out Doubles excitationRise, out Doubles inhibition, out Doubles inhibitionRise, out Doubles updated);
        Vector512<long> arrival = Vector512.Load(batch->Arrival);
        Vector512<long> now = Vector512.Min(arrival, Vector512.Load(batch->Wake));
        now.Store(batch->Now);
        Doubles weight = Vector512.Load(batch->Weight) & Vector512.Equals(now, arrival).AsDouble();
        weight *= _differsByUnit ? 1 : _lif.Of(0).Gain;
        Doubles picoseconds = Vector512.ConvertToDouble(now - updated.AsInt64());
        Doubles time = picoseconds * LifDynamics.MillisecondsPerPicosecond, leak = Vector512.Create(_leak);
        Doubles leaked = Lanes.Exp(time * -_leak), settled = drive * _membraneTau;
        Doubles free = Vector512.FusedMultiplyAdd(voltage - settled, leaked, settled);
        Doubles own = _hasTwoChannels ? Vector512.MaxNative(weight, Doubles.Zero) : weight;
        _excitatory.Advance(ref free, ref excitation, ref excitationRise, time, leaked, own);
        Doubles charge = Doubles.Zero, peak = drive, curvature = Doubles.Zero, current = drive + excitation;
        _excitatory.Bound(excitation, excitationRise, ref charge, ref peak, ref curvature);
        if (_hasTwoChannels)
        {
            _inhibitory.Advance(ref free, ref inhibition, ref inhibitionRise, time, leaked, weight - own);
            _inhibitory.Bound(inhibition, inhibitionRise, ref charge, ref peak, ref curvature);
            current += inhibition;
        }

        // A held unit wakes at its release, so a step is either wholly held or wholly free.
        Doubles wasHeld = Vector512.GreaterThan(hold, Doubles.Zero);
        hold = Vector512.MaxNative(hold - picoseconds, Doubles.Zero);
        Doubles isHeld = Vector512.GreaterThan(hold, Doubles.Zero);
        voltage = Vector512.ConditionalSelect(
            wasHeld, Vector512.ConditionalSelect(isHeld, voltage, -voltage * current), free);
        Store(records, 0, voltage, hold, drive, excitation);
        Store(records, 4, excitationRise, inhibition, inhibitionRise, now.AsDouble());

        // CrossingSearch.SafeTime
        Doubles gap = Doubles.One - voltage, slope = Vector512.FusedMultiplyAdd(voltage, -leak, current);
        curvature = Vector512.FusedMultiplyAdd(Vector512.MaxNative(-slope, Doubles.Zero), leak, curvature);
        Doubles twiceGap = Vector512.MaxNative(gap + gap, Doubles.Zero);
        Doubles sum = Vector512.Sqrt(Vector512.FusedMultiplyAdd(slope, slope, curvature * twiceGap)) + Vector512.Abs(slope);
        Doubles isRising = Vector512.GreaterThan(slope, Doubles.Zero);
        Doubles safe = Vector512.ConditionalSelect(isRising, twiceGap, sum) * Duration.PicosecondsPerMillisecond
            / Vector512.ConditionalSelect(isRising, sum, curvature);
        Doubles never = Vector512.Create((double)Duration.NeverPicoseconds);
        Doubles mayCross = Vector512.LessThan(safe, never) & Vector512.GreaterThan(peak, leak)
            & (Vector512.GreaterThanOrEqual(charge, gap) | Vector512.GreaterThan(drive, leak - leak * charge));
        safe = Vector512.ConditionalSelect(mayCross, safe, never) & Vector512.GreaterThan(gap, Doubles.Zero);
        Vector512<long> wait = Vector512.ConvertToInt64Native(
            Vector512.ConditionalSelect(isHeld, hold, safe + Vector512.Create(0.5)));
        (now + wait).Store(batch->Wake);
        return Vector512.Equals(wait, Vector512<long>.Zero).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(double** records, int field, out Doubles a, out Doubles b, out Doubles c, out Doubles d)
    {
        a = Lanes.Join(Vector256.Load(records[0] + field), Vector256.Load(records[4] + field));
        b = Lanes.Join(Vector256.Load(records[1] + field), Vector256.Load(records[5] + field));
        c = Lanes.Join(Vector256.Load(records[2] + field), Vector256.Load(records[6] + field));
        d = Lanes.Join(Vector256.Load(records[3] + field), Vector256.Load(records[7] + field));
        Lanes.Transpose(ref a, ref b, ref c, ref d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(double** records, int field, Doubles a, Doubles b, Doubles c, Doubles d)
    {
        Lanes.Transpose(ref a, ref b, ref c, ref d);
        a.GetLower().Store(records[0] + field);
        b.GetLower().Store(records[1] + field);
        c.GetLower().Store(records[2] + field);
        d.GetLower().Store(records[3] + field);
        a.GetUpper().Store(records[4] + field);
        b.GetUpper().Store(records[5] + field);
        c.GetUpper().Store(records[6] + field);
        d.GetUpper().Store(records[7] + field);
    }

    /// <summary>Eight units, each with its next arrival and wake.</summary>
    private struct Batch
    {
        public fixed long Record[Lanes.Count], Wake[Lanes.Count], Arrival[Lanes.Count], Now[Lanes.Count];
        public fixed double Weight[Lanes.Count];
        public fixed int Unit[Lanes.Count], Node[Lanes.Count];
    }

    /// <summary>The vector twin of <see cref="Propagator"/> and of the bounds on one synaptic current.</summary>
    private readonly struct Channel(double decay, double leak, SynapseShape shape)
    {
        private readonly double _tau = 1 / decay, _overDifference = 1 / (decay - leak);
        private readonly double _toValue = shape == SynapseShape.Alpha ? 0 : 1;
        private readonly double _toRise = shape == SynapseShape.Alpha ? Math.E * decay : 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advance(ref Doubles voltage, ref Doubles value, ref Doubles rise, Doubles time, Doubles leaked, Doubles weight)
        {
            Doubles decayed = Lanes.Exp(time * -decay);
            Doubles toValue = (leaked - decayed) * _overDifference, toRise = (toValue - time * decayed) * _overDifference;
            voltage = Vector512.FusedMultiplyAdd(value, toValue, Vector512.FusedMultiplyAdd(rise, toRise, voltage));
            value = Vector512.FusedMultiplyAdd(Vector512.FusedMultiplyAdd(rise, time, value), decayed, weight * _toValue);
            rise = Vector512.FusedMultiplyAdd(rise, decayed, weight * _toRise);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Bound(Doubles value, Doubles rise, ref Doubles charge, ref Doubles peak, ref Doubles curvature)
        {
            Doubles positive = Vector512.MaxNative(value, Doubles.Zero), rising = Vector512.MaxNative(rise, Doubles.Zero);
            Doubles risen = rising * _tau, overE = Vector512.Create(1 / Math.E);
            charge = Vector512.FusedMultiplyAdd(positive + risen, Vector512.Create(_tau), charge);
            peak += Vector512.FusedMultiplyAdd(risen, overE, positive);
            curvature += Vector512.FusedMultiplyAdd(
                rising - rise, overE, Vector512.MaxNative(rise - value * decay, Doubles.Zero));
        }
    }
}
