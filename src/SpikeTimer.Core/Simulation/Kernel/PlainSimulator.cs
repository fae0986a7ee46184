using SpikeTimer.Description;
using SpikeTimer.Neurons;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// The definition of what a network does: one queue, one event at a time. <see cref="Simulator"/> gives the same spikes
/// much faster, and is tested against this.
/// </summary>
internal sealed class PlainSimulator
{
    private const int AfterAllSlots = int.MaxValue;

    private readonly WiredNetwork _network;
    private readonly RandomKey _trialKey;
    private readonly int[] _rank;
    private readonly Slot[][] _slots;
    private readonly Dictionary<(int Population, int Neuron), int> _spikeCounts = [];
    private readonly List<Spike> _spikes = [];
    private readonly Dictionary<WiredProjection, PlainSynapses> _plastic;

    // Events of one instant go by population, each after its zero-delay inputs, then by slot, weight and receptor.
    private readonly PriorityQueue<Event, (long Time, int Rank, int Slot, double Weight, int Receptor)> _queue = new();

    private PlainSimulator(WiredNetwork network, RandomKey trialKey)
    {
        (_network, _trialKey) = (network, trialKey);
        _rank = [.. network.Order.Index().OrderBy(entry => entry.Item).Select(entry => entry.Index)];
        _slots = new Slot[_rank.Length][];
        _plastic = network.Projections.Where(projection => projection.Rule is not null)
            .ToDictionary(projection => projection, projection => new PlainSynapses(projection, trialKey));
    }

    /// <summary>Every spike of one trial, in order.</summary>
    public static List<Spike> Run(WiredNetwork network, RandomKey trialKey, long trial, Duration duration) =>
        Run(network, trialKey, trial, duration, out _);

    /// <summary>The same, with the plastic synapses as the trial left them.</summary>
    public static List<Spike> Run(
        WiredNetwork network,
        RandomKey trialKey,
        long trial,
        Duration duration,
        out Dictionary<WiredProjection, PlainSynapses> plastic)
    {
        var simulator = new PlainSimulator(network, trialKey);
        for (int population = 0; population < network.Populations.Count; population++)
        {
            simulator.Start(population, trial, duration.Picoseconds);
        }

        simulator.RunTo(duration.Picoseconds);
        plastic = simulator._plastic;
        return [.. simulator._spikes.Order()];
    }

    private void RunTo(long end)
    {
        while (_queue.TryPeek(out Event first, out _) && first.Time <= end)
        {
            if (first.Slot == AfterAllSlots)
            {
                _queue.Dequeue().Act!();
                continue;
            }

            List<ReceptorInput> inputs = [];
            bool isDue = _slots[first.Population]?[first.Slot].Wake == first.Time;
            while (_queue.TryPeek(out Event next, out _)
                && (next.Time, next.Population, next.Slot) == (first.Time, first.Population, first.Slot))
            {
                _queue.Dequeue();
                isDue |= next.Act is not null;
                if ((next.Act?.Invoke()
                    ?? new ReceptorInput(next.Receptor, next.Weight)) is { Receptor: not Receptors.None } input)
                {
                    inputs.Add(input);
                }
            }

            // A source takes no input, though plastic synapses onto it learn.
            if ((inputs.Count > 0 || isDue) && _slots[first.Population] is not null)
            {
                Update(
                    first.Population, first.Slot, first.Time, [.. inputs.OrderBy(one => (one.Weight, one.Receptor))]);
            }
        }
    }

    private void Update(int population, int index, long now, ReadOnlySpan<ReceptorInput> inputs)
    {
        WiredPopulation wired = _network.Populations[population];
        Slot slot = _slots[population][index];
        RandomKey key = wired.KeyIn(_trialKey);
        NeuronUpdate update = wired.Dynamics!.Update(
            slot.State, Duration.FromPicoseconds(now - slot.Updated), inputs, new NeuronContext(key, index, now));
        (slot.Updated, slot.Wake) = (now, now + Math.Max(1, update.WakeAfter.Picoseconds));
        Enqueue(new Event(slot.Wake, population, index, Weight: 0, Receptors.None));
        if (update.Fired)
        {
            Fire(new Spike(now, population, wired.NeuronOf(index, now, key)));
        }
    }

