using System.Runtime.CompilerServices;
using SpikeTimer.Randomness;

namespace SpikeTimer.Neurons;

/// <summary>
/// The equations of one population. The kernel keeps each neuron's state and calls <c>Update</c> only when input
/// arrives or the neuron asked to be woken. One instance serves all threads, so it must hold no state of its own.
/// </summary>
public abstract class NeuronDynamics
{
    /// <summary>How many numbers make up one neuron's state.</summary>
    public abstract int StateSize { get; }

    /// <summary>
    /// Whether <see cref="Start"/> is the same in every trial, so that idle neurons need no new start.
    /// </summary>
    public virtual bool StartsAlike => false;

    /// <summary>Sets the state, given as zeros, at the start of a trial.</summary>
    /// <returns>How long until the first update; may be zero, or <see cref="Duration.Never"/>.</returns>
    public abstract Duration Start(Span<double> state, in NeuronContext context);

    /// <summary>
    /// Moves the state on by the time since the last update, applies the input and tests for a spike.
    /// </summary>
    public abstract NeuronUpdate Update(
        Span<double> state, Duration elapsed, SynapticInput input, in NeuronContext context);

    /// <summary>The value of one of <see cref="NeuronModel.Variables"/> some time after the last update.</summary>
    public virtual double Sample(
        ReadOnlySpan<double> state, Duration elapsed, int variable, in NeuronContext context) =>
        throw new NotSupportedException("This model has nothing to sample.");

    /// <summary>Whether it must be told its inputs one by one, and not as the two sums that others take.</summary>
    internal virtual bool NamesReceptors => false;

    /// <summary>The same update, given the arrivals of this instant in order of weight and then receptor.</summary>
    internal virtual NeuronUpdate Update(
        Span<double> state, Duration elapsed, ReadOnlySpan<ReceptorInput> inputs, in NeuronContext context) =>
        Update(state, elapsed, SynapticInput.Sum(inputs), context);
}

/// <summary>Everything that reaches a neuron at one instant, in the unit of its weights.</summary>
/// <param name="Excitation">The sum of the positive weights.</param>
/// <param name="Inhibition">The sum of the negative weights: zero or less.</param>
public readonly record struct SynapticInput(double Excitation, double Inhibition)
{
    internal static SynapticInput Sum(ReadOnlySpan<ReceptorInput> inputs)
    {
        double excitation = 0, inhibition = 0;
        foreach (ReceptorInput input in inputs)
        {
            excitation += input.Receptor == Receptors.Excitatory ? input.Weight : 0;
            inhibition += input.Receptor == Receptors.Inhibitory ? input.Weight : 0;
        }

        return new SynapticInput(excitation, inhibition);
    }
}

/// <summary>What came of an update.</summary>
/// <param name="Fired">Whether the neuron spikes at this instant.</param>
/// <param name="WakeAfter">
/// How long it is sure not to spike if no input comes, or <see cref="Duration.Never"/>. The kernel updates it again
/// then, at least a picosecond later. Waking early is harmless.
/// </param>
public readonly record struct NeuronUpdate(bool Fired, Duration WakeAfter);

/// <summary>Which neuron is being updated, when, and its random numbers.</summary>
public readonly struct NeuronContext
{
    internal NeuronContext(RandomKey trialKey, int neuron, long now) =>
        (TrialKey, Neuron, Now) = (trialKey, neuron, Duration.FromPicoseconds(now));

    /// <summary>From 0 within the population.</summary>
    public int Neuron { get; }

    /// <summary>The time since the start of the trial.</summary>
    public Duration Now { get; }

    /// <summary>The address of this population in this trial.</summary>
    internal RandomKey TrialKey { get; }

    /// <summary>Random numbers of this neuron, trial and instant. Two calls give the same numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RandomSequence Random() => TrialKey.Child(Neuron).Child(Now.Picoseconds).Sequence();
}
