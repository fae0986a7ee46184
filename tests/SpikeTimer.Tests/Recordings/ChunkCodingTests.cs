using System.IO.Hashing;
using SpikeTimer.Recordings.Native;

namespace SpikeTimer.Tests.Recordings;

/// <summary>The quick ways of coding a chunk give the bytes of the plain ones.</summary>
public sealed class ChunkCodingTests
{
    [Fact]
    public void TheChecksumIsTheLibrarys()
    {
        byte[] bytes = new byte[300];
        new Random(1).NextBytes(bytes);
        for (int length = 0; length < bytes.Length; length++)
        {
            Assert.Equal(Crc32.HashToUInt32(bytes.AsSpan(1, length)), ChunkChecksum.Of(bytes.AsSpan(1, length)));
        }
    }

    [Fact]
    public void StepsOfEveryLengthAreCodedAsProtobufDoes()
    {
        long[] steps = [.. Enumerable.Range(0, 50).SelectMany(bits => (long[])[(1L << bits) - 1, 1L << bits])];
        using var expected = new MemoryStream();
        using var varints = new BinaryWriter(expected);
        using var written = new MemoryStream();
        var encoder = new TrialEncoder([0]);
        long time = 0;
        foreach (long step in steps)
        {
            varints.Write7BitEncodedInt64(step);
            encoder.Add([new Spike(time += step, 0, 0)], written);
        }

        encoder.End(Duration.FromPicoseconds(time), written);
        Assert.True(written.ToArray().AsSpan().IndexOf(expected.ToArray()) > 0);
    }
}
