using SpikeTimer.Description;
using SpikeTimer.Kernel.Slices;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>Makes one simulator's groups and joins them up.</summary>
internal sealed class GroupAssembly : IDisposable
{
    private readonly Circuit _circuit;
    private readonly Group[] _groups;
    private readonly WorkerTeam _team;

    public GroupAssembly(WiredNetwork network, TrialPlan plan, int threads)
    {
        _team = new WorkerTeam(threads);
        _circuit = network.Circuit;
        _groups = [.. network.Populations.Select<WiredPopulation, Group>((population, index) => population.Description switch
        {
            PoissonPopulation => new PoissonGroup(population),
            GivenSpikesPopulation => new GivenSpikesGroup(population),
            _ when SlicedGroup.SliceFor(network, index) is long slice => new SlicedGroup(population, slice, _team),
            _ => new NeuronGroup(population),
        })];
        foreach (WiredProjection projection in network.Projections)
        {
            Connect(projection);
        }

        Traces = [.. plan.Probes.Select(Attach)];
        Watched = [.. plan.Observed.Concat(plan.Stops.SelectMany(stop => stop.Populations)).Distinct().Select(Of)];
        Running = [.. network.Order.Select(index => _groups[index])
            .Where(group => group is NeuronGroup || group.IsRead || Watched.Contains(group))];
    }

    /// <summary>Each after its zero-delay inputs. Sources whose log nobody reads are left out.</summary>
    public Group[] Running { get; }

    /// <summary>The groups that are observed or that can stop the trial.</summary>
    public Group[] Watched { get; }

    public Trace[] Traces { get; }

    public List<Shadow> Shadows { get; } = [];

    public Dictionary<string, PlasticSynapses> Plastic { get; } = [];

    public Group Of(string population) => _groups[_circuit.IndexOf(population)];

    public void Dispose()
    {
        _team.Dispose();
        foreach (IDisposable group in _groups.OfType<IDisposable>())
        {
            group.Dispose();
        }
    }

    private void Connect(WiredProjection projection)
    {
        double[] weights = projection.Weights;
        if (projection.Description is { IsPlastic: true, Name: string name })
        {
            weights = (Plastic[name] = new PlasticSynapses(projection)).Weights;
        }

        if (projection.Count > 0)
        {
            var target = (NeuronGroup)_groups[projection.To];
            target.Inputs.Connect(_groups[projection.From], projection, weights, target);
        }
    }

    private Trace Attach(Probe probe)
    {
        var trace = new Trace(probe);
        var group = (NeuronGroup)Of(probe.Population);
        for (int index = 0; index < probe.Neurons.Count; index++)
        {
            int unit = probe.Neurons[index] / group.Population.Layout.Members;
            if (Array.Find(group.Shadows, shadow => shadow.Unit == unit) is not { } shadow)
            {
                Shadows.Add(shadow = new Shadow(group.Population, unit));
                group.Shadows = [.. group.Shadows, shadow];
            }

            shadow.Sample(probe, trace[index]);
        }

        return trace;
    }
}
