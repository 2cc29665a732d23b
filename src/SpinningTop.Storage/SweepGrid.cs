using SpinningTop.Jobs;

namespace SpinningTop.Storage;

/// <summary>Where a point lies on the axes of its sweep. Points are numbered row-major.</summary>
public static class SweepGrid
{
    /// <summary>The difference between the numbers of two points that are neighbours along an axis.</summary>
    public static long Stride(this Job job, int axis)
    {
        long stride = 1;
        for (int inner = axis + 1; inner < job.Axes.Count; inner++)
        {
            stride *= job.Axes[inner].Length;
        }

        return stride;
    }

    public static int IndexOn(this Job job, int axis, long point) => (int)(point / job.Stride(axis) % job.Axes[axis].Length);

    public static double ValueOn(this Job job, int axis, long point) =>
        job.Axes[axis].Coordinate.Values[job.IndexOn(axis, point)];
}
