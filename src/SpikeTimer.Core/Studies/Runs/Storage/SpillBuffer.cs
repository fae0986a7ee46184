using System.Buffers;
using System.IO.Hashing;

namespace SpikeTimer.Runs.Storage;

/// <summary>
/// Bytes that wait for their turn to be written to a data file: in memory while they are few, and then in a file.
/// </summary>
/// <param name="path">Of that file.</param>
internal sealed class SpillBuffer(string path) : Stream
{
    private const int MostInMemory = 1 << 21;

    private byte[] _memory = [];
    private int _used;
    private long _spilled;
    private Crc32? _checksum;

    /// <summary>What is in the file.</summary>
    public FilePrefix Spilled => new(_spilled, _checksum?.GetCurrentHashAsUInt32() ?? 0);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => _spilled + _used;

    public override long Position { get => Length; set => throw new NotSupportedException(); }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (_used + buffer.Length > MostInMemory)
        {
            Spill(toDisk: false);
        }

        if (_used + buffer.Length > _memory.Length)
        {
            int wanted = Math.Clamp(4 * _memory.Length, 4096, MostInMemory);
            byte[] larger = ArrayPool<byte>.Shared.Rent(Math.Max(wanted, _used + buffer.Length));
            _memory.AsSpan(0, _used).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_memory);
            _memory = larger;
        }

        buffer.CopyTo(_memory.AsSpan(_used));
        _used += buffer.Length;
    }

    /// <summary>Makes everything written so far outlast a crash.</summary>
    public override void Flush() => Spill(toDisk: true);

    /// <summary>Goes on after what a checkpoint left in the file. False if that is no longer there.</summary>
    public bool Restore(FilePrefix spilled)
    {
        _spilled = spilled.Length;
        _checksum = spilled.Verify(path, CancellationToken.None);
        return _checksum is not null;
    }

    /// <summary>Hands over all the bytes, in order.</summary>
    public void Drain(Action<ReadOnlySpan<byte>> take)
    {
        if (_spilled > 0)
        {
            using FileStream file = RunFiles.OpenRead(path);
            file.ReadBlocks(_spilled, take);
        }

        if (_used > 0)
        {
            take(_memory.AsSpan(0, _used));
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        ArrayPool<byte>.Shared.Return(_memory);
        (_memory, _used) = ([], 0);
        base.Dispose(disposing);
    }

    private void Spill(bool toDisk)
    {
        if (Length == 0)
        {
            return;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var file =
            new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        file.Position = _spilled;
        file.Write(_memory, 0, _used);
        file.Flush(toDisk);
        (_checksum ??= new Crc32()).Append(_memory.AsSpan(0, _used));
        (_spilled, _used) = (_spilled + _used, 0);
    }
}
