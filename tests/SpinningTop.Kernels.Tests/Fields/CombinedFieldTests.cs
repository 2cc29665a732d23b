using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Statistics.Histograms;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using Xunit.Abstractions;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Fields;

public class CombinedFieldTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    public void Srk2_keeps_weak_order_two_in_smooth_fields(int dimensions)
    {
        double order = Quadrature.WeakOrder(InSmoothFields(dimensions), Quadrature.LieGroup(secondOrder: true), 0.01);

        output.WriteLine($"order {order:F3}");
        Assert.InRange(order, 1.9, 2.1);
    }

    [Theory]
    [InlineData(3, "srk2")]
    [InlineData(2, "srk2")]
    [InlineData(3, "platen")]
    [InlineData(3, "platen-euler-angles")]
    [InlineData(2, "platen-euler-angles")]
    public void All_fields_and_observables_give_the_same_bits_at_every_width_and_across_pauses(int dimensions, string scheme)
    {
        // The points without noise share a register, and differ in their number of beads and in whether any wall acts.
        Simulation[] points =
        [
            Everything(dimensions, Thermal, beads: 2) with
            {
                Integrator = Scheme(scheme),
            },
            Everything(dimensions, 0, beads: 2),
            Everything(dimensions, 0, beads: 1),
            Everything(dimensions, 0, beads: 2, walls: false),
        ];
        Outcome[] alone = [.. points.Select(point => Outcome.Of(point, SimdWidth.Scalar))];
        var paused = new ScriptedSource(points, pauses: true);

        Assert.InRange(alone[0]["first_passage_fraction"][0], 0.01, 0.99);
        Assert.InRange(alone[0]["wall_crossing_fraction"][0], 0.01, 0.99);
        foreach (
            Outcome[] outcomes in SimdWidth
                .All.Select(width => new ScriptedSource(points, pauses: false).Run(width))
                .Append(paused.Run([.. SimdWidth.All]))
        )
        {
            Assert.Equal(alone.Select(outcome => outcome.Bits), outcomes.Select(outcome => outcome.Bits));
        }

        Assert.True(paused.Pauses > 0);
    }

    /// <summary>Random points have steppers of their own, which carry the particle with the stream in the lab.</summary>
    [Theory]
    [InlineData("srk2", 3, 2)]
    [InlineData("srk2", 2, 2)]
    [InlineData("platen", 3, 2)]
    [InlineData("euler", 3, 1)]
    public void As_the_noise_fades_a_scheme_approaches_the_path_without_noise_at_its_order(
        string scheme,
        int dimensions,
        int order
    )
    {
        Model model = InSmoothFields(dimensions);
        model = model with { Fields = [.. model.Fields, new HarmonicTrap(In(dimensions, 0.4, 1.1, 0.6), default)] };
        Vec3 End(double thermal, double step) =>
            Outcome
                .Of(
                    Run(model with { ThermalEnergy = thermal }, 0.8, 1) with
                    {
                        Integrator = Scheme(thermal > 0 ? scheme : "srk2"),
                        RequestedStep = step,
                    }
                )
                .FinalPosition;
        Vec3 exact = End(0, 1e-3);

        Assert.Equal(order, Math.Log2((End(1e-30, 0.01) - exact).Length / (End(1e-30, 0.005) - exact).Length), 0.1);
    }

    [Fact]
    public void The_automatic_step_follows_stiffness_and_shear_rate()
    {
        Model sphere = Sphere(3);
        Field[] fields =
        [
            new HarmonicTrap(new(2, 900 / Translation, 3), default),
            new TubeWall(default, Vec3.UnitZ, 2) { Stiffness = 900 / Translation, Range = 0.3 },
            new PointForce(new(0, 0, 3000), new(0.3 / Rotation, 0, 0)),
            new LinearFlow(
                new[,]
                {
                    { 0, 900.0, 0 },
                    { 0, 0, 0 },
                    { 0, 0, 0 },
                }
            ),
        ];
        foreach (Simulation run in fields.Select(field => Run(sphere with { Fields = [field] }, 1, 1)))
        {
            Assert.InRange(900 * run.Step(), 0.03, 0.05);
            Assert.Equal(StepVerdict.Coarse, (run with { RequestedStep = 0.5 / 900 }).JudgeStep());
            Assert.Equal(StepVerdict.Impossible, (run with { RequestedStep = 2.5 / 900 }).JudgeStep());
        }
    }

    [Fact]
    public void The_automatic_step_of_a_fast_fall_depends_neither_on_units_nor_on_how_the_force_is_given()
    {
        Vec3 force = new(200, -300, 600);
        Model falling = Sphere(3) with { External = new(force, default) };
        Model split = falling with { External = new(0.6 * force, default), Fields = [new PointForce(0.4 * force, default)] };
        double rate = Scheme("srk2").Rate(falling, 2);

        Assert.True(rate > falling.FastestRate());
        Assert.Equal(rate, Scheme("srk2").Rate(split, 2), 1e-12 * rate);
        Assert.Equal(rate, 0.02 * Scheme("srk2").Rate(Examples.Rescaled(falling, 3e-7, 0.02, 4e-14), 2 * 0.02), 1e-12 * rate);
    }

    private static Simulation Everything(int dimensions, double thermal, int beads, bool walls = true)
    {
        Bead[] spheres = new Bead[] { new(new(0.3, 0.1, -0.1), 0.1), new(new(-0.2, 0, 0.1), 0.15) }[..beads];
        Model model = InSmoothFields(dimensions, spheres) with { ThermalEnergy = thermal };
        Vec3 start = model.InitialPosition,
            slanted = In(dimensions, 2, -1, 2).Normalized();
        Wall[] all = !walls
            ? []
            :
            [
                new PlaneWall(start - Vec3.UnitY, Vec3.UnitY) { Stiffness = 9, Range = 0.6 },
                new SlitWall(start, slanted, 0.9)
                {
                    Stiffness = 7,
                    Range = 0.5,
                    Beads = spheres,
                },
                new TubeWall(start, Vec3.UnitZ, 1.2)
                {
                    Stiffness = 5,
                    Range = 0.7,
                    Beads = spheres,
                },
            ];
        var window = new AveragingWindow(0.2);
        Observable[] observables =
        [
            new Histogram("x", new PositionAlong(start, slanted), -1, 1, 7, window),
            new Histogram("angle", new Azimuth(Vec3.UnitY), -Math.PI, Math.PI, 5, window),
            new TimeAverages(window),
            FirstPassage.ToSphere(model, start, 0.9),
            new WallCrossing(all),
            new InstantHistogram(new("when", [new(new Azimuth(Vec3.UnitX), -3, 3, 6)]) { Times = [0, 0.013, 0.11] }),
        ];
        return new(model with { Fields = [.. model.Fields, .. all] }, TimeGrid.Logarithmic(0.05, 1.5, 6))
        {
            Trajectories = 53,
            Seed = 11,
            Observables = observables,
        };
    }
}