    private void Fire(Spike spike)
    {
        if (_network.Populations[spike.Population].Description.IsSilenced(spike.Neuron, spike.Time))
        {
            return;
        }

        _spikes.Add(spike);
        int ordinal = _spikeCounts.GetValueOrDefault((spike.Population, spike.Neuron));
        _spikeCounts[(spike.Population, spike.Neuron)] = ordinal + 1;
        foreach (WiredProjection projection in _network.Projections.Where(link => link.From == spike.Population))
        {
            RandomKey key = WiredProjection.KeyOfSpike(projection.KeyIn(_trialKey), ordinal);
            foreach ((int synapse, int target) in projection.Row(spike.Neuron))
            {
                long arrival = spike.Time + projection.DelayOf(synapse);
                (double weight, double release) = Scaling.FactorsAt(projection.Description.Scalings, arrival);
                if (!WiredProjection.Passes(key, synapse, release * projection.ReleaseOf(synapse)))
                {
                    continue;
                }

                if (_plastic.TryGetValue(projection, out PlainSynapses? plastic))
                {
                    // What it sends is known only when it arrives. Until then the ordinal keeps ties in order.
                    Enqueue(new Event(arrival, projection.To, target, ordinal, Receptors.None)
                    {
                        Act = () => projection.InputOf(weight * plastic.Arrive(synapse, ordinal, arrival)),
                    });
                }
                else if (weight * projection.WeightOf(synapse) is not 0 and double sent)
                {
                    Enqueue(new Event(arrival, projection.To, target, sent, projection.ReceptorOf(sent)));
                }
            }
        }

        TellSynapses(spike);
    }

    /// <summary>
    /// At one instant a synapse hears its arrivals, then its target's spike, and then the modulator's.
    /// </summary>
    private void TellSynapses(Spike spike)
    {
        foreach ((WiredProjection projection, PlainSynapses plastic) in _plastic)
        {
            if (projection.To == spike.Population)
            {
                Later(spike.Time, order: 0, () => plastic.HearTarget(spike.Neuron, spike.Time));
            }

            if (projection.Rule!.Modulator == spike.Population
                && projection.Rule.CopyModulatedBy(spike.Neuron) is int copy)
            {
                long arrival = spike.Time + projection.Rule.Applied.ModulatorDelay.Picoseconds;
                Later(arrival, order: 1, () => plastic.HearModulator(copy, arrival));
            }

            void Later(long time, int order, Action hear) =>
                Enqueue(new Event(time, projection.To, AfterAllSlots, order, Receptors.None)
                {
                    Act = () =>
                    {
                        hear();
                        return null;
                    },
                });
        }
    }

    private void Start(int population, long trial, long end)
    {
        WiredPopulation wired = _network.Populations[population];
        RandomKey key = wired.KeyIn(_trialKey);
        if (wired.Dynamics is not { } dynamics)
        {
            SourceSpikes(wired, key, trial, end).ForEach(spike => Fire(spike with { Population = population }));
            return;
        }

        _slots[population] = new Slot[wired.Layout.Slots];
        for (int index = 0; index < wired.Layout.Slots; index++)
        {
            Slot slot = _slots[population][index] = new Slot(new double[dynamics.StateSize]);
            slot.Wake = dynamics.Start(slot.State, new NeuronContext(key, index, now: 0)).Picoseconds;
            Enqueue(new Event(slot.Wake, population, index, Weight: 0, Receptors.None));
            if (wired.Values!.Current is { } course)
            {
                Inject(course, population, index, end);
            }
        }
    }

    private void Inject(CurrentCourse course, int population, int neuron, long end)
    {
        double[] memory = new double[course.MemorySize];
        for (long time = 0; time <= end; time = course.NextChange(time))
        {
            CurrentPiece piece = course.Begin(time, _trialKey, neuron, memory);
            Enqueue(new Event(time, population, neuron, piece.Level, Receptors.CurrentLevel));
            if (course.HasRamps)
            {
                Enqueue(new Event(time, population, neuron, piece.Slope, Receptors.CurrentSlope));
            }
        }
    }

    private static List<Spike> SourceSpikes(WiredPopulation wired, RandomKey key, long trial, long end) =>
        wired.Description is GivenSpikesPopulation given
            ? [.. given.Trains.Read(trial, key).SelectMany(block => block.ToArray()).TakeWhile(s => s.Time <= end)]
            : [.. new PoissonTrains(wired).Enumerate(key, end).Order()];

    private void Enqueue(Event entry) =>
        _queue.Enqueue(entry, (entry.Time, _rank[entry.Population], entry.Slot, entry.Weight, entry.Receptor));

    /// <summary>
    /// A weight that reaches a slot. With no receptor, a time at which the slot once asked to be woken.
    /// </summary>
    private readonly record struct Event(long Time, int Population, int Slot, double Weight, int Receptor)
    {
        /// <summary>For an event of plastic synapses: runs their rule, and gives what they send.</summary>
        public Func<ReceptorInput?>? Act { get; init; }
    }

    private sealed class Slot(double[] state)
    {
        public double[] State => state;

        public long Updated { get; set; }

        public long Wake { get; set; }
    }
}
