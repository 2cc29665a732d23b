using System.Runtime.Intrinsics;

namespace SpinningTop.Kernels;

/// <summary>
/// The vector registers that the kernel uses. Every width gives the same bits; one that the processor lacks is emulated.
/// </summary>
public sealed record SimdWidth
{
    private SimdWidth(int bits) => Bits = bits;

    public static SimdWidth Scalar { get; } = new(0);

    public static IReadOnlyList<SimdWidth> All { get; } = [new(512), new(256), new(128), Scalar];

    /// <summary>The widest that this processor runs natively.</summary>
    public static SimdWidth Best => All.First(width => width.IsNative);

    public bool IsNative =>
        Bits switch
        {
            // .NET hides AVX-512 on processors that lower their clock for it, where dense arithmetic still gains.
            512 => Vector512.IsHardwareAccelerated || System.Runtime.Intrinsics.X86.Avx512F.IsSupported,
            256 => Vector256.IsHardwareAccelerated,
            128 => Vector128.IsHardwareAccelerated,
            _ => true,
        };

    /// <summary>"512", "256", "128" or "scalar".</summary>
    public string Name => Bits == 0 ? "scalar" : $"{Bits}";

    /// <summary>The doubles in a vector, which is how many deterministic points the engine takes at once.</summary>
    public int Doubles => Math.Max(1, Bits / 64);

    internal int Bits { get; }

    public override string ToString() => Name;
}
