using System.Globalization;
using System.Xml.Linq;
using CsCheck;
using SpikeTimer.Figures;

namespace SpikeTimer.Tests.Figures;

public class FigureTests
{
    private static readonly Axis Time = new("time", "ms");
    private static readonly Axis Rate = new("rate", "Hz");

    [Fact]
    public void AxesCarryTheirUnitsAndMarksTheirLabels()
    {
        string[] texts = Texts(new(Time, Rate, [new Mark.Line("theory", [0, 100], [1, 2])]));

        Assert.Subset(texts.ToHashSet(), new HashSet<string> { "time (ms)", "rate (Hz)", "theory", "100", "2.0" });
    }

    [Theory]
    [InlineData("</text><script>alert(1)</script>")]
    [InlineData("tau_{m} & \"quotes\"")]
    [InlineData("τ 時間 🧠")]
    public void NamesStayText(string name)
    {
        var panel = new Panel(new(name), new(name, "s"), [new Mark.Line(name + "!", [0, 1], [1, 2])]);

        Assert.Subset(Texts(panel).ToHashSet(), new HashSet<string> { name, name + " (s)", name + "!" });
    }

    [Fact]
    public void CharactersThatXmlForbidsAreReplaced() =>
        Assert.Contains("a\uFFFDb\uFFFD", Texts(new(new("a\u0001b\uD800"), Rate, [])));

    [Theory]
    [InlineData(0.9, 110, "1 2 5 10 20 50 100")]
    [InlineData(1e-4, 1, "0.0001 0.001 0.01 0.1 1")]
    [InlineData(1e-6, 1e-3, "10⁻⁶ 10⁻⁵ 10⁻⁴ 10⁻³")]
    [InlineData(500, 600, "500 520 540 560 580 600")]
    public void LogAxesHaveReadableTicksAtAnySpan(double low, double high, string labels)
    {
        var scale = AxisScale.Fit(Time with { IsLog = true }, [low, high, 0, -1, double.NaN], 6);

        Assert.Equal(labels, string.Join(' ', scale.Ticks.Select(scale.LabelOf)));
    }

    [Fact]
    public void TicksStayDistinctHoursIntoARun()
    {
        var scale = AxisScale.Fit(Time, [36e6, 36e6 + 1], 5);

        Assert.Distinct(scale.Ticks.Select(scale.LabelOf));
    }

    [Fact]
    public void AnyNumbersGiveAWellFormedDrawing()
    {
        Gen<double> number = Gen.OneOf(
            Gen.Double, Gen.Double[-5, 5], Gen.Int[0, 3].Select(i => i < 2 ? i : (i - 2) / 0.0));
        Gen.Select(number.Array[4], number.Array[4], Gen.Int[0, 4], Gen.Bool, number.Nullable()).Sample(
            (xs, ys, count, isLog, end) =>
            {
                (double[] x, double[] y) = (xs[..count], ys[..count]);
                Mark[] marks =
                [
                    new Mark.Line("a", x, y) { IsSteps = true }, new Mark.Points("b", x, y) { Low = x, High = y },
                    new Mark.Band("c", x, y, x), new Mark.Histogram("d", xs, ys[..3]), new Mark.Reference("e"),
                ];
                string svg = Draw(new(Time with { IsLog = isLog, Minimum = end }, Rate with { IsLog = isLog }, marks));
                Assert.DoesNotMatch("NaN|Infinity", XDocument.Parse(svg).ToString());
            },
            seed: "000000000001",
            iter: 200,
            threads: 1);
    }

    [Fact]
    public void TheDrawingIsTheSameInAnyLocale()
    {
        var panel = new Panel(Time, Rate, [new Mark.Points("a", [-0.5, 0.25], [1.5, 2]), new Mark.Reference("", 0)]);
        string expected = Draw(panel);
        CultureInfo before = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NegativeSign) = (",", "~");
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.Equal(expected, Draw(panel));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void ASpikeInARasterCostsFewBytes()
    {
        double[] times = [.. Enumerable.Range(0, 10_000).Select(i => i * 0.137)];
        double[] rows = [.. Enumerable.Range(0, 10_000).Select(i => (double)(i % 97))];

        Assert.InRange(Draw(new(Time, new("neuron"), [new Mark.Raster("", times, rows)])).Length, 80_000, 180_000);
    }

    [Fact]
    public void TheNumbersAreSavedInFullAndLabelsAreNotFormulas()
    {
        using var folder = new ScratchFolder();
        Mark points = new Mark.Points("=cmd()", [0.1 + 0.2], [2]) { Low = [1], High = [3] };

        FigureFiles.Save(new("test", "Test", [new(Time, Rate, [points])]), folder.PathOf("test.svg"));

        Assert.Equal(
            [
                "panel,series,mark,x,y,x_low,x_high,y_low,y_high,x_axis,y_axis",
                "1,'=cmd(),points,0.30000000000000004,2,,,1,3,time (ms),rate (Hz)",
            ],
            File.ReadAllLines(folder.PathOf("test.csv")));
    }

    [Fact]
    public void LongTimesAreLabelledInSeconds() => Assert.Subset(
        Texts(new(Time, Rate, [new Mark.Line("", [0, 16_000], [1, 2])])).ToHashSet(),
        new HashSet<string> { "time (s)", "15" });

    private static string Draw(Panel panel) => FigureSvg.Draw(new("test", "Test", [panel]));

    private static string[] Texts(Panel panel) =>
        [.. XDocument.Parse(Draw(panel)).Descendants().Where(e => e.Name.LocalName == "text").Select(e => e.Value)];
}
