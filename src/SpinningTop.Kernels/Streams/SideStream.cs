using System.Runtime.CompilerServices;

namespace SpinningTop.Kernels.Streams;

/// <summary>
/// Random numbers of one trajectory that leave its noise alone. Each is the SplitMix64 output (Steele, Lea and Flood, 2014)
/// at a given index, so they can be drawn in any order and a pause has nothing to store.
/// </summary>
internal readonly record struct SideStream(ulong Origin)
{
    /// <summary>In [0, 1).</summary>
    public double Uniform(long index) => (long)(Word(index) >> 11) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Word(long index)
    {
        ulong word = Origin + ((ulong)index * 0x9E3779B97F4A7C15);
        word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9;
        word = (word ^ (word >> 27)) * 0x94D049BB133111EB;
        return word ^ (word >> 31);
    }
}
