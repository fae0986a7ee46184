using System.Runtime.CompilerServices;
using SpikeTimer.Description;
using SpikeTimer.Plasticity;
using SpikeTimer.Randomness;

namespace SpikeTimer.Wiring;

/// <summary>A projection's plasticity rule, compiled, with the parameters that each synapse has drawn.</summary>
internal sealed class WiredRule
{
    private readonly WiredProjection _projection;
    private readonly Dictionary<string, double> _shared;
    private readonly Dictionary<string, double[]> _byEdge;
    private readonly string[] _varying;
    private readonly int _modulatorsInCopy;

    public WiredRule(Circuit circuit, WiredProjection projection, RandomKey wiringKey)
    {
        _projection = projection;
        Applied = projection.Description.Plasticity!;
        _byEdge = (projection.Description.Rule as ConnectionRule.Listed)?.Parameters ?? [];
        _shared = Applied.Values
            .Where(entry => entry.Value is Distribution.Constant && !_byEdge.ContainsKey(entry.Key))
            .ToDictionary(entry => entry.Key, entry => entry.Value.Lowest);
        _varying = [.. Applied.Values.Keys.Except(_shared.Keys).Order(StringComparer.Ordinal)];
        RandomKey key = wiringKey.Child(projection.Address).Child("plasticity");
        Parameters = [.. _varying.Select(name => DrawParameter(name, key.Child(name)))];
        Modulator = Applied.Modulator is { } modulator ? circuit.IndexOf(modulator) : null;
        _modulatorsInCopy = Modulator is int index ? circuit.Populations[index].Size / Applied.ModulatorCopies : 0;
        TargetsInCopy = circuit.Populations[projection.To].Size / Applied.ModulatorCopies;
        SharesSources = projection.IsReliable && projection.ShortestDelay == projection.LongestDelay;
        if (Applied.Rule.Draws && projection.Count > 0)
        {
            // Synapses are numbered when first asked for, which should not count as simulating.
            projection.IdentityOf(0);
        }

        Code = CodeFor(SharesSources ? Sharing.BySourceAndTarget : Sharing.ByTarget);
    }

    public AppliedRule Applied { get; }

    public RuleCode Code { get; }

    /// <summary>Whether each spike reaches all of its source's synapses at one instant.</summary>
    public bool SharesSources { get; }

    /// <summary>For each parameter that differs between synapses, its value at each.</summary>
    public double[][] Parameters { get; }

    /// <summary>The index of the third population, if there is one.</summary>
    public int? Modulator { get; }

    /// <summary>How many targets there are for each of <see cref="AppliedRule.ModulatorCopies"/>.</summary>
    public int TargetsInCopy { get; }

    /// <summary>The copy whose synapses hear a neuron of the third population; null if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int? CopyModulatedBy(int neuron) =>
        Applied.ModulatingNeurons?.Holds(neuron % _modulatorsInCopy) == false ? null : neuron / _modulatorsInCopy;

    public RuleCode CodeFor(Sharing sharing) => new(Applied.Rule, _shared, _varying, sharing);

    /// <summary>The address of the numbers that the rule draws at one kind of event in one trial.</summary>
    public RandomKey KeyOf(RandomKey trialKey, SynapseEvent kind) =>
        _projection.KeyIn(trialKey).Child(-1 - (long)kind);

    /// <summary>The address of a synapse's uniform random numbers at an event. They lie 2^32 apart.</summary>
    /// <param name="kindKey">From <see cref="KeyOf"/>.</param>
    /// <param name="occasion">How often the source, the target or the modulator had fired before.</param>
    /// <param name="synapse">Where the synapse is stored.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RandomKey KeyOfDraws(RandomKey kindKey, long occasion, int synapse) =>
        new(kindKey.Bits(occasion) + (uint)_projection.IdentityOf(synapse) * RandomKey.Increment);

    /// <summary>Fills the slots of a synapse's parameters and random numbers.</summary>
    public void Fill(Span<double> slots, RandomKey kindKey, long occasion, int synapse)
    {
        for (int parameter = 0; parameter < Parameters.Length; parameter++)
        {
            slots[Code.Variables + parameter] = Parameters[parameter][synapse];
        }

        for (int slot = Code.FirstDraw; slot < Code.Slots; slot++)
        {
            slots[slot] = KeyOfDraws(kindKey, occasion, synapse).Uniform((long)(slot - Code.FirstDraw) << 32);
        }
    }

    /// <summary>The error for a value that is infinite or not a number.</summary>
    public LimitException NotFinite(string what, int target, long time) => new(new Problem(
        _projection.Description.Place,
        FormattableString.Invariant($"At {Duration.FromPicoseconds(time).Milliseconds:G6} ms, {what} of ")
            + $"'{_projection.Description.Name}' onto neuron {target} is infinite or not a number.",
        $"Check the rule '{Applied.Rule.Name}' for a division by zero, or bound the weight with clip."));

    private double[] DrawParameter(string name, RandomKey key)
    {
        Projection projection = _projection.Description;
        Distribution usual = Applied.Values[name];
        double[]? listed = _byEdge.TryGetValue(name, out double[]? column) ? InOrderOfSynapses(column) : null;
        int sourcesInCopy = (_projection.Starts.Length - 1) / _projection.Segments / projection.Copies.Total;
        double[] values = new double[_projection.Count];
        bool isTimeConstant = Applied.Rule.IsTimeConstant(name);
        int copy = -1;
        int ordinal = 0;
        foreach ((int synapse, int source, int target) in _projection.InOrder())
        {
            ordinal = source / sourcesInCopy == copy ? ordinal + 1 : 0;
            copy = source / sourcesInCopy;
            values[synapse] = listed is not null && !double.IsNaN(listed[ordinal])
                ? listed[ordinal]
                : usual.Draw(key.Child(projection.Copies.OriginalOf(copy)), ordinal, source, target);
            if (isTimeConstant && values[synapse] < 0)
            {
                throw new InputException(
                    projection.Place,
                    FormattableString.Invariant($"A synapse drew {values[synapse]:G4} ms for '{name}'."),
                    "A time constant cannot be negative. Use a distribution with bounds, such as a truncated normal.");
            }
        }

        return values;
    }

    // The order is that of WiredProjection.InOrder, which matters where a pair is joined twice.
    private double[] InOrderOfSynapses(double[] byEdge)
    {
        Projection projection = _projection.Description;
        return
        [
            .. ((ConnectionRule.Listed)projection.Rule).Edges.Index()
                .OrderBy(edge => (edge.Item.Source, edge.Item.Target))
                .ThenBy(edge => double.IsNaN(edge.Item.Delay) ? projection.Delay.Lowest : edge.Item.Delay)
                .ThenBy(edge => double.IsNaN(edge.Item.Weight) ? projection.Weight.Lowest : edge.Item.Weight)
                .Select(edge => byEdge[edge.Index]),
        ];
    }
}
