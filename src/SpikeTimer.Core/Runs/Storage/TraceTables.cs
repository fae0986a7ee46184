using System.Globalization;
using System.Text;
using SpikeTimer.Tables;

namespace SpikeTimer.Runs.Storage;

/// <summary>samples.csv and rates.csv. Each line begins with the row of its trial, and rows never fall.</summary>
internal static class TraceTables
{
    public static IReadOnlyList<string> SampleHeaders { get; } = ["trial", "population", "neuron", "variable", "unit", "time_ms", "value"];

    public static IReadOnlyList<string> RateHeaders { get; } = ["trial", "population", "time_ms", "rate_Hz"];
}

/// <summary>Reads the lines of one trial after another from a table that may be absent.</summary>
internal sealed class TrialLines(string path) : IDisposable
{
    private readonly StreamReader? _reader = File.Exists(path) ? new StreamReader(RunFiles.OpenRead(path)) : null;
    private string? _line = "";

    /// <summary>Each without its first cell. Rows must be asked for in rising order.</summary>
    public IEnumerable<string> Of(long row)
    {
        for (; _line is not null; _line = _reader?.ReadLine())
        {
            int comma = _line.IndexOf(',', StringComparison.Ordinal);
            if (comma > 0 && long.TryParse(_line.AsSpan(0, comma), CultureInfo.InvariantCulture, out long found) && found >= row)
            {
                if (found > row)
                {
                    yield break;
                }

                yield return _line[(comma + 1)..];
            }
        }
    }

    public void Copy(long row, long asRow, Func<CsvWriter> target)
    {
        foreach (string line in Of(row))
        {
            target().Whole(asRow).Encoded(Encoding.UTF8.GetBytes(line)).EndRow();
        }
    }

    public void Dispose() => _reader?.Dispose();
}
