using SpikeTimer.Description;
using SpikeTimer.Expressions;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Randomness;

namespace SpikeTimer.Learning;

/// <summary>The keys that the late and the early rule share.</summary>
internal sealed record TimerRuleKeys(
    Population Source, PopulationSlice Cue, PopulationSlice Trigger, double Weight, double Rate, double Offset)
{
    public static IReadOnlyList<Key> All { get; } =
    [
        Key.Required("cue", "The population whose first spike marks the end of the interval."),
        Key.Required("trigger", "The population whose first spike is the timer's own estimate of it."),
        Key.Required("weight", "The weight of an active synapse."),
        Key.Optional("rate", "The learning rate; 1 by default, which learns in one trial."),
        Key.Optional("offset", "The share of active targets that only cancels the ramp's offset; 0 by default."),
    ];

    public static TimerRuleKeys? Read(Setting entry, Population source, Dimension weightUnit)
    {
        PopulationSlice? cue = entry["cue"].Slice();
        PopulationSlice? trigger = entry["trigger"].Slice();
        double? weight = entry["weight"].Number(weightUnit);
        (double? rate, double? offset) = (entry["rate"].Number(Dimension.None, 0, 1), entry["offset"].Number(Dimension.None, 0, 1));
        if (weight == 0)
        {
            entry["weight"].Refuse("An active synapse cannot have a weight of zero.", "Give the weight of the projection.");
        }

        return cue is null || trigger is null || weight is null or 0 ? null
            : new(source, cue, trigger, weight.Value, rate ?? 1, offset ?? 0);
    }
}

/// <summary>
/// Changes the speed of a ramping timer, which is the share of a projection's targets that are active, less an offset.
/// That share is held nowhere but in the weights.
/// </summary>
internal abstract class TimerRule(TimerRuleKeys keys, params PopulationSlice[] alsoWatched) : LearningRule
{
    /// <summary>Indices into the watched populations, and into the state, which notes when each first fired.</summary>
    protected const int Source = 0, Cue = 1, Trigger = 2, Shared = 3;

    public override IReadOnlyList<PopulationSlice> Watched { get; } =
        [new(keys.Source), keys.Cue, keys.Trigger, .. alsoWatched];

    public override int StateSize => Shared;

    public override IReadOnlyList<Variable> Columns { get; } = [new("share", Dimension.None)];

    protected double Rate => keys.Rate;

    public override void OnSpike(Span<double> state, int watched, int neuron, Duration time)
    {
        // One more than the picoseconds, so that zero means not yet.
        if (watched < Shared && state[watched] == 0)
        {
            state[watched] = time.Picoseconds + 1;
        }
    }

    public override void Apply(ReadOnlySpan<double> state, Duration end, RandomKey random, Synapses synapses, Span<double> columns)
    {
        var isActive = new SortedDictionary<int, bool>();
        for (int synapse = 0; synapse < synapses.Count; synapse++)
        {
            int target = synapses.Targets[synapse];
            isActive[target] = isActive.GetValueOrDefault(target) || synapses.Weights[synapse] != 0;
        }

        int[] active = [.. isActive.Keys.Where(target => isActive[target])], silent = [.. isActive.Keys.Except(active)];
        int wanted = active.Length;
        if (isActive.Count > 0 && FirstSpike(state, Source) <= FirstSpike(state, Cue) && double.IsFinite(FirstSpike(state, Cue)))
        {
            // A timer that stands still could never speed up by a factor, so it counts as having one target to spare.
            double speed = Math.Max((double)active.Length / isActive.Count - keys.Offset, 1.0 / isActive.Count);
            if (NewSpeed(state, speed) is double learned)
            {
                wanted = (int)Math.Clamp((learned + keys.Offset) * isActive.Count + random.Uniform(0), 1, isActive.Count);
            }
        }

        HashSet<int> switched = [.. wanted > active.Length ? silent[..(wanted - active.Length)] : active[wanted..]];
        for (int synapse = 0; synapse < synapses.Count; synapse++)
        {
            if (switched.Contains(synapses.Targets[synapse]))
            {
                synapses.Weights[synapse] = wanted > active.Length ? keys.Weight * synapses.FactorOf(synapse) : 0;
            }
        }

        columns[0] = (double)wanted / isActive.Count;
    }

    /// <summary>In picoseconds; infinite if the population has not fired.</summary>
    protected static double FirstSpike(ReadOnlySpan<double> state, int watched) =>
        state[watched] > 0 ? state[watched] - 1 : double.PositiveInfinity;

    /// <summary>The speed after a trial in which the cue fired, or null if the rule does not apply to it.</summary>
    protected abstract double? NewSpeed(ReadOnlySpan<double> state, double speed);
}
