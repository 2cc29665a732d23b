using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Sweeps;

/// <summary>
/// The SplitMix64 generator, which draws a sweep's values. It uses IEEE arithmetic alone, so they have the same bits
/// everywhere.
/// </summary>
internal sealed class SplitMix(ulong state)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    /// <summary>Folds one more word into a hash.</summary>
    public static ulong Mix(ulong hash, ulong word) => Scramble(Scramble(hash + Increment) ^ word);

    /// <summary>Folds a number into a hash; 0 and −0 are the same.</summary>
    public static ulong Mix(ulong hash, double number) => Mix(hash, BitConverter.DoubleToUInt64Bits(number + 0.0));

    public ulong Next() => Scramble(state += Increment);

    /// <summary>In [0, 1).</summary>
    public double Uniform() => (Next() >> 11) * (1.0 / (1UL << 53));

    public double Uniform(double from, double to) => from + ((to - from) * Uniform());

    /// <summary>With a uniform logarithm, between two numbers of one sign.</summary>
    public double LogUniform(double from, double to) => from * PortableMath.Exp(PortableMath.Log(to / from) * Uniform());

    /// <summary>By the Box–Muller transform.</summary>
    public double Normal() => Math.Sqrt(-2 * PortableMath.Log(1 - Uniform())) * PortableMath.SinCos(Math.Tau * Uniform()).Cos;

    /// <summary>Uniform over all rotations, or in two dimensions over those about z.</summary>
    public Quat Rotation(int dimensions) =>
        dimensions == 2 ? Quat.About(Vec3.UnitZ, Math.Tau * Uniform()) : Quat.FromUniform(Uniform(), Uniform(), Uniform());

    private static ulong Scramble(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
