using SpinningTop.Kernels;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Paths;

/// <summary>One trajectory at its output times. Velocities belong to the intervals between them.</summary>
internal sealed class SampledPath(double[] times, Pose[] poses, int dimensions)
{
    private const string Positions = "path_position",
        Quaternions = "path_quaternion";

    private Twist[]? twists;

    public static IReadOnlyList<string> Datasets { get; } = [Positions, Quaternions];

    public double[] Times => times;

    public Pose[] Poses => poses;

    public int Dimensions => dimensions;

    public int Intervals => times.Length - 1;

    public double End => times[^1];

    public double LongestInterval => Enumerable.Range(0, Intervals).Max(Interval);

    public bool IsEvenlySpaced => LongestInterval <= End / Intervals * (1 + 1e-6);

    /// <summary>
    /// The twist of each interval. It is constant along a helix however long the intervals are, below half a turn.
    /// </summary>
    public Twist[] Twists => twists ??= ForEachInterval(n => Twist.Between(poses[n], poses[n + 1], Interval(n)));

    /// <summary>The first kept trajectory of a point, or null if none was kept.</summary>
    public static SampledPath? First(Simulation simulation, Func<string, double[]?> dataset)
    {
        if (dataset(Positions) is not { Length: > 0 } r || dataset(Quaternions) is not { Length: > 0 } q)
        {
            return null;
        }

        int dimensions = simulation.Model.Dimensions;
        var poses = new Pose[simulation.Time.Times.Count];
        for (int n = 0; n < poses.Length; n++)
        {
            var orientation = new Quat(q[4 * n], q[(4 * n) + 1], q[(4 * n) + 2], q[(4 * n) + 3]);
            poses[n] = new Pose(Vec3.From(r.AsSpan(n * dimensions, dimensions)), orientation);
        }

        return new SampledPath([.. simulation.Time.Times], poses, dimensions);
    }

    public double Interval(int n) => times[n + 1] - times[n];

    /// <summary>The mean velocity of each interval in the lab frame.</summary>
    public Vec3[] Velocities() => ForEachInterval(n => (poses[n + 1].Position - poses[n].Position) / Interval(n));

    /// <summary>The pose at a fractional index of evenly spaced samples.</summary>
    public Pose At(double index)
    {
        Span<double> weights = stackalloc double[Stencil.Width];
        int first = Stencil.Weigh(index, poses.Length, weights);
        Quat previous = poses[first].Orientation;
        Vec3 position = default,
            vector = default;
        double scalar = 0,
            sign = 1;
        for (int k = 0; k < Stencil.Width; k++)
        {
            // q and −q are one rotation, and only neighbours of one sign lie on a smooth curve.
            Quat q = poses[first + k].Orientation;
            sign *= (q.W * previous.W) + q.Vector.Dot(previous.Vector) < 0 ? -1 : 1;
            previous = q;
            position += weights[k] * poses[first + k].Position;
            scalar += sign * weights[k] * q.W;
            vector += sign * weights[k] * q.Vector;
        }

        return new Pose(position, new Quat(scalar, vector.X, vector.Y, vector.Z).Normalized());
    }

    private T[] ForEachInterval<T>(Func<int, T> value)
    {
        var values = new T[Intervals];
        for (int n = 0; n < values.Length; n++)
        {
            values[n] = value(n);
        }

        return values;
    }
}
