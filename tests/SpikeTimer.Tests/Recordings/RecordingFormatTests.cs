using SpikeTimer.Recordings.Native;

namespace SpikeTimer.Tests.Recordings;

public sealed class RecordingFormatTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void BytesDoNotDependOnHowSpikesAreHandedOver() => Assert.Equal(Encode([0, 1, 2], 7), Encode([0, 1, 2], 50_000));

    [Fact]
    public void SpikesReadBackExactly()
    {
        (List<Spike> spikes, IReadOnlyList<string> damage) = Decode(Encode([0, 1, 2]));
        Assert.Equal([.. SpikesOf(0), .. SpikesOf(1), .. SpikesOf(2)], spikes);
        Assert.Empty(damage);
    }

    [Fact]
    public void MergedShardsEqualOneRun()
    {
        using var merged = new MemoryStream();
        RecordingFormat.Merge([Save("b", Encode([1, 3])), Save("c", Encode([])), Save("a", Encode([0, 2]))], merged);
        Assert.Equal(Encode([0, 1, 2, 3]), merged.ToArray());
        Assert.Throws<InputException>(() => RecordingFormat.Merge([_folder.PathOf("a"), _folder.PathOf("a")], Stream.Null));
    }

    [Fact]
    public void AFileCutAnywhereKeepsItsWholeTrials()
    {
        byte[] whole = Encode([0, 1, 2]);
        long twoTrials = Encode([0, 1]).Length - RecordingFormat.FrameHeadBytes;
        Assert.Equal((twoTrials, 1), RecordingFormat.WholeTrials(Save("cut", whole[..^20])));
        Assert.Equal((twoTrials, 1), RecordingFormat.WholeTrials(Save("whole", whole), beforeTrial: 2));
        Assert.Equal((0, -1), RecordingFormat.WholeTrials(Save("stub", whole[..15])));
        Assert.Contains("after trial 1", Assert.Single(Decode(whole[..(int)twoTrials]).Damage));
    }

    [Fact]
    public void DamageCostsOnlyItsChunk()
    {
        byte[] bytes = Encode([0, 1, 2]);
        bytes[Encode([0, 1]).Length + 100] ^= 1;
        (List<Spike> spikes, IReadOnlyList<string> damage) = Decode(bytes);
        Assert.Equal([.. SpikesOf(0), .. SpikesOf(1), .. SpikesOf(2).Skip(TrialEncoder.SpikesPerChunk)], spikes);
        Assert.Contains("after trial 1 and before chunk 1 of trial 2", Assert.Single(damage));
    }

    [Fact]
    public void ACheckpointWithinATrialChangesNoByte()
    {
        using MemoryStream output = new(), state = new();
        TrialEncoder first = new([0, 1]), second = new([0, 1]);
        RecordingFormat.WriteHeader(output, [new("a", 300), new("b", 300)]);
        first.Begin(2);
        first.Add(SpikesOf(2).AsSpan(0, 9000), output);
        first.Save(new BinaryWriter(state));
        state.Position = 0;
        second.Load(new BinaryReader(state));
        second.Add(SpikesOf(2).AsSpan(9000), output);
        second.End(Duration.FromSeconds(40_000), output);
        RecordingFormat.WriteEnd(output);
        Assert.Equal(Encode([2]), output.ToArray());
    }

    public void Dispose() => _folder.Dispose();

    internal static Spike[] SpikesOf(long trial) =>
        [.. Enumerable.Range(0, (int)trial * 6000).Select(n => new Spike(36_000_000_000_000_001 + n * 1_000_003L, n % 2, n % 300))];

    internal static byte[] Encode(long[] trials, int batch = 1000)
    {
        using var output = new MemoryStream();
        var encoder = new TrialEncoder([0, 1]);
        RecordingFormat.WriteHeader(output, [new("a", 300), new("b", 300)]);
        foreach (long trial in trials)
        {
            encoder.Begin(trial);
            foreach (Spike[] spikes in SpikesOf(trial).Chunk(batch))
            {
                encoder.Add(spikes, output);
            }

            encoder.End(Duration.FromSeconds(40_000), output);
        }

        RecordingFormat.WriteEnd(output);
        return output.ToArray();
    }

    private string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(_folder.PathOf(name), bytes);
        return _folder.PathOf(name);
    }

    private (List<Spike> Spikes, IReadOnlyList<string> Damage) Decode(byte[] bytes)
    {
        using var chunks = new ChunkReader(Save("read", bytes));
        List<Spike> spikes = [];
        while (chunks.Next())
        {
            spikes.AddRange(chunks.Decode().Span);
        }

        return (spikes, chunks.Damage);
    }
}
