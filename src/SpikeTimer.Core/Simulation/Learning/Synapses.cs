using SpikeTimer.Description;
using SpikeTimer.Kernel;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Learning;

/// <summary>
/// One subject's synapses of a plastic projection, in order of source and then target. That order outlasts a change of
/// delays, which the kernel's does not.
/// </summary>
internal sealed class Synapses
{
    private readonly int[] _sources, _targets, _places;
    private readonly double[] _weights;
    private readonly RandomKey _factors;

    /// <param name="wired">The projection, whose weights it starts with.</param>
    /// <param name="members">How many neurons each of its targets stands for.</param>
    /// <param name="wiringKey">The key that it was wired with.</param>
    public Synapses(WiredProjection wired, int members, RandomKey wiringKey)
    {
        Wired = wired;
        _factors = wiringKey.Child("learned weights").Child(wired.Description.Name!);
        (_sources, _targets, _places, _weights) = (new int[wired.Count], new int[wired.Count], new int[wired.Count], new double[wired.Count]);
        foreach ((int index, (int place, int source, int target)) in wired.InOrder().Index())
        {
            (_sources[index], _targets[index], _places[index]) = (source, target * members, place);
        }

        Reset();
    }

    public WiredProjection Wired { get; }

    public int Count => _weights.Length;

    public ReadOnlySpan<int> Sources => _sources;

    /// <summary>Neurons that share all their input share their synapses too, which are listed under the first of them.</summary>
    public ReadOnlySpan<int> Targets => _targets;

    /// <summary>In the unit that the target takes.</summary>
    public Span<double> Weights => _weights;

    public double MeanWeight => Count > 0 ? _weights.Average() : double.NaN;

    public bool Joins(ReadOnlySpan<int> sources, ReadOnlySpan<int> targets) => Sources.SequenceEqual(sources) && Targets.SequenceEqual(targets);

    /// <summary>What multiplies the weights that a rule gives one synapse; 1 unless weights are perturbed.</summary>
    /// <remarks>A synapse keeps the factor that it was wired with, wherever its weight shows what that was.</remarks>
    public double FactorOf(int synapse) =>
        Wired.Description.LearningError == 0 ? 1
        : Wired.Description.Weight is PerturbedValues { Nominal: var nominal }
            && nominal.Lowest == nominal.Highest
            && Wired.WeightOf(_places[synapse]) is not 0 and var wired
            ? wired / nominal.Lowest
            : Perturbation.Factor(Wired.Description.LearningError, _factors.Uniform(synapse));

    /// <summary>Goes back to the weights that were wired.</summary>
    public void Reset()
    {
        for (int index = 0; index < Count; index++)
        {
            _weights[index] = Wired.WeightOf(_places[index]);
        }
    }

    public void CopyTo(PlasticSynapses simulated)
    {
        simulated.AreGiven = true;
        for (int index = 0; index < Count; index++)
        {
            simulated.Weights[_places[index]] = _weights[index];
        }
    }

    public void CopyFrom(PlasticSynapses simulated)
    {
        for (int index = 0; index < Count; index++)
        {
            _weights[index] = simulated.Weights[_places[index]];
        }
    }
}
