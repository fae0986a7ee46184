using SpikeTimer.Comparisons;
using SpikeTimer.Figures;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Reports;

/// <summary>The <c>figures:</c> section at one point of a sweep.</summary>
internal sealed record FigurePlan(IReadOnlyList<FigureRequest> Figures);

/// <summary>The kinds of figure, each named by its key in a network file.</summary>
internal static class FigureKind
{
    public const string Curve = "curve";
    public const string Scatter = "scatter";
    public const string Histogram = "histogram";
    public const string Survival = "survival";
    public const string QuantileQuantile = "qq";
    public const string TimeCourse = "time_course";
    public const string AcrossTrials = "across_trials";
    public const string Weights = "weights";
}

/// <summary>One entry of <c>figures:</c> at one point of a sweep, with its expressions worked out.</summary>
internal sealed record FigureRequest(string Kind, FigureLayout Layout)
{
    /// <summary>What is plotted, in the kinds that show measures.</summary>
    public IReadOnlyList<PlottedMeasure> Measures { get; init; } = [];

    /// <summary>The expressions and columns that trials are grouped by.</summary>
    public IReadOnlyList<Observable> Groupings { get; init; } = [];

    /// <summary>The horizontal value of a scatter plot, or the measure of <see cref="XStatistic"/> if it differs.</summary>
    public Observable? XMeasure { get; init; }

    /// <summary>Where a curve plots one statistic against another.</summary>
    public Statistic? XStatistic { get; init; }

    /// <summary>What a distribution is divided by, with its name.</summary>
    public (string Name, Func<TrialGroup, double> Of)? Rescale { get; init; }

    public IReadOnlyList<Strip> Strips { get; init; } = [];

    /// <summary>Those whose final weights are shown.</summary>
    public IReadOnlyList<string> Projections { get; init; } = [];

    public IReadOnlyList<long> Trials { get; init; } = [0];

    /// <summary>Of rates, in ms.</summary>
    public double? Bin { get; init; }

    /// <summary>The time in each trial that becomes zero, in a figure across trials.</summary>
    public Observable? Align { get; init; }

    /// <summary>Picks the trials of a figure across trials.</summary>
    public Observable? Filter { get; init; }

    /// <summary>
    /// The parameters that place a sweep point in the figure, and then a group's values of the groupings.
    /// </summary>
    public IEnumerable<Coordinate> CoordinatesOf(Study study, PointTrials point, IEnumerable<double> key)
    {
        IEnumerable<string> named = [.. point.Swept, .. Layout.Series, .. Layout.Panels, Layout.Along ?? ""];
        return Placed.Parameters(study.Points[point.Index], named.Except(Groupings.Select(by => by.Text)))
            .Concat(Groupings.Zip(key, (by, value) => Coordinate.Of(by.Text, new(value, by.Dimension))));
    }
}

/// <summary>A measure in a figure.</summary>
/// <param name="Label">For the legend.</param>
/// <param name="Source">A comparison that claims nothing: the measure, its trials, statistics and any own theory.</param>
/// <param name="Theories">The comparisons whose predictions are drawn; null for all that are of the same trials.</param>
internal sealed record PlottedMeasure(string Label, Comparison Source, IReadOnlyList<string>? Theories)
{
    /// <summary>Replaces the name that its statistic would give a curve's vertical axis.</summary>
    public string? AxisLabel { get; init; }
}

/// <summary>One panel of a time course, or of a figure across trials.</summary>
/// <param name="Variable">The kind of strip, or for a trace its sampled variable.</param>
/// <param name="Populations">Drawn together.</param>
internal sealed record Strip(string Variable, IReadOnlyList<string> Populations)
{
    public const string Raster = "raster";
    public const string Psth = "psth";
    public const string HeatMap = "heat_map";
    public const string Voltage = "v";

    /// <summary>How a heat map orders its neurons.</summary>
    public string Sort { get; init; } = NeuronMap.ByPeak;

    /// <summary>Whether a heat map divides each neuron's rate by its peak.</summary>
    public bool IsNormalised { get; init; } = true;

    /// <summary>What orders the trials of a raster across trials.</summary>
    public Observable? SortBy { get; init; }

    /// <summary>Those among the populations of a raster or rate that are slices, by their names.</summary>
    public IReadOnlyList<Description.PopulationSlice> Slices { get; init; } = [];

    /// <summary>Heads the panel in place of the population's name.</summary>
    public string? Label { get; init; }

    /// <summary>The sampled neurons to draw; null for the first few.</summary>
    public IReadOnlyList<int>? Neurons { get; init; }

    /// <summary>Levels to mark, such as a threshold.</summary>
    public IReadOnlyList<(string Label, Quantity At)> Lines { get; init; } = [];

    /// <summary>Predictions as functions of time, in coherent units.</summary>
    public IReadOnlyList<(string Label, Func<double, double> At)> Theories { get; init; } = [];

    /// <summary>Of what the theories give.</summary>
    public Dimension Dimension { get; init; }
}

/// <summary>How a figure is divided and labelled.</summary>
internal sealed record FigureLayout(string Name, string Title)
{
    /// <summary>Stands for the plotted measure where series or panels are named.</summary>
    public const string Measure = "measure";

    public string Caption { get; init; } = "";

    public string Footnote { get; init; } = "";

    /// <summary>The parameter or column along a curve; null to choose one.</summary>
    public string? Along { get; init; }

    public IReadOnlyList<string> Series { get; init; } = [];

    public IReadOnlyList<string> Panels { get; init; } = [];

    public int? Columns { get; init; }

    public bool HasDiagonal { get; init; }

    public AxisStyle X { get; init; } = new();

    public AxisStyle Y { get; init; } = new();

    public Figure FigureOf(IEnumerable<Panel> panels, params IEnumerable<string> notes) =>
        new(Name, Title, [.. panels])
        {
            Caption = Wording.Sentences(notes.Prepend(Caption)),
            Footnote = Footnote,
            Columns = Columns,
        };

    /// <summary>A panel in the author's style, with the lines that the sweep points in it ask for.</summary>
    public Panel PanelOf(string title, Axis x, Axis y, IEnumerable<Mark> marks, IEnumerable<FigureLayout> points)
    {
        IEnumerable<Mark> guides = points.SelectMany(point =>
            point.X.Lines.Where(line => AxisStyle.Suits(line.At, x))
                .Select(line => new Mark.Reference(line.Label, X: line.At.DisplayValue))
                .Concat(point.Y.Lines.Where(line => AxisStyle.Suits(line.At, y))
                    .Select(line => new Mark.Reference(line.Label, Y: line.At.DisplayValue))));
        Mark[] diagonal = HasDiagonal ? [new Mark.Reference("")] : [];
        return new(X.Apply(x), Y.Apply(y), [.. diagonal, .. marks, .. guides.Distinct()]) { Title = title };
    }
}

/// <summary>What an author asks of an axis. Values apply to the panels whose axis has their unit.</summary>
internal sealed record AxisStyle
{
    public string? Label { get; init; }

    public bool? IsLog { get; init; }

    public (Quantity Low, Quantity High)? Range { get; init; }

    public IReadOnlyList<(string Label, Quantity At)> Lines { get; init; } = [];

    public static bool Suits(Quantity value, Axis axis) => value.Dimension.DisplayUnit == axis.Unit;

    public Axis Apply(Axis axis)
    {
        axis = axis with { Label = Label ?? axis.Label, IsLog = IsLog ?? axis.IsLog };
        return Range is var (low, high) && Suits(low, axis)
            ? axis with { Minimum = low.DisplayValue, Maximum = high.DisplayValue }
            : axis;
    }
}
