using SpikeTimer.Description;
using SpikeTimer.Expressions;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Randomness;

namespace SpikeTimer.Learning;

/// <summary>What <c>rule:</c> can name in the <c>learning:</c> section.</summary>
internal abstract class RuleKind
{
    public abstract string Name { get; }

    /// <summary>The keys that it takes besides <c>rule</c>, <c>projection</c> and <c>enabled</c>.</summary>
    public abstract IReadOnlyList<Key> Keys { get; }

    /// <summary>Null where the entry is wrong, which has then been reported.</summary>
    /// <param name="entry">The rule's entry in the file.</param>
    /// <param name="source">The population that the projection comes from.</param>
    /// <param name="weight">The dimension of the projection's weights.</param>
    public abstract LearningRule? Read(Setting entry, Population source, Dimension weight);
}

/// <summary>
/// A rule sees the spikes of the populations that it watches and the synapses that it changes, and nothing else. What
/// it gathers during a trial is held for it, so that checkpoints include it and one instance serves all threads.
/// </summary>
internal abstract class LearningRule
{
    public abstract IReadOnlyList<PopulationSlice> Watched { get; }

    /// <summary>How many numbers it gathers. They are zero at the start of each trial.</summary>
    public abstract int StateSize { get; }

    /// <summary>What it adds to trials.csv. Each name follows that of the rule's entry.</summary>
    public abstract IReadOnlyList<Variable> Columns { get; }

    /// <summary>Called in order of time. A population that is listed twice is reported under each index.</summary>
    /// <param name="state">What has been gathered.</param>
    /// <param name="watched">The index of the population in <see cref="Watched"/>.</param>
    /// <param name="neuron">From 0 within the population.</param>
    /// <param name="time">When it fired.</param>
    public abstract void OnSpike(Span<double> state, int watched, int neuron, Duration time);

    /// <summary>Changes the weights when the trial has ended, and fills in <see cref="Columns"/>.</summary>
    /// <param name="state">What has been gathered.</param>
    /// <param name="end">When the trial ended.</param>
    /// <param name="random">The address of this rule in this trial.</param>
    /// <param name="synapses">Those of its projection.</param>
    /// <param name="columns">One for each of <see cref="Columns"/>, in coherent units.</param>
    public abstract void Apply(ReadOnlySpan<double> state, Duration end, RandomKey random, Synapses synapses, Span<double> columns);
}
