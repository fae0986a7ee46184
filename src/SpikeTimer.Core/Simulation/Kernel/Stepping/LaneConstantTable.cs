using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Equations;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Kernel;

/// <summary>The constants of typed equations as vectors: for each batch, if they differ between neurons.</summary>
internal sealed unsafe class LaneConstantTable
{
    private readonly ConstantTable _table;
    private readonly AlignedArray<Doubles> _all;

    public LaneConstantTable(ConstantTable table, int batches)
    {
        _table = table;
        double[] shared = table.Shared;
        Stride = table.RowWidth == 0 ? 0 : shared.Length;
        _all = new AlignedArray<Doubles>(shared.Length + (batches - 1) * Stride);
        Start = _all.Start;
        for (int at = 0; at < _all.Length; at++)
        {
            Start[at] = Vector512.Create(shared[at % shared.Length]);
        }
    }

    public Doubles* Start { get; }

    /// <summary>The distance between those of two batches.</summary>
    public int Stride { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(SlotQueue queue, int batches)
    {
        if (Stride > 0)
        {
            LoadDiffering(queue.Entries, batches);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void LoadDiffering(long* entries, int batches)
    {
        int width = _table.RowWidth;
        int[] differing = _table.Differing;
        Doubles* own = stackalloc Doubles[width];
        fixed (double* rows = _table.Rows)
        {
            for (int batch = 0; batch < batches; batch++)
            {
                Vector512<long> offsets = Rows.Offsets(Vector512.Load(entries + batch * Lanes.Count), width);
                Rows.Gather(rows, &offsets, width, own);
                Doubles* constants = Start + batch * Stride;
                for (int at = 0; at < differing.Length; at++)
                {
                    constants[differing[at]] = own[at];
                }
            }
        }
    }
}
