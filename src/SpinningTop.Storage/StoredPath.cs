using SpinningTop.Physics.Geometry;

namespace SpinningTop.Storage;

/// <summary>One trajectory that a result holds whole, at each of the job's times. A planar one has z = 0.</summary>
public sealed class StoredPath
{
    private readonly double[] positions,
        quaternions;
    private readonly int dimensions,
        first;

    private StoredPath(long point, int index, ResultFile file, double[] positions, double[] quaternions)
    {
        (Point, Index, this.positions, this.quaternions) = (point, index, positions, quaternions);
        (dimensions, first) = (file.Job.Dimensions, index * file.Job.Time.Times.Count);
    }

    public long Point { get; }

    public int Index { get; }

    /// <summary>
    /// The trajectories of a point. One with nothing random in it has only one, however many the file has room for.
    /// </summary>
    public static List<StoredPath> Of(ResultFile file, long point)
    {
        double[] positions = file.Read("path_position", point),
            quaternions = file.Read("path_quaternion", point);
        return
        [
            .. Enumerable
                .Range(0, Count(file, point))
                .Select(index => new StoredPath(point, index, file, positions, quaternions)),
        ];
    }

    public Vec3 Position(int sample) => Vec3.From(positions.AsSpan((first + sample) * dimensions, dimensions));

    public Quat Orientation(int sample)
    {
        int at = (first + sample) * 4;
        return new Quat(quaternions[at], quaternions[at + 1], quaternions[at + 2], quaternions[at + 3]);
    }

    internal static int Count(ResultFile file, long point) =>
        (int)Math.Min(file.Describe("path_position").Dimensions[0].Length, file.Read("trajectory_count", point)[0]);
}
