namespace SpikeTimer.Measures;

/// <summary>
/// The rows of some trials, in order. They are read anew, usually from disk, each time they are enumerated, so memory
/// does not grow with the number of trials unless the caller collects them.
/// </summary>
/// <param name="columns">What each row holds.</param>
/// <param name="count">How many rows there are.</param>
/// <param name="rows">The rows. One array may serve for them all, so a row is valid only until the next is read.</param>
internal sealed class TrialTable(IReadOnlyList<TrialColumn> columns, long count, IEnumerable<Outcome[]> rows)
{
    public IReadOnlyList<TrialColumn> Columns { get; } = columns;

    public long Count { get; } = count;

    /// <summary>A row is valid only until the next is read.</summary>
    public IEnumerable<Outcome[]> Rows { get; } = rows;

    public TrialColumn? Find(string name) => Columns.FirstOrDefault(column => column.Name == name);

    public int IndexOf(string name) =>
        Columns.Index().Where(entry => entry.Item.Name == name).Select(entry => (int?)entry.Index).FirstOrDefault()
        ?? throw new KeyNotFoundException($"The trials have no column '{name}'.");

    /// <summary>One column. The name of a measure taken for each copy gives those of all copies, trial by trial.</summary>
    public IEnumerable<Outcome> Read(string name)
    {
        int[] copies = [.. Columns.Index().Where(entry => entry.Item.Measure == name).Select(entry => entry.Index)];
        return Read(copies.Length > 0 ? copies : [IndexOf(name)]);
    }

    private IEnumerable<Outcome> Read(int[] indices)
    {
        foreach (Outcome[] row in Rows)
        {
            foreach (int index in indices)
            {
                yield return row[index];
            }
        }
    }
}
