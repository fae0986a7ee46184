using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Plasticity;

namespace SpikeTimer.Kernel;

// The quick way of hearing spikes, from the shelves that hold each target's latest ones.
internal sealed unsafe partial class RuleBatch
{
    /// <summary>Adds the chosen ones of eight rows to a list, and returns its new end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int* List(Vector512<long> isChosen, nint first, int* end)
    {
        Lanes.StoreChosen(isChosen, Vector256<int>.Indices + Vector256.Create((int)first), end);
        return end + Lanes.CountOf(isChosen);
    }

    /// <summary>Those of one row's target, and of the row four further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> TwoDigests(double* digests, int* targets) => Lanes.Join(
        Vector256.Load(digests + (nint)targets[0] * SpikeHistory.DigestSize),
        Vector256.Load(digests + (nint)targets[4] * SpikeHistory.DigestSize));

    /// <summary>The usual case: every row is to hear all its target's spikes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HearLatest(long beyond)
    {
        if (!FindLatest(beyond, out int behind, out int farBehind) || (_isModulated && _modulationLanes is null))
        {
            return false;
        }

        _present.TraceIndices = Table.Targets;
        _present.Shelf = 0;
        _present.LastTraceInTable = _digested.Length > 0 ? _digested[^1] : null;

        // Where many have the last spike to hear, it costs less to run all rows and drop the results of the others.
        if (4 * behind >= Table.Count && !_code.Integrates)
        {
            HearFrom(shelf: 1, farBehind);
            SynapseEvents last = _present;
            last.Mask = _isBehind;
            last.Times = _lastSpike;
            last.SpikeTimes = _spikeBefore;
            last.Shelf = 1;
            last.LastTraceInTable = null;
            HearTarget(ref last);
        }
        else if (behind > 0)
        {
            HearFrom(shelf: 0, ListBehind());
        }

        _present.HeardTimes = _isModulated ? _modulationLanes!.HearBefore(_present, beyond) : _lastSpike;
        return true;
    }

    /// <summary>Takes rows through spikes of their targets, and first through the modulator's before those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void HearTarget(ref SynapseEvents spikes)
    {
        spikes.HeardTimes = _isModulated ? _modulationLanes!.HearBefore(spikes, beyond: 0) : spikes.SpikeTimes;
        _lanes.Run(_code.OnTargetSpike, SynapseEvent.TargetSpike, spikes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int* ListOf(int shelf) => _lists + shelf * (_room + Lanes.Count);

    /// <summary>Looks up each target's last two spikes. False where this is not the usual case.</summary>
    /// <param name="beyond">As for <see cref="CatchUp"/>.</param>
    /// <param name="behind">How many rows have not heard the last.</param>
    /// <param name="farBehind">How many have not heard the one before either. They are listed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool FindLatest(long beyond, out int behind, out int farBehind)
    {
        double* digests = _history.Digests;
        double* firstTrace = _digested.Length > 0 ? Table.Values(_digested[0]) : null;
        double* secondTrace = _digested.Length > 1 ? Table.Values(_digested[1]) : null;
        int* targets = Table.Targets;
        long* times = Table.Times;
        long* arrivals = Table.Arrived;
        long* isBehind = _isBehind;
        long* lastSpike = _lastSpike;
        long* spikeBefore = _spikeBefore;
        int* listed = ListOf(1);

        // The signs are negative for a spike that comes too late, and for a row that has a modulator's spike to hear.
        Vector512<long> firstUnmodulated = Vector512.Create(_history.Modulations.Last + 1);
        Vector512<long> margin = Vector512.Create(beyond - 1);
        Vector512<long> lateSigns = default;
        Vector512<long> modulatedSigns = default;
        Vector512<long> count = default;
        for (nint first = 0, rows = Table.Count; first < rows; first += Lanes.Count)
        {
            Vector512<double> a = TwoDigests(digests, targets + first);
            Vector512<double> b = TwoDigests(digests, targets + first + 1);
            Vector512<double> c = TwoDigests(digests, targets + first + 2);
            Vector512<double> d = TwoDigests(digests, targets + first + 3);
            Lanes.Transpose(ref a, ref b, ref c, ref d);
            if (firstTrace is not null)
            {
                c.Store(firstTrace + first);
            }

            if (secondTrace is not null)
            {
                d.Store(secondTrace + first);
            }

            Vector512<long> last = a.AsInt64();
            Vector512<long> before = b.AsInt64();
            Vector512<long> arrived = Vector512.Load(arrivals + first);
            Vector512<long> mask = Vector512.GreaterThanOrEqual(last, arrived);
            lateSigns |= Vector512.Load(times + first) + margin - last;
            modulatedSigns |= arrived - firstUnmodulated;
            count -= mask;
            mask.Store(isBehind + first);
            Vector512.Max(last, ~last).Store(lastSpike + first);
            Vector512.Max(before, ~before).Store(spikeBefore + first);
            listed = List(Vector512.GreaterThanOrEqual(before, arrived), first, listed);
        }

        _isModulated = modulatedSigns.ExtractMostSignificantBits() != 0;
        behind = (int)Vector512.Sum(count);
        farBehind = (int)(listed - ListOf(1));
        return lateSigns.ExtractMostSignificantBits() == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ListBehind()
    {
        int* listed = ListOf(0);
        for (int first = 0; first < Table.Count; first += Lanes.Count)
        {
            listed = List(Vector512.Load(_isBehind + first), first, listed);
        }

        return (int)(listed - ListOf(0));
    }

    /// <summary>Has the rows that are listed for a shelf hear the spike on it, after any earlier ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HearFrom(int shelf, int count)
    {
        if (count == 0 || shelf == SpikeHistory.Shelves - 1)
        {
            HearOld(count);
            return;
        }

        int* rows = ListOf(shelf);
        int* targets = Table.Targets;
        long* arrived = Table.Arrived;
        long* marks = _history.Marks(shelf);
        long* earlier = _history.Marks(shelf + 1);
        int* further = ListOf(shelf + 1);
        for (int index = 0; index < count; index++)
        {
            int row = *further = rows[index];
            further += earlier[targets[row]] >= arrived[row] ? 1 : 0;
        }

        HearFrom(shelf + 1, (int)(further - ListOf(shelf + 1)));
        SynapseEvents next = _next;
        for (int index = 0; index < count; index++)
        {
            int target = next.TraceIndices[index] = targets[rows[index]];
            next.Times[index] = marks[target];
            next.SpikeTimes[index] = earlier[target] ^ (earlier[target] >> 63);
        }

        Vector256.Create(targets[0]).Store(next.TraceIndices + count);
        next.Count = count;
        next.Rows = rows;
        next.Shelf = shelf + 1;
        HearTarget(ref next);
    }

    /// <summary>Has the rows that are listed for the last shelf hear all their spikes up to the one on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HearOld(int count)
    {
        SpikeHistory.Entry* entries = _history.Entries;
        int* waiting = ListOf(SpikeHistory.Shelves - 1);
        for (int index = 0; index < count; index++)
        {
            int row = waiting[index];
            int spike = _history.Latest[Table.Targets[row]];
            for (int shelf = 1; shelf < SpikeHistory.Shelves; shelf++)
            {
                spike = entries[spike].Previous;
            }

            _toHear[row] = spike;
            _heard[row] = LastHeard(row, spike);
        }

        SynapseEvents next = _next;
        next.Shelf = SpikeHistory.ByEntry;
        while ((next.Count = count) > 0)
        {
            count = 0;
            for (int index = 0; index < next.Count; index++)
            {
                int row = next.Rows[index] = waiting[count] = waiting[index];
                SpikeHistory.Entry* before = entries + (next.TraceIndices[index] = _heard[row]);
                next.SpikeTimes[index] = before->Time;
                next.Times[index] = entries[_heard[row] = before->Next].Time;
                count += before->Next != _toHear[row] ? 1 : 0;
            }

            Vector256<int>.Zero.Store(next.TraceIndices + next.Count);
            HearTarget(ref next);
        }
    }
}
