using SpikeTimer.Description;
using SpikeTimer.Neurons;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>Makes one simulator's groups and joins them up.</summary>
internal sealed class GroupAssembly : IDisposable
{
    private const int FewestPrepared = 50_000;
    private const int MostPrepared = 50_000;

    private readonly Circuit _circuit;
    private readonly Group[] _groups;
    private readonly WorkerTeam _team;

    // Slices may hold two currents as one sum. Where either is sampled, a twin of the group keeps them apart.
    private readonly Dictionary<Group, NeuronGroup> _twins = [];

    public GroupAssembly(WiredNetwork network, TrialPlan plan, int threads)
    {
        _team = new WorkerTeam(threads);
        _circuit = network.Circuit;
        Rules = network.Projections.Any(projection => projection.Rule is not null) ? new RuleAssembly(plan) : null;
        ILookup<int, WiredProjection> inputs = network.Projections.ToLookup(projection => projection.To);
        _groups = [.. network.Populations.Select<WiredPopulation, Group>((population, index) => population.Description switch
        {
            PoissonPopulation => new PoissonGroup(population),
            GivenSpikesPopulation => new GivenSpikesGroup(population),
            _ => NeuronsOf(network, population, [.. inputs[index]], plan),
        })];
        bool[] hasTinyWindows = FindTinyWindows(network);
        foreach (WiredProjection projection in network.Projections)
        {
            Connect(projection, hasTinyWindows[projection.To]);
        }

        Traces = [.. plan.Probes.Select(probe => probe.IsOfSynapses ? Rules!.Attach(probe) : new Trace(probe))];
        AttachSamplers();
        foreach (NeuronGroup group in _groups.OfType<NeuronGroup>())
        {
            group.PrepareStepper();
        }

        foreach (IGrouping<int, WiredProjection> own in inputs)
        {
            // With so many synapses a group is likely to be sliced, and has taken longer to wire than this takes.
            if (_groups[own.Key] is SlicedGroup sliced && sliced.States.Count <= MostPrepared
                && own.Sum(input => (long)input.Count) >= FewestPrepared)
            {
                sliced.Prepare();
                ExpectsSlices = true;
            }
        }

        Watched = [.. plan.Observed.Concat(plan.Stops.SelectMany(stop => stop.Populations)).Distinct().Select(Of)];
        Running = [.. network.Order.SelectMany(index => WithTwin(_groups[index]))
            .Where(group => group is NeuronGroup || group.IsRead || Watched.Contains(group))
            .Concat(Rules?.Listeners ?? [])];
    }

    /// <summary>Each after its zero-delay inputs. Sources whose log nobody reads are left out.</summary>
    public Group[] Running { get; }

    /// <summary>The groups that are observed or that can stop the trial.</summary>
    public Group[] Watched { get; }

    /// <summary>Whether any group is likely to be moved in slices.</summary>
    public bool ExpectsSlices { get; }

    public Trace[] Traces { get; }

    public List<Sampler> Samplers { get; } = [];

    public Dictionary<string, PlasticSynapses> Plastic { get; } = [];

    /// <summary>Null where no synapse changes within a trial.</summary>
    public RuleAssembly? Rules { get; }

    public Group Of(string population) => _groups[_circuit.IndexOf(population)];

    public void Dispose()
    {
        _team.Dispose();
        foreach (IDisposable group in _groups.OfType<IDisposable>())
        {
            group.Dispose();
        }
    }

    private static bool IsVoltage(Probe probe) => probe.Variable == "v";

    /// <summary>
    /// For each population, whether neurons reach it with a tiny delay, directly or through zero delays. Poisson
    /// input that is drawn on arrival has every window visited, which would then cost more than its events.
    /// </summary>
    private static bool[] FindTinyWindows(WiredNetwork network)
    {
        bool[] isTiny = new bool[network.Populations.Count];
        ILookup<int, WiredProjection> inputs = network.Projections
            .Where(input => input.Count > 0 && network.Populations[input.From].Description is NeuronPopulation)
            .ToLookup(input => input.To);
        foreach (int index in network.Order)
        {
            isTiny[index] = inputs[index].Any(
                input => input.ShortestDelay == 0 ? isTiny[input.From] : input.ShortestDelay < SlicePlan.TinyDelay);
        }

        return isTiny;
    }

    private void Connect(WiredProjection projection, bool hasTinyWindows)
    {
        ValueColumn weights = projection.Weights;
        if (projection.Description is { Name: string name }
            && (projection.Description.IsPlastic || projection.Rule is not null))
        {
            weights = new ValueColumn((Plastic[name] = new PlasticSynapses(projection)).Weights);
            if (projection.Rule is not null)
            {
                Rules!.Connect(Plastic[name], _groups);
                return;
            }
        }

        foreach (NeuronGroup target in projection.Count > 0
            ? WithTwin(_groups[projection.To]).OfType<NeuronGroup>()
            : [])
        {
            target.Inputs.Connect(_groups[projection.From], projection, weights, target, hasTinyWindows);
        }
    }

    private NeuronGroup NeuronsOf(
        WiredNetwork network, WiredPopulation population, WiredProjection[] inputs, TrialPlan plan)
    {
        if (population.Dynamics is not LifDynamics lif)
        {
            return new NeuronGroup(population, population.Dynamics!);
        }

        bool isInhibited = lif.Shape != SynapseShape.Delta && inputs.Any(input =>
            input.Description.IsPlastic || input.Rule is not null || input.LowestWeight < 0
            || input.Description.Receptor == Receptors.Inhibitory);
        if (SlicePlan.For(network, population, inputs) is not { } slices)
        {
            return new NeuronGroup(population, isInhibited ? lif : lif.Merged());
        }

        // A twin would need plastic synapses of its own.
        bool hasRule = inputs.Any(input => input.Rule is not null);
        LifDynamics merged = hasRule && lif.Shape != SynapseShape.Delta ? lif : lif.Merged();
        var group = new SlicedGroup(population, merged, slices, _team);
        if (merged.HasOneCurrent && isInhibited && !hasRule
            && plan.Probes.Any(probe => probe.Population == population.Description.Name && !IsVoltage(probe)))
        {
            _twins[group] = new SlicedGroup(population, lif, slices, _team);
        }

        return group;
    }

    private Group[] WithTwin(Group group) => _twins.TryGetValue(group, out NeuronGroup? twin) ? [group, twin] : [group];

    private void AttachSamplers()
    {
        foreach (IGrouping<NeuronGroup, Trace> traces in
            Traces.Where(trace => !trace.Probe.IsOfSynapses).GroupBy(trace => SampledBy(trace.Probe)))
        {
            NeuronGroup group = traces.Key;
            List<StateVariable> variables = [.. ((NeuronPopulation)group.Population.Description).Model.Variables];
            Series[] series = [.. traces.SelectMany(trace => trace.Probe.Neurons.Select((neuron, index) => new Series(
                neuron / group.Population.Layout.Members,
                variables.FindIndex(variable => variable.Name == trace.Probe.Variable),
                trace.Probe.Interval,
                trace[index])))];
            Samplers.Add(group.Sampler = new Sampler(group.States, series));
        }
    }

    private NeuronGroup SampledBy(Probe probe) =>
        (NeuronGroup)WithTwin(Of(probe.Population))[IsVoltage(probe) ? 0 : ^1];
}
