using System.Runtime.CompilerServices;
using SpikeTimer.Neurons;

namespace SpikeTimer.Kernel;

/// <summary>
/// A population's constants in rows for <see cref="LifLaneStepper"/>, and which of its short cuts hold.
/// </summary>
internal sealed unsafe class LaneConstants
{
    /// <summary>Numbers in a row.</summary>
    public const int Width = 12;

    // Stands in for no leak, so that the loss over a step divided by the leak is still the step's length.
    private const double LeastLeak = 1e-30;

    // Per ms. A neuron with less leak remembers its rounding errors for long enough to need them compensated.
    private const double SlowLeak = 0.01;

    private static readonly ConditionalWeakTable<LifConstants[], LaneConstants> Shared = [];
    private readonly AlignedArray<double> _rows;

    // The fastest rate of each neuron, ascending.
    private readonly double[] _fastest;

    private LaneConstants(LifConstants[] constants, SynapseShape shape)
    {
        _rows = new AlignedArray<double>(checked(Width * constants.Length));
        _fastest = new double[constants.Length];
        for (int slot = 0; slot < constants.Length; slot++)
        {
            ref readonly LifConstants own = ref constants[slot];
            double leak = Math.Max(own.Leak, LeastLeak), first = own.ExcitatoryDecay, second = own.InhibitoryDecay;

            // This one is read as a whole number.
            double hold = BitConverter.Int64BitsToDouble((long)Math.Max(own.Refractory, 1));
            ReadOnlySpan<double> row =
            [
                own.Gain, own.Drive, hold, own.CurrentGain,
                leak, 1 / leak, first, second,
                Inverse(first - leak), Inverse(second - leak), 1 / first, 1 / second,
            ];
            row.CopyTo(_rows.Span[(slot * Width)..]);
            RatesDiffer |= !own.HasTimeConstantsOf(constants[0]);
            HasTwoDecays |= first != second;
            HasCloseRates |= AreClose(first, leak, shape) || AreClose(second, leak, shape);
            HasSlowLeak |= leak < SlowLeak;
            DecaysDiffer |= (first, second) != (constants[0].ExcitatoryDecay, constants[0].InhibitoryDecay);
            bool hasCurrents = shape != SynapseShape.Delta;
            _fastest[slot] = FastestOf(own, shape);
            SlowestRate = Math.Min(SlowestRate, hasCurrents ? Math.Min(leak, Math.Min(first, second)) : leak);
        }

        Array.Sort(_fastest);
    }

    public double* Rows => _rows.Start;

    /// <summary>Whether any time constant differs between neurons.</summary>
    public bool RatesDiffer { get; }

    /// <summary>Whether a synaptic one does.</summary>
    public bool DecaysDiffer { get; }

    /// <summary>The inverse of the shortest time constant of any neuron, per ms.</summary>
    public double FastestRate => _fastest[^1];

    /// <summary>The same without the fastest tenth of the neurons.</summary>
    public double FastRate => _fastest[^(1 + _fastest.Length / 10)];

    public double SlowestRate { get; } = double.PositiveInfinity;

    public bool HasTwoDecays { get; }

    /// <summary>Whether a plain difference of exponentials would lose digits.</summary>
    public bool HasCloseRates { get; }

    public bool HasSlowLeak { get; }

    /// <summary>One table serves all the threads.</summary>
    public static LaneConstants Of(LifDynamics lif) =>
        Shared.GetValue(lif.Constants, constants => new LaneConstants(constants, lif.Shape));

    /// <summary>The inverse of one neuron's shortest time constant, per ms.</summary>
    public static double FastestOf(in LifConstants own, SynapseShape shape) => Math.Max(
        Math.Max(own.Leak, LeastLeak),
        shape == SynapseShape.Delta ? 0 : Math.Max(own.ExcitatoryDecay, own.InhibitoryDecay));

    /// <summary>The share of the neurons that have a faster rate than this.</summary>
    public double ShareFasterThan(double rate) => (double)_fastest.Count(own => own > rate) / _fastest.Length;

    private static double Inverse(double value) => value == 0 ? 0 : 1 / value;

    // An alpha current's rounding error goes as the inverse square of the difference, which is per ms.
    private static bool AreClose(double decay, double leak, SynapseShape shape) =>
        Math.Abs(decay - leak) < Math.Max(shape == SynapseShape.Alpha ? 0.1 : 0.01, 0.1 * Math.Max(decay, leak));
}
