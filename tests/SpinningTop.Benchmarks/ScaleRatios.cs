using SpinningTop.Kernels;

namespace SpinningTop.Benchmarks;

/// <summary>How the whole program's time and memory change with the cores and with the size of the job.</summary>
internal sealed class ScaleRatios(Bench bench)
{
    public void TwoAgainstOne()
    {
        // The target holds from 10 s on, and the shortest run is the hardest, so the jobs take little more on one core at its
        // best.
        // The points' steps differ by a factor of ten.
        double steps = 12 * 4e8 / bench.Repeat(() => bench.Simulate(Workloads.Coupled(100_000, 4000)).Seconds).Min();
        string uneven = Workloads.Sweep(("fluid.temperature", 0.2, 0.5, 200), ("time.step", 0.002, 0.02, 50));
        (string Name, string Job)[] jobs =
        [
            ("one big point", Workloads.Coupled((long)(steps / 4000), 4000)),
            ("10⁴ uneven points", Workloads.Coupled((long)(steps / 1e4 / 1400), 1000, uneven)),
        ];
        foreach ((string name, string job) in jobs)
        {
            // The control shows what this machine gives to perfectly parallel work.
            var runs = bench.Repeat(() =>
                (
                    OneRank: bench.Simulate(job, ranks: 1).Seconds,
                    TwoRanks: bench.Simulate(job, ranks: 2).Seconds,
                    OneThread: bench.Simulate(job).Seconds,
                    TwoThreads: bench.Simulate(job, threads: 2).Seconds,
                    Control: TwoLoopsAgainstOne()
                )
            );
            bench.Ratio($"two ranks against one, {name}", [.. runs.Select(run => (run.OneRank, run.TwoRanks))], "s", 1.8);
            bench.Ratio($"two threads against one, {name}", [.. runs.Select(run => (run.OneThread, run.TwoThreads))], "s", 1.8);
            Console.WriteLine(
                $"  control, two independent kernels against one: {string.Join(", ", runs.Select(run => $"{run.Control:F2}×"))}"
            );
        }
    }

    public void Trivial() =>
        bench.Print(
            "a trivial job, start to finish",
            [.. Enumerable.Range(0, 11).Select(_ => bench.Simulate(Workloads.Coupled(16, 100)).Seconds)],
            " s",
            0.3,
            atMost: true
        );

    public void TenTimesMore()
    {
        Compare("trajectories", factor => Workloads.Coupled(25_000 * factor, 4000));
        Compare("steps", factor => Workloads.Coupled(25_000, 4000 * factor, samples: 40));
        Compare("points", factor =>
            Workloads.Coupled(100, 1000, Workloads.Sweep(("fluid.temperature", 0.2, 0.5, 1000 * factor)))
        );

        void Compare(string what, Func<int, string> job)
        {
            (Cost Large, Cost Small)[] costs = bench.Alternate(() => bench.Simulate(job(10)), () => bench.Simulate(job(1)));
            bench.Ratio(
                $"ten times the {what}: time",
                [.. costs.Select(c => (c.Large.Seconds, c.Small.Seconds))],
                "s",
                11,
                atMost: true
            );
            bench.Ratio(
                $"ten times the {what}: peak memory",
                [.. costs.Select(c => (c.Large.PeakMegabytes, c.Small.PeakMegabytes))],
                "MB",
                1.3,
                atMost: true
            );
        }
    }

    /// <summary>Under mpiexec the peak is that of the largest rank.</summary>
    public void ManySamples()
    {
        string job = Workloads.Coupled(1000, 1_000_000, samples: 1_000_000);
        foreach ((string layout, int threads, int ranks) in ((string, int, int)[])[("two threads", 2, 0), ("two ranks", 1, 2)])
        {
            double peak = bench.Simulate(job, threads, ranks: ranks).PeakMegabytes;
            double result = new FileInfo(Path.Combine(bench.Folder, "result.h5")).Length / (double)(1 << 20);
            bench.Ratio($"10⁶ samples: peak memory to result, {layout}", [(peak, result)], "MB", 5, atMost: true);
        }
    }

    private static double TwoLoopsAgainstOne()
    {
        var simulation = new Simulation(Examples.Coupled, TimeGrid.Linear(1e4, 1))
        {
            RequestedStep = 0.01,
            Trajectories = 1 << 20,
        };
        double Rate() => Throughput.Measure(simulation, SimdWidth.Best, TimeSpan.FromSeconds(1));
        double alone = Rate();
        Task<double> other = Task.Run(Rate);
        return (Rate() + other.Result) / alone;
    }
}
