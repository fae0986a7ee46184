using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>An array that starts on a cache line and never moves, with room for one vector past its end.</summary>
internal sealed unsafe class AlignedArray<T>
    where T : unmanaged
{
    private const int LineBytes = 64;
    private readonly T[] _storage;

    public AlignedArray(int length)
    {
        Length = length;
        _storage = GC.AllocateArray<T>(length + 3 * LineBytes / sizeof(T) + 1, pinned: true);
        Start = (T*)(((nint)Unsafe.AsPointer(ref _storage[0]) + LineBytes - 1) & -LineBytes);
    }

    public int Length { get; }

    /// <summary>Valid for as long as this object is held.</summary>
    public T* Start { get; }

    public Span<T> Span => new(Start, Length);

    /// <summary>This array if it is long enough, or else a longer copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AlignedArray<T> WithRoomFor(int length) => length <= Length ? this : Longer(length);

    private AlignedArray<T> Longer(int length)
    {
        var longer = new AlignedArray<T>((int)Math.Min(int.MaxValue - 1024, 2L * length));
        Span.CopyTo(longer.Span);
        GC.KeepAlive(_storage);
        return longer;
    }
}
