using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>A short, smooth piece of a deterministic path, given at three evenly spaced times.</summary>
internal readonly record struct Arc(Snapshot Start, Snapshot Middle, Snapshot End)
{
    /// <summary>The pose on the parabola through the three, once a share of the arc's time has passed.</summary>
    public Snapshot At(double share)
    {
        // Differences from the middle keep a coordinate that is at rest exactly where it is.
        double u = (2 * share) - 1,
            early = u * (u - 1) / 2,
            late = u * (u + 1) / 2;
        Vec3 Blend(Vec3 first, Vec3 second, Vec3 third) => second + (early * (first - second)) + (late * (third - second));

        (Pose a, Pose b, Pose c) = (Start.Pose, Middle.Pose, End.Pose);
        Vec3 vector = Blend(a.Orientation.Vector, b.Orientation.Vector, c.Orientation.Vector);
        double scalar = (early * a.Orientation.W) + ((1 - (u * u)) * b.Orientation.W) + (late * c.Orientation.W);
        var pose = new Pose(
            Blend(a.Position, b.Position, c.Position),
            new Quat(scalar, vector.X, vector.Y, vector.Z).Normalized()
        );
        return new(Start.Time + (share * (End.Time - Start.Time)), pose, Start.Start);
    }

    /// <summary>
    /// The least share into which it is worth cutting. A formula can jump or oscillate where the path is smooth, and this
    /// bounds the work of following one that does so everywhere.
    /// </summary>
    public double FinestShare(AveragingWindow window) => (End.Time - window.BurnIn) / (End.Time - Start.Time) / (1 << 18);
}
