using BenchmarkDotNet.Attributes;
using SpikeTimer.Recordings;
using SpikeTimer.Recordings.Native;
using SpikeTimer.Recordings.Writers;

namespace SpikeTimer.Benchmarks;

/// <summary>The time to read one spike of 1,000 neurons. The targets are 200 ns for text and 50 ns for binary formats.</summary>
public class ReadingBenchmarks
{
    private const int Spikes = 5_000_000, Neurons = 1000;

    private string _folder = "";

    [Params("csv", "dat", "pb", "npz", "h5", "nwb")]
    public string Extension { get; set; } = "";

    [GlobalSetup]
    public void Write()
    {
        _folder = Directory.CreateTempSubdirectory("spiketimer-").FullName;
        using (FileStream file = File.Create(PathOf("pb")))
        {
            var random = new Random(1);
            var encoder = new TrialEncoder([0]);
            long time = 0;
            RecordingFormat.WriteHeader(file, [new("cortex", Neurons)]);
            encoder.Begin(0);
            for (int spike = 0; spike < Spikes; spike++)
            {
                encoder.Add([new Spike(time += random.Next(1, 200_000_000), 0, random.Next(Neurons))], file);
            }

            encoder.End(Duration.FromPicoseconds(time + 1), file);
            RecordingFormat.WriteEnd(file);
        }

        if (Extension != "pb")
        {
            Conversion.Write(Open("pb"), PathOf(Extension), overwrite: false);
        }
    }

    [Benchmark(OperationsPerInvoke = Spikes)]
    public int Read() => Open(Extension).Blocks().Sum(block => block.Length) == Spikes ? Spikes : throw new InvalidDataException("Spikes were lost.");

    [GlobalCleanup]
    public void Remove() => Directory.Delete(_folder, recursive: true);

    private string PathOf(string extension) => Path.Combine(_folder, $"spikes.{extension}");

    private Recording Open(string extension) => new(PathOf(extension), new ReadOptions(), Recording.BuiltInReaders);
}
