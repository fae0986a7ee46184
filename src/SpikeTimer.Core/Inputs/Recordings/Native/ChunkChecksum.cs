using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SpikeTimer.Recordings.Native;

/// <summary>
/// The CRC-32 of a frame's message. On messages of this size the library's own loop stays unoptimised for the first
/// second of a process, so a message is first folded into a few bytes that have the same CRC.
/// </summary>
internal static class ChunkChecksum
{
    private const int Block = 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Of(ReadOnlySpan<byte> message)
    {
        if (!Pclmulqdq.IsSupported || message.Length < 2 * Block)
        {
            return Crc32.HashToUInt32(message);
        }

        // These are the powers of x that move the two halves of a block on by one block. The CRC inverts the first
        // four bytes of whatever it is given.
        Vector128<ulong> powers = Vector128.Create(0x1751997D0UL, 0x0CCAA009EUL);
        Vector128<ulong> inverted = Vector128.Create(uint.MaxValue, 0UL);
        ReadOnlySpan<Vector128<ulong>> blocks = MemoryMarshal.Cast<byte, Vector128<ulong>>(message);
        Vector128<ulong> folded = blocks[0] ^ inverted;
        foreach (Vector128<ulong> block in blocks[1..])
        {
            folded = Pclmulqdq.CarrylessMultiply(folded, powers, 0x00) ^ block
                ^ Pclmulqdq.CarrylessMultiply(folded, powers, 0x11);
        }

        ReadOnlySpan<byte> rest = message[(blocks.Length * Block)..];
        Span<byte> shorter = stackalloc byte[2 * Block];
        (folded ^ inverted).AsByte().CopyTo(shorter);
        rest.CopyTo(shorter[Block..]);
        return Crc32.HashToUInt32(shorter[..(Block + rest.Length)]);
    }
}
