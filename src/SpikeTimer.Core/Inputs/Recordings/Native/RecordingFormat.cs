using System.Buffers;
using System.Buffers.Binary;
using ProtoBuf;

namespace SpikeTimer.Recordings.Native;

internal sealed record RecordedPopulation(string Name, int Size);

/// <summary>
/// The frames of our own recordings, which recording.proto describes. A file is a header, the bytes that
/// <see cref="TrialEncoder"/> gives for each trial in ascending order, and an end.
/// </summary>
/// <remarks>Messages go through protobuf-net's reader and writer directly: building its type model would slow every start.</remarks>
internal static class RecordingFormat
{
    public const string FileName = "spikes.pb";
    public const int Version = 1;
    public const int FrameHeadBytes = 12;
    public const int LongestMessage = 1 << 24;
    public const byte HeaderKind = (byte)'H', ChunkKind = (byte)'C', EndKind = (byte)'E';

    public static ReadOnlySpan<byte> Magic => [0x89, 0x53, 0x50, 0x49, 0x4B, 0x45, 0x53, 0x0A];

    public static ReadOnlySpan<byte> Marker => [0xF5, 0x53, 0x54];

    public static void WriteHeader(Stream output, IReadOnlyList<RecordedPopulation> populations)
    {
        var message = new ArrayBufferWriter<byte>();
        ProtoWriter.State writer = ProtoWriter.State.Create(message, model: null);
        writer.WriteInt32Varint(1, Version);
        foreach (RecordedPopulation population in populations)
        {
            var entry = new ArrayBufferWriter<byte>();
            ProtoWriter.State entryWriter = ProtoWriter.State.Create(entry, model: null);
            entryWriter.WriteString(1, population.Name);
            entryWriter.WriteInt32Varint(2, population.Size);
            entryWriter.Close();
            entryWriter.Dispose();
            writer.WriteFieldHeader(2, WireType.String);
            writer.WriteBytes(entry.WrittenMemory);
        }

        writer.Close();
        writer.Dispose();
        output.Write(Magic);
        WriteFrame(output, HeaderKind, message.WrittenSpan);
    }

    /// <summary>Marks the recording as finished.</summary>
    public static void WriteEnd(Stream output) => WriteFrame(output, EndKind, []);

    public static void WriteFrame(Stream output, byte kind, ReadOnlySpan<byte> message)
    {
        Span<byte> head = stackalloc byte[FrameHeadBytes];
        Marker.CopyTo(head);
        head[3] = kind;
        BinaryPrimitives.WriteInt32LittleEndian(head[4..], message.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(head[8..], ChunkChecksum.Of(message));
        output.Write(head);
        output.Write(message);
    }

    /// <summary>
    /// How much of a file to keep in order to go on writing: its header and its undamaged whole trials below
    /// <paramref name="beforeTrial"/>. The length is 0 if even the header is lost, and the last trial -1 if none is kept.
    /// </summary>
    public static (long Length, long LastTrial) WholeTrials(string path, long beforeTrial = long.MaxValue)
    {
        using var chunks = new ChunkReader(path);
        (long Length, long LastTrial) kept = (chunks.Damage.Count == 0 ? chunks.Position : 0, -1);
        while (chunks.Next() && chunks.Damage.Count == 0 && chunks.Trial < beforeTrial)
        {
            kept = chunks.IsLast ? (chunks.Position, chunks.Trial) : kept;
        }

        return kept;
    }

    /// <summary>Joins finished recordings of different trials into the bytes that one run of them all gives.</summary>
    public static void Merge(IReadOnlyList<string> paths, Stream output)
    {
        // Files are opened only when their turn comes, as a study may have more shards than a process may open files.
        var waiting = new PriorityQueue<(string Path, ChunkReader? Open), long>();
        IReadOnlyList<RecordedPopulation>? populations = null;
        try
        {
            foreach (string path in paths)
            {
                using var chunks = new ChunkReader(path);
                if (NextWhole(chunks))
                {
                    waiting.Enqueue((path, null), chunks.Trial);
                }

                if (!(populations ??= chunks.Populations).SequenceEqual(chunks.Populations))
                {
                    throw new InputException(
                        new Place(path), $"It records other populations than {paths[0]}.", "Merge shards of one study.");
                }
            }

            WriteHeader(output, populations ?? []);
            for (long written = -1; waiting.TryDequeue(out (string Path, ChunkReader? Open) next, out long trial); written = trial)
            {
                ChunkReader chunks = next.Open ?? new ChunkReader(next.Path);
                bool hasMore = false;
                try
                {
                    hasMore = trial > written ? CopyTrial(chunks, next.Open is null, output) : throw new InputException(
                        new Place(next.Path), $"Trial {trial} is in two recordings.", "Name each shard once.");
                }
                finally
                {
                    if (hasMore)
                    {
                        waiting.Enqueue((next.Path, chunks), chunks.Trial);
                    }
                    else
                    {
                        chunks.Dispose();
                    }
                }
            }

            WriteEnd(output);
        }
        finally
        {
            foreach (((_, ChunkReader? open), _) in waiting.UnorderedItems)
            {
                open?.Dispose();
            }
        }
    }

    private static bool CopyTrial(ChunkReader chunks, bool isUnread, Stream output)
    {
        bool hasMore = !isUnread || NextWhole(chunks);
        for (long trial = chunks.Trial; hasMore && chunks.Trial == trial; hasMore = NextWhole(chunks))
        {
            WriteFrame(output, ChunkKind, chunks.Message);
        }

        return hasMore;
    }

    private static bool NextWhole(ChunkReader chunks)
    {
        bool found = chunks.Next();
        return chunks.Damage.Count == 0 ? found
            : throw new InputException(new Place(chunks.Path), chunks.Damage[0], "Resume or repeat this shard.");
    }
}
