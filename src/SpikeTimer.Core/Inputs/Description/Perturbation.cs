using SpikeTimer.Randomness;

namespace SpikeTimer.Description;

/// <summary>
/// How far each synapse's delay and weight, and each neuron's constants, may stray from the values of the file. Each
/// gets a factor of its own, uniform within that share of 1.
/// </summary>
internal sealed record Perturbation(double Delay, double Weight, double Neuron)
{
    /// <param name="share">How far it may stray.</param>
    /// <param name="uniform">Between 0 and 1.</param>
    public static double Factor(double share, double uniform) => 1 + share * (2 * uniform - 1);

    public Circuit ApplyTo(Circuit circuit) => Delay + Weight + Neuron == 0 ? circuit : new(
        circuit.Populations.Select(one => one is NeuronPopulation cells ? cells with { Perturbation = Neuron } : one),
        circuit.Projections.Select(projection => Delay + Weight == 0 ? projection : ApplyTo(projection)));

    private static Distribution Spread(Distribution values, double share) =>
        share == 0 || values is { Lowest: 0, Highest: 0 } ? values : new PerturbedValues(values, share);

    // The values of listed synapses become the projection's, so that the factors reach them too.
    private static Projection WithBareEdges(Projection projection)
    {
        if (projection.Rule is not ConnectionRule.Listed listed)
        {
            return projection;
        }

        Edge[] edges = listed.InCanonicalOrder();
        return projection with
        {
            Rule = listed with { Edges = [.. edges.Select(edge => new Edge(edge.Source, edge.Target))] },
            Weight = Own(edge => edge.Weight, projection.Weight),
            Delay = Own(edge => edge.Delay, projection.Delay),
            Release = Own(edge => edge.Release, projection.Release),
        };

        Distribution Own(Func<Edge, double> valueOf, Distribution otherwise) =>
            edges.All(edge => double.IsNaN(valueOf(edge)))
                ? otherwise
                : new EdgeValues([.. edges.Select(valueOf)], otherwise);
    }

    private Projection ApplyTo(Projection projection)
    {
        projection = WithBareEdges(projection);
        return projection with
        {
            Weight = Spread(projection.Weight, Weight),
            Delay = Spread(projection.Delay, Delay),
            LearningError = Weight,
        };
    }

    /// <summary>A value for each listed synapse, where NaN leaves it to the projection.</summary>
    private sealed record EdgeValues(double[] Values, Distribution Otherwise) : Distribution
    {
        public override double Lowest { get; } = Values.Min(value => double.IsNaN(value) ? Otherwise.Lowest : value);

        public override double Highest { get; } = Values.Max(value => double.IsNaN(value) ? Otherwise.Highest : value);

        public override double Draw(RandomKey key, long index) => Draw(key, index % Values.Length, 0, 0);

        public override double Draw(RandomKey key, long index, int source, int target) =>
            double.IsNaN(Values[index]) ? Otherwise.Draw(key, index, source, target) : Values[index];
    }
}

/// <summary>The values of synapses, each times a factor of its own.</summary>
internal sealed record PerturbedValues(Distribution Nominal, double Share) : Distribution
{
    private const long FactorsAddress = -7;

    public override double Lowest => Stretched(Nominal.Lowest, -1);

    public override double Highest => Stretched(Nominal.Highest, 1);

    /// <summary>The nominal value, which tells projections apart as it did without the factors.</summary>
    public override double Draw(RandomKey key, long index) => Nominal.Draw(key, index);

    // The source tells apart the synapses of copies that are drawn alike.
    public override double Draw(RandomKey key, long index, int source, int target) =>
        Nominal.Draw(key, index, source, target)
        * Perturbation.Factor(Share, key.Child(FactorsAddress).Child(source).Uniform(index));

    // The smallest number stands for a bound of zero that is never reached.
    private double Stretched(double bound, int side) =>
        Math.Abs(bound) == double.Epsilon ? bound : bound * (1 + side * Math.Sign(bound) * Share);
}
