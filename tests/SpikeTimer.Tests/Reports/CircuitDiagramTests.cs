using System.Globalization;
using System.Xml.Linq;
using OxyPlot;

namespace SpikeTimer.Tests.Reports;

public class CircuitDiagramTests
{
    private const string Cell = "{model: lif, size: 3, synapse: delta, tau_m: 10 ms, v_rest: 0 mV, v_threshold: 15 mV}";

    [Fact]
    public void CopiesOfAPartAreDrawnOnce()
    {
        using var run = new ReportedRun("""
            format: 1
            parts: {timer: {use: bugmann/timer, copies: 12}}
            run: {duration: 1 ms}
            """);

        Assert.Single(run.Texts("circuit"), "timer × 12");
        Assert.Single(run.Texts("circuit"), "memory");
        Assert.Single(run.Texts("circuit"), "70 lif");
    }

    [Fact]
    public void BoxesOfATangledCircuitDoNotOverlap()
    {
        using var run = new ReportedRun(Tangle(24));
        OxyRect[] boxes = [.. XDocument.Load(run.PathOf("circuit.svg")).Descendants().Where(box => box.Attribute("rx") is not null)
            .Select(box => new OxyRect(Number(box, "x"), Number(box, "y"), Number(box, "width"), Number(box, "height")))];

        Assert.Equal(24, boxes.Length);
        Assert.All(boxes, box => Assert.Single(boxes, other => other.Intersect(box).Width > 0));
    }

    [Fact]
    public void ALargeCircuitIsDrawnAsAGrid()
    {
        using var run = new ReportedRun(Tangle(60));

        Assert.Equal(2, run.Texts("circuit").Count(text => text == "p59"));
        Assert.Contains("from", run.Texts("circuit"));
    }

    [Fact]
    public void ACircuitTooLargeToDrawIsListed()
    {
        using var run = new ReportedRun(Tangle(101));

        Assert.DoesNotContain("<svg", run.Page);
        Assert.Contains("<td>p100</td>", run.Page);
    }

    private static double Number(XElement element, string name) => double.Parse(element.Attribute(name)!.Value, CultureInfo.InvariantCulture);

    private static string Tangle(int count) => string.Join('\n',
    [
        "format: 1",
        "run: {duration: 1 ms}",
        "populations:",
        .. Enumerable.Range(0, count).Select(number => $"  p{number}: {Cell}"),
        "projections:",
        .. from source in Enumerable.Range(0, count)
           from target in new[] { source + 1, 7 * source }
           select $"  - {{from: p{source}, to: p{target % count}, connect: all-to-all, weight: {1 - (source % 3)} mV, delay: 1 ms}}",
    ]);
}
