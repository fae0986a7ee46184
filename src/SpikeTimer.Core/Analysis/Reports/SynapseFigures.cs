using SpikeTimer.Description;
using SpikeTimer.Figures;
using SpikeTimer.Measures;
using SpikeTimer.Plasticity;

namespace SpikeTimer.Reports;

/// <summary>
/// Draws the plastic synapses that were sampled: their time courses, and how they are spread at either end.
/// </summary>
internal static class SynapseFigures
{
    private const int MostPanels = 6;
    private const int MostLines = 12;
    private const int MostPoints = 500;
    private const int FewestForHistogram = 20;

    /// <summary>Of the first trial.</summary>
    public static IEnumerable<Figure> Of(ReportInput run)
    {
        if (run.Points is not [{ Trials.Count: > 0, Index: var point }, ..]
            || run.Study.Points[point].Record.Probes.Where(probe => probe.IsOfSynapses).ToArray() is not [_, ..] probes
            || run.Recorded(point, 0) is not { } trial)
        {
            return [];
        }

        RecordedTrace[][] groups = [.. trial.Traces.Where(trace => Shows(probes, trace))
            .GroupBy(trace => (trace.Population, trace.Variable)).Select(group => group.ToArray())];
        string omitted = groups.Length > MostPanels ? $" {MostPanels} of {groups.Length} panels are shown." : "";

        // Weights that change have a histogram of all the synapses.
        Panel[] spreads = [.. groups.Take(MostPanels)
            .Where(traces => traces.Length >= FewestForHistogram && traces[0].Variable != PlasticityRule.Weight)
            .Select(Spread)];
        Figure[] figures =
        [
            new("synapses", "Plastic synapses", [.. groups.Take(MostPanels).Select(Course)])
            {
                Caption = $"Trial 0. Up to {MostLines} of the sampled synapses, and the mean of them all.{omitted}",
                IsStacked = true,
                SharesX = true,
                Columns = 1,
            },
            new("synapses-histogram", "The distribution over the sampled synapses", spreads)
            {
                Caption = "Trial 0, at its first and last sample.",
            },
        ];
        return figures.Where(figure => figure.Panels.Count > 0);
    }

    /// <summary>Whether a trace is one of a synapse.</summary>
    public static bool Shows(IEnumerable<Probe> probes, RecordedTrace trace) =>
        probes.Any(probe =>
            probe.IsOfSynapses && probe.Population == trace.Population && probe.Variable == trace.Variable);

    private static Panel Course(RecordedTrace[] traces)
    {
        (double Time, double Value)[][] samples = [.. traces.Select(trace => trace.Samples.ToArray())];
        int length = samples.Min(series => series.Length);
        double stretch = Math.Max(1e-9, 2 * samples[0][^1].Time / MostPoints);
        int lines = Math.Min(MostLines, traces.Length);
        Mark.Line LineOf(string label, IEnumerable<(double, double)> series) =>
            TraceMarks.LineOf(label, TraceMarks.Thinned(series, stretch));

        IEnumerable<Mark> each = Enumerable.Range(0, lines)
            .Select(line => LineOf("one synapse", samples[line * traces.Length / lines]) with { Colour = 0 });
        IEnumerable<(double, double)> means = Enumerable.Range(0, length)
            .Select(at => (samples[0][at].Time, samples.Average(series => series[at].Value)));
        Mark mean = LineOf("mean", means) with { Colour = Mark.Ink, IsThin = false };
        return new Panel(
            new Axis("time", "ms") { Minimum = 0 },
            new Axis(traces[0].Variable, traces[0].Unit),
            traces.Length > 1 ? [.. each, mean] : [.. each])
        {
            Title = traces[0].Population,
            Height = 1.5,
        };
    }

    private static Panel Spread(RecordedTrace[] traces)
    {
        var histogram = WeightHistogram.Of(
            traces[0].Population,
            traces[0].Unit,
            [.. traces.Select(trace => trace.Samples.First().Value)],
            [.. traces.Select(trace => trace.Samples.Last().Value)]);
        return new Panel(
            new Axis(traces[0].Variable, traces[0].Unit),
            new Axis("share of synapses") { Minimum = 0 },
            WeightChart.MarksOf(histogram, "last sample", "first sample"))
        {
            Title = traces[0].Population,
        };
    }
}
