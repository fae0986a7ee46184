using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SpikeTimer.Plasticity;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>One event for each of some rows of a table. The columns here have an entry for each event.</summary>
internal unsafe struct SynapseEvents
{
    public int Count;

    /// <summary>Null where each row has one.</summary>
    public int* Rows;

    /// <summary>If not null, only the events with a mask of ones take effect.</summary>
    public long* Mask;
    public long* Times;

    /// <summary>When the target last fired before the event, or zero.</summary>
    public long* SpikeTimes;

    /// <summary>The later of that and the modulator's last spike.</summary>
    public long* HeardTimes;

    /// <summary>Where the variables that the target's last spike left are found, on <see cref="Shelf"/>.</summary>
    public int* TraceIndices;
    public int Shelf;

    /// <summary>Those of them up to this one have been looked up already, and stand in the table.</summary>
    public int? LastTraceInTable;

    /// <summary>For a spike of the source or the modulator, how often that had fired before.</summary>
    public long* Occasions;
}

/// <summary>
/// Runs a step of a rule on rows of a table, eight at a time. Every use of the rule in the tuned path goes through
/// here, so a synapse gets the same bits in whatever company it is run.
/// </summary>
internal sealed unsafe class RuleLanes(WiredRule rule, SynapseTable table, SpikeHistory history)
{
    private readonly RuleCode _code = rule.Code;
    private readonly nint _slots = rule.Code.Slots;
    private readonly RandomKey[] _keys = new RandomKey[Enum.GetValues<SynapseEvent>().Length];
    private AlignedArray<Vector512<double>> _blocks = new(40 * rule.Code.Slots);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> Gather(void* values, Vector256<int> indices)
    {
        long* from = (long*)values;
        return Avx2.IsSupported
            ? Vector512.Create(
                Avx2.GatherVector256(from, indices.GetLower(), 8), Avx2.GatherVector256(from, indices.GetUpper(), 8))
            : Vector512.Create(
                from[indices[0]], from[indices[1]], from[indices[2]], from[indices[3]],
                from[indices[4]], from[indices[5]], from[indices[6]], from[indices[7]]);
    }

    public void Start(RandomKey trialKey)
    {
        for (int kind = 0; kind < _keys.Length; kind++)
        {
            _keys[kind] = rule.KeyOf(trialKey, (SynapseEvent)kind);
        }
    }

