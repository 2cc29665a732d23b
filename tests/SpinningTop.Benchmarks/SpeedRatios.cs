using System.Runtime.InteropServices;
using ScottPlot;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Tests.Support;

namespace SpinningTop.Benchmarks;

/// <summary>
/// One thread against the free baselines. spintop is timed as a whole process; the baselines report their inner loop alone.
/// They do not check their step, so spintop's check is off here and has rows of its own.
/// </summary>
internal sealed class SpeedRatios(Bench bench)
{
    private const long Trajectories = 250_000,
        Steps = 4000;
    private const string PerStep = "ns a step";

    private readonly Baseline baseline = new(bench);

    public void Gaussian()
    {
        string job = Workloads.Coupled(Trajectories, Steps);
        bench.Speedup("Gaussian noise, against C++", 1.6, PerStep, baseline.Euler, () => Ours(job));
        bench.Speedup("Gaussian noise, against Numba", 40, PerStep, baseline.Numba, () => Ours(job));
    }

    public void ThreePoint() =>
        bench.Speedup("three-point noise, against C++", 2.5, PerStep, baseline.Euler, () =>
            Ours(Workloads.Coupled(Trajectories, Steps, noise: "three-point"))
        );

    public void Avx2()
    {
        if (RuntimeInformation.ProcessArchitecture == Architecture.X64)
        {
            bench.Speedup(
                "--simd 256, against C++ for x86-64-v3",
                1.3,
                PerStep,
                () => baseline.Euler("x86-64-v3"),
                () => Ours(Workloads.Coupled(Trajectories, Steps), "256")
            );
        }
    }

    public void Planar() =>
        bench.Speedup(
            "two dimensions, against three",
            1,
            PerStep,
            () => Ours(Workloads.Coupled(Trajectories, Steps)),
            () => Ours(Workloads.Planar(Trajectories, Steps))
        );

    /// <summary>
    /// The baseline's step is fixed in its source, but not its cost, so its time is its measured rate times the steps it would
    /// need.
    /// </summary>
    public void TimeToBias()
    {
        int baselineSteps = FewestSteps(secondOrder: false),
            ourSteps = FewestSteps(secondOrder: true);
        long count = Trajectories * Steps / ourSteps;
        bench.Speedup(
            $"time to 0.1% bias ({baselineSteps} steps against {ourSteps})",
            30,
            "ns a trajectory",
            () => baseline.Euler() * baselineSteps,
            () => bench.Simulate(Workloads.Paper(count, ourSteps), more: Workloads.Unchecked).Seconds * 1e9 / count
        );
    }

    public void PointsInLanes()
    {
        string job = Workloads.Coupled(
            1,
            10_000,
            Workloads.External + Workloads.Sweep(("drive.torque.0", 0.1, 2, 10_000)),
            temperature: 0,
            samples: 10
        );
        bench.Speedup(
            "10⁴ points at T = 0, against --simd scalar",
            3,
            "s",
            () => bench.Simulate(job, simd: "scalar").Seconds,
            () => bench.Simulate(job).Seconds
        );
    }

    public void StepCheck()
    {
        string cold = Workloads.External + Workloads.Sweep(("drive.torque.0", 0.1, 2, 1000));
        (string Name, string Job)[] jobs =
        [
            ("free", Workloads.Coupled(Trajectories / 2, Steps)),
            ("trap, time averages", Workloads.Coupled(Trajectories / 8, Steps, Workloads.TrapAndDipole + Workloads.Averages)),
            ("a sample every step", Workloads.Coupled(Trajectories * 4, 200, samples: 200)),
            ("1,000 points at T = 0", Workloads.Coupled(1, 100_000, cold, temperature: 0, samples: 10)),
            ("2,000 small points", Workloads.Coupled(256, 1000, Workloads.Sweep(("drive.torque.0", 0.1, 2, 2000)))),
        ];
        foreach ((string name, string job) in jobs)
        {
            var seconds = bench.Alternate(
                () => bench.Simulate(job).Seconds,
                () => bench.Simulate(job, more: Workloads.Unchecked).Seconds
            );
            bench.Ratio($"with the step check: {name}", seconds, "s", 1.15, atMost: true);
        }
    }

    public void PlotWorkAgainstPrecision()
    {
        const string File = "docs/figures/work-precision.png";
        double euler = Enumerable.Range(0, 3).Min(_ => baseline.Euler());
        using var plot = new Plot();
        Curve("C++ baseline (Euler)", secondOrder: false, [40, 125, 400, 1250, 4000, 12_500, 40_000], _ => euler);
        Curve("srk2, Gaussian noise", secondOrder: true, [40, 80, 160, 320, 640, 1280], steps =>
            Kernel(steps, NoiseKind.Gaussian)
        );
        Curve("srk2, three-point noise", secondOrder: true, [40, 80, 160, 320, 640, 1280], steps =>
            Kernel(steps, NoiseKind.ThreePoint)
        );
        foreach (IAxis axis in new IAxis[] { plot.Axes.Bottom, plot.Axes.Left })
        {
            axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
            {
                IntegerTicksOnly = true,
                MinorTickGenerator = new ScottPlot.TickGenerators.LogMinorTickGenerator(),
                LabelFormatter = power => $"{Math.Pow(10, power):0.#####}",
            };
        }

        plot.XLabel("processor time for one trajectory (µs)");
        plot.YLabel("relative bias of the mean position");
        plot.ShowLegend(Alignment.UpperRight);
        plot.SavePng(File, 720, 440);
        Console.WriteLine($"wrote {File}");

        void Curve(string name, bool secondOrder, int[] steps, Func<int, double> nanoseconds) =>
            plot
                .Add.Scatter(
                    steps.Select(n => Math.Log10(n * nanoseconds(n) / 1000)).ToArray(),
                    steps.Select(n => Math.Log10(Bias(secondOrder, n))).ToArray()
                )
                .LegendText = name;

        static double Kernel(int steps, NoiseKind noise) =>
            1e9
            / Enumerable
                .Range(0, 5)
                .Max(_ =>
                    Throughput.Measure(
                        new Simulation(Examples.Paper(0.3), TimeGrid.Linear(20, 1))
                        {
                            RequestedStep = 20.0 / steps,
                            Noise = noise,
                            Trajectories = 1 << 20,
                        },
                        SimdWidth.Best,
                        TimeSpan.FromSeconds(0.1)
                    )
                );
    }

    /// <summary>spintop's euler is the baseline's scheme.</summary>
    private static double Bias(bool secondOrder, int steps) =>
        Quadrature.MeanPositionBias(Examples.Paper(0.3), Quadrature.LieGroup(secondOrder), 20, steps);

    private static int FewestSteps(bool secondOrder)
    {
        (int tooFew, int enough) = (20, 100_000);
        while (enough - tooFew > 1)
        {
            int middle = (tooFew + enough) / 2;
            (tooFew, enough) = Bias(secondOrder, middle) > 1e-3 ? (middle, enough) : (tooFew, middle);
        }

        return enough;
    }

    private double Ours(string job, string simd = "auto") =>
        bench.Simulate(job, simd: simd, more: Workloads.Unchecked).Seconds * 1e9 / (Trajectories * Steps);
}
