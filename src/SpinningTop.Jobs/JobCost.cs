using SpinningTop.Kernels;
using SpinningTop.Physics;

namespace SpinningTop.Jobs;

/// <summary>The computing time of a job, from a short trial on this machine. It leaves out start-up and writing the result.</summary>
/// <param name="CoreSeconds">On one core.</param>
/// <param name="LongestPieceSeconds">The longest piece of work that cannot be divided, so that no number of cores takes less.</param>
public sealed record JobCost(double CoreSeconds, double LongestPieceSeconds)
{
    /// <summary>The runtime, the HDF5 library and the compiled kernel.</summary>
    private const double RuntimeBytes = 85e6;

    private static readonly TimeSpan Trial = TimeSpan.FromMilliseconds(100);

    /// <summary>Integrates the heaviest point at T = 0, and the heaviest above it, for a tenth of a second each.</summary>
    public static JobCost Measure(Job job, SimdWidth width)
    {
        double total = 0, longest = 0;
        foreach (Workload workload in job.Workloads)
        {
            Simulation point = job.Point(workload.Heaviest);
            double rate = Rate(job, workload.Heaviest, width, alone: false);

            // A single trajectory fills one lane, and runs no faster for the others being empty.
            double pieceRate = point.Model.IsDeterministic ? Rate(job, workload.Heaviest, width, alone: true) : rate;
            double piece = workload.HeaviestSteps / point.Tree.Leaves / pieceRate;
            total += Math.Max(piece, workload.Steps / rate);
            longest = Math.Max(longest, piece);
        }

        return new JobCost(total, longest);
    }

    /// <summary>A rough figure for the bytes that one rank needs.</summary>
    public static double Memory(Job job, int threads)
    {
        const int MomentsOfSample = 50, TrajectoriesInHand = 256, PointsInHand = 16, CopiesOfResult = 3;
        double numbers = 0;
        foreach (Workload workload in job.Workloads)
        {
            // A thread holds the statistics of one node for each level of the tree, or one path in each lane.
            Simulation point = job.Point(workload.Heaviest);
            double samples = point.Time.Samples + 1, records = point.Observables.Sum(observable => (double)observable.RecordLength(point));
            numbers = Math.Max(numbers, point.Model.IsDeterministic
                ? Math.Min(workload.Points, PointsInHand) * ((7 * samples) + records)
                : ((point.Tree.Depth + 2) * ((MomentsOfSample * samples) + (2 * records))) + (TrajectoriesInHand * records));
        }

        double swept = job.Axes.Sum(axis => axis.Length + axis.Others.Sum(variable => (double)variable.Values.Length));

        // Large arrays are collected late, so that the dead ones take about as much again as the live.
        return RuntimeBytes + (sizeof(double) * (swept + (2 * threads * (numbers + (CopiesOfResult * job.Layout.Size)))));
    }

    private static double Rate(Job job, long point, SimdWidth width, bool alone)
    {
        try
        {
            return Throughput.Measure(job.Point(point), width, Trial, alone);
        }
        catch (DivergedException failure)
        {
            throw new RunFailedException($"in a short trial of {job.Describe(point)}, {failure.Message}");
        }
    }
}
