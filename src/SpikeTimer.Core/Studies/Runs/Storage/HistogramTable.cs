using System.Globalization;
using SpikeTimer.Measures;
using SpikeTimer.Tables;

namespace SpikeTimer.Runs.Storage;

/// <summary>
/// weight-histograms.csv: at each point, the plastic weights as the first subject's last trial left them.
/// </summary>
internal static class HistogramTable
{
    public static IReadOnlyList<string> Headers { get; } =
        ["trial", "projection", "unit", "low", "high", "share_wired", "share_final"];

    public static void Write(long row, WeightHistogram histogram, CsvWriter table)
    {
        byte[] projection = CsvWriter.Encode(histogram.Projection);
        byte[] unit = CsvWriter.Encode(histogram.Unit);
        for (int bin = 0; bin < histogram.Final.Length; bin++)
        {
            table.Whole(row).Encoded(projection).Encoded(unit)
                .Number(histogram.Edges[bin]).Number(histogram.Edges[bin + 1])
                .Number(histogram.Wired[bin]).Number(histogram.Final[bin]).EndRow();
        }
    }

    /// <summary>By point of the sweep. There are none where the table is damaged.</summary>
    public static ILookup<int, WeightHistogram> Read(RunFolder run, CancellationToken cancellation)
    {
        using var lines = new TrialLines(run, DataFile.WeightHistograms);
        return (
            from point in run.IsWhole(DataFile.WeightHistograms, cancellation) ? run.Manifest.Points.Index() : []
            where point.Item.Subjects > 0
            from bins in lines.Of(run.Layout.RowOf(point.Index, point.Item.TrialsEach - 1))
                .Select(line => line.Split(',')).GroupBy(cells => cells[0])
            select (point.Index, Histogram: HistogramOf([.. bins])))
            .ToLookup(one => one.Index, one => one.Histogram);
    }

    // Names hold no commas.
    private static WeightHistogram HistogramOf(string[][] bins)
    {
        return new(bins[0][0], bins[0][1], [.. Column(2), Column(3)[^1]], Column(4), Column(5));

        double[] Column(int place) =>
            Array.ConvertAll(bins, cells => double.Parse(cells[place], CultureInfo.InvariantCulture));
    }
}
