using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Neurons;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Kernel;

/// <summary>
/// For neurons with time constants of their own. With x the time from an arrival to the middle of the slice and c a
/// rate in the middle of theirs, a row holds the moments w exp(-c x) x^k / k! and then the bounds. A neuron of rate r
/// gets the sum of w exp(-r x) as a polynomial in c - r, and its voltage as a divided difference of that polynomial,
/// so equal time constants are no special case.
/// </summary>
internal sealed unsafe class MomentEffects : SliceEffects
{
    private readonly AlignedArray<double> _series = new(SliceSeries.Terms);
    private readonly double _reach, _lasting;
    private readonly bool _jumps;

    public MomentEffects(LifDynamics lif, long slice)
        : base(slice, width: 8)
    {
        _jumps = lif.Shape == SynapseShape.Delta;
        _reach = Covered(lif, slice).Max(own => Reach(lif.Shape, own, slice));
        _lasting = Math.Exp(-FastestIn(lif, slice) * slice * LifDynamics.MillisecondsPerPicosecond);
        SliceSeries.Exponential(1, CentreOf(lif, slice), slice, _series.Start);
    }

    /// <summary>
    /// The longest slice, as a share of the shortest time constant, for an error near 1e-11. Jumps need three bounds,
    /// which leaves fewer moments. A neuron with little leak adds its errors up, so it needs 1e-14.
    /// </summary>
    private static double LongestSeriesFor(LifDynamics lif) =>
        (lif.Shape == SynapseShape.Delta ? 0.025 : 0.25) * (LaneConstants.Of(lif).HasSlowLeak ? 0.3 : 1);

    /// <summary>The fastest rate that the moments serve. A faster neuron has to go through all its events.</summary>
    public static double FastestIn(LifDynamics lif, long slice) => Math.Min(
        LaneConstants.Of(lif).FastestRate, LongestSeriesFor(lif) * Duration.PicosecondsPerMillisecond / slice);

    public static double CentreOf(LifDynamics lif, long slice) =>
        (FastestIn(lif, slice) + LaneConstants.Of(lif).SlowestRate) / 2;

    /// <summary>What the jumps of eight rows come to at the middle of the slice. The rate is given as c - r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles WeighJumps(double* rows, Doubles leak, out Doubles highest)
    {
        Lanes.LoadRows(rows, 8, out Doubles m0, out Doubles m1, out Doubles m2, out Doubles m3);
        Lanes.LoadRows(rows + 4, 8, out Doubles m4, out Doubles early, out Doubles later, out highest);
        highest = Vector512.MaxNative(highest, Vector512.MaxNative(early, later));
        return Step(Step(Step(Step(m4, leak, m3), leak, m2), leak, m1), leak, m0);
    }

    /// <summary>
    /// The same for currents that start with a value, or a rise, of their weight. Returns the voltage.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles WeighCurrents(
        double* rows, Doubles leak, Doubles decay, bool rises, out Doubles value, out Doubles rise, out Doubles highest)
    {
        Lanes.LoadRows(rows, 8, out Doubles m0, out Doubles m1, out Doubles m2, out Doubles m3);
        Lanes.LoadRows(rows + 4, 8, out Doubles m4, out Doubles m5, out Doubles m6, out highest);

        // Each pass of Horner's rule leaves the quotient, whose own value is the next divided difference.
        m5 = Step(m6, decay, m5);
        m4 = Step(m5, decay, m4);
        m3 = Step(m4, decay, m3);
        m2 = Step(m3, decay, m2);
        m1 = Step(m2, decay, m1);
        value = rise = Step(m1, decay, m0);
        if (rises)
        {
            m5 = Step(m6, decay, m5);
            m4 = Step(m5, decay, m4);
            m3 = Step(m4, decay, m3);
            m2 = Step(m3, decay, m2);
            value = Step(m2, decay, m1);
        }

        Doubles voltage = Step(Step(Step(Step(m6, leak, m5), leak, m4), leak, m3), leak, m2);
        return rises ? voltage : Step(voltage, leak, m1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    protected override void Add(Arrivals arrivals, nint first, long end, double* sums, int secondChannel)
    {
        Vector512<long> last = Last(end);
        Doubles middle = Middle();
        long* times = arrivals.Times;
        double* weights = arrivals.Weights;
        int* targets = arrivals.Targets, receptors = arrivals.Receptors;
        Vector256<int> spare;
        double* series = _series.Start;
        Doubles sixth = Vector512.Create(Slice / 6.0);
        for (nint index = first, count = arrivals.Count, own = arrivals.OwnMask; index < count; index += Lanes.Count)
        {
            Doubles time = ToMiddle(times + index, last, middle), weight = Vector512.Load(weights + (index & own));
            int* rows = RowsOf(targets + index, receptors + (index & own), secondChannel, (int*)&spare);
            Doubles x = time * LifDynamics.MillisecondsPerPicosecond, square = x * x;
            Doubles m0 = weight * SliceSeries.Sum(series, time), m1 = m0 * x, m2 = m0 * square * 0.5;
            Doubles third = square * (1.0 / 6), m3 = m1 * third, m4 = m2 * third * 0.5, m5, m6, highest;
            if (_jumps)
            {
                JumpEffects.Bound(weight, weight * _lasting, time, sixth, out m5, out m6, out highest);
            }
            else
            {
                m5 = m4 * x * 0.2;
                m6 = m4 * third * 0.2;
                highest = Vector512.MaxNative(weight, Doubles.Zero) * _reach;
            }

            var all = (Doubles*)sums;
            Lanes.Transpose(ref m0, ref m1, ref m2, ref m3);
            Lanes.Transpose(ref m4, ref m5, ref m6, ref highest);
            all[rows[0]] += Lanes.LowerHalves(m0, m4);
            all[rows[1]] += Lanes.LowerHalves(m1, m5);
            all[rows[2]] += Lanes.LowerHalves(m2, m6);
            all[rows[3]] += Lanes.LowerHalves(m3, highest);
            all[rows[4]] += Lanes.UpperHalves(m0, m4);
            all[rows[5]] += Lanes.UpperHalves(m1, m5);
            all[rows[6]] += Lanes.UpperHalves(m2, m6);
            all[rows[7]] += Lanes.UpperHalves(m3, highest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Step(Doubles sum, Doubles rate, Doubles moment) =>
        Vector512.FusedMultiplyAdd(sum, rate, moment);
}
