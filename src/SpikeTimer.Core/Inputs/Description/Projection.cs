using SpikeTimer.Randomness;

namespace SpikeTimer.Description;

/// <summary>Synapses from one population to another. Weights are in pA or mV, as the target takes, and delays in ms.</summary>
internal sealed record Projection(string From, string To, ConnectionRule Rule, Distribution Weight, Distribution Delay)
{
    /// <summary>Lets learning rules refer to it. Its random numbers are addressed by this where it is given.</summary>
    public string? Name { get; init; }

    /// <summary>Whether its random numbers are addressed as if it had no name.</summary>
    public bool IsSeededByEnds { get; init; }

    public WrittenForm Written { get; init; } = new("");

    public Place Place { get; init; } = new($"{From} -> {To}");

    /// <summary>Which of the target's receptors it reaches, from 0. Null where each weight's sign decides.</summary>
    public int? Receptor { get; init; }

    /// <summary>What the target's model calls that receptor; empty where it names none.</summary>
    public string ReceptorName { get; init; } = "";

    /// <summary>The probability that a synapse passes a spike.</summary>
    public Distribution Release { get; init; } = new Distribution.Constant(1);

    /// <summary>Both populations are cut into this many equal shares, and the rule joins share c to share c.</summary>
    public Copies Copies { get; init; } = Copies.One;

    /// <summary>Whether each simulator has weights of its own, which carry over between the trials of a schedule.</summary>
    public bool IsPlastic { get; init; }

    /// <summary>The share by which each weight that a learning rule sets strays from the rule's value.</summary>
    public double LearningError { get; init; }

    /// <summary>How its synapses change within a trial; null where they do not.</summary>
    public AppliedRule? Plasticity { get; init; }

    /// <summary>Whether the file gives it a plasticity rule, enabled or not.</summary>
    public bool NamesRule { get; init; }

    public Dimension WeightDimension { get; init; }

    /// <summary>The share of targets, from the first, whose synapses have the weight. The rest have none.</summary>
    public double ActiveShare { get; init; } = 1;

    public IReadOnlyList<Scaling> Scalings { get; init; } = [];
}
