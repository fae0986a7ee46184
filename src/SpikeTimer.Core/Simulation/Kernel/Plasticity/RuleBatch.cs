using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Plasticity;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// Takes a table of different synapses through the spikes that each has not heard, and up to its time.
/// </summary>
internal sealed unsafe partial class RuleBatch
{
    private readonly RuleCode _code;
    private readonly SpikeHistory _history;
    private readonly RuleLanes _lanes;

    // Null where there is no modulator, or one for each copy of a part.
    private readonly ModulationLanes? _modulationLanes;
    private readonly int[] _digested;
    private readonly bool _hearsTarget;
    private readonly bool _hearsModulator;
    private AlignedArray<long> _storage = new(0);
    private int _room;

    // Whether some row may have a spike of the modulator to hear.
    private bool _isModulated;

    // For each row: the last spike of its target that it has heard, the last that it is to hear, and the first of the
    // modulator's that it has not heard.
    private int* _heard;
    private int* _toHear;
    private int* _modulation;

    // For each row: the times of its target's last two spikes, and whether it has yet to hear the last.
    private long* _lastSpike;
    private long* _spikeBefore;
    private long* _isBehind;

    // For each shelf, the rows that have yet to hear the spike on it; and the next events of some rows.
    private int* _lists;
    private SynapseEvents _next;

    // Every row at its own time, once it has caught up.
    private SynapseEvents _present;

    public RuleBatch(WiredRule rule, SpikeHistory history)
    {
        _code = rule.Code;
        _history = history;
        _hearsTarget = _code.Rule.HearsTarget;
        _hearsModulator = rule.Modulator is not null;
        Table = new SynapseTable(_code.Variables);
        _lanes = new RuleLanes(rule, Table, history);
        _modulationLanes = _hearsModulator && rule.Applied.ModulatorCopies == 1
            ? new ModulationLanes(_code, Table, _lanes, history.Modulations)
            : null;
        _digested = [.. _code.HeldAs(Holding.ByTarget).Take(SpikeHistory.TracesInDigest)];
    }

    public SynapseTable Table { get; }

    public RuleLanes Runner => _lanes;

    public void Start(RandomKey trialKey)
    {
        Table.Count = 0;
        _lanes.Start(trialKey);
    }

    /// <summary>Takes each row through the spikes before its time, and through an arrival at that time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Arrive(ReadOnlySpan<Stretch> stretches)
    {
        CatchUp(beyond: 0);
        if (stretches.Length == Table.Count)
        {
            _lanes.Run(_code.OnLoneArrival, SynapseEvent.Arrival, _present);
            return;
        }

        _lanes.Run(_code.OnArrival, SynapseEvent.Arrival, _present);

        // The variables that are held by source are worked out for the first row of each stretch alone.
        for (int index = 0; index < stretches.Length; index++)
        {
            _next.Rows[index] = stretches[index].Row;
            _next.Times[index] = stretches[index].Time;
        }

        _next.Count = stretches.Length;
        _lanes.Run(_code.InSource, SynapseEvent.Arrival, _next);
    }

    /// <summary>Takes each row through the spikes up to its time, and brings one variable to that time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int variable)
    {
        CatchUp(beyond: 1);
        for (int row = 0; _code.Holdings[variable] == Holding.ByTarget && row < Table.Count; row++)
        {
            Table.Values(variable)[row] = _history.Traces(_present.Shelf, variable)[_present.TraceIndices[row]];
        }

        if (_code.Wait.Writes.AsSpan().Contains(variable))
        {
            _lanes.Run(_code.Wait, SynapseEvent.Start, _present);
        }
    }

    /// <summary>
    /// Takes each row through the spikes that it has not heard, before its time plus so many picoseconds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CatchUp(long beyond)
    {
        if (_room < Table.Room)
        {
            Reserve();
        }

        Table.Pad();
        _present.Count = Table.Count;
        _present.Times = Table.Times;
        _present.Occasions = Table.Ordinals;
        _present.SpikeTimes = _present.HeardTimes = _lastSpike;
        if (Table.Count > 0 && (_hearsTarget || _hearsModulator) && !(_hearsTarget && HearLatest(beyond)))
        {
            HearAnything(beyond);
        }
    }

