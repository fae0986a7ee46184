using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Plasticity;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// Has all the synapses onto a target hear its spikes, and the modulator's, without waiting for their next arrivals.
/// That pays where many sources converge on a few targets: the arrivals of a batch would each have missed different
/// spikes, and leave the vectors nearly empty.
/// </summary>
internal sealed unsafe class TargetSweep
{
    private const int FewestOntoTarget = 32;
    private const int MostFromSource = 16;
    private const int RowsAtOnce = 256;

    private readonly RuleCode _code;
    private readonly SynapseStore _store;
    private readonly SpikeHistory _history;
    private readonly RuleBatch _batch;
    private readonly bool _hearsTarget;

    // The synapses in order of target, each with its source; and where those of each target start.
    private readonly AlignedArray<int> _synapses;
    private readonly AlignedArray<int> _sources;
    private readonly int[] _starts;
    private readonly AlignedArray<long> _columns = new(6 * RowsAtOnce);
    private SynapseEvents _events;

    public TargetSweep(RuleCode code, SynapseStore store, SpikeHistory history, RuleBatch batch, int targets)
    {
        _code = code;
        _store = store;
        _history = history;
        _batch = batch;
        _hearsTarget = code.Rule.HearsTarget;
        _synapses = new AlignedArray<int>(store.Count);
        _sources = new AlignedArray<int>(store.Count);
        _starts = new int[targets + 1];
        IndexByTarget();
        _events.Shelf = SpikeHistory.ByEntry;
        _events.Mask = _columns.Start;
        _events.Times = _events.Mask + RowsAtOnce;
        _events.SpikeTimes = _events.Times + RowsAtOnce;
        _events.HeardTimes = _events.SpikeTimes + RowsAtOnce;
        _events.Occasions = _events.HeardTimes + RowsAtOnce;
        _events.TraceIndices = (int*)(_events.Occasions + RowsAtOnce);
    }

    public static bool Pays(WiredProjection projection, int targets) =>
        projection is { Segments: 1, Count: <= RuleSegment.SynapsesInCache, Rule.Applied.ModulatorCopies: 1 }
        && projection.Rule.Applied.Rule is { HearsTarget: true } or { HearsModulator: true }
        && projection.Count >= (long)FewestOntoTarget * targets
        && projection.Count <= (long)MostFromSource * (projection.Starts.Length - 1);

    /// <summary>Leaves no spike of the history unheard. No arrival may be open to revision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        if (_history.Modulations.Count > 0)
        {
            for (int target = 0; target < _starts.Length - 1; target++)
            {
                Sweep(target);
            }

            _history.Modulations.Forget(long.MaxValue);
        }

        while (_history.NextUnheard() is >= 0 and int unheard)
        {
            Sweep(unheard);
        }
    }

    private void IndexByTarget()
    {
        for (int synapse = 0; synapse < _store.Count; synapse++)
        {
            _starts[_store.TargetOf(synapse) + 1]++;
        }

        for (int target = 1; target < _starts.Length; target++)
        {
            _starts[target] += _starts[target - 1];
        }

        int[] next = [.. _starts];
        for (int source = 0; source < _store.Sources; source++)
        {
            (int first, int length) = _store.RowOf(source);
            for (int synapse = first; synapse < first + length; synapse++)
            {
                int place = next[_store.TargetOf(synapse)]++;
                _synapses.Start[place] = synapse;
                _sources.Start[place] = source;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int target)
    {
        for (int first = _starts[target]; first < _starts[target + 1]; first += RowsAtOnce)
        {
            _events.Count = Math.Min(RowsAtOnce, _starts[target + 1] - first);
            _store.LendScattered(_synapses.Start + first, _sources.Start + first, _events.Count, _batch.Table);
            HearAll(target);
            _store.TakeBackScattered(_batch.Table);
        }

        if (_hearsTarget)
        {
            _history.MarkHeard(target);
        }
    }

    /// <summary>Merges the two kinds of spike in order of time. At one instant the target's comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HearAll(int target)
    {
        SpikeHistory.Entry* entries = _history.Entries;
        ReadOnlySpan<long> modulations = _history.Modulations.Of(target);
        int latest = _hearsTarget ? _history.Latest[target] : 0;
        int heard = _hearsTarget ? _history.LastHeardByAll(target) : 0;
        for (int number = 1; heard != latest || number < modulations.Length;)
        {
            long spike = heard != latest ? entries[entries[heard].Next].Time : long.MaxValue;
            long time = Math.Min(spike, number < modulations.Length ? modulations[number] : long.MaxValue);
            Describe(time, heard, modulations[number - 1], _history.Modulations.OccasionOf(target, number));
            if (time == spike)
            {
                _batch.Runner.Run(_code.OnTargetSpike, SynapseEvent.TargetSpike, _events);
                heard = entries[heard].Next;
            }
            else
            {
                _batch.Runner.Run(_code.OnModulatorSpike, SynapseEvent.ModulatorSpike, _events);
                number++;
            }
        }
    }

    /// <summary>Gives every row the same event. A synapse with a later arrival has heard it then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Describe(long time, int lastSpike, long lastModulation, long occasion)
    {
        SynapseEvents events = _events;
        long* arrived = _batch.Table.Arrived;
        long spikeTime = _history.Entries[lastSpike].Time;
        long heardTime = Math.Max(spikeTime, lastModulation);
        for (nint row = 0; row < events.Count; row += Lanes.Count)
        {
            Vector512.LessThanOrEqual(Vector512.Load(arrived + row), Vector512.Create(time)).Store(events.Mask + row);
            Vector512.Create(time).Store(events.Times + row);
            Vector512.Create(spikeTime).Store(events.SpikeTimes + row);
            Vector512.Create(heardTime).Store(events.HeardTimes + row);
            Vector512.Create(occasion).Store(events.Occasions + row);
            Vector256.Create(lastSpike).Store(events.TraceIndices + row);
        }
    }
}
