using System.Globalization;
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

    public static string Amount(Quantity quantity) =>
        quantity.Dimension == Dimension.Time && Math.Abs(quantity.Value) >= 1000
            ? Digits.Of(quantity.Value / 1000, "s", 7)
            : Digits.Of(quantity.DisplayValue, quantity.Dimension.DisplayUnit, 7);

    public static string Sentences(params IEnumerable<string> sentences) =>
        string.Join(' ', sentences.Where(sentence => sentence.Length > 0).Distinct());
}
