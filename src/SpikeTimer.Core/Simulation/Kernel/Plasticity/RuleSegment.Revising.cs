using System.Runtime.CompilerServices;
using SpikeTimer.Neurons;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>An arrival that sends something else than was first worked out.</summary>
internal readonly record struct Revision(int Target, long Time, ReceptorInput Was, ReceptorInput Is);

// Works out again, from the journal, the arrivals that came after a spike of their target.
internal sealed unsafe partial class RuleSegment
{
    /// <summary>
    /// Takes note of spikes in this window, one for each target, and works out the later arrivals again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Revise(ReadOnlySpan<Spike> spikes, List<Revision> revisions)
    {
        long earliest = long.MaxValue;
        foreach (Spike spike in spikes)
        {
            History.Add(spike.Neuron, spike.Time);
            _fired[spike.Neuron - _firstTarget] = spike.Time;
            earliest = Math.Min(earliest, spike.Time);
        }

        for (int index = _firstOfWindow; index < _journal.Count; index++)
        {
            Stretch* stretch = _journal.Stretches + index;
            int offset = stretch->Time > earliest ? NextRevised(stretch, 0, spikes) : stretch->Length;
            for (; offset < stretch->Length; offset = NextRevised(stretch, offset + 1, spikes))
            {
                AddRevised(index, offset, revisions);
            }
        }

        FlushRevised(revisions);
        foreach (Spike spike in spikes)
        {
            _fired[spike.Neuron - _firstTarget] = long.MaxValue;
        }
    }

    /// <summary>The first arrival of a stretch, from one on, that comes after a spike of its target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int NextRevised(Stretch* stretch, int offset, ReadOnlySpan<Spike> spikes)
    {
        ReadOnlySpan<ushort> low = _projection.Targets.AsSpan(stretch->First, stretch->Length);
        ReadOnlySpan<ushort> high = _projection.HighTargets is { } all ? all.AsSpan(stretch->First) : [];
        long[] fired = _fired;
        long time = stretch->Time;
        if (high.IsEmpty && spikes.Length <= low.Length / 8)
        {
            // A few targets are quicker to search for than every synapse is to look up.
            low = low[offset..];
            foreach (Spike spike in spikes)
            {
                int found = spike.Time < time ? low.IndexOf((ushort)(spike.Neuron - _firstTarget)) : -1;
                low = found < 0 ? low : low[..found];
            }

            return offset + low.Length;
        }

        while (offset < low.Length && time <= fired[low[offset] + (high.IsEmpty ? 0 : high[offset] << 16)])
        {
            offset++;
        }

        return offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRevised(int index, int offset, List<Revision> revisions)
    {
        Stretch stretch = _journal.Stretches[index];
        int synapse = stretch.First + offset;

        // If the synapse's last arrival has been revised too, this one finds what that one now leaves.
        bool follows = stretch.Arrived > _fired[_store.TargetOf(synapse) - _firstTarget];
        if (_table.Count >= RowsInBatch || (follows && new Span<int>(_table.Synapses, _table.Count).Contains(synapse)))
        {
            FlushRevised(revisions);
        }

        _store.Lend(stretch.Source, synapse, 1, stretch.Time, stretch.Ordinal, _table);
        if (follows)
        {
            _journal.Write(index, offset, _table, _table.Count - 1);
        }

        _journal.Read(index, offset, _table, _table.Count - 1);
        _revised.Add(stretch.Row + offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FlushRevised(List<Revision> revisions)
    {
        if (_table.Count == 0)
        {
            return;
        }

        RunArrivals();
        RequireFinite(_table.Sent, Sending);
        for (int row = 0; row < _table.Count; row++)
        {
            ref double sent = ref _journal.Sent[_revised[row]];
            if (sent != _table.Sent[row])
            {
                ReceptorInput now = _projection.InputOf(_table.Sent[row]);
                revisions.Add(new Revision(_table.Targets[row], _table.Times[row], _projection.InputOf(sent), now));
                sent = _table.Sent[row];
            }
        }

        _store.TakeBack(_table, haveArrived: false);
        _revised.Clear();
    }
}
