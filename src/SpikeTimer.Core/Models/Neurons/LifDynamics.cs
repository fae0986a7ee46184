using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpikeTimer.Neurons;

/// <summary>Works a variable out from a neuron's scaled state.</summary>
internal delegate double LifView(in LifState state, in LifConstants scale, int variable, in NeuronContext context);

/// <summary>
/// What a leaky integrate-and-fire neuron does at an event. The kernel's vector code is tested against it.
/// </summary>
internal sealed class LifDynamics(SynapseShape shape, LifConstants[] constants, NeuronValues initialVoltage)
    : NeuronDynamics
{
    public const double MillisecondsPerPicosecond = 1e-9;

    /// <summary>Lets 150 jumps of 0.1 mV reach 15 mV, as they do on paper.</summary>
    public const double JumpSlack = 1e-11;

    private readonly int _indexMask = constants.Length > 1 ? -1 : 0;

    public SynapseShape Shape => shape;

    /// <summary>One entry for each neuron, or one for all.</summary>
    public LifConstants[] Constants => constants;

    public CurrentCourse? Current { get; init; }

    /// <summary>For typed equations that run as this model: gives their own variables in place of these.</summary>
    public LifView? View { get; init; }

    /// <summary>Whether the excitatory current carries the inhibitory one too; see <see cref="Merged"/>.</summary>
    public bool HasOneCurrent { get; private init; }

    internal override bool NamesReceptors => Current is not null;

    public override int StateSize => LifState.Size;

    public override bool StartsAlike => !initialVoltage.ChangesWithTrial;

    public ref readonly LifConstants Of(int neuron) => ref constants[neuron & _indexMask];

    /// <summary>The same neurons with their two currents held as one sum, where those decay alike.</summary>
    public LifDynamics Merged() => new(shape, constants, initialVoltage)
    {
        Current = Current,
        View = View,
        HasOneCurrent = Array.TrueForAll(constants, own => own.ExcitatoryDecay == own.InhibitoryDecay),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Duration Start(Span<double> state, in NeuronContext context)
    {
        ref LifState neuron = ref AsState(state);
        ref readonly LifConstants own = ref Of(context.Neuron);
        neuron.Voltage = (initialVoltage.InTrial(context) - own.Reset) / own.Span;
        neuron.Drive = own.Drive;
        return Duration.FromMilliseconds(CrossingSearch.SafeTime(neuron, own));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override NeuronUpdate Update(
        Span<double> state, Duration elapsed, SynapticInput input, in NeuronContext context)
    {
        ref LifState neuron = ref AsState(state);
        ref readonly LifConstants own = ref Of(context.Neuron);
        if (OnlyJumpsFire(own) && neuron.Voltage < 1)
        {
            return new(Jump(ref neuron, own, elapsed.Picoseconds, input), Duration.Never);
        }

        Advance(ref neuron, own, elapsed.Picoseconds);
        Receive(ref neuron, own, input);
        if (neuron.Hold > 0)
        {
            return new(Fired: false, WakeWhileHeld(neuron, own));
        }

        bool jumpedOver = shape == SynapseShape.Delta && Raises(input) && neuron.Voltage >= 1 - JumpSlack;
        double safeTime = jumpedOver ? 0 : CrossingSearch.SafeTime(neuron, own);
        if (safeTime >= CrossingSearch.HalfPicosecond)
        {
            return new(Fired: false, double.IsFinite(safeTime) ? Duration.FromMilliseconds(safeTime) : Duration.Never);
        }

        Hold(ref neuron, own, jumpedOver);
        return new(Fired: true, WakeWhileHeld(neuron, own));
    }

    internal override NeuronUpdate Update(
        Span<double> state, Duration elapsed, ReadOnlySpan<ReceptorInput> inputs, in NeuronContext context)
    {
        ref LifState neuron = ref AsState(state);
        ref readonly LifConstants own = ref Of(context.Neuron);
        Advance(ref neuron, own, elapsed.Picoseconds);
        foreach ((int receptor, double weight) in inputs)
        {
            if (receptor == Receptors.CurrentLevel)
            {
                neuron.Drive = LifConstants.OffRheobase(own.Drive + weight * own.CurrentGain, own.Leak);
            }
            else if (receptor == Receptors.CurrentSlope)
            {
                neuron.DriveSlope = weight * own.CurrentGain;
            }
        }

        return Update(state, Duration.Zero, SynapticInput.Sum(inputs), context);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Sample(ReadOnlySpan<double> state, Duration elapsed, int variable, in NeuronContext context)
    {
        LifState neuron = MemoryMarshal.Cast<double, LifState>(state)[0];
        ref readonly LifConstants own = ref Of(context.Neuron);
        Advance(ref neuron, own, elapsed.Picoseconds);
        double value = View?.Invoke(neuron, own, variable, context) ?? variable switch
        {
            0 => own.Reset + (neuron.Hold > 0 ? 0 : neuron.Voltage * own.Span),
            1 => neuron.Excitation / own.Gain,
            _ => neuron.Inhibition / own.Gain,
        };
        return Math.Abs(value) < 1e20 * LifState.Floor ? 0 : value;
    }

    /// <summary>Starts the refractory period of a neuron that fires.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Hold(ref LifState neuron, in LifConstants own, bool jumpedOver)
    {
        // A hold of at least a picosecond lets a neuron fire only once in an instant. The remainder makes up for it.
        neuron.Hold = own.Refractory > 0 ? own.Refractory : 1;
        neuron.Voltage = (jumpedOver ? 0 : CrossingSearch.Remainder(neuron, own))
            + (own.Refractory - neuron.Hold) * MillisecondsPerPicosecond;
        neuron.Carry = 0;
    }

    /// <summary>
    /// Adds the weights that arrive at one instant. Jumps that arrive while the neuron is held are lost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Receive(ref LifState neuron, in LifConstants own, SynapticInput input)
    {
        input = HasOneCurrent ? new SynapticInput(input.Excitation + input.Inhibition, 0) : input;
        if (shape == SynapseShape.Alpha)
        {
            neuron.ExcitationRise += input.Excitation * own.Gain * Math.E * own.ExcitatoryDecay;
            neuron.InhibitionRise += input.Inhibition * own.Gain * Math.E * own.InhibitoryDecay;
        }
        else if (shape == SynapseShape.Exponential)
        {
            neuron.Excitation += input.Excitation * own.Gain;
            neuron.Inhibition += input.Inhibition * own.Gain;
        }
        else if (neuron.Hold == 0)
        {
            neuron.Raise((input.Excitation + input.Inhibition) * own.Gain);
        }
    }

    /// <summary>
    /// The whole update of a neuron that only a jump can carry over threshold. Returns whether it fires.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Jump(ref LifState neuron, in LifConstants own, double picoseconds, SynapticInput input)
    {
        double free = (picoseconds - neuron.Hold) * MillisecondsPerPicosecond;
        if (free < 0)
        {
            neuron.Hold -= picoseconds;
            return false;
        }

        neuron.Voltage = neuron.Hold > 0 ? -neuron.Voltage * own.Drive : neuron.Voltage;
        neuron.Hold = 0;
        Propagator.Drift(ref neuron, own.Leak, free);
        neuron.Raise((input.Excitation + input.Inhibition) * own.Gain);
        bool fires = Raises(input) && neuron.Voltage >= 1 - JumpSlack;
        if (fires)
        {
            Hold(ref neuron, own, jumpedOver: true);
        }

        return fires;
    }

    // A projection that names its receptor may send it a weight of either sign.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Raises(SynapticInput input) => input.Excitation > 0 || input.Inhibition > 0;

    private static ref LifState AsState(Span<double> state) => ref Unsafe.As<double, LifState>(ref state[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(ref LifState neuron, in LifConstants own, double picoseconds)
    {
        if (neuron.Hold > 0)
        {
            double held = Math.Min(picoseconds, neuron.Hold), remainder = neuron.Voltage;
            if (shape != SynapseShape.Delta || neuron.DriveSlope != 0)
            {
                Propagator.Advance(ref neuron, own, held * MillisecondsPerPicosecond);
            }

            neuron.Hold -= held;
            neuron.Carry = 0;
            neuron.Voltage = neuron.Hold > 0 ? remainder : -remainder * (neuron.Drive + neuron.Current);
            picoseconds -= held;
        }

        if (picoseconds > 0)
        {
            Propagator.Advance(ref neuron, own, picoseconds * MillisecondsPerPicosecond);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool OnlyJumpsFire(in LifConstants own) =>
        shape == SynapseShape.Delta && own.Drive <= own.Leak && Current is null;

    private Duration WakeWhileHeld(in LifState neuron, in LifConstants own) =>
        OnlyJumpsFire(own) ? Duration.Never : Duration.FromPicoseconds((long)neuron.Hold);
}
