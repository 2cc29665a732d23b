using System.Text.RegularExpressions;
using MathNet.Numerics;
using SpinningTop.Analysis.Fits;
using SpinningTop.Analysis.LongTime;
using SpinningTop.Analysis.Tests.Support;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Theory;
using static SpinningTop.Analysis.Tests.Support.Confined;

namespace SpinningTop.Analysis.Tests.LongTime;

public class RelaxationTests
{
    private const double D = 0.21 / 1.7,
        Speed = 0.6 / 1.7;

    private static readonly Vec3 Up = Vec3.UnitY;
    private static readonly Wall Slit = Soft(new SlitWall(default, Up, 2.3));
    private static readonly Model Sinking = Passive with { External = new(-0.6 * Up, default) };
    private static readonly Model Swimmer = Passive with { Drive = new(0.6 * Up, default) };
    private static readonly Model Rod = new(Experiment.Orthotropic([1.1, 2.1, 2.1], [3, 9, 9])) { ThermalEnergy = 0.21 };
    private static readonly double Swimming = D + (Speed * Speed / (6 * 0.21 / 0.6));

    /// <summary>Each with a time that is too short, and the exact diffusion along the axes where it is known.</summary>
    private static readonly Dictionary<string, (Model Model, double Short, string Cause, double?[] Exact)> Relaxing = new()
    {
        ["slit"] = (In(Passive, Slit), 12, "between the walls", [D, 0, D]),
        ["hard slit"] = (In(Passive, new SlitWall(default, Up, 1.9) { IsHard = true }), 12, "between the walls", [D, 0, D]),
        ["two planes"] = (In(Passive, Plane(Up, 1.1), Plane(-Up, 3.2)), 40, "between the walls", [D, 0, D]),
        ["oblique slit"] = (
            In(Passive, Slit with { Direction = new(0.6, 0.8, 0) }),
            12,
            "between the walls",
            [0.64 * D, 0.36 * D, D]
        ),
        ["tube"] = (In(Passive, Soft(new TubeWall(new(0.4, 0, 0), Vec3.UnitZ, 2.3))), 20, "across the tube", [0, 0, D]),
        ["swimmer in a slit"] = (In(Swimmer, Slit), 20, "between the walls", [Swimming, 0, Swimming]),
        ["sheared slit"] = (In(Passive, Slit, Flow(0, 1, 0.4)), 40, "between the walls", [TaylorDispersion(0.4), 0, D]),
        ["weak axis of a trap"] = (In(Passive, Trap(1.3, 0.05, 0)), 30, "in the trap", [0, 0, D]),
        ["far from a trap"] = (
            In(Passive, Trap(0.4, 0.4, 0.4)) with
            {
                InitialPosition = 900 * Up,
            },
            60,
            "in the trap",
            [0, 0, 0]
        ),
        ["trap that a shear drags"] = (In(Passive, Trap(0.17, 0, 0), Flow(0, 1, 0.2)), 30, "in the trap", [4 * D, D, D]),
        ["settling"] = (In(Sinking, Plane(Up, 14)), 30, "settling onto the wall", [D, 0, D]),
        ["settling onto a hard floor"] = (
            In(Sinking, new PlaneWall(-14 * Up, Up) { IsHard = true }),
            30,
            "settling onto the wall",
            [D, 0, D]
        ),
        ["rising"] = (In(Sinking, Plane(-Up, 0.9)), 4, "leaving the wall", [D, D, D]),
        ["alignment"] = (In(Swimmer, new Dipole(Up, new(2.6, 0, 0))), 1, "alignment", [null, null, null]),
    };

    private static readonly Dictionary<string, (Model Model, string Cause)> Endless = new()
    {
        ["shear"] = (In(Passive, Flow(0, 1, 1e-3)), "across the shear"),
        ["shear along a slit's free axes"] = (In(Passive, Slit, Flow(0, 2, 0.1)), "across the shear"),
        ["shear above a wall that is left"] = (In(Sinking, Plane(-Up, 0.9), Flow(0, 1, 0.1)), "across the shear"),
        ["extension"] = (In(Passive, Extension(0.01)), "exponentially"),
        ["extension that beats a trap"] = (In(Passive, Extension(0.03), Trap(0.04, 0.04, 0.04)), "exponentially"),
        ["single wall"] = (In(Passive, Plane(Up, 0.9)), "for ever"),
        ["aligned rod at a single wall"] = (In(Rod, Plane(Up, 0.9), new Dipole(Up, 0.7 * Up)), "for ever"),
        ["swimmer at a single wall"] = (In(Swimmer, Plane(Up, 0.9)), "for ever"),
    };

    public static TheoryData<string> RelaxingNames => [.. Relaxing.Keys];

    public static TheoryData<string> EndlessNames => [.. Endless.Keys];

    [Theory]
    [MemberData(nameof(RelaxingNames))]
    public void A_transient_is_named_and_the_advised_run_is_long_and_exact(string name)
    {
        (Model model, double end, string cause, double?[] exact) = Relaxing[name];

        Finding early = Run(model, end);
        Finding late = Run(model, double.Parse(Regex.Match(early.Notes[0], @"time\.end to (\S+) or more").Groups[1].Value));

        Assert.Equal(LongTimeTransport.ShortTitle, early.Title);
        Assert.Contains(cause, early.Notes[0]);
        Assert.True(LongTimeTransport.IsLong(late), string.Join(' ', late.Notes));
        foreach ((int axis, double? value) in exact.Index().Where(entry => entry.Item is not null))
        {
            Measure diffusion = late[Measure.ComponentName("diffusion", axis)]!;
            Assert.Equal(value!.Value, diffusion.Value, 4.5 * diffusion.Error!.Value);
        }
    }

