using SpikeTimer.Plasticity;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// The definition of what a plasticity rule does: each synapse holds all its variables, and goes through each event
/// as it happens. <see cref="RuleSynapses"/> is tested against this.
/// </summary>
internal sealed class PlainSynapses
{
    private readonly WiredRule _rule;
    private readonly RuleCode _code;
    private readonly RandomKey _trialKey;
    private readonly double[][] _slots;
    private readonly long[] _updated;
    private readonly ILookup<int, int> _onto;
    private readonly Dictionary<int, int> _spikeCounts = [];
    private readonly Dictionary<int, int> _modulationCounts = [];

    public PlainSynapses(WiredProjection projection, RandomKey trialKey)
    {
        _rule = projection.Rule!;
        _code = _rule.CodeFor(Sharing.None);
        _trialKey = trialKey;
        _slots = new double[projection.Count][];
        _updated = new long[projection.Count];
        _onto = projection.InOrder().ToLookup(one => one.Target, one => one.Synapse);
        for (int synapse = 0; synapse < projection.Count; synapse++)
        {
            _slots[synapse] = new double[_code.Slots];
            _slots[synapse][_code.Weight] = projection.WeightOf(synapse);
            Run(_code.Start, SynapseEvent.Start, occasion: 0, synapse, now: 0);
        }
    }

    /// <summary>Returns what the synapse sends. The ordinal is how often its source had fired before.</summary>
    public double Arrive(int synapse, int ordinal, long now)
    {
        Run(_code.OnArrival, SynapseEvent.Arrival, ordinal, synapse, now);
        return _slots[synapse][_code.Sent];
    }

    public void HearTarget(int target, long now)
    {
        int count = _spikeCounts.GetValueOrDefault(target);
        _spikeCounts[target] = count + 1;
        foreach (int synapse in _rule.Applied.Rule.HearsTarget ? _onto[target] : [])
        {
            Run(_code.OnTargetSpike, SynapseEvent.TargetSpike, count, synapse, now);
        }
    }

    public void HearModulator(int copy, long now)
    {
        int number = _modulationCounts.GetValueOrDefault(copy);
        _modulationCounts[copy] = number + 1;
        foreach (int synapse in Enumerable.Range(copy * _rule.TargetsInCopy, _rule.TargetsInCopy)
            .SelectMany(target => _onto[target]))
        {
            Run(_code.OnModulatorSpike, SynapseEvent.ModulatorSpike, number, synapse, now);
        }
    }

    /// <summary>A variable at a time that is not before the last event.</summary>
    public double Read(int synapse, int variable, long now)
    {
        double[] slots = [.. _slots[synapse]];
        SetTimes(slots, synapse, now);
        _code.Wait.Run(slots);
        return slots[variable];
    }

    private void Run(RuleStep step, SynapseEvent kind, long occasion, int synapse, long now)
    {
        double[] slots = _slots[synapse];
        _rule.Fill(slots, _rule.KeyOf(_trialKey, kind), occasion, synapse);
        SetTimes(slots, synapse, now);
        step.Run(slots);
        _updated[synapse] = now;
    }

    private void SetTimes(double[] slots, int synapse, long now)
    {
        slots[_code.SinceEvent] = (now - _updated[synapse]) * RuleTime.MillisecondsPerPicosecond;
        slots[_code.Now] = RuleTime.InMilliseconds(now);
    }
}
