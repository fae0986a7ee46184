using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Neurons;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Kernel;

/// <summary>
/// What an arrival adds to a neuron by the end of its slice, for a gain of 1, as a row of numbers that can be summed.
/// A row ends with the most that the arrival adds to the voltage within the slice.
/// </summary>
internal abstract unsafe class SliceEffects(long slice, int width = 4)
{
    /// <summary>Series hold for a slice of up to this share of the shortest time constant.</summary>
    public const double LongestSeries = 1.0 / 3;

    private const double TwoTo52 = 1L << 52;

    /// <summary>Numbers in a row: 4 or 8.</summary>
    public int Width => width;

    /// <summary>In picoseconds.</summary>
    protected long Slice => slice;

    public static SliceEffects For(LifDynamics lif, long slice)
    {
        var constants = LaneConstants.Of(lif);
        bool isShort = constants.FastestRate * slice * LifDynamics.MillisecondsPerPicosecond <= LongestSeries;
        return constants.RatesDiffer ? new MomentEffects(lif, slice)
            : lif.Shape == SynapseShape.Delta ? new JumpEffects(lif, slice, isShort)
            : isShort && !constants.HasSlowLeak ? new SeriesEffects(lif, slice)
            : new ClosedFormEffects(lif, slice);
    }

    /// <summary>The fastest rate of a neuron for which the effects hold.</summary>
    public static double FastestCovered(LifDynamics lif, long slice) =>
        LaneConstants.Of(lif).RatesDiffer ? MomentEffects.FastestIn(lif, slice) : double.PositiveInfinity;

    /// <summary>The constants of those neurons.</summary>
    public static IEnumerable<LifConstants> Covered(LifDynamics lif, long slice)
    {
        double fastest = FastestCovered(lif, slice);
        return lif.Constants.Where(own => LaneConstants.FastestOf(own, lif.Shape) <= fastest);
    }

    /// <summary>
    /// The most that a weight of 1 adds to the voltage of such a neuron within a slice, for a gain of 1.
    /// </summary>
    public static double Reach(SynapseShape shape, in LifConstants own, long slice)
    {
        double time = slice * LifDynamics.MillisecondsPerPicosecond, leak = own.Leak;
        double Through(double decay) => shape switch
        {
            SynapseShape.Delta => 1,
            SynapseShape.Exponential => Math.Min(time, 1 / Math.Max(decay, leak)),
            _ => Math.Min(Math.E * Math.Min(decay * time * time / 2, 1 / decay), 1 / leak),
        };

        // Typed equations may excite through either current.
        return Math.Max(Through(own.ExcitatoryDecay), Through(own.InhibitoryDecay));
    }

    /// <summary>Adds the effects of the arrivals from an index on to the sums of their targets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Arrivals arrivals, nint first, long end, SliceSums sums, int firstSlot)
    {
        if (first < arrivals.Count)
        {
            arrivals.Pad(end - 1, firstSlot - 1);
            Add(arrivals, first, end, sums.Start - (nint)firstSlot * sums.Width, sums.SecondChannel);
        }
    }

    /// <summary>
    /// Writes the effects of the arrivals from an index on. Their targets must be the numbers of their rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual void Write(Arrivals arrivals, nint first, long end, double* rows)
    {
        if (first < arrivals.Count)
        {
            for (double* row = rows + first * Width, last = rows + (nint)arrivals.Count * Width; row < last; row += 4)
            {
                Vector256<double>.Zero.Store(row);
            }

            arrivals.Pad(end - 1, arrivals.Count);
            Add(arrivals, first, end, rows, secondChannel: 0);
        }
    }

    /// <summary>The picoseconds from eight arrivals to the middle of the slice whose last instant is given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Doubles ToMiddle(long* times, Vector512<long> last, Doubles middle) =>
        (last - Vector512.Load(times)).AsDouble() - middle;

    // Both are offset by 2^52, whose mantissa then holds the difference: no conversion is needed.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector512<long> Last(long end) =>
        Vector512.Create(end - 1 + BitConverter.DoubleToInt64Bits(TwoTo52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Doubles Middle() => Vector512.Create(TwoTo52 + slice / 2);

    /// <summary>
    /// The rows that eight arrivals go to. They are written to the spare room unless they are the targets.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static int* RowsOf(int* targets, int* receptors, int secondChannel, int* spare)
    {
        if (secondChannel == 0)
        {
            return targets;
        }

        (Vector256.Load(targets) + (Inhibits(receptors) & Vector256.Create(secondChannel))).Store(spare);
        return spare;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector256<int> Inhibits(int* receptors) =>
        Vector256.Equals(Vector256.Load(receptors), Vector256.Create(Receptors.Inhibitory));

    /// <summary>Adds eight rows, given as their four columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static void AddRows(double* sums, int* rows, Doubles a, Doubles b, Doubles c, Doubles d)
    {
        var all = (Vector256<double>*)sums;
        Lanes.Transpose(ref a, ref b, ref c, ref d);
        all[rows[0]] += a.GetLower();
        all[rows[1]] += b.GetLower();
        all[rows[2]] += c.GetLower();
        all[rows[3]] += d.GetLower();
        all[rows[4]] += a.GetUpper();
        all[rows[5]] += b.GetUpper();
        all[rows[6]] += c.GetUpper();
        all[rows[7]] += d.GetUpper();
    }

    /// <summary>
    /// Adds in order, a whole vector at a time, so that a sum depends only on the order of its own arrivals.
    /// </summary>
    protected abstract void Add(Arrivals arrivals, nint first, long end, double* sums, int secondChannel);
}
