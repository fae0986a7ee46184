using OxyPlot;
using OxyPlot.Axes;

namespace SpikeTimer.Figures;

/// <summary>Lays out a figure's panels and draws them as SVG. It needs no fonts and no display.</summary>
internal sealed class FigureSvg
{
    public const double TickSize = 12;
    public const double LabelSize = 13;

    private const double TitleHeight = 20;
    private const double LongestInMilliseconds = 2000;
    private const double AxisTitleRoom = 20;
    private const double SlantedLabels = 35;

    private readonly Figure _figure;
    private readonly int _columns;
    private readonly OxySize _plot;
    private readonly (AxisScale X, AxisScale Y)[] _scales;
    private readonly Palette _palette;
    private readonly SvgCanvas _canvas;

    private FigureSvg(Figure figure)
    {
        int count = figure.Panels.Count;
        _figure = figure;
        _columns = Math.Clamp(figure.Columns ?? (figure.IsStacked ? 1 : count == 4 ? 2 : 3), 1, Math.Max(1, count));
        _plot = figure.IsStacked ? new(Math.Max(200, 760 / _columns), _columns > 1 ? 125 : count switch { 1 => 240, 2 => 160, _ => 115 })
            : _columns switch { 1 => new(400, 270), 2 => count > 4 ? new(300, 160) : new(320, 220), 3 => new(235, 170), _ => new(180, 135) };
        _scales = [.. figure.Panels.Select(panel => (FitX(panel), FitY(panel)))];
        ChooseTimeUnits();
        _palette = new([.. figure.Panels.SelectMany(panel => panel.Marks)]);
        _canvas = new(figure.Name);
    }

    public static string Draw(Figure figure) => new FigureSvg(Words.Of(figure)).Draw();

    // Panels of different quantities get letters, by which a text can refer to them.
    private bool IsLettered => !_figure.IsStacked && _scales.Length <= 26 && _scales.DistinctBy(scale => scale.Y.Axis.Title).Count() > 1;

    // Axes of one quantity agree, a short time may stay in ms beside a long one, and a density follows its time.
    private void ChooseTimeUnits()
    {
        IGrouping<string, AxisScale>[] times = [.. _scales.SelectMany(pair => new[] { pair.X, pair.Y })
            .Where(scale => scale.Axis.Unit == "ms")
            .GroupBy(scale => scale.Axis.Label)];
        if (times.Any(alike => alike.Any(scale => Reach(scale) >= LongestInMilliseconds)))
        {
            times.Where(alike => alike.Any(scale => Reach(scale) >= LongestInMilliseconds / 10))
                .SelectMany(alike => alike).ToList().ForEach(scale => scale.UseSeconds());
            _scales.Where(pair => pair is { X.Axis.Unit: "s", Y.Axis.Unit: "1/ms" }).ToList().ForEach(pair => pair.Y.UseSeconds());
        }
    }

    private static double Reach(AxisScale scale) => Math.Max(scale.Maximum, -scale.Minimum);

    private string Draw()
    {
        double[] lefts = [.. Enumerable.Range(0, _columns).Select(LeftMargin)];
        double right = Math.Max(12, 2 + _scales.Select(scale => Overhang(scale.X)).DefaultIfEmpty().Max());
        right = _figure.Panels.Any(panel => panel.Marks.Any(mark => mark is Mark.HeatMap))
            ? HeatMapSeries.BarRoom
            : right;
        double width = lefts.Sum() + (_columns * (_plot.Width + right));
        var legend = new Legend(_figure, lefts[0], width - 4);
        legend.Draw(_canvas, _palette);

        double y = legend.Height;
        foreach (int[] row in Enumerable.Range(0, _scales.Length).Chunk(_columns))
        {
            (double x, double bottom) = (0, row.Max(BottomMargin));
            double top = IsLettered || row.Any(index => _figure.Panels[index].Title.Length > 0) ? TitleHeight + 4 : 15;
            double height = top + row.Max(index => HeightOf(_figure.Panels[index])) + bottom;
            foreach (int index in row)
            {
                double left = lefts[index % _columns];
                DrawPanel(index, new(x, y, left + _plot.Width + right, height), new(left, top, right, bottom));
                x += left + _plot.Width + right;
            }

            y += height;
        }

        y += Footnote.Draw(_canvas, _figure.Footnote, lefts[0], y, width - lefts[0] - right);
        return _canvas.ToSvg(_figure.Title, Math.Ceiling(width), Math.Ceiling(Math.Max(1, y)));
    }

