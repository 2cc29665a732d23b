using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Physics;

namespace SpinningTop.Cluster.Scheduling;

/// <summary>The work of one run: the whole job, or one of its parts.</summary>
/// <param name="Steps">Its trajectory-steps.</param>
internal sealed record Share(LeafRange Range, double Steps)
{
    /// <summary>Parts are consecutive ranges of equal steps, to the nearest leaf. They depend on the job alone.</summary>
    public static Share Of(Job job, Part? part)
    {
        if (part is null)
        {
            return new(LeafRange.OfPoints(0, job.PointCount), job.TotalSteps);
        }

        // The points are read once for the total, and then again up to each border.
        long readings = job.PointCount + (job.PointCount * ((2L * part.Index) + 1) / part.Count);
        using var progress = Progress.Begin("Finding the points of this part", readings);

        // Summed here and in order, because neighbouring parts must agree to the bit on their common border.
        double total = 0;
        for (long point = 0; point < job.PointCount; point++)
        {
            total += Weight(job.Point(point));
            progress.Advance();
        }

        (Position from, double before) = Border(job, total, part.Index, part.Count, progress);
        (Position to, double through) = Border(job, total, part.Index + 1, part.Count, progress);
        return new(new(from, to), through - before);
    }

    /// <summary>The trajectory-steps of some leaves of a point that has so many in all.</summary>
    public static double StepsOf(EnsembleTree tree, double pointSteps, long firstLeaf, long endLeaf) =>
        pointSteps / tree.Trajectories * (tree.FirstTrajectory(endLeaf) - tree.FirstTrajectory(firstLeaf));

    /// <summary>The steps that the first version would take, so that the parts of all versions have the same borders.</summary>
    private static double Weight(Simulation point) => (point with { Numerics = NumericsHistory.FirstVersion }).TotalSteps();

    private static (Position Start, double StepsBefore) Border(Job job, double total, int index, int count, Progress progress)
    {
        double target = total * index / count,
            before = 0,
            stepsBefore = 0;
        for (long point = 0; point < job.PointCount; point++)
        {
            Simulation simulation = job.Point(point);
            double weight = Weight(simulation),
                steps = simulation.TotalSteps();
            if (index < count && before + weight > target)
            {
                EnsembleTree tree = simulation.Tree;
                long leaf = (long)Math.Round((target - before) / weight * tree.Leaves);
                return (Position.Within(point, leaf, tree.Leaves), stepsBefore + StepsOf(tree, steps, 0, leaf));
            }

            (before, stepsBefore) = (before + weight, stepsBefore + steps);
            progress.Advance();
        }

        return (new(job.PointCount), stepsBefore);
    }
}
