using System.Runtime.CompilerServices;
using SpikeTimer.Neurons;

namespace SpikeTimer.Kernel;

/// <summary>
/// For each of some neurons and each of their currents, a row with the summed effects of a slice's arrivals.
/// </summary>
internal sealed unsafe class SliceSums
{
    // Before each channel's rows lies a cache line that takes the adds past the end of a list.
    private const int SpareRows = 2;

    private readonly AlignedArray<double> _all;

    public SliceSums(int slots, int width, bool hasTwoChannels)
    {
        int rows = SpareRows + (slots + Lanes.Count - 1) / Lanes.Count * Lanes.Count;
        Width = width;
        SecondChannel = hasTwoChannels ? rows : 0;
        _all = new AlignedArray<double>(checked((rows + SecondChannel) * width));
        Start = _all.Start + SpareRows * width;
        Clear();
    }

    public int Width { get; }

    public double* Start { get; }

    /// <summary>How many rows further on the inhibitory sums lie; zero where both receptors share one.</summary>
    public int SecondChannel { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Of(int receptor) => Start + (receptor == Receptors.Inhibitory ? (nint)SecondChannel * Width : 0);

    public void Clear() => _all.Span.Fill(LifState.Floor);
}
