namespace SpinningTop.Benchmarks;

/// <summary>How the whole program's time and memory change with the cores and with the size of the job.</summary>
internal sealed class ScaleRatios(Bench bench)
{
    public void TwoAgainstOne()
    {
        // Sized from this machine's speed to take some 13 s on one core. The points' steps differ by a factor of ten.
        double steps = 13 * 4e8 / bench.Simulate(Workloads.Coupled(100_000, 4000)).Seconds;
        string uneven = Workloads.Sweep(("fluid.temperature", 0.2, 0.5, 100), ("time.step", 0.002, 0.02, 100));
        (string Name, string Job)[] jobs =
        [
            ("one big point", Workloads.Coupled((long)(steps / 4000), 4000)),
            ("10⁴ uneven points", Workloads.Coupled((long)(steps / 1e4 / 1300), 1000, uneven)),
        ];
        foreach ((string name, string job) in jobs)
        {
            bench.Speedup($"two ranks against one, {name}", 1.8, "s", () => bench.Simulate(job, ranks: 1).Seconds, () => bench.Simulate(job, ranks: 2).Seconds);
            bench.Speedup($"two threads against one, {name}", 1.8, "s", () => bench.Simulate(job).Seconds, () => bench.Simulate(job, threads: 2).Seconds);
        }
    }

    public void Trivial() => bench.Print(
        "a trivial job, start to finish", [.. Enumerable.Range(0, 11).Select(_ => bench.Simulate(Workloads.Coupled(16, 100)).Seconds)], " s", 0.3, atMost: true);

    public void TenTimesMore()
    {
        Compare("trajectories", factor => Workloads.Coupled(25_000 * factor, 4000));
        Compare("steps", factor => Workloads.Coupled(25_000, 4000 * factor, samples: 40));
        Compare("points", factor => Workloads.Coupled(100, 1000, Workloads.Sweep(("fluid.temperature", 0.2, 0.5, 1000 * factor))));

        void Compare(string what, Func<int, string> job)
        {
            (Cost Large, Cost Small)[] costs = bench.Alternate(() => bench.Simulate(job(10)), () => bench.Simulate(job(1)));
            bench.Ratio($"ten times the {what}: time", [.. costs.Select(c => (c.Large.Seconds, c.Small.Seconds))], "s", 11, atMost: true);
            bench.Ratio($"ten times the {what}: peak memory", [.. costs.Select(c => (c.Large.PeakMegabytes, c.Small.PeakMegabytes))], "MB", 1.3, atMost: true);
        }
    }
}
