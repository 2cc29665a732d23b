using System.Diagnostics;
using MathNet.Numerics.Statistics;
using SpinningTop.Cluster;
using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Storage;

namespace SpinningTop.Benchmarks;

/// <summary>
/// Measures what rank 0 pays for a unit, a byte and a checkpoint, and from that models an hour's job on many cores: the
/// real dispatcher cuts the units, and rank 0 is one queue that does everything in turn, although it has two threads.
/// </summary>
internal sealed class ScalingModel(Bench bench)
{
    private const double Hour = 3600;

    /// <summary>
    /// Assumed, not measured: the network, the launch of the ranks, and how far a unit's time strays from its steps.
    /// </summary>
    private const double NetworkSecondsPerByte = 1e-9,
        LaunchSeconds = 10,
        Unevenness = 0.2;

    private static readonly RunOptions Defaults = new(new("", [], null), "");

    public void CheckpointOverhead()
    {
        // Long leaves are the worst case: every slice pauses them and sends their state.
        string job = Workloads.Coupled(4096, 1_000_000, samples: 400);
        (Leg Often, Leg Never)[] legs = bench.Alternate(
            () => Run(job, checkpointSeconds: 1),
            () => Run(job, checkpointSeconds: Hour)
        );
        double[] percent =
        [
            .. legs.Select(leg => 100 * Math.Max(leg.Often.Seconds - leg.Never.Seconds, Writing(leg.Often)) / leg.Never.Seconds),
        ];
        double each = legs.Select(leg => Writing(leg.Often) / leg.Often.Costs["checkpoints"]).Median();

        // At the default interval the cost is far below the noise of a timing, so it is measured at one second and scaled.
        bench.Print(
            "checkpoints, scaled to the default interval",
            [.. percent.Select(value => value / Defaults.CheckpointSeconds)],
            " %",
            2,
            atMost: true,
            $"measured {percent.Median():F1} % at an interval of 1 s; {1000 * each:F0} ms to write one"
        );

        static double Writing(Leg leg) => leg.Costs["checkpoint_seconds"];
    }

    public void Efficiency()
    {
        // A short interval makes short units, and so enough of them to time.
        Leg split = Run(Workloads.Coupled(30_000, 40_000), checkpointSeconds: 0.1);
        Leg sweep = Run(Workloads.Coupled(100, 1000, Workloads.Sweep(("fluid.temperature", 0.2, 0.5, 10_000))), Hour);
        var costs = new Costs(
            Rate: split.Steps / split.Seconds / split.Ranks,
            Unit: split.Costs["dispatch_seconds"] / split.Costs["units"],
            Point: sweep.Costs["dispatch_seconds"] / 10_000,
            TallyByte: split.Costs["record_seconds"] / split.Costs["bytes"],
            ResultByte: sweep.Costs["record_seconds"] / sweep.Costs["bytes"],
            CheckpointByte: CheckpointSecondsPerByte()
        );
        Console.WriteLine(
            $"rank 0, measured: {costs.Unit * 1e6:F0} µs a unit, {costs.Point * 1e6:F1} µs a point, "
                + $"{costs.TallyByte * 1e9:F2} ns a byte of tallies, "
                + $"{costs.ResultByte * 1e9:F2} of results, {costs.CheckpointByte * 1e9:F2} of a checkpoint; a core makes {costs.Rate:0.00e0} steps/s"
        );

        string uneven = Workloads.Sweep(("fluid.temperature", 0.2, 0.5, 100), ("time.step", 0.002, 0.02, 100));
        (string, string, long)[] jobs = [("one point", "", 40_000), ("10⁴ points", uneven, 40_000), ("10⁴ points", uneven, 1000)];
        foreach ((string name, string points, long steps) in jobs)
        {
            double Modelled(int cores)
            {
                double trajectories =
                    cores * Hour * costs.Rate / Job.FromResolved(Workloads.Coupled(1, steps, points)).TotalSteps;
                return 100 * Simulate(Job.FromResolved(Workloads.Coupled((long)trajectories, steps, points)), cores, costs);
            }

            bench.Print(
                $"MODEL, 1,000 cores, {name}, {steps / 100} samples",
                [Modelled(1000)],
                " %",
                90,
                atMost: false,
                $"100 cores {Modelled(100):F1} %, 10,000 cores {Modelled(10_000):F1} %"
            );
        }
    }

