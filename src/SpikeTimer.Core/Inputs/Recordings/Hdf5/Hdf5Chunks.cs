using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace SpikeTimer.Recordings.Hdf5;

/// <summary>Where a chunk lies, and which filters were skipped when it was packed.</summary>
internal readonly record struct StoredChunk(ulong Address, ulong Size, uint SkippedFilters);

/// <summary>
/// Reads a dataset's chunks in PureHDF's place, by standing in for its cache. PureHDF tests the wrong bit for a skipped
/// filter, keeps buffers that it has given back to a pool, and loses chunks in the pages of an extensible array.
/// </summary>
internal sealed class Hdf5Chunks(Hdf5File file, NativeDataset dataset) : IReadingChunkCache
{
    private const int CachedBytes = 64 << 20;

    // Deflate packs at most 258 bytes into two bits.
    private const long BestDeflation = 1032;

    private static readonly Dictionary<int, IH5Filter> Known = new IH5Filter[]
    {
        new DeflateFilter(), new ShuffleFilter(), new Fletcher32Filter(), new ScaleOffsetFilter(), new LzfFilter(),
    }.ToDictionary(filter => (int)filter.FilterId);

    private static readonly Dictionary<int, string> Unknown = new()
    {
        [4] = "SZIP",
        [5] = "N-bit",
        [307] = "bzip2",
        [32001] = "Blosc",
        [32004] = "LZ4",
        [32008] = "bitshuffle",
        [32015] = "Zstandard",
    };

    private readonly (int Id, uint[] Parameters)[] _filters = PureHdfGaps.FiltersOf(dataset);
    private readonly ExtensibleArray? _index = ExtensibleArray.Of(file, dataset);
    private readonly int _chunkBytes = checked((int)dataset.Layout.Chunks.Aggregate(
        (long)dataset.Type.Size, (product, length) => checked(product * (long)length)));

    private readonly Dictionary<ulong, Memory<byte>> _cache = [];

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
    {
        if (!_cache.TryGetValue(chunkIndex, out Memory<byte> chunk))
        {
            if ((long)_cache.Count * _chunkBytes > CachedBytes)
            {
                _cache.Clear();
            }

            StoredChunk? stored = _index is not null ? _index.Find(chunkIndex, (ulong)_chunkBytes)
                : PureHdfGaps.FindChunk(dataset, chunkReader, chunkIndex);
            _cache[chunkIndex] = chunk =
                stored is { } place && !file.IsUndefined(place.Address) ? Unpack(place) : Unwritten();
        }

        return chunk;
    }

    private Memory<byte> Unpack(StoredChunk stored)
    {
        Memory<byte> bytes = file.BytesAt(stored.Address, _filters.Length == 0 ? (ulong)_chunkBytes : stored.Size);
        for (int index = _filters.Length - 1; index >= 0; index--)
        {
            (int id, uint[] parameters) = _filters[index];
            if ((stored.SkippedFilters >> index & 1) == 0)
            {
                IH5Filter filter = Known.GetValueOrDefault(id) ?? throw new NotSupportedException(
                    $"{dataset.Name} is packed with {Unknown.GetValueOrDefault(id, $"filter {id}")}.");

                // The filter sets aside what it is told to expect, and a damaged header may claim gigabytes.
                long expected =
                    filter is DeflateFilter ? Math.Min(_chunkBytes, BestDeflation * bytes.Length) : _chunkBytes;
                bytes = filter.Filter(new FilterInfo(H5FilterFlags.Decompress, parameters, (int)expected, bytes));
            }
        }

        return bytes.Length >= _chunkBytes ? bytes[.._chunkBytes]
            : throw new InvalidDataException("A chunk is too short.");
    }

    private byte[] Unwritten()
    {
        byte[] bytes = new byte[_chunkBytes];
        if (PureHdfGaps.FillValueOf(dataset) is [_, ..] fill)
        {
            for (int at = 0; at < bytes.Length; at += fill.Length)
            {
                fill.CopyTo(bytes, at);
            }
        }

        return bytes;
    }
}
