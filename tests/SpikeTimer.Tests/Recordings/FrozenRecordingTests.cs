using SpikeTimer.Recordings.Native;

namespace SpikeTimer.Tests.Recordings;

/// <summary>The sample was written once in format 1. It must never be written again.</summary>
public sealed class FrozenRecordingTests : IDisposable
{
    private static readonly string Sample = TestFiles.Data("recording-format-1", "spikes.pb");

    private readonly ScratchFolder _folder = new();

    [Fact]
    public void Format1Opens()
    {
        static ConvertedSpike[] Trial(int trial) =>
        [
            new(trial, "cue", "0", 0), new(trial, "cue", "0", 1e-9), new(trial, "cue", "2", 36e6),
            .. Enumerable.Range(1, 8200).Select(picoseconds => new ConvertedSpike(trial, "tick", "0", picoseconds / 1e9)),
        ];
        Assert.Null(ConvertedSpike.Difference([.. Trial(0), .. Trial(1)], ConvertedSpike.Read(Sample), toleranceMs: 0));
        using var chunks = new ChunkReader(Sample);
        Assert.Equal([new("cue", 3), new("quiet", 2), new("tick", 1)], chunks.Populations);
    }

    [Theory]
    [InlineData(20, 2 * 8203, "header of the recording is lost")]
    [InlineData(1000, 2 * 8203 - 8192, "missing after the header and before chunk 1 of trial 0")]
    [InlineData(30_000, 2 * 8203 - 8192, "missing after trial 0 and before chunk 1 of trial 1")]
    public void ConvertSavesEveryWholeChunkAndSaysWhatIsMissing(int damagedByte, int saved, string message)
    {
        byte[] bytes = File.ReadAllBytes(Sample);
        bytes[damagedByte] ^= 0x10;
        File.WriteAllBytes(_folder.PathOf("spikes.pb"), bytes);
        (ConvertedSpike[] spikes, ToolResult result) = ConvertedSpike.Try(_folder.Root);
        Assert.Equal(saved, spikes.Length);
        Assert.Contains(message, result.Expect(2).Error);
    }

    [Fact]
    public void ALaterFormatIsRefused()
    {
        using (FileStream file = File.Create(_folder.PathOf("later")))
        {
            file.Write(RecordingFormat.Magic);
            RecordingFormat.WriteFrame(file, RecordingFormat.HeaderKind, [0x08, 2]);
        }

        Assert.Contains("format version 2", Tool.Refuse("inspect", _folder.PathOf("later")));
    }

    public void Dispose() => _folder.Dispose();
}