    private void DrawPanel(int index, OxyRect cell, OxyThickness margins)
    {
        Panel panel = _figure.Panels[index];
        (AxisScale x, AxisScale y) = _scales[index];
        var model = new PlotModel
        {
            PlotMargins = margins,
            Padding = new(0),
            PlotAreaBorderThickness = new(0),
            TextColor = Palette.Ink,
        };
        OxyPlot.Axes.Axis across = Styled(x, AxisPosition.Bottom);
        across.Angle = IsCrowded(x) ? -SlantedLabels : 0;
        across.LabelFormatter = HasLabelledX(index) ? x.LabelOf : _ => "";
        model.Axes.Add(across);
        model.Axes.Add(Styled(y, AxisPosition.Left));
        foreach (OxyPlot.Series.Series series in panel.Marks.SelectMany(new MarkSeries(_palette, x, y).Of))
        {
            model.Series.Add(series);
        }

        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(_canvas, cell);
        if (model.GetLastPlotException() is Exception failure)
        {
            throw new InvalidOperationException($"The figure '{_figure.Name}' could not be drawn.", failure);
        }

        foreach (Mark.HeatMap map in panel.Marks.OfType<Mark.HeatMap>())
        {
            HeatMapSeries.DrawBar(_canvas, map, cell.Deflate(margins));
        }

        DrawTitles(index, cell, cell.Deflate(margins));
        new GuideLabels(_canvas, cell.Deflate(margins), SvgCanvas.WidthOf(panel.Title, LabelSize, FontWeights.Bold))
            .Draw(NamedGuides(index), across, model.Axes[1]);
    }

    // A line that runs through a stack of strips is named only in the first.
    private IEnumerable<Mark.Reference> NamedGuides(int index) => _figure.Panels[index].Marks.OfType<Mark.Reference>()
        .Where(guide => !(_figure.IsStacked && index >= _columns && double.IsNaN(guide.Y)
            && _figure.Panels[index - _columns].Marks.Contains(guide)));

    // OxyPlot would read "_{" in a name as a subscript, and would not line up the titles of neighbouring panels.
    private void DrawTitles(int index, OxyRect cell, OxyRect plot)
    {
        (string title, double size) = Fitted(_figure.Panels[index].Title, plot.Width + 10, FontWeights.Bold);
        _canvas.Write(plot.Left, plot.Top - 12, title, size, weight: FontWeights.Bold);
        if (IsLettered)
        {
            _canvas.Write(cell.Left + 7, plot.Top - 13, $"{(char)('a' + index)}", LabelSize + 2, weight: FontWeights.Bold);
        }

        if (HasXTitle(index))
        {
            (title, size) = Fitted(_scales[index].X.Axis.Title, plot.Width + 20);
            _canvas.Write(plot.Center.X, cell.Bottom - 13, title, size, HorizontalAlignment.Center);
        }

        (title, size) = Fitted(HasYTitle(index) ? _scales[index].Y.Axis.Title : "", plot.Height + 24);
        _canvas.DrawText(
            new(cell.Left + 13, plot.Center.Y), title, Palette.Ink, null, size, FontWeights.Normal, -90,
            HorizontalAlignment.Center, VerticalAlignment.Middle, null);
    }

    private static (string Text, double Size) Fitted(string text, double room, double weight = FontWeights.Normal)
    {
        double size = Math.Clamp(0.99 * room / SvgCanvas.WidthOf(text, 1, weight), 10, LabelSize);
        return (SvgCanvas.Shorten(text, room, size, weight), size);
    }

