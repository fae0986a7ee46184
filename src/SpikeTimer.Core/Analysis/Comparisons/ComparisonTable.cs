using SpikeTimer.Statistics;

namespace SpikeTimer.Comparisons;

/// <summary>A comparison as a table of text.</summary>
internal sealed record ComparisonTable(IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<string>> Rows)
{
    /// <summary>A line for each statistic, point and group of one comparison, without columns that are empty.</summary>
    public static ComparisonTable Of(ComparisonResult result)
    {
        (string Header, Func<ComparisonRow, string> Cell)[] columns =
        [
            ("at", ComparisonWording.Where),
            ("statistic", row => row.Statistic),
            ("predicted", row => row.Predicted is null ? "" : Digits.Of(row.Predicted, row.Unit, row.Unit.Length > 0 ? 5 : 4)),
            ("measured [95% CI]", row => Digits.Of(row.Measured, row.Unit)),
            ("difference [95% CI]", row =>
                row.Verdict is null || row.Difference is null ? "" : Digits.Of(row.Difference, row.Unit)),
            ("allowed", row => row.PValue is { } p ? $"{ComparisonWording.Allowed(row)} ({ComparisonWording.Chance(p)})"
                : ComparisonWording.Allowed(row)),
            ("leaves open", row => row is { Verdict: Verdict.Pass, LeftOpen: > 0 } ? Caveats.LeftOpen(row) : ""),
            ("verdict", row => row.Verdict switch
            {
                null => "",
                Verdict.Pass => row.ExpectsDifference ? "agrees" : "pass",
                Verdict.Fail => row.ExpectsDifference ? "differs" : "FAIL",
                _ => "too few trials",
            }),
        ];
        columns = [.. columns.Where(column => result.Rows.Any(row => column.Cell(row).Length > 0))];
        return new(
            [.. columns.Select(column => column.Header)],
            [.. result.Rows.Select(row => columns.Select(column => column.Cell(row)).ToArray())]);
    }
}
