using System.Runtime.CompilerServices;
using SpikeTimer.Plasticity;

namespace SpikeTimer.Kernel;

/// <summary>
/// The spikes of some targets, and of the modulator, that a synapse may not have heard yet. A synapse hears them at
/// its next arrival, so none need be found by its target. Each target's spikes are a linked list, which begins with
/// an entry that all its synapses have heard. Its last few are also kept on shelves, where they are found by target.
/// </summary>
internal sealed unsafe class SpikeHistory
{
    /// <summary>Shelf 0 holds each target's last spike, shelf 1 the one before, and so on.</summary>
    public const int Shelves = 4;

    /// <summary>In place of a shelf: a spike is found by its entry.</summary>
    public const int ByEntry = -1;

    public const int DigestSize = 4;
    public const int TracesInDigest = 2;

    private readonly RuleCode _code;
    private readonly int _firstTarget;
    private readonly int _targets;
    private readonly int[] _traces;
    private readonly double[] _slots;
    private readonly AlignedArray<int> _latest;

    // By shelf and target: the marks of the spikes, and for each variable what they left.
    private readonly AlignedArray<long> _marks;
    private readonly AlignedArray<double>[] _recent;
    private readonly AlignedArray<double> _digests;

    // By entry.
    private readonly AlignedArray<double>[] _values;
    private AlignedArray<Entry> _entries;
    private int _count;

    // All synapses have heard the entries before this one.
    private int _firstUnheard;

    /// <param name="code">The rule.</param>
    /// <param name="firstTarget">The first of the targets.</param>
    /// <param name="targets">How many there are; one will do for a rule that does not hear them.</param>
    /// <param name="modulations">Takes the modulator's spikes.</param>
    public SpikeHistory(RuleCode code, int firstTarget, int targets, Modulations modulations)
    {
        Modulations = modulations;
        _code = code;
        _firstTarget = firstTarget;
        _targets = targets;
        _traces = code.HeldAs(Holding.ByTarget);
        _slots = new double[code.Slots];
        _latest = new AlignedArray<int>(targets);
        _marks = new AlignedArray<long>(Shelves * targets);
        _digests = new AlignedArray<double>(DigestSize * targets);
        Digests = _digests.Start - (nint)DigestSize * firstTarget;
        _entries = new AlignedArray<Entry>(targets);
        _values = Array.ConvertAll(code.Holdings, held =>
            new AlignedArray<double>(held == Holding.ByTarget ? targets : 0));
        _recent = Array.ConvertAll(_values, values => new AlignedArray<double>(Shelves * values.Length));
    }

    public Entry* Entries => _entries.Start;

    /// <summary>The entry of each target's latest spike, by its number in the population.</summary>
    public int* Latest => _latest.Start - _firstTarget;

    public Modulations Modulations { get; }

    /// <summary>
    /// Four numbers for each target, which one load brings: the marks on its first two shelves, and the first two
    /// variables that are held by target, as its last spike left them.
    /// </summary>
    public double* Digests { get; }

