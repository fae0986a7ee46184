using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>Joins the logs of the observed populations into one stream, in order of time, population and neuron.</summary>
internal sealed class SpikeMerger((int Population, SpikeLog Log)[] logs)
{
    private readonly long[] _unread = new long[logs.Length];
    private Spike[] _merged = new Spike[64];

    public long Waiting
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            long waiting = 0;
            for (int log = 0; log < logs.Length; log++)
            {
                waiting += logs[log].Log.End - _unread[log];
            }

            return waiting;
        }
    }

    public void Start() => Array.Clear(_unread);

    /// <summary>The spikes before a time that have not been taken yet. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Spike> Take(long before)
    {
        int count = 0;
        for (int log = 0; log < logs.Length; log++)
        {
            ReadOnlySpan<LoggedSpike> added = logs[log].Log.Take(ref _unread[log], before);
            if (count + added.Length > _merged.Length)
            {
                Array.Resize(ref _merged, 2 * (count + added.Length));
            }

            // From the back, in place. Populations come in order, so the newcomer goes last in a tie.
            Spike[] merged = _merged;
            int earlier = count - 1, position = (count += added.Length) - 1, population = logs[log].Population;
            for (int index = added.Length - 1; index >= 0; index--)
            {
                (long time, int neuron, _) = added[index];
                while (earlier >= 0 && merged[earlier].Time > time)
                {
                    merged[position--] = merged[earlier--];
                }

                merged[position--] = new Spike(time, population, neuron);
            }
        }

        return _merged.AsSpan(0, count);
    }

    public void Exchange(Checkpoint checkpoint) => checkpoint.Exchange(_unread.AsSpan());
}
