using System.Runtime.CompilerServices;
using SpikeTimer.Description;
using SpikeTimer.Kernel;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Wiring;

namespace SpikeTimer.Measures;

/// <summary>A statistic of the weights of some projections, as they stand when the trial ends.</summary>
internal sealed class WeightMeasure : Measure
{
    private const string Mean = "weight_mean";
    private const string Sd = "weight_sd";
    private const string Share = "weight_share";

    private static readonly Lazy<int> Loops = new(() => HotMethods.Compile(typeof(WeightMeasure)));

    private readonly string _kind;
    private readonly string[] _projections;
    private readonly double _least;
    private readonly double _most;

    private WeightMeasure(Setting entry, string[] projections, Dimension weight)
        : base(entry.Name, entry.Kind == Share ? Dimension.None : weight, breakdown: null)
    {
        _kind = entry.Kind!;
        _projections = projections;
        (_least, _most) = _kind == Share ? ReadBand(entry, weight) : default;
    }

    public static IReadOnlyList<Kind> Kinds { get; } =
    [
        new(Mean, [new Key(Mean, Shape.Values, "The mean weight of these named projections at the end of the trial.")]),
        new(Sd, [new Key(Sd, Shape.Values, "The SD of their weights at the end of the trial.")]),
        new(Share,
        [
            new Key(Share, Shape.Values, "The share of their weights that lie in a band at the end of the trial."),
            new Key("between", Shape.Values, "The lowest and the highest weight that count."),
            Key.Optional("at_least", "The lowest weight that counts."),
            Key.Optional("at_most", "The highest weight that counts."),
        ]),
    ];

    /// <summary>Compiles now what the end of the first trial would have to.</summary>
    public static void Prepare() => _ = Loops.Value;

    public static bool Is(Setting entry) => entry.Kind is Mean or Sd or Share;

    /// <summary>Null where it is wrong, which has then been reported.</summary>
    public static WeightMeasure? Read(Setting entry, Circuit circuit)
    {
        Setting named = entry[entry.Kind!];
        string[] known = [.. circuit.Projections.Select(projection => projection.Name).OfType<string>()];
        string[] names =
            [.. named.Items.Select(item => item.Word(known, "named projection")).OfType<string>().Distinct()];
        Dimension[] dimensions = [.. circuit.Projections.Where(projection => names.Contains(projection.Name))
            .Select(projection => projection.WeightDimension).Distinct()];
        if (!entry.HasProblems && dimensions.Length != 1)
        {
            named.Refuse(
                "Weights of one kind are needed.", "Name one or more projections whose weights have the same unit.");
        }

        return entry.HasProblems ? null : new WeightMeasure(entry, names, dimensions[0]);
    }

    /// <summary>Its value for the trial that has just ended.</summary>
    public Outcome Of(WiredNetwork network, Simulator simulator)
    {
        double mean = Average(network, simulator, centre: null);
        return new(_kind == Sd ? Math.Sqrt(Average(network, simulator, mean)) : mean);
    }

    private static (double Least, double Most) ReadBand(Setting entry, Dimension weight)
    {
        IReadOnlyList<Quantity>? between = entry["between"].Quantities(weight);
        double least =
            between is [var low, _] ? low.Value : entry["at_least"].Number(weight) ?? double.NegativeInfinity;
        double most =
            between is [_, var high] ? high.Value : entry["at_most"].Number(weight) ?? double.PositiveInfinity;
        if (entry["between"].IsGiven == (entry["at_least"].IsGiven || entry["at_most"].IsGiven)
            || between is { Count: not 2 })
        {
            entry.Refuse(
                $"'{Share}' needs one band of weights.", "Give 'between: [low, high]', or 'at_least' or 'at_most'.");
        }
        else if (least > most)
        {
            entry.Refuse($"The band of '{entry.Name}' ends before it begins.", "Give the lower weight first.");
        }

        return (least, most);
    }

    /// <summary>
    /// The mean of the weights, of their being in the band, or of their squared distance from a centre.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Average(WiredNetwork network, Simulator simulator, double? centre)
    {
        bool isShare = _kind == Share;
        double sum = 0;
        double count = 0;
        foreach (WiredProjection projection in
            network.Projections.Where(one => _projections.Contains(one.Description.Name)))
        {
            double[]? own =
                projection.Description.IsPlastic ? simulator.Weights(projection.Description.Name!).Weights : null;
            int members = network.Populations[projection.To].Layout.Members;
            for (int synapse = 0; synapse < projection.Count; synapse++)
            {
                double weight = own is null ? projection.WeightOf(synapse) : own[synapse];
                sum += members * (isShare ? (weight >= _least & weight <= _most ? 1 : 0)
                    : centre is double mean ? (weight - mean) * (weight - mean)
                    : weight);
            }

            count += (double)members * projection.Count;
        }

        return sum / count;
    }
}
