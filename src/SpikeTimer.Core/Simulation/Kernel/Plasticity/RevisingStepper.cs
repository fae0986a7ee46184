using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpikeTimer.Description;

namespace SpikeTimer.Kernel;

/// <summary>
/// Steps neurons whose own spikes change their synapses. The arrivals of a window were worked out as if no neuron fired
/// in it, so they are right up to each neuron's first spike. The later ones are then worked out again, and where they
/// differ the neuron goes through the window anew, which makes its second spike right, and so on.
/// </summary>
internal sealed unsafe class RevisingStepper : Stepper
{
    private static readonly Comparison<Spike> ByNeuron =
        (one, other) => one.Neuron != other.Neuron ? one.Neuron - other.Neuron : one.Time.CompareTo(other.Time);

    private readonly Population _population;
    private readonly Stepper _inner;
    private readonly RuleSynapses[] _inputs;
    private readonly int _recordSize;
    private readonly FiredSpikes _found = new();
    private readonly Arrivals _again = new();
    private readonly ArrivalLists _listsAgain;
    private readonly List<Spike> _unsure = new(64);
    private readonly List<Spike> _heard = new(64);
    private readonly List<Revision> _revisions = new(256);
    private readonly List<int> _changed = [];

    // For each slot of the window, in the order of its lists, how it began. The array gives each slot's place there.
    private readonly int[] _places;
    private AlignedArray<Beginning> _beginnings = new(64);
    private AlignedArray<double> _records = new(0);

    public RevisingStepper(Population population, SlotStates states, Stepper inner, RuleSynapses[] inputs)
        : base(population, states)
    {
        _population = population;
        _inner = inner;
        _inputs = inputs;
        _recordSize = states.StateSize + 1;
        _listsAgain = new ArrivalLists(states);
        _places = new int[states.Count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(ArrivalLists lists, long until, FiredSpikes fired)
    {
        Remember(lists);
        _unsure.Clear();
        Step(lists, until);
        while (_unsure.Count > 0)
        {
            AcceptFirstSpikes(fired);
            Revise(lists.Nodes);
            if (_changed.Count > 0)
            {
                StepAgain(lists.Nodes, until);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Beginning BeginningOf(int slot) => ref _beginnings.Start[_places[slot]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* RecordAt(double* records, int place) => records + (nint)place * _recordSize;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remember(ArrivalLists lists)
    {
        _beginnings = _beginnings.WithRoomFor(lists.SlotCount);
        _records = _records.WithRoomFor(lists.SlotCount * _recordSize);
        for (int place = 0; place < lists.SlotCount; place++)
        {
            int slot = lists.Slots[place];
            _places[slot] = place;
            BeginningOf(slot) =
                new Beginning { Wake = States.Wakes.Times[slot], SureUpTo = -1, Head = States.Heads[slot] };
            SynapseStore.Copy(RecordAt(States.Records, slot), RecordAt(_records.Start, place), _recordSize);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(ArrivalLists lists, long until)
    {
        _found.Clear();
        _inner.Run(lists, until, _found);
        foreach (Spike spike in _found.Spikes)
        {
            if (spike.Time > BeginningOf(spike.Neuron).SureUpTo)
            {
                _unsure.Add(spike);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AcceptFirstSpikes(FiredSpikes fired)
    {
        _unsure.Sort(ByNeuron);
        _heard.Clear();
        int kept = 0;
        int previous = -1;
        Span<Spike> spikes = CollectionsMarshal.AsSpan(_unsure);
        foreach (Spike spike in spikes)
        {
            if (spike.Neuron == previous)
            {
                spikes[kept++] = spike;
                continue;
            }

            previous = spike.Neuron;
            BeginningOf(spike.Neuron).SureUpTo = spike.Time;
            Fire(fired, spike.Time, spike.Neuron);
            if (!_population.IsSilenced(spike.Neuron, spike.Time))
            {
                _heard.Add(spike);
            }
        }

        CollectionsMarshal.SetCount(_unsure, kept);
    }

    /// <summary>Tells the synapses of the accepted spikes, and writes what they now send into the lists.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Revise(ArrivalNode* nodes)
    {
        _revisions.Clear();
        foreach (RuleSynapses input in _inputs)
        {
            for (ReadOnlySpan<Spike> spikes = CollectionsMarshal.AsSpan(_heard); !spikes.IsEmpty;)
            {
                int segment = input.SegmentOf(spikes[0].Neuron);
                int count = 1;
                while (count < spikes.Length && input.SegmentOf(spikes[count].Neuron) == segment)
                {
                    count++;
                }

                lock (input.Segments[segment].Revising)
                {
                    input.Segments[segment].Revise(spikes[..count], _revisions);
                }

                spikes = spikes[count..];
            }
        }

        _changed.Clear();
        foreach (Revision revision in _revisions)
        {
            Write(revision, nodes);
        }
    }

    // Arrivals of one time, weight and receptor are alike to a neuron, so it does not matter which of them is found.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(Revision revision, ArrivalNode* nodes)
    {
        ref Beginning slot = ref BeginningOf(revision.Target);
        if (!slot.HasChanged)
        {
            slot.HasChanged = true;
            _changed.Add(revision.Target);
        }

        int node = nodes[slot.LastWritten].Time < revision.Time ? slot.LastWritten : slot.Head;
        while (nodes[node].Time != revision.Time
            || nodes[node].Weight != revision.Was.Weight
            || nodes[node].Receptor != revision.Was.Receptor)
        {
            node = node != 0
                ? nodes[node].Next : throw new InvalidOperationException("A revised arrival was not delivered.");
        }

        nodes[node].Weight = revision.Is.Weight;
        nodes[node].Receptor = revision.Is.Receptor;
        slot.LastWritten = node;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepAgain(ArrivalNode* nodes, long until)
    {
        _unsure.RemoveAll(spike => BeginningOf(spike.Neuron).HasChanged);
        _again.Clear();
        long from = until;
        foreach (int slot in _changed)
        {
            ref Beginning beginning = ref BeginningOf(slot);
            beginning.HasChanged = false;
            SynapseStore.Copy(RecordAt(_records.Start, _places[slot]), RecordAt(States.Records, slot), _recordSize);
            States.Wakes.Times[slot] = beginning.Wake;
            from = Math.Min(from, nodes[beginning.Head].Time);
            for (int node = beginning.Head; node != 0; node = nodes[node].Next)
            {
                _again.Add(nodes[node].Time, slot, nodes[node].Weight, nodes[node].Receptor);
            }
        }

        _again.IsOrdered = _changed.Count == 1;
        _listsAgain.Build(_again, from, until);
        Step(_listsAgain, until);
    }

    private struct Beginning
    {
        public long Wake;

        /// <summary>Its spikes up to this time have been accepted.</summary>
        public long SureUpTo;
        public int Head;
        public int LastWritten;
        public bool HasChanged;
    }
}
