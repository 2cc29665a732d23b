using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Analysis.Tests.Support;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using static SpinningTop.Analysis.Tests.Support.Experiment;

namespace SpinningTop.Analysis.Tests.Paths;

public class SpatialClassTests
{
    [Fact]
    public void A_free_particle_traces_the_helix_of_the_formulas() =>
        RandomModels.Sources.Check(random =>
        {
            Model model = random.Spatial();
            double[] twist = model.DriveVelocity();
            Vec3 v = Vec3.From(twist),
                omega = Vec3.From(twist.AsSpan(3));
            double hand = Math.Sign(v.Dot(omega)),
                square = omega.Dot(omega);

            Finding path = Classify(model, random.Between(2, 50) / omega.Length, 20);

            Assert.Equal("helix", path.Title);
            (string Name, double Value)[] formulas =
            [
                ("radius", v.Cross(omega).Length / square),
                ("pitch", Math.Tau * Math.Abs(v.Dot(omega)) / square),
                ("period", Math.Tau / omega.Length),
                ("turn", hand * Math.Tau),
            ];
            Assert.All(formulas, formula =>
                Assert.Equal(formula.Value, path.Value(formula.Name), 1e-5 * (1 + Math.Abs(formula.Value)))
            );
            Assert.All(formulas, formula =>
                Assert.Equal(formula.Value, path[formula.Name]!.Exact!.Value, 1e-10 * Math.Abs(formula.Value))
            );
            Assert.Equal(0, (path.Axis() - (hand * model.InitialOrientation!.Value.Rotate(omega.Normalized()))).Length, 1e-5);
            Assert.Equal(0, path.Value("transient"));
        });

    [Theory]
    [InlineData(3.2)]
    [InlineData(6.0)]
    [InlineData(Math.Tau)]
    [InlineData(6.5)]
    [InlineData((2 * Math.Tau) + 0.3)]
    public void Samples_more_than_half_a_turn_apart_give_no_helix(double turnBetweenSamples)
    {
        Finding path = Classify(PaperParticle(0), 50 * turnBetweenSamples, 50);

        Assert.Equal("unresolved", path.Title);
        Assert.Empty(path.Measures);
        int advised = int.Parse(path.Failure!.Split("time.samples to ")[1].Split(' ')[0]);
        Classify(PaperParticle(0), 50 * turnBetweenSamples, advised).IsNear("pitch", Math.PI, 1e-5);
    }

    [Fact]
    public void A_helix_is_found_on_a_logarithmic_grid_and_a_superhelix_is_not_guessed()
    {
        Model model = PaperParticle(0);
        TimeGrid grid = TimeGrid.Logarithmic(0.01, 20, 200);

        Analyze(new Simulation(model, grid)).Path!.IsNear("radius", 1, 1e-5);
        Assert.Contains(
            "linear spacing",
            Analyze(new Simulation(model with { External = new(default, new(0.3, 0.4, 0)) }, grid)).Path!.Failure
        );
    }

    [Fact]
    public void A_run_too_short_to_bend_is_not_called_straight()
    {
        Finding path = Classify(PaperParticle(0) with { External = new(default, new(0.3, 0.4, 0)) }, 1e-4, 100);

        Assert.Contains("time.end", path.Failure);
    }

    [Fact]
    public void A_path_is_straight_or_at_rest_however_the_body_spins()
    {
        var spinning = new Model(Sphere()) { Drive = new(default, new(0.3, 0.5, -0.2)), InitialPosition = new(3, 4, 5) };

        Finding sinking = Classify(spinning with { External = new(new(0, 0.6, -0.8), default) }, 40, 200);

        Assert.Equal("at rest", Classify(spinning, 40, 200).Title);
        Assert.Equal("straight", sinking.Title);
        sinking.IsNear("speed", 1 / 1.7, 1e-6);
        Assert.Equal(0, (sinking.Axis() - new Vec3(0, 0.6, -0.8)).Length, 1e-6);
    }

    /// <summary>
    /// A sphere turns at the drive's rate about a body axis, and at the external torque's rate about a lab axis.
    /// </summary>
    [Fact]
    public void A_sphere_under_an_external_torque_traces_a_superhelix_of_known_period_and_turn()
    {
        var model = new Model(Sphere())
        {
            Drive = new(new(1.1, 0, 0.9), new(0, 0, 1.5)),
            External = new(default, new(0, 0.12, 0.16)),
        };
        double period = Math.Tau * 0.6 / 1.5;

        Finding path = Classify(model, 60, 600);

        Assert.Equal("superhelix", path.Title);
        path.IsNear("period", period, 1e-5);
        path.IsNear("turn", 0.2 / 0.6 * period, 1e-4);
        path.IsNear("speed", 0.9 / 1.7 * 0.8, 1e-4);
        Assert.Equal(0, (path.Axis() - new Vec3(0, 0.6, 0.8)).Length, 1e-4);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(1.5)]
    [InlineData(2.6)]
    public void Spinning_about_the_direction_of_swimming_does_not_make_a_helix_a_superhelix(double torque)
    {
        Vec3 axis = new(0, 0.6, 0.8);
        var model = new Model(Sphere()) { Drive = new(new(0, 0, 0.9), new(0, 0, 1.5)), External = new(default, torque * axis) };

        Finding path = Classify(model, 60, 1000);

        Assert.Equal("helix", path.Title);
        path.IsNear("period", Math.Tau * 0.6 / torque, 1e-4);
        path.IsNear("radius", 0.9 / 1.7 * 0.6 / (torque / 0.6), 1e-4);
    }

