using SpikeTimer.Comparisons;
using SpikeTimer.Figures;
using SpikeTimer.Learning;
using SpikeTimer.Measures;

namespace SpikeTimer.Reports;

/// <summary>Draws the final weights of plastic projections as histograms.</summary>
internal static class WeightChart
{
    /// <summary>The figure that every report gets, of the projections that no requested figure shows.</summary>
    public static Figure? Unasked(ReportInput run)
    {
        var request = new FigureRequest(FigureKind.Weights, new("final-weights", "The final weights"));
        return Draw(run, [.. run.Points.Select(point => (point, request with { Projections = Unshown(point.Index) }))]);

        string[] Unshown(int point) => [.. run.FinalWeights[point].Select(histogram => histogram.Projection).Except(
            (run.Study.Points[point].Section<FigurePlan>()?.Figures ?? []).SelectMany(figure => figure.Projections))];
    }

    /// <summary>Null where no trial has left any.</summary>
    public static Figure? Draw(ReportInput run, (PointTrials Point, FigureRequest Request)[] points)
    {
        Shown[] all =
        [
            .. from each in points
               from name in each.Request.Projections
               from histogram in run.FinalWeights[each.Point.Index]
               where histogram.Projection == name
               select new Shown(
                   [Placed.Labelled(name), .. each.Request.CoordinatesOf(run.Study, each.Point, [])],
                   WithPanelForEach(each.Request.Layout),
                   histogram),
        ];
        if (all.Length == 0)
        {
            return null;
        }

        var facets = new Facets<Shown>(all, [], prefersPanels: true);
        IEnumerable<Panel> panels =
            from panel in facets.Panels
            from alike in panel.GroupBy(shown => shown.Histogram.Unit)
            select alike.First().Layout.PanelOf(
                panel.Key,
                new("weight", alike.Key),
                new("share of synapses") { Minimum = 0 },
                facets.HasOneSeries
                    ? MarksOf(alike.First().Histogram, "final", "as wired")
                    : facets.SeriesOf(alike).Select(series =>
                        Steps(series.Label, series.Things[0].Histogram.Edges, series.Things[0].Histogram.Final) with
                        {
                            Colour = series.Colour,
                        }),
                alike.Select(shown => shown.Layout));
        bool isScheduled = TrialSchedule.Of(run.Study.Points[points[0].Point.Index]).Labels.Count > 0;
        string when = isScheduled ? "After the last trial of the first subject." : "At the end of trial 0.";
        return all[0].Layout.FigureOf(panels, when, facets.Note) with { Columns = facets.Columns };
    }

    /// <summary>Bars for the values afterwards, and an outline for those before.</summary>
    public static Mark[] MarksOf(WeightHistogram histogram, string after, string before) =>
    [
        new Mark.Histogram(after, histogram.Edges, histogram.Final),
        Steps(before, histogram.Edges, histogram.Wired) with { Colour = Mark.Ink },
    ];

    private static Mark.Line Steps(string label, double[] edges, double[] shares) =>
        new(label, edges, [.. shares, shares[^1]]) { IsSteps = true };

    private static FigureLayout WithPanelForEach(FigureLayout layout) =>
        layout.Series.Concat(layout.Panels).Contains(FigureLayout.Measure)
            ? layout
            : layout with { Panels = [FigureLayout.Measure, .. layout.Panels] };

    private sealed record Shown(IReadOnlyList<Coordinate> At, FigureLayout Layout, WeightHistogram Histogram)
        : Placed(At, Layout);
}
