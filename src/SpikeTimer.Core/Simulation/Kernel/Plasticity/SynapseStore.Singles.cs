using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpikeTimer.Kernel;

// Loans in which no two rows are neighbours. They are gathered and scattered a column at a time.
internal sealed unsafe partial class SynapseStore
{
    // For each row, where the record of its source starts.
    private AlignedArray<int> _recordOfRow = new(0);

    /// <summary>Fills an empty table with the variables and last arrivals of some synapses.</summary>
    /// <param name="synapses">Which ones. This list and the next are read to the end of a vector.</param>
    /// <param name="sources">The source of each.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="table">Takes them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LendScattered(int* synapses, int* sources, int count, SynapseTable table)
    {
        table.Extend(count);
        int* records = RoomForRecords(count);
        int* numbers = table.Synapses;
        for (nint row = 0, width = 1 + BySource.Length; row < count; row += Lanes.Count)
        {
            Vector256.Load(synapses + row).Store(numbers + row);
            (Vector256.Load(sources + row) * (int)width).Store(records + row);
        }

        Gather(_sharesSources ? RecordOf(0) : _arrived, _sharesSources ? records : numbers, table.Arrived, count);
        GatherVariables(table);
    }

    /// <summary>Takes back what <see cref="LendScattered"/> lent, and empties the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeBackScattered(SynapseTable table) => TakeBackSingles(table, haveArrived: false);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(void* from, int* indices, void* into, nint count)
    {
        for (nint row = 0; row < count; row += Lanes.Count)
        {
            RuleLanes.Gather(from, Vector256.Load(indices + row)).Store((long*)into + row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(void* from, int* indices, void* into, nint count)
    {
        nint row = 0;
        for (; row + 4 <= count; row += 4)
        {
            ((long*)into)[indices[row]] = ((long*)from)[row];
            ((long*)into)[indices[row + 1]] = ((long*)from)[row + 1];
            ((long*)into)[indices[row + 2]] = ((long*)from)[row + 2];
            ((long*)into)[indices[row + 3]] = ((long*)from)[row + 3];
        }

        // The last three rows at most, without a branch on how many are left.
        nint last = count - 1;
        nint middle = (row + last) >> 1;
        nint first = (nint)Branchless.Min(row, last);
        ((long*)into)[indices[first]] = ((long*)from)[first];
        ((long*)into)[indices[middle]] = ((long*)from)[middle];
        ((long*)into)[indices[last]] = ((long*)from)[last];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int* RoomForRecords(int rows)
    {
        if (rows > _recordOfRow.Length)
        {
            _recordOfRow = _recordOfRow.WithRoomFor(rows);
        }

        return _recordOfRow.Start;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FillSingles(SynapseTable table)
    {
        nint count = _lentCount;
        int* records = RoomForRecords(_lentCount);
        int* targets = table.Targets;
        int* synapses = table.Synapses;
        long* times = table.Times;
        long* arrived = table.Arrived;
        Stretch* lent = _lent.Start;
        for (int row = 0, width = 1 + BySource.Length; row < count; row++, lent++)
        {
            synapses[row] = lent->First;
            records[row] = lent->Source * width;
            times[row] = lent->Time;
        }

        Vector256<int>.Zero.Store(synapses + count);
        Vector256<int>.Zero.Store(records + count);
        long* lastArrivals = _sharesSources ? RecordOf(0) : _arrived;
        int* indices = _sharesSources ? records : synapses;
        ref ushort places = ref _projection.Targets[0];
        lent = _lent.Start;
        for (nint row = 0, firstTarget = _firstTarget; row < count; row++, lent++)
        {
            targets[row] = (int)firstTarget + Unsafe.Add(ref places, synapses[row]);
            arrived[row] = lent->Arrived = lastArrivals[indices[row]];
        }

        for (nint row = 0; _projection.HighTargets is not null && row < count; row++)
        {
            targets[row] = TargetOf(synapses[row]);
        }

        for (nint row = 0; _needsOrdinals && row < count; row++)
        {
            table.Ordinals[row] = _lent.Start[row].Ordinal;
        }

        GatherVariables(table);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void GatherVariables(SynapseTable table)
    {
        for (int place = 0; place < BySource.Length; place++)
        {
            Gather(RecordOf(0) + 1 + place, _recordOfRow.Start, table.Values(BySource[place]), table.Count);
        }

        foreach (Column column in _bySynapse)
        {
            Gather(column.Values, table.Synapses, table.Values(column.Variable), table.Count);
        }
    }

    /// <summary>Rows that have been through an arrival must have been filled by <see cref="FillSingles"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TakeBackSingles(SynapseTable table, bool haveArrived)
    {
        int count = table.Count;
        foreach (Column column in count > 0 ? Changing : [])
        {
            Scatter(table.Values(column.Variable), table.Synapses, column.Values, count);
        }

        if (haveArrived)
        {
            int* records = _recordOfRow.Start;
            Scatter(
                table.Times, _sharesSources ? records : table.Synapses, _sharesSources ? RecordOf(0) : _arrived, count);
            for (int place = 0; place < BySource.Length; place++)
            {
                Scatter(table.Values(BySource[place]), records, RecordOf(0) + 1 + place, count);
            }
        }

        Abandon(table);
    }
}
