using MathNet.Numerics.Distributions;
using SpinningTop.Analysis.Fits;
using SpinningTop.Analysis.Tests.Support;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using Xunit.Abstractions;

namespace SpinningTop.Analysis.Tests.Fits;

/// <summary>
/// Of many independent runs, the 95% intervals must hold the exact value in 95%, and the errors must not be too large.
/// </summary>
public class CoverageTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    public void The_intervals_of_the_fits_cover_the_exact_values(int dimensions)
    {
        Model paper = Experiment.PaperParticle(0.3);
        Model model = dimensions == 3 ? paper : new Random(7).Planar() with { ThermalEnergy = 0.3 };

        // 1,100 trajectories make batches of unequal size.
        var simulation = new Simulation(model, TimeGrid.Linear(128, 80)) { Trajectories = 1100, RequestedStep = 0.16 };
        PointAnalysis[] runs =
        [
            .. ParallelEnumerable.Range(1, 300).Select(seed => Experiment.Analyze(simulation with { Seed = (ulong)seed })),
        ];

        Assert.All(runs, run => Assert.Null(run.Spiral!.Failure));
        Assert.InRange(runs.Count(run => run.Spiral!["epsilon"]?.Error is not null), 0, 1);

        // Near 1, a component of a unit vector is not linear in the noise, so axis_z has no meaningful error.
        Covers(
            runs.SelectMany(run => run.Spiral!.Measures.Concat(run.Transport!.Measures))
                .Where(measure => measure.Name is not ("epsilon" or "axis_z"))
        );
    }

    [Fact]
    public void The_intervals_along_a_trapped_a_sheared_and_a_free_axis_cover_also_without_the_error_of_the_covariance()
    {
        const double Diffusion = 0.21 / 1.7,
            Rate = 1.3 / 1.7,
            Shear = 0.9;
        Model model = Confined.Passive with { Fields = [Confined.Trap(0, 1.3, 0), Confined.Flow(0, 1, Shear)] };
        var simulation = new Simulation(model, TimeGrid.Linear(24, 8)) { Trajectories = 512, RequestedStep = 0.1 };
        double along = Diffusion * (1 + Math.Pow(Shear / Rate, 2));
        Dictionary<string, double> exact = new()
        {
            ["diffusion_x"] = along,
            ["diffusion_y"] = 0,
            ["diffusion_z"] = Diffusion,
        };

        Func<string, double[]?>[] results =
        [
            .. ParallelEnumerable.Range(1, 300).Select(seed => Experiment.Datasets(simulation with { Seed = (ulong)seed })),
        ];

        foreach (string missing in (string[])["", "position_covariance_sem"])
        {
            Finding[] runs =
            [
                .. results.Select(read => Confined.Transport(simulation, name => name == missing ? null : read(name))),
            ];
            Assert.InRange(runs.Count(run => !LongTimeTransport.IsLong(run)), 0, 3);
            Assert.Equal(missing != "", runs[0].Notes.Any(note => note.Contains("assume a Gaussian")));
            Covers(runs.SelectMany(run => run.WithExact(exact).Measures).Where(measure => measure.Exact is not null));
        }
    }

    [Fact]
    public void The_intervals_of_the_power_law_cover_the_truth()
    {
        var random = new Random(11);
        double[] temperatures = [0.05, 0.07, 0.1, 0.2, 0.3, 0.5];
        Measure Height(double temperature)
        {
            double truth = 1.7 / temperature,
                error = truth * 0.03 * Math.Sqrt(temperature);
            double estimated = error * Math.Sqrt(ChiSquared.Sample(random, 15) / 15);
            return new("h_max", default, Normal.Sample(random, truth, error)) { Error = estimated, Exact = truth };
        }

        Finding[] laws =
        [
            .. Enumerable.Range(0, 2000).Select(_ => PowerLaw.Fit(temperatures, [.. temperatures.Select(Height)], 15)),
        ];

        Assert.InRange(laws.Count(law => law.Failure is not null), 0, 10);
        Assert.Equal(-1, laws[0]["exponent"]!.Exact!.Value, 1e-12);
        Assert.Equal(1.7, laws[0]["h_max_times_temperature"]!.Exact!.Value, 1e-12);
        Covers(laws.SelectMany(law => law.Measures));
    }

    [Fact]
    public void Heights_that_follow_another_law_or_none_say_so()
    {
        double[] temperatures = [0.05, 0.1, 0.2, 0.4];
        Finding Fit(Func<double, double> law, int count = 4) =>
            PowerLaw.Fit(
                temperatures[..count],
                [.. temperatures[..count].Select(t => new Measure("h_max", default, law(t)) { Error = 0.01 * law(t) })],
                degreesOfFreedom: 15
            );

        Assert.Contains("no power law", Fit(t => Math.Exp(-9 * t)).Failure);
        Assert.Contains("needs 3", Fit(t => 1 / t, count: 2).Failure);
        Fit(t => 3 / Math.Sqrt(t)).IsNear("exponent", -0.5, 1e-12);
        Fit(t => 3 / Math.Sqrt(t)).IsNear("amplitude", 3, 1e-12);
        Assert.Null(Fit(t => 3 / Math.Sqrt(t))["h_max_times_temperature"]);
    }

    private void Covers(IEnumerable<Measure> measures)
    {
        foreach (IGrouping<string, Measure> runs in measures.GroupBy(measure => measure.Name))
        {
            int count = runs.Count();
            double Share(double margins) =>
                runs.Count(run => Math.Abs(run.Value - run.Exact!.Value) <= margins * run.Margin) / (double)count;

            // Half of Student's t lies within 0.691, and 95% within 2.131. The first catches errors that are too large.
            double half = Share(0.691 / 2.131),
                most = Share(1);
            output.WriteLine($"{runs.Key}: {most:P1} and {half:P1} of {count}");
            Assert.Equal(0.95, most, 4.5 * Math.Sqrt(0.95 * 0.05 / count));
            Assert.Equal(0.5, half, 4.5 * Math.Sqrt(0.25 / count));
        }
    }
}
