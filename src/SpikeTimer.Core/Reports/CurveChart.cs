using SpikeTimer.Comparisons;
using SpikeTimer.Figures;
using SpikeTimer.Statistics;

namespace SpikeTimer.Reports;

/// <summary>One statistic of one group of trials, in display units.</summary>
internal sealed record CurvePoint(IReadOnlyList<Coordinate> At, FigureLayout Layout, string Statistic, string Unit, StoredEstimate Y)
    : Placed(At, Layout)
{
    /// <summary>Where the horizontal value is measured too.</summary>
    public (Axis Axis, StoredEstimate Value)? X { get; init; }

    /// <summary>What each theory predicts. X is null unless it predicts a measured horizontal value.</summary>
    public IReadOnlyList<(string Theory, double? X, double Y)> Predictions { get; init; } = [];
}

/// <summary>Draws statistics against a parameter, a column or another statistic, with theory as lines.</summary>
internal sealed class CurveChart
{
    private const int MostErrorBars = 60;

    private readonly FigureLayout _layout;
    private readonly string? _along;
    private readonly Axis _x;
    private readonly List<string> _theories;

    private CurveChart(IReadOnlyList<CurvePoint> points)
    {
        _layout = points[0].Layout;
        _theories = [.. points.SelectMany(point => point.Predictions).Select(prediction => prediction.Theory).Distinct()];
        _along = points[0].X is not null ? null : _layout.Along ?? points[0].At
            .Select(coordinate => coordinate.Name)
            .Except([.. _layout.Series, .. _layout.Panels, FigureLayout.Measure])
            .OrderByDescending(name => points.DistinctBy(point => point[name]).Count())
            .FirstOrDefault(FigureLayout.Measure);
        _x = points[0].X?.Axis ?? AxisOf([.. points.Select(point => point[_along!]!).Distinct()]);
    }

    public static Figure Draw(IReadOnlyList<CurvePoint> points, string note = "") => new CurveChart(points).Of(points, note);

    public static string NameOf(string statistic, string measure) => statistic switch
    {
        "" => measure,
        "mean" or "median" or "each" => $"{statistic.Replace("each", "mean", StringComparison.Ordinal)} {measure}".TrimEnd(),
        _ => statistic switch
        {
            "sd" or "cv" => statistic.ToUpperInvariant(),
            "skewness_over_cv" => "skewness / CV",
            _ => statistic.Replace("r_squared", "R²", StringComparison.Ordinal),
        } + (measure.Length > 0 ? $" of {measure}" : ""),
    };

    private static Axis AxisOf(Coordinate[] values)
    {
        if (values.Length == 1 || values.Any(value => value.Value is null && value.Text != "NaN"))
        {
            return new(values[0].Name) { Categories = [.. values.Select(value => value.Text)] };
        }

        // Values that grow by a steady factor were meant for a logarithmic axis.
        double[] sorted = [.. values.Select(value => value.Value).OfType<double>().Order()];
        return new(values[0].Name, values[0].Unit)
        {
            IsLog = sorted is [> 0 and var first, _, _, ..] && sorted[^1] >= 20 * first
                && sorted[(sorted.Length - 1) / 2] < sorted[^1] / 4,
            IsWhole = sorted.All(double.IsInteger),
        };
    }

