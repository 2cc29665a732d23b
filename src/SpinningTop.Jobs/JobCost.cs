using System.ComponentModel;
using SpinningTop.Jobs.Costs;
using SpinningTop.Kernels;
using SpinningTop.Physics;

namespace SpinningTop.Jobs;

/// <summary>
/// The computing time of a job, from a short trial on this machine. It leaves out start-up and writing the result.
/// </summary>
/// <param name="CoreSeconds">On one core.</param>
/// <param name="LongestPieceSeconds">
/// The longest piece of work that cannot be divided, so that no number of cores takes less.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record JobCost(double CoreSeconds, double LongestPieceSeconds)
{
    private static readonly TimeSpan Trial = TimeSpan.FromMilliseconds(100);

    /// <summary>Integrates the heaviest point at T = 0, and the heaviest above it, for a tenth of a second each.</summary>
    public static JobCost Measure(Job job, SimdWidth width)
    {
        using var progress = Progress.Begin("Timing a short trial");
        double total = 0,
            longest = 0;
        foreach (Workload workload in job.Workloads)
        {
            Simulation point = job.Point(workload.Heaviest);
            double rate = Rate(job, workload.Heaviest, width, alone: false);

            // A single trajectory fills one lane, and runs no faster for the others being empty.
            double pieceRate = point.Model.IsDeterministic ? Rate(job, workload.Heaviest, width, alone: true) : rate;
            double piece = workload.LeafSteps / pieceRate;
            total += Math.Max(piece, workload.Steps / rate);
            longest = Math.Max(longest, piece);
        }

        return new JobCost(total, longest);
    }

    /// <summary>A rough figure for the most bytes that a run of one rank needs.</summary>
    public static double Memory(Job job, int threads) => new MemoryEstimate(job, threads).OfRank(threads, isFirst: true);

    /// <summary>On so many cores.</summary>
    internal double Seconds(double cores) => Math.Max(CoreSeconds / cores, LongestPieceSeconds);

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
