using System.Globalization;
using SpikeTimer.Comparisons;
using SpikeTimer.Statistics;

namespace SpikeTimer.Reports;

/// <summary>Numbers and lists as a report's reader sees them.</summary>
internal static class Wording
{
    /// <summary>The name of the data in a legend that also has a theory.</summary>
    public const string Measured = "spikes";

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(double value, int digits = 5) => Digits.Of(value, digits: digits);

    public static string Amount(Coordinate coordinate) => coordinate switch
    {
        { Value: double time, Unit: "ms" } when Math.Abs(time) >= 1000 => Digits.Of(time / 1000, "s", 7),
        { Value: double value } => Digits.Of(value, coordinate.Unit, 7),
        _ => coordinate.Text,
    };

    /// <summary>Such as <c>tau = 2 s</c>. A text value speaks for itself.</summary>
    public static string Describe(Coordinate coordinate) => coordinate switch
    {
        { Value: null, Text: "NaN" } => $"no {coordinate.Name}",
        { Value: null, Unit: "", Text: not ("inf" or "-inf") } => coordinate.Text,
        _ => $"{coordinate.Name} = {Amount(coordinate)}",
    };

    /// <summary>A statistic of a measure, as an axis names it.</summary>
    public static string NameOf(string statistic, string measure) => statistic switch
    {
        "" => measure,
        "mean" or "median" or "each" => $"{statistic.Replace("each", "mean", StringComparison.Ordinal)} {measure}".TrimEnd(),
        "proportion" => measure.Length > 0 ? $"share of trials with {measure}" : "share of trials",
        _ when statistic.Split('(', 2) is [var name, [.. var argument, ')']] => (name switch
        {
            "share_between" => $"share of {measure} in [{argument}]",
            "quantile" => $"{argument} quantile of {measure}",
            "survival" => $"share of {measure} beyond {argument}",
            "tail_tau" => $"tail time constant of {measure}",
            "autocorrelation" => $"autocorrelation of {measure} at lag {argument}",
            "r_squared" => $"R² of {measure} on {argument}",
            _ => $"{name} of {measure} with {argument}",
        } + " ").Replace(" of  ", " ", StringComparison.Ordinal).TrimEnd(),
        _ => statistic switch
        {
            "sd" or "cv" => statistic.ToUpperInvariant(),
            "skewness_over_cv" => "skewness / CV",
            _ => statistic,
        } + (measure.Length > 0 ? $" of {measure}" : ""),
    };

    public static string Sentences(params IEnumerable<string> sentences) =>
        string.Join(' ', sentences.Where(sentence => sentence.Length > 0).Distinct());
}