    /// <summary>
    /// Seen from the body, the torque's direction moves on a sphere and conserves an energy, so it is periodic from the start.
    /// </summary>
    [Fact]
    public void An_external_torque_alone_gives_a_superhelix_about_itself_without_a_transient()
    {
        List<Finding> paths = ClassifyRandom(
            random => new Wrench(default, random.Vector()),
            (model, path) =>
            {
                Assert.Contains(path.Title, (string[])["superhelix", "unresolved"]);
                Assert.True(path.Failure is not null || path.Axis().Cross(model.External.Torque.Normalized()).Length < 1e-3);
            }
        );

        Assert.InRange(paths.Count(path => path.Failure is null), 0.9 * paths.Count, paths.Count);
    }

    [Fact]
    public void A_helix_under_an_external_force_alone_runs_along_it_and_balances_the_torques()
    {
        List<Finding> paths = ClassifyRandom(
            random => new Wrench(random.Vector(), default),
            (model, path) =>
            {
                if (path.Title == "transient then helix")
                {
                    Vec3 down = model.External.Force.Normalized();
                    Assert.Equal(0, path.Axis().Cross(down).Length, 1e-3);

                    // The direction n of the force in the body solves ω₀ + |F| μ n = Ω n, so it has unit length for the measured Ω.
                    double[,] mobility = model.Mobility();
                    double rate = path.Value("turn") / path.Value("period") * path.Axis().Dot(down);
                    double[,] matrix = SmallMatrix.Create(3, 3, (i, j) =>
                        (i == j ? rate : 0) - (model.External.Force.Length * mobility[3 + i, j])
                    );
                    double length = CreateMatrix
                        .DenseOfArray(matrix)
                        .Solve(CreateVector.Dense(model.DriveVelocity()[3..]))
                        .L2Norm();
                    Assert.Equal(1, length, 2e-3);
                }
            }
        );

        Assert.InRange(paths.Count(path => path.Title == "transient then helix"), 0.5 * paths.Count, paths.Count);
    }

    [Fact]
    public void A_class_found_under_force_and_torque_still_holds_in_a_run_three_times_as_long()
    {
        List<Finding> paths = ClassifyRandom(
            random => new Wrench(random.Vector(), random.Vector()),
            (model, path) =>
            {
                if (path.Failure is null)
                {
                    Finding longer = Classify(model, 3 * End(model), 3 * 2000);
                    Assert.Equal(path.Title, longer.Title);
                    Assert.Equal(longer.Value("speed"), path.Value("speed"), 3e-3 * (1 + longer.Value("speed")));
                    Assert.Equal(longer["period"]?.Value ?? 0, path["period"]?.Value ?? 0, 2e-3 * (longer["period"]?.Value ?? 0));
                }
            }
        );

        Assert.Contains(paths, path => path.Title == "transient then periodic");
        Assert.Contains(paths, path => path.Title == "transient then straight");
    }

    /// <summary>These forces would take tens of runs to turn the helix their way.</summary>
    [Fact]
    public void A_slow_drift_is_not_taken_for_a_transient_that_has_ended() =>
        RandomModels.Sources.Check(
            random =>
            {
                Model model = random.Spatial() with
                {
                    External = new(Math.Pow(10, random.Between(-6, -4)) * random.Vector(), default),
                };

                Assert.DoesNotContain("transient", Classify(model, 100 / model.FastestRate(), 400).Title);
            },
            cases: 200
        );

    [Fact]
    public void In_a_trap_a_sphere_comes_to_rest_or_to_the_circle_of_a_driven_oscillator()
    {
        var model = new Model(Sphere()) { Fields = [new HarmonicTrap(new(0.8, 0.8, 0.8), new(1, 2, 3))] };

        Finding circling = Classify(model with { Drive = new(new(1.1, 0, 0), new(0, 0, 0.9)) }, 60, 300);

        Assert.Equal("transient then at rest", Classify(model, 60, 300).Title);
        Assert.Equal("transient then helix", circling.Title);
        circling.IsNear("radius", 1.1 / 1.7 / double.Hypot(0.8 / 1.7, 0.9 / 0.6), 1e-5);
    }

    [Fact]
    public void The_class_and_measures_do_not_depend_on_the_units()
    {
        const double Length = 1e-6,
            Force = 1e-12,
            Viscosity = 1e-3,
            Time = Viscosity * Length * Length / Force;
        Model model = PaperParticle(0) with { External = new(default, new(0.3, 0.4, 0.1)) };
        var si = new Model(
            new Particle(SmallMatrix.Create(6, 6, (i, j) => model.Particle.Resistance[i, j] * Math.Pow(Length, i < 3 ? 1 : 3)))
        )
        {
            Viscosity = Viscosity,
            Drive = new(Force * model.Drive.Force, Force * Length * model.Drive.Torque),
            External = new(default, Force * Length * model.External.Torque),
            InitialOrientation = model.InitialOrientation,
        };

        Finding reduced = Classify(model, 100, 400),
            scaled = Classify(si, 100 * Time, 400);

        Assert.Equal("superhelix", scaled.Title);
        Assert.All(reduced.Measures, measure =>
            scaled.IsNear(
                measure.Name,
                measure.Value * Math.Pow(Length, measure.Units.Length) * Math.Pow(Time, measure.Units.Time),
                1e-4
            )
        );
    }

    private static double End(Model model) => 1200 / model.FastestRate();

    private static List<Finding> ClassifyRandom(Func<Random, Wrench> external, Action<Model, Finding> assertion)
    {
        List<Finding> paths = [];
        RandomModels.Sources.Check(
            random =>
            {
                Model model = random.Spatial() with { External = external(random) };
                paths.Add(Classify(model, End(model), 2000));
                assertion(model, paths[^1]);
            },
            cases: 40
        );
        return paths;
    }
}
