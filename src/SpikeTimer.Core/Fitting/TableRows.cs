using System.Globalization;
using SpikeTimer.Measures;
using SpikeTimer.Tables;

namespace SpikeTimer.Fitting;

/// <summary>The rows of a user's table.</summary>
internal sealed class TableRows(string path, IEnumerable<string> expectedNames) : RowSource
{
    private const int ExactDigits = 15;

    public TableReader Reader { get; } =
        TableReader.Open(path, [.. expectedNames.Select(name => TableColumn.FromHeader(0, name).Name)]);

    public override Place Place => Reader.HeaderPlace;

    public override IReadOnlyList<TableColumn> Columns => Reader.Columns;

    public override int MostCells => int.MaxValue;

    public override bool Next() => Reader.Next();

    // A whole number too long for a double is an id, which must not be rounded into its neighbour.
    public override string? Label(TableColumn column) =>
        Reader.IsMissing(column) && !Reader.Text(column).Equals("none", StringComparison.OrdinalIgnoreCase) ? null
        : Reader.Text(column) is var text && !(text.Length > ExactDigits && text.All(char.IsAsciiDigit))
            && Reader.Layout.Numbers.TryParse(text, out double number)
            ? number.ToString("G15", CultureInfo.InvariantCulture)
            : text;

    public override Outcome Number(TableColumn column) => Reader.IsMissing(column) ? Outcome.Undefined : new(Reader.Number(column));

    public override double? Count(TableColumn column) => Reader.IsMissing(column) ? null
        : Reader.Text(column).ToLowerInvariant() switch
        {
            "yes" or "y" or "true" => 1,
            "no" or "n" or "false" => 0,
            _ => Reader.Number(column),
        };

    public override InputException Fault(TableColumn column, string cause, string mend) => Reader.Fault(column.Index, cause, mend);

    public override void Dispose() => Reader.Dispose();
}
