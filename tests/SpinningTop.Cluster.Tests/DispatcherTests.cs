using System.Numerics;
using CsCheck;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;

namespace SpinningTop.Cluster.Tests;

public sealed class DispatcherTests
{
    private static readonly Gen<Job> Jobs = Gen.Select(
        Gen.OneOf(Gen.Long[1, 40], Gen.Long[1, 30_000]),
        Gen.OneOfConst<double[]>([0], [0.3], [0.2, 0, 0.4]),
        Gen.Int[1, 12],
        (trajectories, temperatures, steps) => TestJob.Of(trajectories, temperatures, steps)
    );

    [Fact]
    public void The_units_of_all_parts_hold_every_leaf_once() =>
        Gen.Select(Jobs, Gen.Int[1, 9], Gen.Int[1, 50], Gen.Double[2, 8])
            .Check(sample =>
            {
                (Job job, int parts, int threads, double logRate) = sample;
                var next = new Position(0);
                double steps = 0;
                for (int part = 0; part < parts; part++)
                {
                    foreach (WorkUnit unit in Units(job, new Part(part, parts), threads, Math.Pow(10, logRate)))
                    {
                        LeafRange range = Assert.Single(unit.Ranges);
                        Assert.Equal(next, range.From);
                        if (range.From.Leaf != 0 || range.To.Leaf != 0)
                        {
                            (long first, long end) = range.LeavesOf(next.Point, job.Point(next.Point).Tree.Leaves);
                            Assert.True(
                                range.EndPoint == next.Point + 1
                                    && BitOperations.IsPow2(end - first)
                                    && first % (end - first) == 0,
                                "no subtree"
                            );
                        }

                        (next, steps) = (range.To, steps + unit.Steps);
                    }
                }

                Assert.Equal((new Position(job.PointCount), job.TotalSteps), (next, steps));
            });

    [Fact]
    public void Parts_are_even_although_points_are_not()
    {
        Job job = TestJob.Of(100_000, [0.3], steps: 5);
        double largestLeaf = job.Point(4).TotalSteps() / 100_000 * 256;

        Assert.All(Enumerable.Range(0, 7), part =>
            Assert.Equal(job.TotalSteps / 7, Share.Of(job, new(part, 7)).Steps, largestLeaf)
        );
    }

    [Theory]
    [InlineData(4, 4, 1)]
    [InlineData(4, 2, 2)]
    [InlineData(400, 2, 8)]
    public void Long_deterministic_points_fill_the_lanes_but_leave_no_thread_idle(int points, int threads, int together)
    {
        Job job = TestJob.Of(1, [0], points, end: 1e9);

        Assert.All(Units(job, null, threads, rate: 1e7), unit => Assert.Equal(together, unit.Tasks(job, lanes: 8).Count()));
    }

    [Fact]
    public void Deterministic_points_among_random_ones_reach_the_engine_together()
    {
        Job job = TestJob.Of(20, [0, 0.3], steps: 3);
        var unit = new WorkUnit(0);
        Array.ForEach([0, 3, 1, 4, 2], point => unit.Add(LeafRange.OfPoints(point, point + 1), 0));

        Assert.Equal([3, 3, 0, 1, 4, 4, 2], unit.Tasks(job, lanes: 2).Select(task => task.Point));
    }

    [Theory]
    [InlineData(1_000_000_000, 1, 2)]
    [InlineData(1_000_000_000, 1, 1000)]
    [InlineData(100_000, 300, 64)]
    public void Threads_finish_together_after_few_units(long trajectories, int points, int threads)
    {
        const double Seconds = 100;
        Job job = TestJob.Of(trajectories, [0.3], points);
        double rate = job.TotalSteps / threads / Seconds;
        var busyUntil = new double[threads];
        List<WorkUnit> units = Units(job, null, threads, rate);

        units.ForEach(unit => busyUntil[Array.IndexOf(busyUntil, busyUntil.Min())] += unit.Steps / rate);

        Assert.InRange(busyUntil.Max(), 0.999 * Seconds, 1.01 * Seconds);
        Assert.InRange(units.Count, threads, 100 * threads);
    }

    private static List<WorkUnit> Units(Job job, Part? part, int threads, double rate)
    {
        var dispatcher = new Dispatcher(
            job,
            Share.Of(job, part),
            new Ledger(job.Layout.Size),
            new UnitSizing(threads, 8 * job.Layout.Size, 75)
        );
        List<WorkUnit> units = [];
        while (dispatcher.HasWork)
        {
            units.Add(WorkUnit.From(dispatcher.Next(new WorkRequest(0, 0, rate, Lanes: 8)).ToMessage()));
        }

        return units;
    }
}