    /// <summary>How many spikes are held.</summary>
    public int Length
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _count - _targets + Modulations.Count;
    }

    /// <summary>The <see cref="Entry.Mark"/> of each target's spike on a shelf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long* Marks(int shelf) => _marks.Start - _firstTarget + shelf * _targets;

    /// <summary>A variable that is held by target, as spikes left it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Traces(int shelf, int variable) => shelf == ByEntry
        ? _values[variable].Start
        : _recent[variable].Start - _firstTarget + shelf * _targets;

    /// <summary>How often a target had fired up to one of its spikes.</summary>
    public int CountAt(int shelf, int index) =>
        shelf == ByEntry ? Entries[index].Count : Entries[Latest[index]].Count - shelf;

    /// <param name="starts">The starting value of each variable.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(double?[] starts)
    {
        _count = _firstUnheard = _targets;
        for (int place = 0; place < _targets; place++)
        {
            Begin(place, default);
        }

        foreach (int trace in _traces)
        {
            _values[trace].Span[.._targets].Fill(starts[trace]!.Value);
        }

        Modulations.Start();
        ShelveAll();
    }

    /// <summary>Takes note of a spike that is no earlier than any other of its target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int target, long time)
    {
        int previous = Latest[target];
        int entry = Link(target, time);
        if (_traces.Length > 0)
        {
            foreach (int trace in _traces)
            {
                _slots[trace] = _values[trace].Start[previous];
            }

            _slots[_code.SinceTargetSpike] = (time - Entries[previous].Time) * RuleTime.MillisecondsPerPicosecond;
            _slots[_code.Now] = RuleTime.InMilliseconds(time);
            _code.InTarget.Run(_slots);
            foreach (int trace in _traces)
            {
                _values[trace].Start[entry] = _slots[trace];
            }
        }

        // The earlier spikes move up a shelf. Their entries would have to be fetched from afar.
        for (int shelf = Shelves - 1; shelf > 0; shelf--)
        {
            Marks(shelf)[target] = Marks(shelf - 1)[target];
            foreach (int trace in _traces)
            {
                Traces(shelf, trace)[target] = Traces(shelf - 1, trace)[target];
            }
        }

        Shelve(target, shelves: 1);
    }

    /// <summary>A target with a spike that some synapse may not have heard; negative if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextUnheard()
    {
        while (_firstUnheard < _count && Entries[_firstUnheard].Mark < 0)
        {
            _firstUnheard++;
        }

        return _firstUnheard < _count ? Entries[_firstUnheard].Target : -1;
    }

    /// <summary>The entry of the last of a target's spikes that all its synapses have heard.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LastHeardByAll(int target)
    {
        int spike = Latest[target];
        while (Entries[spike].Mark >= 0)
        {
            spike = Entries[spike].Previous;
        }

        return spike;
    }

    /// <summary>Takes note that all the synapses onto a target have heard all its spikes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MarkHeard(int target)
    {
        for (Entry* spike = Entries + Latest[target]; spike->Mark >= 0; spike = Entries + spike->Previous)
        {
            spike->Mark = ~spike->Time;
        }

        Shelve(target);
    }

    /// <summary>Drops the spikes before a time. Every synapse must have heard them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forget(long before)
    {
        int count = _count;
        _count = _firstUnheard = _targets;
        for (int place = 0; place < _targets; place++)
        {
            Begin(place, Entries[place]);
        }

        for (int entry = _targets; entry < count; entry++)
        {
            Entry spike = Entries[entry];
            int moved = spike.Time < before
                ? Begin(spike.Target - _firstTarget, spike)
                : Link(spike.Target, spike.Time);
            foreach (int trace in _traces)
            {
                _values[trace].Start[moved] = _values[trace].Start[entry];
            }
        }

        Modulations.Forget(before);
        ShelveAll();
    }

    public void Exchange(Checkpoint checkpoint)
    {
        _count = checkpoint.Exchange(_count);
        _firstUnheard = _targets;
        Reserve();
        checkpoint.Exchange(_latest.Span);
        checkpoint.Exchange(_entries.Span[.._count]);
        foreach (int trace in _traces)
        {
            checkpoint.Exchange(_values[trace].Span[.._count]);
        }

        Modulations.Exchange(checkpoint);
        ShelveAll();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Begin(int place, Entry heard)
    {
        Entries[place] = heard with { Mark = ~heard.Time, Previous = place, Target = _firstTarget + place };
        return _latest.Start[place] = place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Link(int target, long time)
    {
        int entry = _count++;
        Reserve();
        int previous = Latest[target];
        Entries[entry] = new Entry { Time = time, Mark = time, Previous = previous, Target = target };
        Entries[entry].Count = Entries[previous].Count + 1;
        Entries[previous].Next = entry;
        return Latest[target] = entry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Shelve(int target, int shelves = Shelves)
    {
        for (int shelf = 0, entry = Latest[target]; shelf < shelves; shelf++, entry = Entries[entry].Previous)
        {
            Marks(shelf)[target] = Entries[entry].Mark;
            foreach (int trace in _traces)
            {
                Traces(shelf, trace)[target] = _values[trace].Start[entry];
            }
        }

        double* digest = Digests + (nint)DigestSize * target;
        ((long*)digest)[0] = Marks(0)[target];
        ((long*)digest)[1] = Marks(1)[target];
        for (int place = 0; place < Math.Min(_traces.Length, TracesInDigest); place++)
        {
            digest[2 + place] = Traces(0, _traces[place])[target];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShelveAll()
    {
        for (int place = 0; place < _targets; place++)
        {
            Shelve(_firstTarget + place);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve()
    {
        if (_count > _entries.Length)
        {
            _entries = _entries.WithRoomFor(_count);
            foreach (int trace in _traces)
            {
                _values[trace] = _values[trace].WithRoomFor(_entries.Length);
            }
        }
    }

    /// <summary>One spike of one target.</summary>
    public struct Entry
    {
        public long Time;

        /// <summary>
        /// The time, or its complement once all synapses have heard it. So a synapse has yet to hear the spike if its
        /// last arrival is not after the mark.
        /// </summary>
        public long Mark;
        public int Previous;
        public int Next;
        public int Target;

        /// <summary>How often the target has fired, this spike included.</summary>
        public int Count;
    }
}
