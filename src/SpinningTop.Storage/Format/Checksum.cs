using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpinningTop.Storage.Format;

/// <summary>CRC-32C, which x86 and Arm processors compute faster than a disk delivers the bytes.</summary>
internal static class Checksum
{
    /// <param name="place">
    /// Where the bytes belong, so that good data in the wrong place fail too. 0 gives the standard CRC.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)] // Precompiled code would make a call for every eight bytes.
    public static uint Of(ReadOnlySpan<byte> bytes, long place = 0)
    {
        uint crc = ~(uint)place;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte value in bytes)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return ~crc;
    }
}
