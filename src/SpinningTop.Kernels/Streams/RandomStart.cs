using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Streams;

/// <summary>
/// Places a trajectory at its start. Whatever is random about that comes from the first words of its own stream.
/// </summary>
internal static unsafe class RandomStart
{
    public static void Place(TrajectoryBlock block, int column, Model model)
    {
        Quat orientation = model.InitialOrientation ?? Orientation(Uniforms(block, column), model.Dimensions);
        Vec3 edges = model.InitialSpread,
            shares = edges.IsZero ? default : Uniforms(block, column) - new Vec3(0.5, 0.5, 0.5);
        block.Start(column, orientation, new(edges.X * shares.X, edges.Y * shares.Y, edges.Z * shares.Z));
        if (model.Tumbling is not null)
        {
            block.Row(TrajectoryBlock.TumbleClockRow)[column] = -PortableMath.Log(Uniforms(block, column).X);
        }
    }

    private static Quat Orientation(Vec3 uniforms, int dimensions) =>
        dimensions == 2 ? Quat.About(Vec3.UnitZ, Math.Tau * uniforms.X) : Quat.FromUniform(uniforms.X, uniforms.Y, uniforms.Z);

    private static Vec3 Uniforms(TrajectoryBlock block, int column)
    {
        var stream = new Xoshiro<Lane<uint>>(block.Streams + column);
        Vec3 uniforms = new(Uniform(stream.Next()), Uniform(stream.Next()), Uniform(stream.Next()));
        stream.Save(block.Streams + column);
        return uniforms;
    }

    private static double Uniform(Lane<uint> word) => (*(uint*)&word + 0.5) / (1L << 32);
}
