using System.Runtime.CompilerServices;
using SpikeTimer.Description;
using SpikeTimer.Kernel;
using SpikeTimer.Wiring;

namespace SpikeTimer.Measures;

/// <summary>Takes all the measures of one trial after another, on one thread.</summary>
internal sealed class TrialMeasurer
{
    private readonly (Measure Measure, SpikeWatch? Watch)[] _entries;
    private readonly SpikeWatch[] _watches;
    private readonly Listener[][] _listenersOfPopulation;

    // The watches that only count the spikes of whole populations, and each population's count in a batch.
    private readonly (SpikeWatch Watch, int Population)[] _counters;
    private readonly int[] _counts;
    private readonly bool _hasListeners;
    private (int Column, Outcome Value)[] _predicted = [];
    private Func<WeightMeasure, Outcome>? _weigh;

    public TrialMeasurer(MeasurePlan plan, Circuit circuit)
    {
        _entries = [.. plan.InOrderOfUse.Select(measure => (measure, measure is SpikeMeasure spikes ? new SpikeWatch(spikes) : null))];
        _watches = [.. _entries.Select(entry => entry.Watch).OfType<SpikeWatch>()];
        List<Listener>[] listeners = [.. circuit.Populations.Select(_ => new List<Listener>())];
        List<(SpikeWatch, int)> counters = [];
        foreach ((Measure measure, SpikeWatch? watch) in _entries)
        {
            int firstNeuron = 0;
            foreach (PopulationSlice slice in (measure as SpikeMeasure)?.Slices ?? [])
            {
                var ofSpikes = (SpikeMeasure)measure;
                NeuronRange range = ofSpikes.RangeOf(slice);
                if (watch!.OnlyCounts && range.Count == slice.Population.Size)
                {
                    counters.Add((watch, circuit.IndexOf(slice.Population.Name)));
                    continue;
                }

                int neuronsInMember = ofSpikes.Width > ofSpikes.Copies ? ofSpikes.Neurons : 0;
                listeners[circuit.IndexOf(slice.Population.Name)].Add(
                    new(watch, slice.Population.Size / ofSpikes.Copies, range, firstNeuron, neuronsInMember));
                firstNeuron += range.Count;
            }
        }

        _listenersOfPopulation = [.. listeners.Select(list => list.ToArray())];
        _hasListeners = Array.Exists(listeners, list => list.Count > 0);
        _counters = [.. counters];
        _counts = new int[listeners.Length];
    }

    /// <summary>Must come before the first trial where a measure reads weights or drawn values.</summary>
    public void Attach(WiredNetwork wired, Simulator simulator)
    {
        _weigh = measure => measure.Of(wired, simulator);
        if (_entries.Any(entry => entry.Measure is WeightMeasure))
        {
            WeightMeasure.Prepare();
        }

        Array.ForEach(_watches, watch => watch.Attach(wired, simulator));
        _predicted = [.. _entries.Select(entry => entry.Measure).OfType<PredictedMeasure>()
            .Select(measure => (measure.FirstColumn, measure.For(wired)))];
    }

    public void Start()
    {
        foreach (SpikeWatch watch in _watches)
        {
            watch.Start();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Spike> spikes)
    {
        if (_counters.Length > 0 && !spikes.IsEmpty)
        {
            Count(spikes);
        }

        if (!_hasListeners)
        {
            return;
        }

        foreach (ref readonly Spike spike in spikes)
        {
            foreach (ref readonly Listener listener in _listenersOfPopulation[spike.Population].AsSpan())
            {
                (int copy, int neuron) = Math.DivRem(spike.Neuron, listener.NeuronsInCopy);
                if (listener.Range.Holds(neuron))
                {
                    neuron += listener.FirstNeuron - listener.Range.First;
                    (int member, int within) =
                        listener.NeuronsInMember == 0 ? (copy, neuron) : Math.DivRem(neuron, listener.NeuronsInMember);
                    listener.Watch.Add(spike.Time, member, within);
                }
            }
        }
    }

    /// <summary>Fills the measures' cells of a row laid out as <see cref="MeasurePlan.Columns"/>.</summary>
    /// <param name="end">When the trial ended.</param>
    /// <param name="silentUntil">The same, or its full duration if it was stopped because the network had died.</param>
    /// <param name="row">Where the values go.</param>
    public void Finish(Duration end, Duration silentUntil, Span<Outcome> row)
    {
        foreach ((int column, Outcome value) in _predicted)
        {
            row[column] = value;
        }

        foreach ((Measure measure, SpikeWatch? watch) in _entries)
        {
            watch?.Finish(end, silentUntil, row);
            if (measure is WeightMeasure weights)
            {
                row[measure.FirstColumn] = _weigh!(weights);
            }

            for (int member = 0; measure is DerivedMeasure derived && member < measure.Width; member++)
            {
                row[measure.FirstColumn + member] = derived.Formula.Evaluate(row, member, end);
            }
        }
    }

    public void Save(BinaryWriter writer) => Array.ForEach(_watches, watch => watch.Save(writer));

    public void Load(BinaryReader reader) => Array.ForEach(_watches, watch => watch.Load(reader));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(ReadOnlySpan<Spike> spikes)
    {
        int[] counts = _counts;
        Array.Clear(counts);
        foreach (ref readonly Spike spike in spikes)
        {
            counts[spike.Population]++;
        }

        foreach ((SpikeWatch watch, int population) in _counters)
        {
            watch.AddAll(spikes, population, counts[population]);
        }
    }

    // NeuronsInMember is zero unless the measure is taken for each neuron or slice.
    private readonly record struct Listener(
        SpikeWatch Watch, int NeuronsInCopy, NeuronRange Range, int FirstNeuron, int NeuronsInMember);
}