    private static OxyPlot.Axes.Axis Styled(AxisScale scale, AxisPosition position)
    {
        OxyPlot.Axes.Axis axis = scale.ToPlotAxis();
        (axis.Position, axis.Minimum, axis.Maximum) = (position, scale.Minimum, scale.Maximum);
        (axis.AxislineStyle, axis.AxislineColor, axis.TicklineColor) = (LineStyle.Solid, Palette.Ink, Palette.Ink);
        (axis.MajorTickSize, axis.MinorTickSize, axis.AxisTickToLabelDistance) = (4, 2, 3);
        (axis.FontSize, axis.LabelFormatter) = (TickSize, scale.LabelOf);
        return axis;
    }

    private bool HasLabelledX(int index) =>
        !(_figure is { IsStacked: true, SharesX: true } && index + _columns < _scales.Length);

    // In a grid, an axis that neighbours share is named once, on the outside.
    private bool HasXTitle(int index) => HasLabelledX(index)
        && !(index + _columns < _scales.Length && _scales[index + _columns].X.Axis.Title == _scales[index].X.Axis.Title);

    private bool HasYTitle(int index) => index % _columns == 0 || _scales[index - 1].Y.Axis.Title != _scales[index].Y.Axis.Title;

    private double HeightOf(Panel panel) => Math.Round(_plot.Height * (_figure.IsStacked ? panel.Height : 1));

    private bool IsCrowded(AxisScale x) => (x.WidestLabel() + 6) * (x.Ticks.Count - 0.5) > _plot.Width;

    private double Overhang(AxisScale x) => IsCrowded(x) || x.Axis.Categories.Count > 0 ? 0 : x.WidestLabel() / 2;

    private double LeftMargin(int column) => 14 + Enumerable.Range(0, _scales.Length)
        .Where(index => index % _columns == column)
        .Select(index => _scales[index].Y.WidestLabel() + (HasYTitle(index) ? AxisTitleRoom : 0))
        .DefaultIfEmpty()
        .Max();

    private double BottomMargin(int index) => !HasLabelledX(index) ? 8
        : 26 + (HasXTitle(index) ? AxisTitleRoom : 0)
            + (IsCrowded(_scales[index].X) ? _scales[index].X.WidestLabel() * double.SinPi(SlantedLabels / 180) : 0);

    // With one range on both axes, the diagonal runs from corner to corner.
    private static bool IsSquare(Panel panel) =>
        panel.X.Unit == panel.Y.Unit && panel.Marks.Any(mark => mark is Mark.Reference { IsDiagonal: true });

    private AxisScale FitX(Panel panel)
    {
        bool isSquare = IsSquare(panel);
        IEnumerable<double> values = (_figure.SharesX ? _figure.Panels : [panel])
            .SelectMany(each => each.Marks)
            .SelectMany(mark => mark.Data())
            .SelectMany(datum => new[] { datum.X, datum.XLow, datum.XHigh, isSquare ? datum.Y : double.NaN });
        return AxisScale.Fit(panel.X, values, Math.Max(3, (int)(_plot.Width / 65)));
    }

    private AxisScale FitY(Panel panel)
    {
        bool isSquare = IsSquare(panel);
        Mark[] marks = [.. (_figure.SharesY ? _figure.Panels : [panel]).SelectMany(each => each.Marks)];
        IEnumerable<double> values = marks
            .SelectMany(mark => mark.Data())
            .Where(datum => !(datum.X < panel.X.Minimum || datum.X > panel.X.Maximum))
            .SelectMany(datum => new[] { datum.Y, datum.YLow, datum.YHigh, isSquare ? datum.X : double.NaN });
        bool standsOnZero = !panel.Y.IsLog && marks.Any(mark => mark is Mark.Histogram);
        Axis axis = standsOnZero ? panel.Y with { Minimum = panel.Y.Minimum ?? 0 } : panel.Y;
        return AxisScale.Fit(axis, values, Math.Max(3, (int)(HeightOf(panel) / 42)));
    }
}
