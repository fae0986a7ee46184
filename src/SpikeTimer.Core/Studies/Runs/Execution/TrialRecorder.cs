using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpikeTimer.Description;
using SpikeTimer.Kernel;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Recordings.Native;
using SpikeTimer.Runs.Storage;
using SpikeTimer.Tables;

namespace SpikeTimer.Runs.Execution;

/// <summary>Writes what <c>record:</c> asks for, of one trial after another.</summary>
internal sealed class TrialRecorder
{
    private readonly Circuit _circuit;
    private readonly TrialEncoder? _encoder;
    private readonly (RateProbe Probe, int Population, List<long> Counts)[] _rates;
    private readonly SliceFilter _kept;
    private long _row;

    public TrialRecorder(Network network, RunManifest manifest)
    {
        _circuit = network.Circuit;
        _kept = new SliceFilter(_circuit, network.Record.SpikeSlices);
        HashSet<string> kept = [.. network.Record.Spikes];
        Dictionary<string, int> numbers = manifest.Recorded.Index().ToDictionary(one => one.Item.Name, one => one.Index);
        _encoder = kept.Count == 0 ? null : new TrialEncoder(
            [.. _circuit.Populations.Select(one => kept.Contains(one.Name) ? numbers[one.Name] : -1)]);
        _rates = [.. network.Record.Rates.Select(
            probe => (probe, _circuit.IndexOf(probe.Population), new List<long>()))];
    }

    public static IEnumerable<string> Observed(RecordSettings record) =>
        record.Spikes.Concat(record.Rates.Select(rate => rate.Population));

    public void Start(long row)
    {
        _row = row;
        _encoder?.Begin(row);
        Array.ForEach(_rates, rate => rate.Counts.Clear());
    }

    public void Add(ReadOnlySpan<Spike> spikes, Batch batch)
    {
        _encoder?.Add(_kept.Of(spikes), batch[DataFile.Spikes]);
        foreach ((RateProbe probe, int population, List<long> counts) in _rates)
        {
            NeuronRange neurons = probe.Slice.Range;
            foreach (ref readonly Spike spike in spikes)
            {
                if (spike.Population == population && neurons.Holds(spike.Neuron))
                {
                    int bin = checked((int)probe.Bin.IndexOf(spike.Time));
                    while (counts.Count <= bin)
                    {
                        counts.Add(0);
                    }

                    counts[bin]++;
                }
            }
        }
    }

    public void Finish(Simulator simulator, Batch batch)
    {
        _encoder?.End(simulator.End, batch[DataFile.Spikes]);
        foreach (Trace trace in simulator.Traces)
        {
            WriteSamples(trace, batch.Table(DataFile.Samples));
        }

        foreach ((RateProbe probe, _, List<long> counts) in _rates)
        {
            WriteRates(probe, probe.Slice.Range.Count, counts, simulator.End.Picoseconds, batch.Table(DataFile.Rates));
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(_row);
        _encoder?.Save(writer);
        foreach ((_, _, List<long> counts) in _rates)
        {
            writer.Write(counts.Count);
            writer.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(counts)));
        }
    }

    public void Load(BinaryReader reader)
    {
        _row = reader.ReadInt64();
        _encoder?.Load(reader);
        foreach ((_, _, List<long> counts) in _rates)
        {
            CollectionsMarshal.SetCount(counts, reader.ReadInt32());
            reader.ReadExactly(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(counts)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteSamples(Trace trace, CsvWriter table)
    {
        Probe probe = trace.Probe;
        Dimension dimension = probe.SynapseDimension ??
            ((NeuronPopulation)_circuit.Populations[_circuit.IndexOf(probe.Population)]).Model.Variables
            .First(variable => variable.Name == probe.Variable).Dimension;
        (byte[] population, byte[] name, byte[] unit) =
            (CsvWriter.Encode(probe.Population), CsvWriter.Encode(probe.Variable),
                CsvWriter.Encode(dimension.DisplayUnit));
        double scale = dimension.DisplayScale;
        foreach ((int index, int neuron) in probe.Neurons.Index())
        {
            List<double> values = trace[index];
            for (int sample = 0; sample < values.Count; sample++)
            {
                table.Whole(_row).Encoded(population).Whole(neuron).Encoded(name).Encoded(unit)
                    .Milliseconds(Duration.FromPicoseconds(probe.Interval.StartOf(sample)))
                    .Number(values[sample] * scale).EndRow();
            }
        }
    }

    // A bin that the trial's end cuts to less than half is left out, since one spike in it would give a wild rate.
    private void WriteRates(RateProbe probe, int neurons, List<long> counts, long end, CsvWriter table)
    {
        byte[] population = CsvWriter.Encode(probe.Slice.Name);
        BinWidth width = probe.Bin;
        long wholeBins = width.IndexOf(end);
        long rest = end - width.StartOf(wholeBins);
        long bins = wholeBins + (rest >= width.Picoseconds / 2 ? 1 : 0);
        for (int bin = 0; bin < bins; bin++)
        {
            // The spike that stops a trial on an edge counts in the bin that it closes.
            bool endsTrial = bin == wholeBins - 1 && rest <= 0;
            long count = counts.ElementAtOrDefault(bin) + (endsTrial ? counts.ElementAtOrDefault(bin + 1) : 0);
            double rate = count * 1e12 / (neurons * (bin < wholeBins ? width.Picoseconds : rest));
            table.Whole(_row).Encoded(population).Milliseconds(Duration.FromPicoseconds(width.StartOf(bin)))
                .Number(width.IsWhole ? rate : (double)(decimal)rate).EndRow();
        }
    }
}