    private Figure Of(IReadOnlyList<CurvePoint> points, string note)
    {
        List<(int Place, Panel Panel)> panels = [];
        List<string> notes = [note];
        int? columns = _layout.Columns;
        IGrouping<(string, string), CurvePoint>[] quantities = [.. points.GroupBy(point => (point.Statistic, point.Unit))];
        foreach (IGrouping<(string Statistic, string Unit), CurvePoint> quantity in quantities)
        {
            var facets = new Facets<CurvePoint>([.. quantity], _along is null ? null : [_along], false, 12 / quantities.Length);
            foreach ((int place, IGrouping<string, CurvePoint> panel) in facets.Panels.Index())
            {
                string[] measures = [.. panel.Select(point => point[FigureLayout.Measure]!.Text).Distinct()];
                string measure = measures.Length == 1 ? measures[0] : "";
                var y = new Axis(NameOf(quantity.Key.Statistic, measure), quantity.Key.Unit);
                string named = quantities.Length > 1 && measures.Length > 1 ? "" : measure;
                IEnumerable<Mark> marks = facets.SeriesOf(panel)
                    .SelectMany(series => Marks(series.Label, series.Colour, series.Things, facets.HasOneSeries))
                    .Concat(facets.HasOneSeries ? [] : _theories.Select(theory => TheoryLine(theory, [], [], null)));
                string title = panel.Key == named ? "" : panel.Key;
                panels.Add((place, _layout.PanelOf(title, _x, y, marks, panel.Select(point => point.Layout))));
            }

            notes.Add(facets.Note);
            columns ??= quantities.Length is > 1 and <= 4 && facets.Panels.Count > 1 ? quantities.Length : facets.Columns;
        }

        IEnumerable<Mark> all = panels.SelectMany(each => each.Panel.Marks);
        notes.Add(all.Any(mark => mark is Mark.Band) ? "Bands are 95% confidence intervals."
            : points.Any(point => point.Y.Low < point.Y.High) ? "Bars are 95% confidence intervals." : "");
        int empty = points.Count(point => point.Y.Value is null);
        notes.Add(empty > 0 ? $"{Wording.Count(empty)} of {Wording.Count(points.Count)} points have no value." : "");
        return _layout.FigureOf(panels.OrderBy(each => each.Place).Select(each => each.Panel), notes) with
        {
            Columns = columns,
            SharesY = panels.DistinctBy(each => each.Panel.Y.Title).Count() == 1,
        };
    }

    private IEnumerable<Mark> Marks(string label, int colour, CurvePoint[] series, bool isAlone)
    {
        CurvePoint[] points = [.. series.OrderBy(PositionOf)];
        double[] Each(Func<CurvePoint, double?> value) => [.. points.Select(point => value(point) ?? double.NaN)];
        (double[] x, double[] y) = (Each(point => PositionOf(point)), Each(point => point.Y.Value));
        (double[] low, double[] high) = (Each(point => point.Y.Low), Each(point => point.Y.High));
        bool isFunction = x.Distinct().Count() == x.Length;
        bool hasTheory = points.Any(point => point.Predictions.Count > 0);
        label = label.Length == 0 && _theories.Count > 0 ? Wording.Measured : label;
        if (points.Length > MostErrorBars && isFunction && _along is not null)
        {
            if (low.Any(double.IsFinite))
            {
                yield return new Mark.Band(label, x, low, high) { Colour = colour };
            }

            yield return new Mark.Points(label, x, y) { Colour = colour };
        }
        else
        {
            yield return new Mark.Points(label, x, y)
            {
                Colour = colour,
                Low = low,
                High = high,
                XLow = Each(point => point.X?.Value.Low),
                XHigh = Each(point => point.X?.Value.High),
                IsJoined = !hasTheory && isFunction && _x.Categories.Count == 0,
            };
        }

        foreach (IGrouping<string, (double X, double Y)> theory in points
            .SelectMany(point => point.Predictions, (point, each) => (each.Theory, X: each.X ?? PositionOf(point), each.Y))
            .OrderBy(each => each.X)
            .GroupBy(each => each.Theory, each => (each.X, each.Y)))
        {
            // A prediction that stands alone is a short dash, since a line needs two ends.
            IEnumerable<(double X, double Y)> line = _x.Categories.Count == 0 ? theory : theory.SelectMany(at =>
                new[] { (at.X - 0.25, at.Y), (at.X + 0.25, at.Y), (double.NaN, double.NaN) });
            yield return TheoryLine(
                theory.Key, [.. line.Select(at => at.X)], [.. line.Select(at => at.Y)], isAlone ? null : (label, colour));
        }
    }

    private Mark.Line TheoryLine(string theory, double[] x, double[] y, (string Label, int Colour)? series) =>
        TheoryMark.Line(theory, _theories.IndexOf(theory), x, y, series);

    private double PositionOf(CurvePoint point) =>
        _along is null ? point.X!.Value.Value.Value ?? double.NaN
        : _x.Categories.Count > 0 ? _x.Categories.ToList().IndexOf(point[_along]!.Text)
        : point[_along]!.Value ?? double.NaN;
}
