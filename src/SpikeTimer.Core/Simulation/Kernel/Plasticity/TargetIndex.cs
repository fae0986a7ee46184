using System.Runtime.CompilerServices;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// The synapses of a segment in order of target. Where many sources converge on a few targets, the arrivals of a batch
/// have each missed a different number of spikes. It is then quicker for all of a target's synapses to hear its spike
/// together.
/// </summary>
internal sealed unsafe class TargetIndex
{
    private const int FewestOntoTarget = 32;
    private const int MostFromSource = 16;

    private readonly int _firstTarget;
    private readonly int[] _starts;
    private readonly AlignedArray<int> _synapses;
    private readonly AlignedArray<int> _sources;

    public TargetIndex(SynapseStore store, int firstTarget, int targets)
    {
        _firstTarget = firstTarget;
        _starts = new int[targets + 1];
        _synapses = new AlignedArray<int>(store.Count);
        _sources = new AlignedArray<int>(store.Count);
        var onto = Enumerable.Range(0, store.Sources)
            .SelectMany(source => Enumerable.Range(store.RowOf(source).First, store.RowOf(source).Length)
                .Select(synapse => (Synapse: synapse, Source: source)))
            .ToLookup(one => store.TargetOf(one.Synapse) - firstTarget);
        int count = 0;
        for (int target = 0; target < targets; target++)
        {
            foreach ((int synapse, int source) in onto[target])
            {
                Synapses[count] = synapse;
                Sources[count++] = source;
            }

            _starts[target + 1] = count;
        }
    }

    public int* Synapses => _synapses.Start;

    public int* Sources => _sources.Start;

    /// <summary>A modulator's spikes would have to be heard in between, by all targets at once.</summary>
    public static bool Pays(WiredProjection projection, int targets) =>
        projection is { Segments: 1, Count: <= RuleSegment.SynapsesInCache, Rule.Modulator: null }
        && projection.Rule.Applied.Rule.HearsTarget
        && projection.Count >= (long)FewestOntoTarget * targets
        && projection.Count <= (long)MostFromSource * (projection.Starts.Length - 1);

    /// <summary>Where a target's synapses start, and those of the one before it end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StartOf(int target) => _starts[target - _firstTarget];
}
