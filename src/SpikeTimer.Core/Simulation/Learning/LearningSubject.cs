using System.Runtime.InteropServices;
using SpikeTimer.Description;
using SpikeTimer.Expressions;
using SpikeTimer.Kernel;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Randomness;
using SpikeTimer.Tables;
using SpikeTimer.Wiring;

namespace SpikeTimer.Learning;

/// <summary>Takes one subject after another through a schedule. Its weights are all that passes from trial to trial.</summary>
internal sealed class LearningSubject(BlockSchedule schedule, Network point, TrialNetworks networks) : Subject(point)
{
    private readonly TrialSetup _usual = TrialSetup.Of(point);
    private readonly WeightsPlan _weights = WeightsPlan.Of(point);
    private readonly Projection[] _plastic =
        [.. point.Circuit.Projections.Where(projection => projection.IsPlastic).OrderBy(projection => projection.Name, StringComparer.Ordinal)];

    private readonly Dictionary<string, Synapses> _synapses = [];
    private IEnumerator<Condition> _conditions = null!;
    private (long Subject, int Step) _at = (-1, 0);
    private Network? _network;
    private (NamedRule Entry, double[] State)[] _rules = [];
    private (LearningRule Rule, double[] State, int Watched, NeuronRange Neurons)[][] _listeners = [];

    private Network Network => _network!;

    private RandomKey WiringKey => schedule.SharesWiring ? _usual.WiringKey : _usual.WiringKey.Child(_at.Subject);

    public override TrialSetup Prepare(long subject, int step)
    {
        if (_at != (subject, step - 1))
        {
            _conditions = schedule.ConditionsOf(subject).Skip(step).GetEnumerator();
        }

        _at = (subject, step);
        _conditions.MoveNext();
        Listen(networks.For(_conditions.Current));
        return new(Network, WiringKey);
    }

    public override void Begin(Simulator simulator)
    {
        foreach (string name in _plastic.Select(projection => projection.Name!))
        {
            (Synapses? before, Synapses now) = (_synapses.GetValueOrDefault(name), Attach(simulator, name));
            if (_at.Step == 0)
            {
                now.Reset();
                _weights.StartOf(_at.Subject).GetValueOrDefault(name)?.CopyTo(now);
            }
            else if (now != before)
            {
                CarryOver(before!, now);
            }

            now.CopyTo(simulator.Weights(name));
        }
    }

    public override void Observe(ReadOnlySpan<Spike> spikes)
    {
        foreach (ref readonly Spike spike in spikes)
        {
            foreach ((LearningRule rule, double[] state, int watched, NeuronRange neurons)
                in _listeners[spike.Population])
            {
                if (neurons.Holds(spike.Neuron))
                {
                    rule.OnSpike(state, watched, spike.Neuron, Duration.FromPicoseconds(spike.Time));
                }
            }
        }
    }

    public override void Finish(Simulator simulator, Span<double> labels)
    {
        // After a checkpoint only the simulator has the weights.
        foreach (string name in _plastic.Select(projection => projection.Name!))
        {
            Attach(simulator, name).CopyFrom(simulator.Weights(name));
        }

        (labels[0], labels[1], labels[2], labels[3]) = (_at.Subject, _at.Step, _conditions.Current.Block, _conditions.Current.BlockTrial);
        int column = ConditionSequence.Counters.Count;
        foreach ((string name, _) in schedule.Conditions.Parameters)
        {
            labels[column++] = Network.Parameters[name] is Value.Number number ? number.Quantity.Value : double.NaN;
        }

        RandomKey random = RandomKey.FromSeed(Network.Run.Seed).Child("learning").Child(_at.Subject).Child(_at.Step);
        foreach ((NamedRule entry, double[] state) in _rules)
        {
            Synapses synapses = _synapses[entry.Projection];
            entry.Rule.Apply(state, simulator.End, random.Child(entry.Name), synapses, labels.Slice(column + 1, entry.Rule.Columns.Count));
            labels[column] = synapses.MeanWeight;
            column += 1 + entry.Rule.Columns.Count;
        }
    }

    public override void WriteWeights(long row, CsvWriter table)
    {
        if (_weights.Save == Saving.EachTrial || (_weights.Save == Saving.LastTrial && _at.Step == schedule.Length - 1))
        {
            foreach (Projection projection in _plastic)
            {
                WeightsFile.Write(
                    table, row, _at.Subject, _at.Step, _synapses[projection.Name!], projection.WeightDimension);
            }
        }
    }

    public override void Save(BinaryWriter writer) => Array.ForEach(_rules, rule => writer.Write(MemoryMarshal.AsBytes(rule.State.AsSpan())));

    public override void Load(BinaryReader reader) => Array.ForEach(_rules, rule => reader.ReadExactly(MemoryMarshal.AsBytes(rule.State.AsSpan())));

    private void Listen(Network network)
    {
        if (ReferenceEquals(network, _network))
        {
            Array.ForEach(_rules, rule => Array.Clear(rule.State));
            return;
        }

        _network = network;
        _rules = [.. LearningPlan.RulesOf(network).Select(entry => (entry, new double[entry.Rule.StateSize]))];
        _listeners =
        [
            .. network.Circuit.Populations.Select(population => _rules
                .SelectMany(rule => rule.Entry.Rule.Watched.Index()
                    .Where(watched => watched.Item.Population.Name == population.Name)
                    .Select(watched => (rule.Entry.Rule, rule.State, watched.Index, watched.Item.Range)))
                .ToArray()),
        ];
    }

    private Synapses Attach(Simulator simulator, string name)
    {
        WiredProjection wired = simulator.Weights(name).Projection;
        return _synapses.GetValueOrDefault(name) is { } known && known.Wired == wired ? known
            : _synapses[name] = new Synapses(
                wired, TargetLayout.Of(Network.Circuit, Network.Circuit.Populations[wired.To]).Members, WiringKey);
    }

    private void CarryOver(Synapses before, Synapses now)
    {
        if (!now.Joins(before.Sources, before.Targets))
        {
            throw new InputException(_conditions.Current.Place,
                $"This block changes which neurons '{now.Wired.Description.Name}' joins, so its learned weights cannot carry over.",
                "Keep the parameters that the schedule sets out of its 'connect'.");
        }

        before.Weights.CopyTo(now.Weights);
    }
}
