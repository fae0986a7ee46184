using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Neurons;

namespace SpikeTimer.Kernel.Slices;

/// <summary>
/// What an arrival adds to a neuron by the end of its slice, as four numbers: the voltage, the current times tau, its
/// rise times tau squared, and the most that it adds to the voltage at any time within the slice. They are read from
/// cubic pieces, which are right to about 1e-12 of the postsynaptic potential.
/// </summary>
internal sealed unsafe class EffectTable
{
    private const int Terms = 4;
    private const int PieceBits = 6;

    private readonly AlignedArray<Vector256<double>> _coefficients = new(Terms << PieceBits);

    /// <param name="lif">The neurons.</param>
    /// <param name="constants">Their time constants, and the gain to apply.</param>
    /// <param name="decay">The rate of this table's synapses.</param>
    /// <param name="slice">In picoseconds.</param>
    public EffectTable(LifDynamics lif, LifConstants constants, double decay, long slice)
    {
        constants = constants with { ExcitatoryDecay = decay };
        Shift = BitOperations.Log2((ulong)slice) + 1 - PieceBits;
        for (int piece = 0; piece < 1 << PieceBits; piece++)
        {
            double middle = (piece + 0.5) * (1L << Shift);
            LifState state = default;
            lif.Receive(ref state, constants, new SynapticInput(1, 0));
            Propagator.Advance(ref state, constants, middle * LifDynamics.MillisecondsPerPicosecond);
            Expand(state, constants, middle, lif.Shape == SynapseShape.Delta, Coefficients + piece * Terms);
        }
    }

    public Vector256<double>* Coefficients => _coefficients.Start;

    /// <summary>Turns a time left in the slice into the number of its piece.</summary>
    public int Shift { get; }

    /// <summary>
    /// The effect of a weight that arrives so many picoseconds before the last instant of the slice. It is rounded to a
    /// multiple of 2^-46, so that sums of effects are exact and the same in any order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Of(Vector256<double>* coefficients, int shift, long left, Vector256<double> weight)
    {
        Vector256<double>* piece = coefficients + (left >> shift) * Terms;
        Vector256<double> time = Vector256.Create((double)left), rounder = Vector256.Create(96.0);
        Vector256<double> unit = Vector256.FusedMultiplyAdd(
            Vector256.FusedMultiplyAdd(Vector256.FusedMultiplyAdd(piece[3], time, piece[2]), time, piece[1]), time, piece[0]);
        return Vector256.MaxNative(
            Vector256.FusedMultiplyAdd(unit, weight, rounder) - rounder,
            Vector256.Create(double.MinValue, double.MinValue, double.MinValue, 0));
    }

    /// <summary>Writes the Taylor series about the middle of a piece in powers of the time left.</summary>
    private static void Expand(
        LifState state, LifConstants constants, double middle, bool isDelta, Vector256<double>* coefficients)
    {
        double decay = constants.ExcitatoryDecay;
        (double voltage, double value, double rise) = (state.Voltage, state.Excitatory.Value, state.Excitatory.Rise);
        for (int order = 0; order < Terms; order++)
        {
            // A jump is highest as it arrives. A current's potential is highest at the end of the slice.
            double highest = !isDelta ? voltage : order == 0 ? constants.Gain : 0;
            Vector256<double> term = Vector256.Create(voltage, value / decay, rise / (decay * decay), highest);
            for (int power = order; power >= 0; power--)
            {
                coefficients[power] += term;
                term *= -middle * power / (order - power + 1);
            }

            double scale = LifDynamics.MillisecondsPerPicosecond / (order + 1);
            (voltage, value, rise) =
                (scale * (value - constants.Leak * voltage), scale * (rise - decay * value), scale * -decay * rise);
        }
    }
}