    private static double Simulate(Job job, int cores, Costs costs)
    {
        double resultBytes = job.Layout.Size * sizeof(double);
        double tallyBytes = new Fragment(0, 0, 0, Engine.RunAll(job.Point(0) with { Trajectories = 16 }, SimdWidth.Best))
            .ToMessage()
            .Length;
        double tallySeconds = tallyBytes * (costs.TallyByte + NetworkSecondsPerByte);
        double pointSeconds = costs.Point + (resultBytes * (costs.ResultByte + NetworkSecondsPerByte));

        // A checkpoint is taken to hold two tallies for each core, and the results since the last one go to the disk with it.
        double period = Defaults.CheckpointSeconds - Defaults.SliceSeconds,
            checkpointDue = period;
        double checkpointSeconds = ((2 * cores * tallyBytes) + (job.ResultBytes * period / Hour)) * costs.CheckpointByte;

        var sizing = new UnitSizing(cores, resultBytes, Defaults.SliceSeconds);
        var dispatcher = new Dispatcher(job, Share.Of(job, null), new Ledger(job.Layout.Size), sizing);
        var arrivals = new PriorityQueue<double, double>(Enumerable.Repeat((0.0, LaunchSeconds), cores));
        var random = new Random(1);
        double free = 0,
            computed = 0;
        while (arrivals.TryDequeue(out double recording, out double arrival))
        {
            free = Math.Max(free, arrival) + costs.Unit + recording;
            if (free > checkpointDue)
            {
                (free, checkpointDue) = (free + checkpointSeconds, free + period);
            }

            if (dispatcher.HasWork)
            {
                // The core waits for all of this; the real ones ask ahead. The end of a split point costs its root's trip and its
                // result.
                WorkUnit unit = dispatcher.Next(new WorkRequest(0, 0, costs.Rate, Lanes: 8));
                (Position from, Position to) = unit.Ranges[0];
                int tallies =
                    from.Leaf == 0 && to.Leaf == 0 ? 0
                    : to.Leaf == 0 ? 4
                    : 1;
                double seconds = unit.Steps / costs.Rate * (1 + (Unevenness * ((2 * random.NextDouble()) - 1)));
                computed += seconds;
                arrivals.Enqueue((tallies * tallySeconds) + ((to.Point - from.Point) * pointSeconds), free + seconds);
            }
        }

        return computed / cores / free;
    }

    private double CheckpointSecondsPerByte()
    {
        var tally = new byte[128 << 10];
        new Random(1).NextBytes(tally);
        var clock = Stopwatch.StartNew();
        new Checkpoint("", null, [], [], new(), 0, 0, 0).Write(
            Path.Combine(bench.Folder, "large.checkpoint"),
            Enumerable.Repeat(tally, 2000)
        );
        return clock.Elapsed.TotalSeconds / 2000 / tally.Length;
    }

    private Leg Run(string job, double checkpointSeconds)
    {
        bench.Simulate(job, ranks: 2, more: ["--checkpoint-every", $"{checkpointSeconds}"]);
        using ResultFile result = ResultFile.Open(Path.Combine(bench.Folder, "result.h5"), verify: false);
        return result.Legs[0];
    }

    /// <summary>Steps a second on one core, then rank 0's seconds for each thing.</summary>
    private sealed record Costs(
        double Rate,
        double Unit,
        double Point,
        double TallyByte,
        double ResultByte,
        double CheckpointByte
    );
}
