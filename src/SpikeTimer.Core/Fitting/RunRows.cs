using System.Globalization;
using SpikeTimer.Measures;
using SpikeTimer.Statistics;
using SpikeTimer.Tables;

namespace SpikeTimer.Fitting;

/// <summary>The trials of a run, each with the swept parameters of its point. Censored trials keep their limits.</summary>
internal sealed class RunRows : RowSource
{
    private readonly IReadOnlyList<string> _swept;
    private readonly IEnumerator<(PointTrials Point, Outcome[] Row)> _rows;

    // Measures that have a column for each copy make the columns differ between points.
    private readonly Dictionary<(int Point, int Column), int?> _places = [];
    private readonly List<string> _names;

    public RunRows(string folder, IReadOnlyList<PointTrials> points)
    {
        Place = new(folder);
        _swept = points.Count == 0 ? [] : points[0].Swept;
        TrialColumn[] all =
        [
            .. _swept.Select(name => new TrialColumn(name, points[0].Parameters.GetValueOrDefault(name).Dimension)),
            .. points.SelectMany(point => point.Trials.Columns).DistinctBy(column => column.Name),
        ];
        _names = [.. all.Select(column => column.Name)];
        Columns = [.. all.Select((column, index) => TableColumn.FromHeader(index, column.Header) with
        {
            Name = TableColumn.FromHeader(index, column.Name + "_ms").Name,
            Unit = ColumnUnit.Find(column.Dimension.DisplayUnit),
        })];
        _rows = points.SelectMany(point => point.Trials.Rows.Select(row => (point, row))).GetEnumerator();
    }

    public override Place Place { get; }

    public override IReadOnlyList<TableColumn> Columns { get; }

    public override IEnumerable<TableColumn> Conditions => Columns.Take(_swept.Count);

    public override int MostCells => ValueCounts.UsualCells;

    public override bool Next() => _rows.MoveNext();

    public override string? Label(TableColumn column) =>
        Number(column) is { Happened: true } outcome ? outcome.Value.ToString("G15", CultureInfo.InvariantCulture)
        : _rows.Current.Point.SweptText.GetValueOrDefault(_names[column.Index]);

    public override Outcome Number(TableColumn column)
    {
        (PointTrials point, Outcome[] row) = _rows.Current;
        string name = _names[column.Index];
        if (column.Index < _swept.Count)
        {
            return point.Parameters.TryGetValue(name, out Quantity value) ? new(value.DisplayValue) : Outcome.Undefined;
        }

        if (!_places.TryGetValue((point.Index, column.Index), out int? place))
        {
            _places[(point.Index, column.Index)] = place = point.Trials.Find(name) is null ? null : point.Trials.IndexOf(name);
        }

        return place is not { } at ? Outcome.Undefined
            : row[at] with { Value = row[at].Value * point.Trials.Columns[at].Dimension.DisplayScale };
    }

    // For a time, such as a motor neuron's first spike, "yes" is that it happened.
    public override double? Count(TableColumn column) => Number(column) switch
    {
        var time when column.Unit?.Dimension == Dimension.Time => time.Happened ? 1 : 0,
        { Happened: true } count => count.Value,
        _ => null,
    };

    public override InputException Fault(TableColumn column, string cause, string mend) => new(Place, cause, mend);

    public override void Dispose() => _rows.Dispose();
}