    [Theory]
    [MemberData(nameof(EndlessNames))]
    public void Motion_that_never_becomes_diffusive_says_so(string name)
    {
        Finding transport = Run(Endless[name].Model, 60);

        Assert.Equal(LongTimeTransport.NeverTitle, transport.Title);
        Assert.Contains(Endless[name].Cause, transport.Notes[0]);
    }

    [Fact]
    public void Where_the_job_gives_no_time_the_width_of_the_cloud_decides()
    {
        Model groove = In(Sinking, Plane(new(0.5, 1, 0), 4), Plane(new(-0.5, 1, 0), 4));
        Model gravitactic = In(Swimmer, new Dipole(Up, 1.3 * Up), Plane(-Up, 5));
        Model wedge = groove with { External = default };

        Assert.All([groove, gravitactic], model => Assert.False(LongTimeTransport.IsLong(Run(model, 20))));
        Assert.All([groove, gravitactic], model => Assert.Equal(LongTimeTransport.Title, Run(model, 400).Title));
        Assert.False(LongTimeTransport.IsLong(Run(wedge, 400)));
    }

    [Fact]
    public void A_trap_that_beats_an_extension_and_a_rigid_rotation_are_diffusive()
    {
        var rotation = new LinearFlow(
            new double[,]
            {
                { 0, 0.7, 0 },
                { -0.7, 0, 0 },
                { 0, 0, 0 },
            }
        );

        Assert.Equal(LongTimeTransport.Title, Run(In(Passive, Extension(0.1), Trap(0.6, 0.6, 0)), 60).Title);
        Assert.Equal(LongTimeTransport.Title, Run(In(Passive, rotation), 30).Title);
    }

    [Fact]
    public void The_data_overrule_a_job_that_promises_too_much()
    {
        static string Doubt(Model promised, Model run) =>
            Transport(Simulate(promised, 30), Experiment.Datasets(Simulate(run, 30))).Notes[0];

        Model slowlyTurning = new(Experiment.Orthotropic([1.7, 1.7, 1.7], [9, 9, 9])) { ThermalEnergy = 0.21 };

        Assert.Contains("in which it is confined", Doubt(In(Passive, Trap(0, 1.3, 0)), In(Passive, Trap(0, 0.002, 0))));
        Assert.Contains("mean orientation", Doubt(Swimmer with { External = Sinking.External }, slowlyTurning));
    }

    [Fact]
    public void A_free_rod_is_not_long_until_its_axes_agree_and_a_sphere_always_is()
    {
        Assert.Equal(LongTimeTransport.ShortTitle, Run(Rod, 3).Title);
        Assert.Equal(LongTimeTransport.Title, Run(Rod, 90).Title);
        Assert.Equal(LongTimeTransport.Title, Run(Passive, 0.3).Title);
    }

    [Fact]
    public void The_exact_variances_add_up_to_the_exact_msd() =>
        RandomModels.Sources.Check(random =>
        {
            Model model = (random.Next(2) == 0 ? random.Spatial() : random.Planar()) with
            {
                ThermalEnergy = random.Between(0.02, 2),
            };
            double time = random.Between(0.1, 40);

            (Vec3 mean, double msd) = ExactMoments.Of(model)!.At([time])[0];

            double shift = (mean - model.InitialPosition).Length;
            Assert.Equal(msd - (shift * shift), new FreeCovariance(model).VariancesAt(time).Sum(), 1e-9 * msd);
        });

    [Fact]
    public void The_exact_variances_of_a_planar_ellipse_are_perrins()
    {
        var ellipse = new Model(
            new Particle(
                new double[,]
                {
                    { 1.1, 0, 0 },
                    { 0, 2.1, 0 },
                    { 0, 0, 3 },
                }
            )
        )
        {
            ThermalEnergy = 0.21,
            InitialOrientation = Quat.About(Vec3.UnitZ, 0.4),
        };
        double along = 0.21 / 1.1,
            across = 0.21 / 2.1,
            rate = 4 * 0.21 / 3,
            time = 2.7;

        double memory = (along - across) * Math.Cos(0.8) * (1 - Math.Exp(-rate * time)) / rate;

        Assert.Equal(((along + across) * time) + memory, new FreeCovariance(ellipse).VariancesAt(time)[0], 1e-12);
    }

    private static Model In(Model model, params Field[] fields) => model with { Fields = fields };

    private static LinearFlow Extension(double rate) =>
        new(
            new double[,]
            {
                { rate, 0, 0 },
                { 0, -rate, 0 },
                { 0, 0, 0 },
            }
        );

    private static Simulation Simulate(Model model, double end) =>
        new(model, TimeGrid.Linear(end, 40))
        {
            Trajectories = 1024,
            Seed = 1,
            RequestedStep = 0.06,
        };

    private static Finding Run(Model model, double end) => Transport(Simulate(model, end));

    /// <summary>D + ∫ (∫ u p)²/(D p) over the Boltzmann density p across the slit (Taylor and Aris).</summary>
    private static double TaylorDispersion(double shear)
    {
        const double Edge = 3.5;
        static double Weight(double y) => Math.Exp(-1.5 * Math.Pow(Math.Max(0, Math.Abs(y) - 1.5), 2) / 0.21);
        static double From(double y, Func<double, double> density) => Integrate.GaussLegendre(density, y, Edge, 128);
        double dispersion = From(0, y => Math.Pow(From(y, z => shear * z * Weight(z)), 2) / (D * Weight(y)));
        return D + (dispersion / From(0, Weight));
    }
}
