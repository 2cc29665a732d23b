using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Tallies;

/// <summary>The layout of a trajectory that is stored whole: for each sample, its displacement and then its quaternion.</summary>
internal static class KeptPath
{
    public const int PoseLength = 7;

    public static double[] Create(TimeGrid time) => new double[(time.Samples + 1) * PoseLength];

    /// <summary>Returns whether the pose, and its squared displacement, are finite.</summary>
    public static unsafe bool Record(double[] path, int sample, TrajectoryBlock block, int column)
    {
        double squares = 0;
        for (int row = 0; row < PoseLength; row++)
        {
            double value = path[(sample * PoseLength) + row] = block.Row(TrajectoryBlock.PositionRow + row)[column];
            squares += value * value;
        }

        return double.IsFinite(squares);
    }

    public static Vec3 Displacement(double[] path, int sample) => Vec3.From(path.AsSpan(sample * PoseLength, 3));

    public static Quat Orientation(double[] path, int sample)
    {
        ReadOnlySpan<double> q = path.AsSpan((sample * PoseLength) + 3, 4);
        return new(q[0], q[1], q[2], q[3]);
    }
}
