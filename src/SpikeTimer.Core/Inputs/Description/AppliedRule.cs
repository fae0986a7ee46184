using SpikeTimer.Plasticity;
using SpikeTimer.Randomness;

namespace SpikeTimer.Description;

/// <summary>A plasticity rule as one projection uses it.</summary>
/// <param name="Rule">The equations and statements.</param>
/// <param name="Values">Its parameters. One that is left out follows from the others.</param>
internal sealed record AppliedRule(PlasticityRule Rule, IReadOnlyDictionary<string, Distribution> Values)
{
    /// <summary>
    /// Where it is not, the synapses just send their weights, which still carry over under a schedule.
    /// </summary>
    public bool IsEnabled { get; init; } = true;

    /// <summary>The population whose spikes run the rule's third list of statements, at every synapse.</summary>
    public string? Modulator { get; init; }

    /// <summary>Inside a part with copies, each copy's synapses hear their own copy of the modulator.</summary>
    public int ModulatorCopies { get; init; } = 1;

    /// <summary>Within a copy; null for all of its neurons.</summary>
    public NeuronRange? ModulatingNeurons { get; init; }

    public Duration ModulatorDelay { get; init; } = Duration.Zero;

    /// <summary>About how many numbers each synapse of a projection holds, for estimates of memory.</summary>
    public int NumbersInSynapse(Projection projection)
    {
        Dictionary<string, Distribution> varying =
            Values.Where(entry => entry.Value is not Distribution.Constant).ToDictionary();
        bool isAlike = projection is { Delay: Distribution.Constant, Release: Distribution.Constant { Value: 1 } };
        Sharing sharing = isAlike ? Sharing.BySourceAndTarget : Sharing.ByTarget;
        var terms = new RuleTerms(Rule, Values.Keys, varying.Keys, sharing);
        return varying.Count + (isAlike ? 0 : 1)
            + terms.Variables.Count(variable => variable.Holding is Holding.SinceEvent or Holding.SinceArrival);
    }
}