    /// <summary>Goes back from one of its target's spikes to the last that a row has heard.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LastHeard(int row, int spike)
    {
        while (_history.Entries[spike].Mark >= Table.Arrived[row])
        {
            spike = _history.Entries[spike].Previous;
        }

        return spike;
    }

    /// <summary>Merges the two kinds of spike in order of time. At one instant the target's comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HearAnything(long beyond)
    {
        SpikeHistory.Entry* entries = _history.Entries;
        int waiting = Table.Count;
        _next.Shelf = SpikeHistory.ByEntry;
        for (int row = 0; row < waiting; row++)
        {
            int spike = _hearsTarget ? _history.Latest[Table.Targets[row]] : 0;
            while (entries[spike].Mark >= Table.Times[row] + beyond)
            {
                spike = entries[spike].Previous;
            }

            _toHear[row] = spike;
            _heard[row] = LastHeard(row, spike);
            _modulation[row] = Modulations.FirstFrom(_history.Modulations.Of(Table.Targets[row]), Table.Arrived[row]);
            _lists[row] = row;
        }

        while (waiting > 0)
        {
            waiting = Choose(SynapseEvent.TargetSpike, beyond, waiting);
            _lanes.Run(_code.OnTargetSpike, SynapseEvent.TargetSpike, _next);
            waiting = Choose(SynapseEvent.ModulatorSpike, beyond, waiting);
            _lanes.Run(_code.OnModulatorSpike, SynapseEvent.ModulatorSpike, _next);
        }

        _present.HeardTimes = _spikeBefore;
        _present.TraceIndices = _heard;
        _present.Shelf = SpikeHistory.ByEntry;
        _present.LastTraceInTable = null;
        for (int row = 0; row < Table.Count; row++)
        {
            _present.SpikeTimes[row] = entries[_heard[row]].Time;
            long modulation = _history.Modulations.Of(Table.Targets[row])[_modulation[row] - 1];
            _present.HeardTimes[row] = Math.Max(_present.SpikeTimes[row], modulation);
        }
    }

    /// <summary>Lists the next events that are of one kind. Returns how many rows had any event left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(SynapseEvent kind, long beyond, int waiting)
    {
        Modulations all = _history.Modulations;
        int* targets = Table.Targets;
        SpikeHistory.Entry* entries = _history.Entries;
        int chosen = 0;
        int kept = 0;
        _next.Occasions = _isBehind;
        for (int index = 0; index < waiting; index++)
        {
            int row = _lists[index];
            int heard = _heard[row];
            int number = _modulation[row];
            ReadOnlySpan<long> modulations = all.Of(targets[row]);
            long spike = heard != _toHear[row] ? entries[entries[heard].Next].Time : long.MaxValue;
            long time = Math.Min(spike, number < modulations.Length ? modulations[number] : long.MaxValue);
            if (time >= Table.Times[row] + beyond)
            {
                continue;
            }

            _lists[kept++] = row;
            if (kind == (time == spike ? SynapseEvent.TargetSpike : SynapseEvent.ModulatorSpike))
            {
                _next.Rows[chosen] = row;
                _next.Times[chosen] = time;
                _next.TraceIndices[chosen] = heard;
                _next.SpikeTimes[chosen] = entries[heard].Time;
                _next.HeardTimes[chosen] = Math.Max(entries[heard].Time, modulations[number - 1]);
                _next.Occasions[chosen++] = time == spike ? 0 : all.OccasionOf(targets[row], _modulation[row]++);
                _heard[row] = time == spike ? entries[heard].Next : heard;
            }
        }

        Vector256<int>.Zero.Store(_next.TraceIndices + chosen);
        _next.Count = chosen;
        return kept;
    }

    private void Reserve()
    {
        _room = Table.Room;
        int length = _room + Lanes.Count;
        _storage = new AlignedArray<long>(checked((9 + SpikeHistory.Shelves) * length));
        _lastSpike = _storage.Start;
        _spikeBefore = _lastSpike + length;
        _isBehind = _spikeBefore + length;
        _next.Times = _isBehind + length;
        _next.SpikeTimes = _next.Times + length;
        _next.HeardTimes = _next.SpikeTimes + length;
        _next.Rows = (int*)(_next.HeardTimes + length);
        _next.TraceIndices = _next.Rows + length;
        _heard = _next.TraceIndices + length;
        _toHear = _heard + length;
        _modulation = _toHear + length;
        _lists = _modulation + length;
    }
}
