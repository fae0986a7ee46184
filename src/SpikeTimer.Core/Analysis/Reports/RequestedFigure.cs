using SpikeTimer.Comparisons;
using SpikeTimer.Figures;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Statistics;
using SpikeTimer.Theory;

namespace SpikeTimer.Reports;

/// <summary>Works out the numbers of one entry of <c>figures:</c>, a sweep point at a time so that memory stays flat.</summary>
internal sealed class RequestedFigure(ReportInput run, SweepGaps gaps, string name)
{
    private const int MostDots = 4000;
    private const int SurvivalSteps = 400;

    private readonly (PointTrials Point, FigureRequest Request)[] _points =
    [
        .. from point in run.Points
           where point.Trials.Count > 0
           from request in run.Study.Points[point.Index].Section<FigurePlan>()?.Figures ?? []
           where request.Layout.Name == name
           select (point, request),
    ];

    /// <summary>Null where there is nothing to draw.</summary>
    /// <exception cref="InputException">The trials cannot be grouped, or a prediction cannot be made.</exception>
    public Figure? Draw() => _points.FirstOrDefault().Request?.Kind switch
    {
        null => null,
        FigureKind.TimeCourse => TimeCourseChart.Draw(run, [.. _points.Select(each => (each.Point.Index, each.Request))]),
        FigureKind.AcrossTrials => AcrossTrialsChart.Draw(run, _points),
        FigureKind.Weights => WeightChart.Draw(run, _points),
        FigureKind.Scatter => Scatter(),
        FigureKind.Curve => Cases().SelectMany(PointsOf).ToArray() is [_, ..] points ? CurveChart.Draw(points, gaps) : null,
        string kind => Cases().Select(DistributionOf).OfType<PlacedDistribution>().ToArray() is [_, ..] all
            ? DistributionChart.Draw(kind, all)
            : null,
    };

    /// <summary>A sample's histogram, with bins that respect any lattice that its values lie on.</summary>
    public static DistributionCurves HistogramOf(Sample sample, Dimension dimension)
    {
        IReadOnlyList<ValueCell> cells = sample.Values.Cells;
        double step = cells.Zip(cells.Skip(1), (one, next) => next.Low - one.High).Where(gap => gap > 1e-5).DefaultIfEmpty(1).Min();
        var lattice = new Lattice(cells[0].Low, step);
        bool isOnLattice = cells.All(cell => lattice.Holds(cell.Low) && lattice.Holds(cell.High));
        return AtEdges(sample, dimension, CurveSampler.Edges(sample, isOnLattice ? lattice : null));
    }

    private static DistributionCurves AtEdges(Sample sample, Dimension dimension, double[] edges) => new(
        0, [], dimension.DisplayUnit, [.. edges.Select(edge => edge * dimension.DisplayScale)],
        [.. edges.Select(sample.Cdf.At)], [], [], []);

    private Coordinate[] Place(PointTrials point, FigureRequest request, PlottedMeasure measure, IEnumerable<double> key) =>
        [Placed.Labelled(measure.Label), .. request.CoordinatesOf(run.Study, point, key)];

    private IEnumerable<Case> Cases() =>
        from each in _points
        from measure in each.Request.Measures
        let groups = new TrialGroups(each.Point.Trials, measure.Source, measure.Source.Measure, measure.Source.Filter)
        let theories = new FigureTheories(run, each.Point, measure, groups)
        from trials in groups.All
        select new Case(each.Point.Index, each.Request, measure, trials, Place(each.Point, each.Request, measure, trials.Key), theories);

    private static IEnumerable<CurvePoint> PointsOf(Case one)
    {
        Observable measure = one.Measure.Source.Measure;
        (Statistic? across, Observable? other) = (one.Request.XStatistic, one.Request.XMeasure);
        (Axis, StoredEstimate)? x = null;
        Dictionary<string, double> predictedX = [];
        if (across is not null)
        {
            Dimension dimension = across.DimensionFor((other ?? measure).Dimension);
            TrialGroup trials = other is null ? one.Group : one.Group with { Measure = other, Sample = one.Group.SampleOf(other) };
            string label = other?.Text ?? (one.Request.Measures.Count == 1 ? one.Measure.Label : "");
            x = (new(Wording.NameOf(across.Name, label), dimension.DisplayUnit),
                StoredEstimate.Of(across.Of(trials), dimension.DisplayScale));
            predictedX = (other ?? measure).Text == measure.Text ? one.Theories.Values(across, one.Group).ToDictionary() : [];
        }

        foreach ((int place, Statistic statistic) in one.Measure.Source.Checks.Select(check => check.Statistic).Index())
        {
            Dimension dimension = statistic.DimensionFor(measure.Dimension);
            var y = StoredEstimate.Of(statistic.Of(one.Group), dimension.DisplayScale);
            yield return new(one.At, one.Request.Layout, statistic.Name, dimension.DisplayUnit, y)
            {
                X = x,
                AxisLabel = one.Measure.AxisLabel,
                Predictions = [.. one.Theories.Values(statistic, one.Group).Select(predicted =>
                    new CurvePrediction(predicted.Theory, predictedX.TryGetValue(predicted.Theory, out double at) ? at : null, predicted.Value))],
                Elsewhere = one.Request.Groupings.Count > 0 || (across is not null && predictedX.Count == 0) ? null
                    : (one.Point, PredictionsElsewhere(one, place)),
            };
        }
    }

