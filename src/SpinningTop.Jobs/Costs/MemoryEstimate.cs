using SpinningTop.Kernels;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Jobs.Costs;

/// <summary>The peak memory of a rank, in bytes, at the worst moment: a checkpoint while every leaf is paused.</summary>
/// <param name="job">The job.</param>
/// <param name="allThreads">Those of all ranks together.</param>
internal sealed class MemoryEstimate(Job job, int allThreads)
{
    /// <summary>The runtime, the HDF5 library and the compiled kernel.</summary>
    private const double RuntimeBytes = 85e6;

    /// <summary>A leaf that is paused exists as itself, as its state and as the message that carries the state.</summary>
    private const int CopiesOfLeaf = 3;

    /// <summary>Each of the two queues on the way to the disk takes one message of any size.</summary>
    private const int QueuedMessages = 2;

    /// <summary>
    /// A wall's table is also spread out by the shape's symmetry, and copied on its way to other ranks and to files.
    /// </summary>
    private const int CopiesOfTable = 8;

    private const int MostLanes = 8;

    /// <param name="threads">Those of this rank.</param>
    /// <param name="isFirst">Rank 0 also holds what all the others hand in.</param>
    public double OfRank(int threads, bool isFirst)
    {
        double work = 0,
            swept = 0;
        foreach (Workload workload in job.Workloads)
        {
            work = Math.Max(work, OfWork(workload, threads, isFirst));
        }

        foreach (SweepAxis axis in job.Axes)
        {
            swept += axis.Length + axis.Others.Sum(variable => (double)variable.Values.Length);
        }

        return RuntimeBytes + (sizeof(double) * swept) + (CopiesOfTable * job.Particles.TableBytes) + work;
    }

    /// <summary>Arrays that are not large are collected late, so that the dead take about as much again as the live.</summary>
    private static double Bytes(double numbers) =>
        sizeof(double) * numbers * (sizeof(double) * numbers < LargeArrays.LeastBytes ? 2 : 1);

    private double OfWork(Workload workload, int threads, bool isFirst)
    {
        Simulation point = job.Point(workload.Heaviest);
        EnsembleTree tree = point.Tree;
        double times = point.Time.Samples + 1,
            records = 0,
            leaves = (double)workload.Points * tree.Leaves;
        foreach (Observable observable in point.Observables)
        {
            records += observable.RecordLength(point);
        }

        // A tally has sums for each sample. The tallies of a point share out its kept paths and the means of its batches.
        double tally = Bytes((SampleMoments.NumbersInSample * times) + (2 * records)),
            result = Bytes(job.Layout.Size);
        double paths = Math.Min(point.Keep, tree.Trajectories),
            path = KeptPath.PoseLength * times;
        double shared = Bytes((paths * path) + (tree.Batches * Tally.BatchMeasures * times));
        double leaf = point.Model.IsDeterministic
            ? Bytes(Math.Min(Math.Ceiling(leaves / allThreads), MostLanes) * (path + records))
            : tally + Bytes(Math.Min(tree.Trajectories, EnsembleTree.LargestLeaf) * records);

        // Tallies wait for their siblings, one on each level of the tree: in a thread up to the size of its unit, else on rank 0.
        double busy = Math.Min(threads, leaves),
            others = Math.Min(allThreads, leaves) - busy;
        double unitDepth = tree.Depth - Math.Log2(Math.Max(1, (double)allThreads / workload.Points)) - 2;
        double integrating = Math.Max(CopiesOfLeaf * leaf, leaf + (unitDepth * tally));
        double waiting = isFirst ? (Math.Max(0, tree.Depth - 1) * tally) + (2 * others * leaf) : 0;

        // A waiting tally is copied when it is read or saved, one at a time, and the largest has half of the batches.
        double gathered = waiting + (QueuedMessages * leaf) + (1.5 * shared);

        // The root, the result and its message exist at once. In a sweep this happens while other points go on.
        double concluding = tally + shared + (2 * result);
        if (job.PointCount == 1)
        {
            return Math.Max((busy * integrating) + gathered, isFirst ? concluding : 0);
        }

        double results = Math.Min(job.PointCount - 1, QueuedMessages + 2) * result;
        double conclusions = Math.Min(busy, workload.Points) * Math.Max(0, concluding - integrating);
        return (busy * integrating) + conclusions + gathered + results;
    }
}