    /// <summary>Indices are followed to the end of the last vector, so all of those must be safe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(RuleStep step, SynapseEvent kind, in SynapseEvents events)
    {
        if (events.Count == 0 || step.Writes.Length == 0)
        {
            return;
        }

        _blocks = _blocks.WithRoomFor((events.Count / Lanes.Count + 1) * (int)_slots);
        int draws = 0;
        foreach (int slot in step.Reads)
        {
            bool isByTarget = slot < _code.Variables && _code.Holdings[slot] == Holding.ByTarget;
            if (isByTarget && !(slot <= events.LastTraceInTable))
            {
                Load(slot, history.Traces(events.Shelf, slot), events.TraceIndices, events.Count);
            }
            else if (slot < _code.Variables)
            {
                Load(slot, table.Values(slot), events.Rows, events.Count);
            }
            else if (slot == _code.SinceArrival)
            {
                LoadElapsed(slot, events, table.Arrived, events.Rows, null);
            }
            else if (slot == _code.SinceTargetSpike)
            {
                LoadElapsed(slot, events, events.SpikeTimes, null, null);
            }
            else if (slot == _code.SinceEvent)
            {
                LoadElapsed(slot, events, table.Arrived, events.Rows, events.HeardTimes);
            }
            else if (slot < _code.FirstDraw)
            {
                LoadOneByOne(slot, events);
            }
            else
            {
                draws = Math.Max(draws, slot + 1 - _code.FirstDraw);
            }
        }

        if (draws > 0)
        {
            LoadDraws(draws, kind, events);
        }

        step.Run(_blocks.Start, events.Count);
        foreach (int slot in step.Writes)
        {
            Store(slot, slot == _code.Sent ? table.Sent : table.Values(slot), events);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<long> Fetch(void* values, int* indices, nint first) =>
        indices is null ? Vector512.Load((long*)values + first) : Gather(values, Vector256.Load(indices + first));

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Load(int slot, double* values, int* indices, nint count)
    {
        Vector512<double>* block = _blocks.Start + slot;
        for (nint first = 0, slots = _slots; first < count; first += Lanes.Count, block += slots)
        {
            *block = Fetch(values, indices, first).AsDouble();
        }
    }

    /// <summary>
    /// The ms since some times. Given others, those count if later, as does a modulation that all heard.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void LoadElapsed(int slot, in SynapseEvents events, long* since, int* indices, long* others)
    {
        Vector512<double>* block = _blocks.Start + slot;
        long* times = events.Times;
        Vector512<long> earliest = Vector512.Create(history.Modulations.HeardByAll);
        for (nint first = 0, slots = _slots, count = events.Count; first < count; first += Lanes.Count, block += slots)
        {
            Vector512<long> earlier = Fetch(since, indices, first);
            if (others is not null)
            {
                earlier = Vector512.Max(Vector512.Max(earlier, earliest), Vector512.Load(others + first));
            }

            Vector512<long> elapsed = Vector512.Max(Vector512.Load(times + first) - earlier, default);
            *block = Lanes.ToDouble(elapsed) * RuleTime.MillisecondsPerPicosecond;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadOneByOne(int slot, in SynapseEvents events)
    {
        for (int index = 0; index < events.Count; index++)
        {
            int synapse = table.Synapses[events.Rows is null ? index : events.Rows[index]];
            ((double*)(_blocks.Start + (index / Lanes.Count) * _slots + slot))[index % Lanes.Count] =
                slot == _code.Now
                    ? RuleTime.InMilliseconds(events.Times[index])
                    : rule.Parameters[slot - _code.Variables][synapse];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void LoadDraws(int draws, SynapseEvent kind, in SynapseEvents events)
    {
        // Each synapse's address waits in the slot of its first number.
        Vector512<double>* blocks = _blocks.Start + _code.FirstDraw;
        RandomKey key = _keys[(int)kind];
        int* synapses = table.Synapses;
        for (int index = 0; index < events.Count; index++)
        {
            int synapse = synapses[events.Rows is null ? index : events.Rows[index]];
            ((ulong*)(blocks + (index >> 3) * _slots))[index & 7] =
                rule.KeyOfDraws(key, OccasionOf(kind, events, index), synapse).Value;
        }

        for (int first = 0; first < events.Count; first += Lanes.Count, blocks += _slots)
        {
            Vector512<ulong> counters = blocks->AsUInt64();
            for (int draw = 0; draw < draws; draw++, counters += Vector512.Create(RandomKey.Increment << 32))
            {
                blocks[draw] = RandomKey.Uniforms(counters);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long OccasionOf(SynapseEvent kind, in SynapseEvents events, int index)
    {
        bool isOfTarget = kind == SynapseEvent.TargetSpike;
        return isOfTarget ? history.CountAt(events.Shelf, events.TraceIndices[index]) : events.Occasions[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Store(int slot, double* column, in SynapseEvents events)
    {
        Vector512<double>* block = _blocks.Start + slot;
        int* rows = events.Rows;
        double* mask = (double*)events.Mask;
        for (nint first = 0, slots = _slots, count = events.Count; first < count; first += Lanes.Count, block += slots)
        {
            if (rows is not null)
            {
                for (nint lane = 0, lanes = Math.Min(Lanes.Count, count - first); lane < lanes; lane++)
                {
                    column[rows[first + lane]] = ((double*)block)[lane];
                }
            }
            else if (mask is null)
            {
                block->Store(column + first);
            }
            else
            {
                Vector512.ConditionalSelect(Vector512.Load(mask + first), *block, Vector512.Load(column + first))
                    .Store(column + first);
            }
        }
    }
}
