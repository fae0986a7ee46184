using SpikeTimer.Recordings;
using SpikeTimer.Recordings.Native;
using SpikeTimer.Replay;

namespace SpikeTimer.Tests.Recordings;

/// <summary>Seeded mutations of a file of each format. The only outcomes allowed are a result and a clear error.</summary>
public sealed class ReaderFuzzTests : IDisposable
{
    private const long MostBytesAllocated = 256 << 20;

    private static readonly byte[][] Awkward =
    [
        [0], [0xFF], [0x80], [0, 0, 0, 0], [0xFF, 0xFF, 0xFF, 0x7F], [0, 0, 0, 0x40], [.. Enumerable.Repeat<byte>(0xFF, 8)],
        .. ((string[])["\"", "\n", ",", ";", " ", "\t", "#", "-", "NaN", "1e999", "1e300", "99999999999999999999"])
        .Select(System.Text.Encoding.ASCII.GetBytes),
    ];

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Seeds =>
    [
        "filters-earliest.h5", "growing-latest.h5", "lzf-latest.h5", "gzip-earliest.nwb", "columns-4.mat", "explorer-6.mat", "explorer-7.mat",
        "explorer-7.3.mat", "brian.npz", "records-True.npy", "pairs.npy", "german.csv", "bmtk.csv", "rows-spaces.txt", "steps.dat",
        "curated/params.py", "curated/spike_times.npy", "curated/cluster_group.tsv", "klusters/rat.res.1", "klusters/rat.clu.1", "klusters/rat.xml",
        RecordingFormat.FileName,
        "units.nex", "units.nex5", "netpyne-net.json", "axion_footer.csv", "ragged.h5", "offsets.npz", "sheets.xlsx",
        "observed-with-gaps.nwb",
    ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Briefly(string name) => Fuzz(name, 60);

    [Theory]
    [MemberData(nameof(Seeds))]
    [Trait("Category", "Long")]
    public void AtLength(string name) => Fuzz(name, 5000);

    [Fact]
    public void APackedChunkThatClaimsToBeHugeTakesNoMoreMemoryThanItCouldFill() =>
        Fuzz("ragged.h5", rounds: 1, firstSeed: 2390);

    public void Dispose() => _folder.Dispose();

    private static byte[] Mutate(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int left = random.Next(1, 4); left > 0 && bytes.Count > 0; left--)
        {
            // Most of a small HDF5 file is padding, so a place among zeros is drawn again.
            int at = Enumerable.Range(0, 6).Select(_ => random.Next(bytes.Count)).FirstOrDefault(place => bytes[place] != 0);
            at = Math.Min(bytes.Count - 1, at + random.Next(4));
            byte[] piece = random.Next(3) == 0 ? [(byte)random.Next(256)] : Awkward[random.Next(Awkward.Length)];
            int kind = random.Next(12);
            bytes.RemoveRange(at, Math.Min(bytes.Count - at, kind switch { 0 => bytes.Count, 1 => 0, 2 => random.Next(16), _ => piece.Length }));
            bytes.InsertRange(at, kind is 0 or 2 ? [] : piece);
        }

        return [.. bytes];
    }

    // Half the mutations are inside right checksums, which would otherwise keep them all from the parser.
    private static byte[] MutateNative(Random random)
    {
        byte[] header = [0x08, 1, 0x12, 5, 0x0A, 1, (byte)'a', 0x10, 3];
        byte[] chunk = [0x08, 1, 0x18, 1, 0x20, 0xFF, 0x7F, 0x2A, 4, 0, 0x81, 1, 5, 0x32, 3, 0, 0, 0, 0x3A, 3, 2, 0, 1];
        int part = random.Next(4);
        using var file = new MemoryStream();
        file.Write(RecordingFormat.Magic);
        RecordingFormat.WriteFrame(file, RecordingFormat.HeaderKind, part == 0 ? Mutate(header, random) : header);
        RecordingFormat.WriteFrame(file, RecordingFormat.ChunkKind, part == 1 ? Mutate(chunk, random) : chunk);
        RecordingFormat.WriteEnd(file);
        return part < 2 ? file.ToArray() : Mutate(file.ToArray(), random);
    }

    private void Fuzz(string name, int rounds, int firstSeed = 0)
    {
        string path = _folder.PathOf(Path.GetFileName(name)), source = name.Contains('/') ? _folder.Root : path;
        foreach (string file in name.Contains('/') ? Directory.GetFiles(TestFiles.Data("saved", name.Split('/')[0])) : [])
        {
            File.Copy(file, _folder.PathOf(Path.GetFileName(file)));
        }

        byte[]? original = name == RecordingFormat.FileName ? null
            : File.ReadAllBytes(
                TestFiles.Data(File.Exists(TestFiles.Data("saved", name)) ? "saved" : "published", name));
        var options = new ReadOptions { SampleRate = name.Contains('/') ? null : 10_000 };
        List<string> faults = [];
        int results = 0;
        for (int seed = firstSeed; seed < firstSeed + rounds && faults.Count < 5; seed++)
        {
            File.WriteAllBytes(path, original is null ? MutateNative(new Random(seed)) : Mutate(original, new Random(seed)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() =>
            {
                using var sorted = new SortedRecording(new Recording(source, options, Recording.BuiltInReaders));
                results += new Inspection(sorted, null).Populations.Count;
            });
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

            // PureHDF reserves a buffer of whatever size a header claims. It is refused before a byte of it is touched.
            bool isOnlyReserved = error?.Message.Contains("claims an absurd size", StringComparison.Ordinal) == true;
            if (error is not (null or InputException) || (allocated > MostBytesAllocated && !isOnlyReserved))
            {
                faults.Add($"Seed {seed} took {allocated} bytes: {error}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.True(results > 0 || rounds < 1000, "No mutation was read to its end, so the options do not suit the file.");
    }
}
