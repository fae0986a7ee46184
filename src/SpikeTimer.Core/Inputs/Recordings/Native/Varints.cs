using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpikeTimer.Recordings.Native;

/// <summary>The entries of a packed protobuf list, coded in place so that a spike costs no call and no allocation.</summary>
internal static class Varints
{
    /// <summary>Returns the position after the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe byte* Write(byte* at, ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            *at++ = (byte)(value | 0x80);
        }

        *at = (byte)value;
        return at + 1;
    }

    /// <summary>The same for values whose lengths cannot be predicted. It writes at least four bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe byte* WriteUneven(byte* at, ulong value)
    {
        if (value >= 1 << 28)
        {
            return Write(at, value);
        }

        // Each addition shifts the higher groups of seven bits on. 37 / 256 stands for a seventh.
        uint groups = (uint)value + 3 * ((uint)value & 0xFFFC000);
        groups += groups & 0x3F803F80;
        int more = BitOperations.Log2((uint)value) * 37 >> 8;
        BinaryPrimitives.WriteUInt32LittleEndian(new Span<byte>(at, 4), groups | 0x808080u >> (24 - 8 * more));
        return at + more + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Read(ReadOnlySpan<byte> bytes, ref int at)
    {
        ulong value = 0;
        for (int shift = 0; shift < 64 && (uint)at < (uint)bytes.Length; shift += 7)
        {
            byte next = bytes[at++];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw new InvalidDataException("A list of numbers ends too early.");
    }
}
