using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Plasticity;

namespace SpikeTimer.Kernel;

/// <summary>
/// Has rows hear the spikes of their modulator that lie between one event and the next. It goes spike by spike, and
/// lists for each the rows that are waiting then.
/// </summary>
internal sealed unsafe class ModulationLanes(
    RuleCode code, SynapseTable table, RuleLanes lanes, Modulations modulations)
{
    private AlignedArray<long> _storage = new(0);
    private int _room;

    // For each event: when its row last heard anything, and the first instant that it is not to hear.
    private long* _since;
    private long* _until;
    private SynapseEvents _listed;

    /// <summary>
    /// Hears the modulator's spikes from the last arrival and the target's last spike on, and before the events' times
    /// plus so many picoseconds. Returns what the events' <see cref="SynapseEvents.HeardTimes"/> then are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long* HearBefore(in SynapseEvents events, long beyond)
    {
        if (_room < table.Room)
        {
            Reserve();
        }

        (long earliest, long latest) = FindIntervals(events, beyond);
        int target = table.Targets[0];
        ReadOnlySpan<long> times = modulations.Of(target);
        _listed.Shelf = events.Shelf;
        for (int index = Modulations.FirstFrom(times, earliest); index < times.Length && times[index] < latest; index++)
        {
            _listed.Count = List(events, times[index]);
            Vector256.Create(events.TraceIndices[0]).Store(_listed.TraceIndices + _listed.Count);
            Vector256<int>.Zero.Store(_listed.Rows + _listed.Count);
            for (int first = 0; first < _listed.Count; first += Lanes.Count)
            {
                Vector512.Create(times[index]).Store(_listed.Times + first);
                Vector512.Create(modulations.OccasionOf(target, index)).Store(_listed.Occasions + first);
            }

            lanes.Run(code.OnModulatorSpike, SynapseEvent.ModulatorSpike, _listed);
        }

        return _since;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private (long Earliest, long Latest) FindIntervals(in SynapseEvents events, long beyond)
    {
        Vector512<long> never = Vector512.Create(Duration.NeverPicoseconds);
        Vector512<long> earliest = never;
        Vector512<long> latest = default;
        for (nint first = 0; first < events.Count; first += Lanes.Count)
        {
            Vector512<long> arrived = events.Rows is null
                ? Vector512.Load(table.Arrived + first)
                : RuleLanes.Gather(table.Arrived, Vector256.Load(events.Rows + first));
            Vector512<long> isReal =
                Vector512.LessThan(Vector512<long>.Indices, Vector512.Create(events.Count - (long)first));
            isReal &= events.Mask is null ? isReal : Vector512.Load(events.Mask + first);
            Vector512<long> since = Vector512.Max(arrived, Vector512.Load(events.SpikeTimes + first));
            Vector512<long> until = (Vector512.Load(events.Times + first) + Vector512.Create(beyond)) & isReal;
            since.Store(_since + first);
            until.Store(_until + first);
            earliest = Vector512.Min(earliest, Vector512.ConditionalSelect(isReal, since, never));
            latest = Vector512.Max(latest, until);
        }

        return (Lanes.Least(earliest), long.MaxValue - Lanes.Least(Vector512.Create(long.MaxValue) - latest));
    }

    /// <summary>Lists the events whose rows are to hear a spike at some time. Returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int List(in SynapseEvents events, long time)
    {
        Vector512<long> now = Vector512.Create(time);
        nint count = 0;
        for (nint first = 0; first < events.Count; first += Lanes.Count)
        {
            Vector512<long> since = Vector512.Load(_since + first);
            Vector512<long> hears =
                Vector512.LessThanOrEqual(since, now) & Vector512.LessThan(now, Vector512.Load(_until + first));
            var chosen = new LaneChoice(hears);
            Vector256<int> rows = events.Rows is null
                ? Vector256<int>.Indices + Vector256.Create((int)first)
                : Vector256.Load(events.Rows + first);
            chosen.Store(rows, _listed.Rows + count);
            chosen.Store(Vector256.Load(events.TraceIndices + first), _listed.TraceIndices + count);
            chosen.Store(Vector512.Load(events.SpikeTimes + first), _listed.SpikeTimes + count);
            chosen.Store(since, _listed.HeardTimes + count);
            Vector512.ConditionalSelect(hears, now, since).Store(_since + first);
            count += chosen.Count;
        }

        return (int)count;
    }

    private void Reserve()
    {
        _room = table.Room;
        int length = _room + Lanes.Count;
        _storage = new AlignedArray<long>(checked(7 * length));
        _since = _storage.Start;
        _until = _since + length;
        _listed.Times = _until + length;
        _listed.SpikeTimes = _listed.Times + length;
        _listed.HeardTimes = _listed.SpikeTimes + length;
        _listed.Occasions = _listed.HeardTimes + length;
        _listed.Rows = (int*)(_listed.Occasions + length);
        _listed.TraceIndices = _listed.Rows + length;
    }
}
