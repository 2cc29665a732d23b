using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Tests;

/// <summary>Whole ensembles against exact results.</summary>
public class ExactMomentTests
{
    private static readonly Dictionary<string, Model> Models = new()
    {
        ["coupled"] = Examples.Coupled,
        ["passive"] = Examples.Coupled with { Drive = default, ThermalEnergy = 0.6, Viscosity = 0.8 },
        ["planar"] = Examples.Planar,
        ["passive planar"] = Examples.Planar with { Drive = default },
        ["paper"] = Examples.Paper(0.1),
        ["cold"] = Examples.Paper(0.002),
        ["anisotropic"] = new(Examples.Diagonal(0.7, 1.9, 3.1, 0.4, 2.6, 9.5))
        {
            ThermalEnergy = 0.21,
            Viscosity = 1.3,
            Drive = new(new(2, 0.6, 3), default),
        },
    };

    public static TheoryData<string, NoiseKind> Cases
    {
        get
        {
            TheoryData<string, NoiseKind> cases = [];
            foreach (string name in Models.Keys)
            {
                cases.Add(name, NoiseKind.Gaussian);
                cases.Add(name, NoiseKind.ThreePoint);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_dataset_agrees_with_the_generator_of_the_motion(string name, NoiseKind noise)
    {
        Model model = Models[name];
        var simulation = new Simulation(model, TimeGrid.Linear(4.5, 3))
        {
            RequestedStep = 0.015,
            Trajectories = 40_003,
            Noise = noise,
            Seed = 7,
        };
        Outcome outcome = Outcome.Of(simulation);
        var exact = new PoseGenerator(model);
        int[] axes = [.. Enumerable.Range(0, model.Dimensions)];
        var times = simulation.Time.Times;

        outcome.AssertAgrees("mean_position", [.. times.SelectMany(t => axes.Select(i => exact.MeanPosition(t)[i]))]);
        outcome.AssertAgrees("msd", [.. times.Select(exact.Msd)]);
        outcome.AssertAgrees(
            "mean_orientation",
            [.. times.Select(t => exact.Start * exact.Mean(t)).SelectMany(g => axes.SelectMany(i => axes.Select(j => g[i, j])))]
        );
        outcome.AssertAgrees("orientation_correlation", [.. times.Select(exact.Mean).SelectMany(g => axes.Select(i => g[i, i]))]);
        outcome.AssertAgrees(
            "orientation_correlation_p2",
            [.. times.Select(exact.Second).SelectMany(g => axes.Select(i => (1.5 * g[5 * i, 5 * i]) - 0.5))]
        );
    }

    [Fact]
    public void Means_errors_covariances_and_batches_are_those_of_the_stored_paths()
    {
        const int Count = 1117;
        Model model = Examples.Coupled;
        Outcome outcome = Outcome.Of(new Simulation(model, TimeGrid.Linear(1.3, 1)) { Trajectories = Count, Keep = Count });
        Vec3[] ends = [.. outcome["path_position"].Chunk(6).Select(path => Vec3.From(path.AsSpan(3)))];
        double[] Axis(int i) => [.. ends.Select(end => end[i])];

        for (int i = 0; i < 3; i++)
        {
            Assert.Equal(Axis(i).Average(), outcome["mean_position"][3 + i], 1e-13);
            Assert.Equal(
                MathNet.Numerics.Statistics.Statistics.StandardDeviation(Axis(i)) / Math.Sqrt(Count),
                outcome["mean_position_sem"][3 + i],
                1e-14
            );
            for (int j = 0; j < 3; j++)
            {
                Assert.Equal(
                    MathNet.Numerics.Statistics.Statistics.Covariance(Axis(i), Axis(j)),
                    outcome["position_covariance"][9 + (3 * i) + j],
                    1e-13
                );
            }
        }

        int first = 0;
        foreach ((int batch, double size) in outcome["batch_size"].Index())
        {
            Vec3[] members = ends[first..(first += (int)size)];
            Assert.Equal(members.Average(end => end.Y), outcome["batch_mean_position"][(6 * batch) + 4], 1e-13);
            Assert.Equal(
                members.Average(end => Math.Pow((end - model.InitialPosition).Length, 2)),
                outcome["batch_msd"][(2 * batch) + 1],
                1e-12
            );
        }

        Assert.Equal(Count, first);
    }

    [Theory]
    [InlineData("srk2", 0.02)]
    [InlineData("euler", 0.002)]
    public void A_sphere_under_a_force_drifts_and_diffuses_with_its_friction(string scheme, double step)
    {
        const double Friction = 2.3 * 1.7,
            Energy = 0.45,
            Time = 0.8;
        Vec3 force = new(0.4, -2.2, 3.1);
        var model = new Model(Examples.Diagonal(2.3, 2.3, 2.3, 0.9, 0.9, 0.9))
        {
            Viscosity = 1.7,
            ThermalEnergy = Energy,
            External = new(force, default),
        };
        Outcome outcome = Outcome.Of(
            new Simulation(model, TimeGrid.Linear(Time, 1))
            {
                Integrator = Integrator.All.Single(integrator => integrator.Name == scheme),
                RequestedStep = step,
                Trajectories = 30_000,
            }
        );

        Vec3 drift = Time / Friction * force;
        outcome.AssertAgrees("mean_position", [0, 0, 0, .. drift.ToArray()]);
        outcome.AssertAgrees("msd", [0, drift.Dot(drift) + (6 * Energy / Friction * Time)]);
        Assert.All(outcome["exact_msd"], value => Assert.True(double.IsNaN(value)));
    }

    [Theory]
    [InlineData(3, 0.35)]
    [InlineData(3, 0)]
    [InlineData(2, 0.3)]
    public void A_random_start_is_isotropic_and_keeps_the_msd(int dimensions, double energy)
    {
        Model model = (dimensions == 3 ? Examples.Coupled : Examples.Planar) with { ThermalEnergy = energy };
        Outcome outcome = Outcome.Of(
            new Simulation(model with { InitialOrientation = null }, TimeGrid.Linear(1.5, 1))
            {
                Trajectories = 20_000,
                RequestedStep = 0.01,
            }
        );
        var exact = new PoseGenerator(model);
        double[] start = model.InitialPosition.ToArray()[..dimensions];

        outcome.AssertAgrees("mean_position", [.. start, .. start]);
        outcome.AssertAgrees("msd", [0, exact.Msd(1.5)]);
        outcome.AssertAgrees(
            "orientation_correlation",
            [.. start.Select(_ => 1.0), .. exact.Mean(1.5).Diagonal().Take(dimensions)]
        );

        // An entry of a uniform rotation matrix has mean 0 and variance 1/d; its square lies in [0, 1], so varies by ¼ at most.
        Assert.All(outcome["mean_orientation"], mean => Assert.InRange(Math.Abs(mean), 0, 4.5 / Math.Sqrt(dimensions * 20_000)));
        Assert.All(outcome["mean_orientation_sem"], error =>
            Assert.Equal(1.0 / dimensions, error * error * 20_000, 4.5 * 0.5 / Math.Sqrt(20_000))
        );
    }

    [Fact]
    public void Without_noise_the_papers_particle_draws_a_helix_of_radius_one_and_pitch_pi()
    {
        var simulation = new Simulation(Examples.Paper(0), TimeGrid.Linear(40, 50)) { RequestedStep = 0.005, Keep = 2 };
        Outcome outcome = Outcome.Of(simulation);
        double[] helix = [.. simulation.Time.Times.SelectMany(t => new[] { Math.Sin(t), 1 - Math.Cos(t), t / 2 })];

        outcome.AssertAgrees("mean_position", helix, largestError: 0);
        outcome.AssertAgrees("msd", outcome["exact_msd"], largestError: 0);
        Assert.Equal([.. outcome["mean_position"], .. outcome["mean_position"]], outcome["path_position"]);
        Assert.Equal([1], outcome["trajectory_count"]);
    }

    [Fact]
    public void SI_units_give_the_same_physics()
    {
        const double Length = 3e-7,
            Time = 0.02,
            Force = 4e-14;
        Model model = Examples.Rescaled(Examples.Coupled, Length, Time, Force);
        Outcome outcome = Outcome.Of(
            new Simulation(model, TimeGrid.Logarithmic(0.01 * Time, 4 * Time, 5)) { Trajectories = 20_000 }
        );
        double msd = new PoseGenerator(Examples.Coupled).Msd(4) * Length * Length;

        Assert.Equal(1, outcome["exact_msd"][^1] / msd, 1e-10);
        outcome.AssertAgrees("msd", outcome["exact_msd"]);
        outcome.AssertAgrees("mean_position", outcome["exact_mean_position"]);
    }

    [Fact]
    public void A_distant_start_costs_no_digits()
    {
        Outcome outcome = Outcome.Of(
            new Simulation(Examples.Coupled with { InitialPosition = new(3e17, 0, 0) }, TimeGrid.Linear(2, 2))
            {
                Trajectories = 10_000,
            }
        );
        outcome.AssertAgrees("msd", [0, new PoseGenerator(Examples.Coupled).Msd(1), new PoseGenerator(Examples.Coupled).Msd(2)]);
    }

    [Fact]
    public void A_spread_far_below_the_mean_keeps_its_digits()
    {
        // D t is 10⁻²⁰ of the squared displacement, so a sum of squares would hold none of it. A variance scatters by √(2/N).
        var model = new Model(Examples.Diagonal(2, 2, 2, 3e30, 3e30, 3e30))
        {
            ThermalEnergy = 6e-21,
            Drive = new(new(3, 0, 0), default),
        };
        Outcome outcome = Outcome.Of(
            new Simulation(model, TimeGrid.Linear(1.5, 1)) { Trajectories = 10_000, RequestedStep = 0.1 }
        );
        Assert.Equal(1, outcome["position_covariance"][9] / (2 * 3e-21 * 1.5), 4.5 * Math.Sqrt(2.0 / 10_000));
    }

    [Fact]
    public void One_random_trajectory_has_no_error_bar()
    {
        Outcome outcome = Outcome.Of(new Simulation(Examples.Coupled, TimeGrid.Linear(2, 1)) { Trajectories = 1 });
        Assert.Equal([0, double.NaN], outcome["msd_sem"]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.35)]
    public void A_state_that_overflows_is_reported_with_its_time(double energy)
    {
        Model model = Examples.Paper(energy) with { Drive = new(new(1e155, 0, 0), default) };
        var failure = Assert.Throws<DivergedException>(() => Outcome.Of(new Simulation(model, TimeGrid.Linear(6, 3))));
        Assert.Equal(2, failure.Time);
    }
}
