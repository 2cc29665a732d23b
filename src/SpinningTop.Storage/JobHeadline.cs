using SpinningTop.Jobs;
using SpinningTop.Kernels;

namespace SpinningTop.Storage;

/// <summary>A job in one line, for the head of a table or a page.</summary>
public static class JobHeadline
{
    public static string Of(Job job)
    {
        Simulation first = job.Point(0);
        string axes = string.Join(" × ", job.Axes.Select(axis => $"{axis.Length} of {axis.Name}"));
        string points = job.Axes.Count == 0 ? "no sweep" : job.Axes.Count == 1 ? $"{job.PointCount} values of {job.Axes[0].Name}" : $"{job.PointCount} points ({axes})";
        string ensemble = !job.Layout.Has("msd") ? "paths only"
            : !job.Layout.Has("batch_size") ? "nothing random"
            : $"{first.Trajectories} trajectories where random, {first.Integrator}, seed {first.Seed}";
        return $"{job.Dimensions}D, {job.Units.Name} units; {points}; {job.Time.Samples} samples to time {NumberText.Plain(job.Time.End)}; {ensemble}";
    }
}