    // The function keeps no sample alive.
    private static Func<Network, IEnumerable<CurvePrediction>> PredictionsElsewhere(Case one, int check)
    {
        (string figure, int measure) = (one.Request.Layout.Name, one.Request.Measures.ToList().IndexOf(one.Measure));
        bool isCensored = one.Group.Sample.Censored.Count > 0;
        (string Theory, string? Comparison)[] sources = [.. one.Theories.Sources];
        return network => (
            from request in network.Section<FigurePlan>()?.Figures ?? []
            where request.Layout.Name == figure
            let own = request.Measures[measure].Source
            from source in sources
            let comparison = source.Comparison is null ? own : network.Section<ComparisonPlan>()?.Find(source.Comparison)
            let y = SweepGaps.Predict(comparison, own.Checks[check].Statistic, isCensored)
            where double.IsFinite(y)
            select new CurvePrediction(
                source.Theory, request.XStatistic is { } across ? SweepGaps.Predict(comparison, across, isCensored) : null, y))
            .DistinctBy(predicted => predicted.Theory);
    }

    private static PlacedDistribution? DistributionOf(Case one)
    {
        (Sample sample, Dimension dimension) = (one.Group.Sample, one.Measure.Source.Measure.Dimension);
        bool isSurvival = one.Request.Kind == FigureKind.Survival;
        double divisor = (one.Request.Rescale?.Of(one.Group) ?? 1) * dimension.DisplayScale;
        if (sample.Values.Count + (isSurvival ? sample.Censored.Count : 0) == 0 || !double.IsFinite(divisor) || divisor <= 0)
        {
            return null;
        }

        (string Name, DistributionCurves Curves)[] theories = [.. one.Theories.Distributions(one.Group)];
        if (theories.Length == 0 && one.Request.Kind == FigureKind.QuantileQuantile)
        {
            return null;
        }

        DistributionCurves measured;
        if (isSurvival)
        {
            ValueCell[] cells = [.. sample.Values.Cells, .. sample.Censored.Cells];
            (double first, double last) = (Math.Min(0, cells.Min(cell => cell.Low)), cells.Max(cell => cell.High));
            measured = AtEdges(sample, dimension, cells.Length <= SurvivalSteps
                ? [.. cells.Select(cell => cell.High).Append(first).Distinct().Order()]
                : MathNet.Numerics.Generate.LinearSpaced(SurvivalSteps + 1, first, last));
        }
        else
        {
            measured = theories.Length > 0 ? theories[0].Curves : HistogramOf(sample, dimension);
        }

        return new(one.At, one.Request.Layout, measured, theories)
        {
            IsAtEveryValue = isSurvival && sample.Values.Cells.Count + sample.Censored.Cells.Count <= SurvivalSteps,
            Rescale = one.Request.Rescale is { } rescale ? (rescale.Name, divisor) : null,
        };
    }

    private Figure? Scatter()
    {
        List<Dot> dots = [];
        int each = Math.Max(1, MostDots / _points.Sum(point => point.Request.Measures.Count));
        bool isCut = false;
        foreach ((PointTrials point, FigureRequest request) in _points)
        {
            foreach (PlottedMeasure measure in request.Measures)
            {
                (Observable x, Observable y) = (request.XMeasure!, measure.Source.Measure);
                Dot[] found = [.. (measure.Source.Unfolding?.Of(point.Trials) ?? point.Trials).Rows
                    .Where(row => measure.Source.Filter?.HoldsIn(row) != false && x.In(row).Happened && y.In(row).Happened)
                    .Select(row => new Dot(
                        Place(point, request, measure, request.Groupings.Select(grouping => grouping.In(row).Value)),
                        request.Layout,
                        new(x.In(row).Value, x.Dimension),
                        new(y.In(row).Value, y.Dimension)))
                    .Take(each + 1)];
                dots.AddRange(found.Take(each));
                isCut |= found.Length > each;
            }
        }

        if (dots.Count == 0)
        {
            return null;
        }

        var facets = new Facets<Dot>(dots, [], prefersPanels: false);
        IEnumerable<Panel> panels =
            from panel in facets.Panels
            from alike in panel.GroupBy(dot => dot.Y.Dimension)
            select dots[0].Layout.PanelOf(
                panel.Key,
                new(_points[0].Request.XMeasure!.Text, dots[0].X.Dimension.DisplayUnit),
                new(string.Join(", ", alike.Select(dot => dot[FigureLayout.Measure]!.Text).Distinct()), alike.Key.DisplayUnit),
                facets.SeriesOf(alike).Select(series => new Mark.Points(
                    series.Label,
                    [.. series.Things.Select(dot => dot.X.DisplayValue)],
                    [.. series.Things.Select(dot => dot.Y.DisplayValue)])
                {
                    Colour = series.Colour,
                }),
                alike.Select(dot => dot.Layout).Distinct());
        string cut = isCut ? $"Only the first {Wording.Count(each)} of each measure and sweep point are shown." : "";
        return dots[0].Layout.FigureOf(panels, "A point for each trial that has a value.", cut, facets.Note);
    }

    private sealed record Case(
        int Point, FigureRequest Request, PlottedMeasure Measure, TrialGroup Group, Coordinate[] At, FigureTheories Theories);

    private sealed record Dot(IReadOnlyList<Coordinate> At, FigureLayout Layout, Quantity X, Quantity Y) : Placed(At, Layout);
}
