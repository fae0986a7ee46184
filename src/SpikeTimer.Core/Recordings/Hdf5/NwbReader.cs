using System.Globalization;
using PureHDF;
using SpikeTimer.Recordings.Arrays;

namespace SpikeTimer.Recordings.Hdf5;

/// <summary>The units table of NWB 2: one list of all spike times, and for each unit the end of its share.</summary>
internal sealed class NwbReader : SpikeReader
{
    /// <summary>Columns that we add where the ids of the table cannot be the units' own.</summary>
    public const string PopulationColumn = "population", NeuronColumn = "neuron";

    public const string TrialsTable = "/intervals/trials";

    private const string Times = "/units/spike_times", Index = "/units/spike_times_index";

    private static readonly string[] LabelColumns = ["/units/quality", "/units/KSLabel", "/units/label"];

    public override string Format => "NWB";

    public override bool Recognises(RecordingSource source) => Hdf5File.Has(source, "/units", "/session_start_time", "/processing");

    public override IEnumerable<RecordedSpike> Read(RecordingSource source)
    {
        using var file = new Hdf5File(source.Path);
        CheckLayout(file, source);
        RecordingClock clock = source.ClockBySpecification("s");
        ArrayColumn times = file.Column(Times), index = file.Column(Index);
        long[] ends = new long[index.Count <= file.Length ? index.Count : throw new InvalidDataException($"{Index} claims {index.Count} units.")];
        index.ReadWhole(ends, source);
        if (ends.Prepend(0).Zip(ends).Any(pair => pair.First > pair.Second) || ends.LastOrDefault() > times.Count)
        {
            throw new InvalidDataException($"{Index} does not ascend within the {times.Count} spike times.");
        }

        source.Skip(times.Count - ends.LastOrDefault(), "that belong to no unit");
        (int Unit, string Label)[] units = Declare(file, source, ends.Length);
        double[] block = new double[ArrayColumn.BlockLength];
        for (long row = 0, position = 0; row < ends.Length; row++)
        {
            (int unit, string label) = units[row];
            source.Skip(unit < 0 ? ends[row] - position : 0, $"of units labelled {label}");
            for (int length; position < ends[row]; position += length)
            {
                length = (int)Math.Min(block.Length, ends[row] - position);
                times.Read(block.AsSpan(0, length));
                for (int at = 0; at < length && unit >= 0; at++)
                {
                    yield return clock.Spike(unit, block[at]);
                }
            }
        }
    }

    private static void CheckLayout(Hdf5File file, RecordingSource source)
    {
        if (!file.Exists(Times))
        {
            throw source.Fault(
                file.Exists("/units") ? "The units table has no spike_times." : "There is no /units table: this is NWB 1, or holds no sorted spikes.",
                "Export the spikes as the units table of NWB 2.");
        }

        if (file.Exists(Index) && file.Ask(root => root.Dataset(Index).Type.Class == H5DataTypeClass.Reference))
        {
            throw source.Fault(
                "This is a pre-release of NWB 2, whose spike_times_index holds region references.", "Save it again with a current PyNWB or MatNWB.");
        }
    }

    private static (int Unit, string Label)[] Declare(Hdf5File file, RecordingSource source, int count)
    {
        bool isOurs = file.Exists($"/units/{PopulationColumn}") && file.Exists($"/units/{NeuronColumn}");
        string[] ids = Texts(file, source, isOurs ? $"/units/{NeuronColumn}" : "/units/id", count);
        string[]? populations = isOurs ? Texts(file, source, $"/units/{PopulationColumn}", count) : null;
        if (!isOurs && ids.Distinct().Count() < count)
        {
            source.Warn("The units table repeats ids, so its units are numbered by row.");
            ids = [.. Enumerable.Range(0, count).Select(row => row.ToString(CultureInfo.InvariantCulture))];
        }

        string[] wanted = ReadOptions.Split(source.Options.Labels);
        string[]? labels = wanted.Length > 0 && LabelColumns.FirstOrDefault(file.Exists) is { } column ? Texts(file, source, column, count) : null;
        source.HasUsedLabels = labels is not null;
        return
        [
            .. ids.Select((id, row) => labels is null || wanted.Contains(labels[row], StringComparer.OrdinalIgnoreCase)
                ? (source.Unit(id, populations?[row]), "")
                : (-1, labels[row])),
        ];
    }

    private static string[] Texts(Hdf5File file, RecordingSource source, string path, int count)
    {
        ArrayColumn column = file.Column(path);
        string[] texts = column.Count == count ? new string[count] : throw new InvalidDataException($"{path} has {column.Count} rows for {count} units.");
        if (column.Type.IsText)
        {
            column.ReadText(texts);
            return texts;
        }

        long[] numbers = new long[count];
        column.ReadWhole(numbers, source);
        return Array.ConvertAll(numbers, number => number.ToString(CultureInfo.InvariantCulture));
    }
}
