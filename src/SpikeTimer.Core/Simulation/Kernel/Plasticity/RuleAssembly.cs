using System.Runtime.CompilerServices;
using SpikeTimer.Description;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// One simulator's plasticity: it joins the synapses to their groups, and tells them what must be kept.
/// </summary>
internal sealed class RuleAssembly(TrialPlan plan)
{
    private readonly List<RuleSynapses> _all = [];
    private readonly List<SynapseSampler> _samplers = [];

    /// <summary>One for each projection onto a source. They must run with the other groups.</summary>
    public List<ListeningGroup> Listeners { get; } = [];

    /// <param name="weights">The projection and its weights.</param>
    /// <param name="groups">The group of each population.</param>
    public void Connect(PlasticSynapses weights, Group[] groups)
    {
        WiredProjection projection = weights.Projection;
        WiredRule rule = projection.Rule!;
        Group source = groups[projection.From];
        Group? modulator = rule.Modulator is int index ? groups[index] : null;
        Group target = groups[projection.To];
        var synapses = new RuleSynapses(weights, target.Population.Description.Size);
        _all.Add(synapses);
        if (projection.Count == 0)
        {
            return;
        }

        if (target is not NeuronGroup)
        {
            Listeners.Add(new ListeningGroup(target, synapses));
            target = Listeners[^1];
        }

        Inputs inputs = (target as NeuronGroup)?.Inputs ?? Listeners[^1].Inputs;
        inputs.Connect(source, projection, target, segment =>
            new RuleDelivery(synapses, segment, source.Log, modulator?.Log));
        if (modulator is not null)
        {
            inputs.WaitFor(modulator, rule.Applied.ModulatorDelay.Picoseconds, target);
        }

        if (rule.Applied.Rule.HearsTarget && target is NeuronGroup neurons)
        {
            RuleSynapses[] hearing = [.. _all.Where(one =>
                one.Projection is { Count: > 0, Rule.Applied.Rule.HearsTarget: true }
                    && one.Projection.To == projection.To)];
            neurons.Decorate =
                inner => new RevisingStepper(neurons.Population.Description, neurons.States, inner, hearing);
        }
    }

    public Trace Attach(Probe probe)
    {
        _samplers.Add(
            new SynapseSampler(probe, _all.First(one => one.Projection.Description.Name == probe.Population)));
        return _samplers[^1].Trace;
    }

    public void Start(RandomKey trialKey)
    {
        foreach (RuleSynapses synapses in _all)
        {
            synapses.Start(trialKey);
        }

        foreach (SynapseSampler sampler in _samplers)
        {
            sampler.Start();
        }

        Reach(0);
    }

    /// <summary>
    /// Takes the samples before a time. No event may be left before it, and the trial must last until it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reach(long known)
    {
        // Groups run ahead of what is known, so a stop condition may end the trial at a time that they have passed.
        long earliestRead = plan.Stops.Count > 0 ? known - 1 : plan.Duration.Picoseconds;
        foreach (SynapseSampler sampler in _samplers)
        {
            sampler.TakeBefore(known);
            earliestRead = Math.Min(earliestRead, sampler.Next);
        }

        foreach (RuleSynapses synapses in _all)
        {
            synapses.KeepAfter = earliestRead;
        }
    }

    public void Finish(long end)
    {
        foreach (RuleSynapses synapses in _all)
        {
            synapses.Finish(end);
        }
    }

    public void Exchange(Checkpoint checkpoint)
    {
        _all.ForEach(synapses => synapses.Exchange(checkpoint));
        _samplers.ForEach(sampler => sampler.Exchange(checkpoint));
        if (checkpoint.IsLoading)
        {
            Listeners.ForEach(listener => listener.Resume());
        }
    }
}
