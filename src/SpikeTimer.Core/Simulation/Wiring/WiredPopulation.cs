using System.Runtime.CompilerServices;
using SpikeTimer.Description;
using SpikeTimer.Neurons;
using SpikeTimer.Randomness;

namespace SpikeTimer.Wiring;

/// <summary>A population with its parameters drawn.</summary>
internal sealed class WiredPopulation
{
    private static readonly Parameter PoissonRate = new("rate", Dimension.Rate, "") { Minimum = 0 };
    private static readonly Parameter SpikeTime = new("times", Dimension.Time, "") { Minimum = 0 };
    private readonly long _address;

    private WiredPopulation(Population description, TargetLayout layout) =>
        (Description, Layout, _address) = (description, layout, AddressOf(description));

    public Population Description { get; }

    public TargetLayout Layout { get; }

    /// <summary>The equations, for neurons.</summary>
    public NeuronDynamics? Dynamics { get; private init; }

    /// <summary>The drawn values of their keys, for neurons, before any perturbation.</summary>
    public PopulationValues? Values { get; private init; }

    /// <summary>Spikes per ms, for Poisson sources; the highest of all where they change in time.</summary>
    public NeuronValues? Rates { get; private init; }

    /// <summary>How those rates change in time, if they do.</summary>
    public RateCourse? Course { get; private init; }

    public static WiredPopulation Draw(Circuit circuit, Population population, RandomKey wiringKey)
    {
        RandomKey key = wiringKey.Child("populations").Child(population.Name);
        var layout = TargetLayout.Of(circuit, population);
        return population switch
        {
            NeuronPopulation neurons => DrawNeurons(neurons, layout, key, LikelyArrivals(circuit, neurons)),
            PoissonPopulation poisson => DrawRates(poisson, layout, key),
            _ => DrawTimes((GivenSpikesPopulation)population, layout, key),
        };
    }

    /// <summary>Which child of a trial's key holds the population's random numbers.</summary>
    public static long AddressOf(Population population) => (long)default(RandomKey).Child(population.Name).Value;

    /// <summary>The address of this population's random numbers in a trial.</summary>
    public RandomKey KeyIn(RandomKey trialKey) => trialKey.Child(_address);

    /// <summary>The neuron that a spike of a slot belongs to: the slot itself, or any member of a pool.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NeuronOf(int slot, long time, RandomKey keyInTrial) => Layout.Members == 1
        ? slot
        : slot * Layout.Members + (int)Math.BigMul(keyInTrial.Child(~slot).Bits(time), (ulong)Layout.Members, out _);

    // Steady sources have a known rate, and neurons are taken to fire at 5 Hz.
    private static double LikelyArrivals(Circuit circuit, NeuronPopulation neurons) => circuit.InputsOf(neurons).Sum(input =>
        CircuitSize.SynapsesOf(circuit, input, neurons.Size) / neurons.Size * circuit.Populations[circuit.IndexOf(input.From)] switch
        {
            PoissonPopulation { Course: null } source when source.Stop == Duration.Never => Math.Max(0, source.Rate.Lowest),
            NeuronPopulation => 0.005,
            _ => 0,
        });

    private static WiredPopulation DrawNeurons(NeuronPopulation neurons, TargetLayout layout, RandomKey key, double arrivals)
    {
        Dictionary<string, NeuronValues> nominal = DrawKeys(neurons, key);
        CurrentCourse? current = neurons.Current is null ? null : new WiredCurrent(neurons, key.Child("current"));
        return new WiredPopulation(neurons, layout)
        {
            Values = ValuesOf(nominal),
            Dynamics = neurons.Model.Create(
                ValuesOf(neurons.Perturbation > 0 ? NeuronPerturbation.Apply(neurons, nominal, key) : nominal)),
        };

        PopulationValues ValuesOf(Dictionary<string, NeuronValues> numbers) =>
            new(neurons.Name, layout.Slots, neurons.Place, numbers, neurons.Choices)
            {
                Members = layout.Members,
                Current = current,
                LikelyArrivals = arrivals,
            };
    }

    private static WiredPopulation DrawRates(PoissonPopulation poisson, TargetLayout layout, RandomKey key)
    {
        RateCourse? course = poisson.Course is null ? null : new RateCourse(poisson, key.Child(PoissonRate.Name));
        NeuronValues rates = course is null ? DrawValues(poisson, PoissonRate, poisson.Rate, key) : new(course.Peak);
        return new WiredPopulation(WiredSources.Of(poisson, rates, course), layout) { Rates = rates, Course = course };
    }

    private static WiredPopulation DrawTimes(GivenSpikesPopulation given, TargetLayout layout, RandomKey key) => new(
        WiredSources.Of(
            given, [.. given.OwnTimes.Select((times, index) => DrawValues(given, SpikeTime, times, key.Child(index)))]),
        layout);

    private static Dictionary<string, NeuronValues> DrawKeys(NeuronPopulation population, RandomKey key)
    {
        var numbers = new Dictionary<string, NeuronValues>();
        foreach (Parameter parameter in population.Model.Parameters)
        {
            if (population.Values.TryGetValue(parameter.Name, out Distribution? given))
            {
                numbers[parameter.Name] = DrawValues(population, parameter, given, key);
            }
            else if (parameter.Default is double standard)
            {
                numbers[parameter.Name] = new NeuronValues(standard);
            }
        }

        return numbers;
    }

    private static NeuronValues DrawValues(Population population, Parameter parameter, Distribution given, RandomKey key)
    {
        if (given is Distribution.Constant constant)
        {
            return new NeuronValues(constant.Value);
        }

        if (parameter.IsDrawnEachTrial && given is not Distribution.Listed)
        {
            return new NeuronValues(parameter.Name, given);
        }

        key = key.Child(parameter.Name);
        double[] values = new double[population.Size];
        int share = population.Size / population.Copies.Total;
        for (int neuron = 0; neuron < values.Length; neuron++)
        {
            int original = population.Copies.OriginalOf(neuron / share) * share + neuron % share;
            values[neuron] = given is NeuronFormula formula ? formula.At(key, neuron, original)
                : given.Draw(key, given is Distribution.Listed ? neuron : original);
            if (!(values[neuron] >= parameter.Minimum && values[neuron] <= parameter.Maximum))
            {
                throw new InputException(
                    population.Place,
                    FormattableString.Invariant(
                        $"Neuron {neuron} of '{population.Name}' drew {parameter.Name} = ") +
                    $"{new Quantity(values[neuron], parameter.Dimension)}, which is out of range.",
                    "Use a distribution with bounds, such as a truncated normal.");
            }
        }

        return new NeuronValues(values);
    }
}
