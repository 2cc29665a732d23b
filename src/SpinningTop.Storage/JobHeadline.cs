using System.ComponentModel;
using SpinningTop.Jobs;
using SpinningTop.Kernels;

namespace SpinningTop.Storage;

/// <summary>A job in one line, for the head of a table or a page.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JobHeadline
{
    public static string Of(Job job)
    {
        Simulation first = job.Point(0);
        string axes = string.Join(" × ", job.Axes.Select(axis => $"{axis.Length} of {axis.Name}"));
        string points = job.Axes.Count switch
        {
            0 => "no sweep",
            1 => $"{Count(job.PointCount, "value", "values")} of {job.Axes[0].Name}",
            _ => $"{Count(job.PointCount, "point", "points")} ({axes})",
        };
        string times = $"{Count(job.Time.Samples, "sample", "samples")} to time {NumberText.Plain(job.Time.End)}";
        string ensemble =
            !job.Layout.Has("msd") ? "paths only"
            : !job.Layout.Has("batch_size") ? "nothing random"
            : job.Accuracy is { } request ? $"ensembles chosen for {request.Of}, {first.Integrator}, seed {first.Seed}"
            : $"{Count(first.Trajectories, "trajectory", "trajectories")}, {first.Integrator}, seed {first.Seed}";
        return $"{job.Dimensions}D, {job.Units.Name} units; {points}; {times}; {ensemble}";
    }

    private static string Count(long count, string one, string many) => $"{count} {(count == 1 ? one : many)}";
}
