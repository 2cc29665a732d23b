using SpinningTop.Analysis.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using static SpinningTop.Analysis.Tests.Support.Experiment;

namespace SpinningTop.Analysis.Tests.Paths;

/// <summary>In the plane, dφ/dt = ω₀ − a sin(φ − φ*).</summary>
public class PlanarClassTests
{
    [Fact]
    public void Random_particles_obey_the_exact_criterion()
    {
        List<string> classes = [];
        RandomModels.Sources.Check(
            random =>
            {
                Model model = random.Planar() with { External = new(random.Vector(2), random.Between(-0.5, 0.5) * Vec3.UnitZ) };
                double[,] mobility = model.Mobility();
                double omega0 = model.DriveVelocity()[5] + (mobility[5, 5] * model.External.Torque.Z);
                double a = double.Hypot(mobility[5, 0], mobility[5, 1]) * model.External.Force.Length;
                double rate = Math.Sqrt(Math.Abs((omega0 * omega0) - (a * a))),
                    end = 300 / model.FastestRate();

                Finding path = Classify(model, end, 1000);

                classes.Add(path.Title);
                if (path.Failure is not null)
                {
                    Assert.True(
                        rate * end < 20,
                        $"unresolved, though the run lasts {rate * end} relaxation times: {path.Failure}"
                    );
                }
                else if (Math.Abs(omega0) < a)
                {
                    Assert.Equal("transient then straight", path.Title);
                }
                else
                {
                    Assert.Equal("periodic", path.Title);
                    path.IsNear("period", Math.Tau / rate, 1e-5);
                    path.IsNear("turn", Math.CopySign(Math.Tau, omega0), 1e-12);
                    Assert.Equal(Math.Tau / rate, path["period"]!.Exact!.Value, 1e-9);
                }
            },
            cases: 300
        );

        Assert.InRange(classes.Count(name => name == "periodic"), 60, 240);
        Assert.InRange(classes.Count(name => name == "transient then straight"), 60, 240);
    }

    [Fact]
    public void Without_an_external_force_the_path_is_a_circle() =>
        RandomModels.Sources.Check(random =>
        {
            Model model = random.Planar() with { External = new(default, random.Between(-0.5, 0.5) * Vec3.UnitZ) };
            double[] twist = model
                .Mobility()
                .Times((model.Drive with { Torque = model.Drive.Torque + model.External.Torque }).ToArray());

            Finding path = Classify(model, 40 / model.FastestRate(), 50);

            Assert.Equal("circle", path.Title);
            path.IsNear("radius", double.Hypot(twist[0], twist[1]) / Math.Abs(twist[5]), 1e-5);
            path.IsNear("turn", Math.CopySign(Math.Tau, twist[5]), 1e-12);
            Assert.Equal(Math.Tau / Math.Abs(twist[5]), path["period"]!.Exact!.Value, 1e-9 * path.Value("period"));
        });

    [Fact]
    public void Without_coupling_a_torque_makes_a_cycloid_and_its_absence_a_line()
    {
        Model model = Planar(1.3, 1.3, 0) with
        {
            Drive = new(new(0.9, 0, 0), new(0, 0, -0.7)),
            External = new(new(0, -0.4, 0), default),
        };

        Finding cycloid = Classify(model, 100, 400);

        Assert.Equal("cycloid", cycloid.Title);
        cycloid.IsNear("radius", 1.3 * 0.9 / (0.8 * 0.7), 1e-4);
        cycloid.IsNear("inner_radius", 1.3 * 0.9 / (0.8 * 0.7), 1e-4);
        cycloid.IsNear("pitch", 1.3 * 0.4 * Math.Tau / (0.8 * 0.7), 1e-5);
        cycloid.IsNear("axis_y", -1, 1e-6);
        Assert.Equal("straight", Classify(model with { Drive = new(new(0.9, 0, 0), default) }, 100, 400).Title);
    }

    /// <summary>
    /// The angle ψ from the final orientation starts at π/2, and tan(ψ/2) = exp(−a t). With equal mobilities the force adds a
    /// constant velocity. The drive ends up along it, and until then deviates by its length times ψ.
    /// </summary>
    [Fact]
    public void The_transient_ends_when_the_velocity_is_within_a_thousandth_of_its_limit()
    {
        Model model = Planar(1.3, 1.3, 0.5) with
        {
            Drive = new(new(0, 0.7, 0), default),
            External = new(new(0, -0.4, 0), default),
        };
        double swimming = 1.3 * 0.7,
            speed = swimming + (1.3 * 0.4);

        Finding path = Classify(model with { InitialOrientation = Quat.About(Vec3.UnitZ, Math.PI / 2) }, 200, 2000);

        Assert.Equal("transient then straight", path.Title);
        path.IsNear("speed", speed, 1e-6);
        Assert.Equal(Math.Log(2 * swimming / (1e-3 * speed)) / (0.5 * 0.4), path.Value("transient"), 0.1);
    }

    [Theory]
    [InlineData(1.0001)]
    [InlineData(0.9999)]
    public void A_particle_that_lingers_at_the_border_between_the_classes_is_unresolved(double ratio)
    {
        Model model = Planar(1.3, 0.9, 0.5) with
        {
            Drive = new(default, new(0, 0, ratio * 0.2 / 0.8)),
            External = new(new(0, -0.4, 0), default),
        };

        Assert.All((double[])[300, 600, 1000], end => Assert.Equal("unresolved", Classify(model, end, 2000).Title));
    }

    [Fact]
    public void Coarser_samples_give_the_right_period_or_none()
    {
        Model model = Planar(1.3, 0.9, 0.5) with
        {
            Drive = new(new(0.6, 0, 0), new(0, 0, 1.9)),
            External = new(new(0, -1.7, 0), default),
        };
        double period = Math.Tau / Math.Sqrt(Math.Pow((0.8 * 1.9) - (0.5 * 0.6), 2) - Math.Pow(0.5 * 1.7, 2));

        Finding[] paths = [.. Enumerable.Range(1, 80).Select(n => Classify(model, 30 * period, 15 * n))];

        Assert.All(paths.Where(path => path.Failure is null), path => path.IsNear("period", period, 1e-3));
        Assert.All(paths.Where(path => path.Failure is null), path => Assert.Equal("periodic", path.Title));
        Assert.All(paths.Where(path => path.Failure is not null), path => Assert.Contains("time.samples", path.Failure));
        Assert.Null(paths[^1].Failure);
    }

    private static Model Planar(double parallel, double perpendicular, double coupling) =>
        new(new Particle(Particle.Invert(Particle.PlanarInverseResistance(parallel, 0, perpendicular, coupling, 0, 0.8))));
}
