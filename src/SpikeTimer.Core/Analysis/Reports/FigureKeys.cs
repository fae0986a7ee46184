using SpikeTimer.Comparisons;
using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Reports;

/// <summary>The keys of <c>figures:</c>. Those that <c>compare:</c> also has mean the same there.</summary>
internal static class FigureKeys
{
    public const string Trace = "trace";

    private static readonly Shape Lines = Shape.Either(Shape.Values, Shape.Named(Shape.Values));
    private static readonly Key Where = Key.Optional("where", "A condition that picks the trials or sweep points.");
    private static readonly Key Diagonal = Key.Optional("diagonal", "Whether to draw the line y = x.");
    private static readonly Key Levels = new("y_lines", Lines, "Horizontal lines: values, or labels with values.");

    private static readonly Key[] OfEveryKind =
    [
        Key.Optional("title", "What the figure shows, in a few words."),
        Key.Optional("caption", "What else a reader should know."),
        Key.Optional("footnote", "Text within the drawing, under its panels, such as which trials were left out."),
        Key.Optional("enabled", "Whether the figure applies with these parameters."),
        Where,
        new("series", Shape.Values, "Parameters or columns: a colour for each value."),
        new("panels", Shape.Values, "Parameters or columns: a panel for each value. 'measure' gives each its own."),
        Key.Optional("columns", "How many panels stand in a row."),
        new("log", Shape.Words("x", "y", "both", "none"), "Which axes are logarithmic."),
        Key.Optional("x_label", "The name on the horizontal axis. The unit is added."),
        Key.Optional("y_label", "The name on the vertical axis. The unit is added."),
        new("x_range", Shape.Values, "[low, high] of the horizontal axis."),
        new("y_range", Shape.Values, "[low, high] of the vertical axis."),
        new("x_lines", Lines, "Vertical lines: values, or labels with values."),
        Levels,
    ];

    public static Key Section(Shape model)
    {
        Key theory = new("theory", Shape.Either(Shape.Values, model), "Comparisons to draw, none, or a reduced model.");
        Key[] ofCurves =
        [
            new("statistic", Shape.List(Statistic.Shape), "What is plotted; by default the mean. Each gets a panel."),
            Key.Optional("equals", "The predicted statistic, as an expression."),
            theory,
        ];
        Shape otherStatistic = Shape.Map(
            new Key("statistic", Statistic.Shape, "The statistic on the horizontal axis.") { IsRequired = true },
            Key.Optional("measure", "Its measure; by default the one plotted."));
        Key rescale = Key.Optional("rescale", "What each distribution is divided by: mean, median or an expression.");
        Key[] overTime =
        [
            new("theory", Shape.List(model), "Reduced models whose curve is drawn, read at an expression of the time t."),
            new("equals", Shape.Either(Shape.Value, Shape.Named(Shape.Value)), "An expression of the time t, or labels with them."),
        ];
        Shape strip = Shape.OneOf(
            StripOf(Strip.Raster, "Populations whose spikes are shown."),
            StripOf(RecordedTrace.Rate, "Populations whose firing rates are shown.", overTime),
            StripOf(Trace, "Populations whose sampled variable is shown.",
            [
                Key.Optional("variable", "By default v."),
                new("neurons", Shape.Values, "Which of the sampled neurons; by default the first four."),
                .. overTime,
            ]));
        Shape averaged = Shape.OneOf(
            StripOf(Strip.Psth, "Populations whose mean rate over trials is shown, with its error band.", overTime),
            StripOf(
                Strip.HeatMap,
                "A population, with a row for each neuron's mean rate over trials.",
                new("sort", Shape.Words(NeuronMap.ByPeak, NeuronMap.HeldOut, NeuronMap.Unsorted),
                    "The order of the neurons; by default by the time of their peak."),
                Key.Optional("normalise", "Whether each neuron's rate is divided by its peak, as by default.")),
            StripOf(
                Strip.Raster,
                "A neuron, such as cells[3], with a row for each trial.",
                Key.Optional("sort_by", "A measure that orders the trials.")));
        Key bin = Key.Optional("bin", "The width of the bins in which spikes are counted for rates.");
        return new("figures", Shape.Named(Shape.OneOf(
            OfMeasures(FigureKind.Curve, "Measures whose statistic is plotted.", ofCurves,
                new("x", Shape.Either(Shape.Value, otherStatistic), "A parameter, a column or another statistic."),
                new("by", Shape.Values, "Further columns: a point for each value."),
                Diagonal),
            OfMeasures(FigureKind.Scatter, "Measures plotted with a point for each trial.", [],
                Key.Required("x", "A column, or an expression of columns."),
                Diagonal),
            OfMeasures(FigureKind.Histogram, "Measures whose density is plotted.", [theory], rescale),
            OfMeasures(FigureKind.Survival, "Measures whose survival curve is plotted.", [theory], rescale),
            OfMeasures(FigureKind.QuantileQuantile, "Measures whose quantiles are set against a theory's.", [theory], rescale),
            new Kind(FigureKind.TimeCourse,
            [
                new(FigureKind.TimeCourse, Shape.List(strip), "Panels of recorded activity.") { IsRequired = true },
                new("trials", Shape.Values, "The trials shown; by default trial 0."),
                bin,
                .. OfEveryKind,
            ]),
            new Kind(FigureKind.AcrossTrials,
            [
                new(FigureKind.AcrossTrials, Shape.List(averaged), "Panels of all the recorded trials.")
                {
                    IsRequired = true,
                },
                Key.Optional("align", "The time in each trial that becomes zero: a measure, or an expression of them."),
                bin,
                .. OfEveryKind,
            ]),
            new Kind(FigureKind.Weights,
            [
                new(FigureKind.Weights, Shape.Values, "Plastic projections whose final weights are shown.")
                {
                    IsRequired = true,
                },
                .. OfEveryKind,
            ]))),
            "Figures for the report, beside those that every run gets.");
    }

    private static Kind OfMeasures(string name, string summary, Key[] forEach, params Key[] own)
    {
        Shape measure = Shape.Either(Shape.Value, Shape.Map(
        [
            Key.Required("measure", "A measure, or an expression of measures and parameters."),
            Key.Optional("label", "Its name in the legend."),
            .. name == FigureKind.Curve ? [Key.Optional("y_label", "The name on its panel's vertical axis.")] : Array.Empty<Key>(),
            Where,
            .. forEach,
        ]));
        return new(name, [new(name, Shape.List(measure), summary) { IsRequired = true }, .. forEach, .. own, .. OfEveryKind]);
    }

    private static Kind StripOf(string name, string summary, params Key[] own) =>
        new(name, [new(name, Shape.Values, summary) { IsRequired = true }, Key.Optional("label", "The heading of its panel."), Levels, .. own]);
}
