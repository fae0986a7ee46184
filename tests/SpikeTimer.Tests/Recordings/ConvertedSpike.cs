using System.Globalization;

namespace SpikeTimer.Tests.Recordings;

/// <summary>A row of the CSV that <c>convert</c> writes.</summary>
internal sealed record ConvertedSpike(int Trial, string Population, string Neuron, double Milliseconds)
{
    public static (ConvertedSpike[] Spikes, ToolResult Result) Try(string source, params string[] options)
    {
        using var folder = new ScratchFolder();
        string target = folder.PathOf("spikes.csv");
        ToolResult result = Tool.Run(["convert", source, target, .. options]);
        return (File.Exists(target) ? [.. File.ReadLines(target).Skip(1).Select(Parse)] : [], result);
    }

    public static ConvertedSpike[] Read(string source, params string[] options)
    {
        (ConvertedSpike[] spikes, ToolResult result) = Try(source, options);
        result.Expect(0);
        return spikes;
    }

    public static ConvertedSpike Parse(string line) => line.Split(',') is [var trial, var population, var neuron, var time]
        ? new(int.Parse(trial, CultureInfo.InvariantCulture), population, neuron, double.Parse(time, CultureInfo.InvariantCulture))
        : throw new FormatException(line);

    /// <summary>The first difference between two sets of spikes in any order, or null.</summary>
    public static string? Difference(IEnumerable<ConvertedSpike> expected, IEnumerable<ConvertedSpike> found, double toleranceMs = 1e-9)
    {
        static ConvertedSpike[] Ordered(IEnumerable<ConvertedSpike> spikes) =>
            [.. spikes.OrderBy(spike => $"{spike.Trial},{spike.Population},{spike.Neuron}", StringComparer.Ordinal)
                .ThenBy(spike => spike.Milliseconds)];
        (ConvertedSpike[] wanted, ConvertedSpike[] given) = (Ordered(expected), Ordered(found));
        return wanted.Length != given.Length ? $"{given.Length} spikes, not {wanted.Length}" : wanted.Zip(given)
            .Where(pair => pair.First with { Milliseconds = 0 } != pair.Second with { Milliseconds = 0 }
                || !(Math.Abs(pair.First.Milliseconds - pair.Second.Milliseconds) <= toleranceMs))
            .Select(pair => $"{pair.Second}, not {pair.First}").FirstOrDefault();
    }
}
