using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>
/// Recent arrivals in order, each with its synapse as it found it and with what it sent. An arrival can be worked out
/// again from here, and a synapse can be read at a time that it has already passed.
/// </summary>
internal sealed unsafe class ArrivalJournal(SynapseStore store)
{
    private readonly SynapseStore.Column[] _changing = store.Changing;
    private readonly int[] _bySource = store.BySource;

    // One for each variable that changes, and then one for what was sent.
    private readonly AlignedArray<double>[] _columns =
        [.. Enumerable.Range(0, store.Changing.Length + 1).Select(_ => new AlignedArray<double>(0))];

    private AlignedArray<Stretch> _stretches = new(0);
    private AlignedArray<double> _sourceValues = new(0);
    private int _rows;

    /// <summary>How many stretches it holds.</summary>
    public int Count { get; private set; }

    public Stretch* Stretches => _stretches.Start;

    /// <summary>By row.</summary>
    public double* Sent => _columns[^1].Start;

    public void Clear() => Count = _rows = 0;

    /// <summary>
    /// Notes all that the store has lent to a table, before the arrivals. Returns the first of the new rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Append(SynapseTable table)
    {
        int first = _rows;
        ReadOnlySpan<Stretch> lent = store.Lent;
        Reserve(Count + lent.Length, first + table.Count);
        Stretch* stretches = Stretches + Count;
        for (int index = 0; index < lent.Length; index++)
        {
            stretches[index] = lent[index];
            stretches[index].Row = lent[index].Row + first;
        }

        nint width = _bySource.Length;
        for (int place = 0; place < width; place++)
        {
            double* from = table.Values(_bySource[place]);
            double* into = SourceValuesOf(Count) + place;
            foreach (ref readonly Stretch stretch in lent)
            {
                *into = from[stretch.Row];
                into += width;
            }
        }

        for (int place = 0; place < _changing.Length; place++)
        {
            SynapseStore.Copy(table.Values(_changing[place].Variable), _columns[place].Start + first, table.Count);
        }

        Count += lent.Length;
        _rows += table.Count;
        return first;
    }

    /// <summary>Gives a row of a table the state in which one arrival of a stretch found its synapse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int stretch, int offset, SynapseTable table, int row)
    {
        table.Arrived[row] = Stretches[stretch].Arrived;
        for (int place = 0; place < _bySource.Length; place++)
        {
            table.Values(_bySource[place])[row] = SourceValuesOf(stretch)[place];
        }

        for (int place = 0; place < _changing.Length; place++)
        {
            table.Values(_changing[place].Variable)[row] = _columns[place].Start[Stretches[stretch].Row + offset];
        }
    }

    /// <summary>Replaces what one arrival found in its synapse by a row of a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int stretch, int offset, SynapseTable table, int row)
    {
        for (int place = 0; place < _changing.Length; place++)
        {
            _columns[place].Start[Stretches[stretch].Row + offset] = table.Values(_changing[place].Variable)[row];
        }
    }

    /// <summary>Puts the store back as it was before the arrivals after a time, and forgets all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UndoAfter(long time)
    {
        for (int index = Count - 1; index >= 0; index--)
        {
            Stretch stretch = Stretches[index];
            if (stretch.Time > time)
            {
                store.Restore(stretch, SourceValuesOf(index));
                for (int place = 0; place < _changing.Length; place++)
                {
                    SynapseStore.Copy(
                        _columns[place].Start + stretch.Row, _changing[place].Values + stretch.First, stretch.Length);
                }
            }
        }

        Clear();
    }

    /// <summary>Forgets the arrivals up to a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void KeepAfter(long time)
    {
        int count = Count;
        Clear();
        for (int index = 0; index < count; index++)
        {
            Stretch stretch = Stretches[index];
            if (stretch.Time > time)
            {
                foreach (AlignedArray<double> column in _columns)
                {
                    column.Span.Slice(stretch.Row, stretch.Length).CopyTo(column.Span[_rows..]);
                }

                SynapseStore.Copy(SourceValuesOf(index), SourceValuesOf(Count), _bySource.Length);
                Stretches[Count++] = stretch with { Row = _rows };
                _rows += stretch.Length;
            }
        }
    }

    public void Exchange(Checkpoint checkpoint)
    {
        Count = checkpoint.Exchange(Count);
        _rows = checkpoint.Exchange(_rows);
        Reserve(Count, _rows);
        checkpoint.Exchange(_stretches.Span[..Count]);
        checkpoint.Exchange(_sourceValues.Span[..(Count * _bySource.Length)]);
        Array.ForEach(_columns, column => checkpoint.Exchange(column.Span[.._rows]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* SourceValuesOf(int stretch) => _sourceValues.Start + (nint)stretch * _bySource.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int stretches, int rows)
    {
        if (stretches > _stretches.Length || rows > _columns[0].Length)
        {
            Grow(stretches, rows);
        }
    }

    private void Grow(int stretches, int rows)
    {
        _stretches = _stretches.WithRoomFor(stretches);
        _sourceValues = _sourceValues.WithRoomFor(_stretches.Length * _bySource.Length);
        for (int place = 0; place < _columns.Length; place++)
        {
            _columns[place] = _columns[place].WithRoomFor(rows);
        }
    }
}
