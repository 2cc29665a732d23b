using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Streams;

/// <summary>A uniformly distributed start, from the first three words of a trajectory's own stream.</summary>
internal static class RandomOrientation
{
    public static unsafe Quat Draw(TrajectoryBlock block, int column, int dimensions)
    {
        var stream = new Xoshiro<Lane<uint>>(block.Streams + column);
        double first = Uniform(stream.Next()),
            second = Uniform(stream.Next()),
            third = Uniform(stream.Next());
        stream.Save(block.Streams + column);
        return dimensions == 2 ? Quat.About(Vec3.UnitZ, Math.Tau * first) : Quat.FromUniform(first, second, third);
    }

    private static unsafe double Uniform(Lane<uint> word) => (*(uint*)&word + 0.5) / (1L << 32);
}
