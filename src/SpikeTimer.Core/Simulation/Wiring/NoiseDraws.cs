using System.Runtime.CompilerServices;
using SpikeTimer.Randomness;

namespace SpikeTimer.Wiring;

/// <summary>
/// The standard normal values of one step of a noise, by neuron. They are drawn a block at a time, as they are asked
/// for. One instance serves one thread.
/// </summary>
/// <param name="neurons">About how many will be asked for in a row.</param>
internal sealed class NoiseDraws(int neurons)
{
    private const int LongestBlock = 128;
    private const int Lanes = 8;

    private readonly BulkDraws _normals = BulkDraws.Of(new Distribution.Gaussian(0, 1))!;
    private readonly int _length = Math.Min(LongestBlock, (neurons + Lanes - 1) / Lanes * Lanes);
    private readonly long[] _numbers = new long[LongestBlock];
    private readonly double[] _values = new double[LongestBlock];
    private RandomKey _key;
    private int _first = -LongestBlock;

    /// <summary>Whether the step begins with the piece at hand, and has not been held since an earlier one.</summary>
    public bool IsNew { get; private set; }

    public double this[int neuron]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)(neuron - _first) >= (uint)_length)
            {
                DrawFrom(neuron);
            }

            return _values[neuron - _first];
        }
    }

    public void MoveTo(RandomKey key, bool isNew)
    {
        _key = key;
        IsNew = isNew;
        _first = -LongestBlock;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawFrom(int neuron)
    {
        _first = neuron;
        for (int place = 0; place < _length; place++)
        {
            _numbers[place] = (long)neuron + place;
        }

        _normals.Draw(_key, _numbers, _values, _length);
    }
}
