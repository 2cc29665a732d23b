using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests.Formulas;

public sealed class FormulaFieldTests
{
    private const string Sphere = """{ "particle": { "sphere": { "radius": 0.5 } }, "time": { "end": 2, "samples": 4 } }""";
    private const string Dumbbell = """particle={ "beads": [[0, 0, -1, 0.5], [0, 0, 1, 0.5]] }""";

    [Theory]
    [InlineData("Drive", "0 6 0 0 0 1.5", "drive.force.1=t*x", "drive.torque.2=1.5")]
    [InlineData("Drive", "4 0 0 0 0 2", "dimensions=2", "drive.force.0=2*2", "drive.torque=t")]
    [InlineData("External", "0 0 -1 5 0 0", "external.force.2=-1", "external.torque.0=y")]
    [InlineData("Potential", "22", "external.potential=x*y + z*e3z")]
    [InlineData("Dipole", "2 3 0", "dimensions=2", """external.dipole={ "moment": [1, 0], "field": ["t", "x"] }""")]
    [InlineData("Trap", "2 2 0 0 0.5 0", "dimensions=2", """external.trap={ "stiffness": "t", "center": [0, 0.5] }""")]
    [InlineData("Trap", "1 0 3 0 0 4", """external.trap={ "stiffness": [1, 0, 3], "center": [0, 0, "2*t"] }""")]
    [InlineData("Flow", "0 2 0 0.5 0 0 0 0 0", "dimensions=2", """flow.gradient=[[0, "t"], [0.5, 0]]""")]
    [InlineData("Flow", "0 0 0 0 0 0 0 2 0", "flow.gradient.2.1=t")]
    [InlineData("Flow", "10 0.5 0", "dimensions=2", """flow.velocity=["t*y", 0.5]""")]
    [InlineData("Wall", "4", """external.walls=[{ "gap": "9 - y", "range": 1, "stiffness": 5 }]""")]
    public void Each_formula_lands_in_its_place(string kind, string values, params string[] sets)
    {
        Job job = TestJob.Load(Sphere, sets);
        Model model = job.Point(0).Model;
        var field = (FormulaField)Assert.Single(model.Fields);

        Assert.StartsWith(kind, field.Identifier);
        Assert.Equal(values, string.Join(' ', field.Formulas.Select(each => each.At(State.Of(2, new(3, 5, 7), Quat.Identity)))));
        Assert.True(model.Drive.IsZero && model.External.IsZero);
        Assert.Equal(Bits.Of(job.Point(0)), Bits.Of(Job.FromResolved(job.ResolvedJson).Point(0)));
    }

    [Theory]
    [InlineData("external.potential=0")]
    [InlineData("flow.velocity=[0, 0, \"1 - 1\"]")]
    [InlineData("drive.tumble={ \"rate\": \"0*pi\", \"angle\": 1 }")]
    [InlineData("external.trap={ \"stiffness\": 0, \"center\": [\"t\", 0, 0] }")]
    [InlineData("external.dipole={ \"moment\": [0, 0, 0], \"field\": [\"t\", 0, 0] }")]
    [InlineData("external.walls=[{ \"gap\": \"1 - x\", \"range\": 1, \"stiffness\": 0 }]")]
    public void A_part_without_strength_leaves_the_particle_free(string set) =>
        Assert.True(TestJob.Load(Sphere, set).Point(0).Model is { IsFree: true, IsDeterministic: true });

    [Fact]
    public void Tumbles_noise_and_starts_reach_the_model_and_the_summary()
    {
        Job job = TestJob.Load(
            Sphere,
            """drive={ "force": [0, 0, 3], "tumble": { "rate": 4, "angle": "pi/3" } }""",
            """fluid={ "temperature": 0.2, "noise": { "translation": 0.25, "rotation": 3 } }""",
            """initial={ "spread": [1.5, 0, 2], "equilibrate": 7 }""",
            "external.potential=cos(x - t)"
        );
        Model model = job.Point(0).Model;

        Assert.Equal((4, Math.PI / 3), (model.Tumbling!.Rate.Constant, model.Tumbling.Angle));
        Assert.Equal(
            (0.25, 3, new Vec3(1.5, 0, 2), 7),
            (model.TranslationNoise, model.RotationNoise, model.InitialSpread, model.Equilibration)
        );
        Assert.Equal(
            [
                "formulas: drive.tumble.angle = 1.0472 / external.potential depends on the time and the position",
                "tumbles: runs last 0.25 on average; each turns by 60 degrees",
                "noise: the variance is 0.25 times the thermal one in translation, and 3 times in rotation",
                "start: uniform in a box of 1.5 by 0 by 2; at t = -7, and measured from t = 0",
            ],
            Points.ModelAccount.Rows(job).Select(row => $"{row.Label}: {string.Join(" / ", row.Lines)}")
        );
    }

    [Fact]
    public void A_job_without_the_keys_is_resolved_without_them() =>
        Assert.DoesNotMatch(
            "parameters|tumble|potential|velocity|spread|equilibrate|translation",
            TestJob.Load(Sphere, "flow={}").ResolvedJson
        );

    [Theory]
    [InlineData("drive.force.0", "only statistics know that", "drive.force.0=x - x0")]
    [InlineData("external.potential", "angle is for two dimensions", "external.potential=cos(angle)")]
    [InlineData("external.trap.center.1", "only on t", """external.trap={ "stiffness": 2, "center": ["t", "x", 0] }""")]
    [InlineData(
        "external.gravity.force.2",
        "must be constant",
        """external.gravity={ "force": [0, 0, "t"], "point": [0, 0, 1] }"""
    )]
    [InlineData("flow.gradient.0.1", "only on t", "flow.gradient.0.1=y")]
    [InlineData("flow.gradient", "in the plane", "dimensions=2", """flow.gradient=[[0, 0, "t"], [0, 0, 0], [0, 0, 0]]""")]
    [InlineData("flow.velocity.0", "belongs to the orientation", "flow.velocity.0=e1x")]
    [InlineData("flow", "only one of gradient and velocity", "flow.velocity.0=y", "flow.gradient.0.1=2")]
    [InlineData(
        "flow.velocity",
        "particle.strain",
        "flow.velocity.0=y",
        """particle={ "resistance": { "translation": [1, 2, 3], "rotation": [2, 3, 4] } }"""
    )]
    [InlineData(
        "external.walls.0.gap",
        "must depend on the position",
        """external.walls=[{ "gap": 2, "range": 1, "stiffness": 5 }]"""
    )]
    [InlineData("drive.tumble.rate", "must not be negative", "drive.tumble.rate=1 - 2")]
    [InlineData("drive.tumble.rate", "is missing", "drive.tumble.angle=1")]
    [InlineData("drive.tumble.angle", "nothing drives", """drive.tumble={ "rate": 2, "angle": 1 }""")]
    [InlineData("fluid.noise.rotation", "must not be negative", "fluid.noise.rotation=-1")]
    [InlineData("initial.spread.2", "must not be negative", "initial.spread.2=-1")]
    [InlineData("initial.equilibrate", "must not be negative", "initial.equilibrate=-1")]
    public void One_mistake_is_one_fault(string key, string reason, params string[] sets)
    {
        string fault = TestJob.Fault(Sphere, sets);

        Assert.Matches($"^{key}[ :]", fault);
        Assert.Contains(reason, fault);
    }

    [Theory]
    [InlineData("68*pi/180", "drive.force.2=3", """drive.tumble={ "rate": 2, "angle": 68 }""")]
    [InlineData("has no effect", "external.potential=sin(t)")]
    [InlineData(
        "z axis is taken instead. (At drive_force_0 = 0.)",
        """drive.tumble={ "rate": 2, "angle": 1 }""",
        """sweep=[{ "parameter": "drive.force.0", "values": [0, 2] }]"""
    )]
    public void A_likely_slip_earns_a_warning(string advice, params string[] sets) =>
        Assert.Contains(advice, Assert.Single(TestJob.Load(Sphere, sets).Warnings));

    /// <summary>The depths are those of the worst start, by geometry.</summary>
    [Theory]
    [InlineData("\"gap\": \"x - 0.25\"", "the particle starts 0.25")]
    [InlineData("\"gap\": \"x + t + 1\"", "the particle starts 2", "initial.equilibrate=3")]
    [InlineData("\"gap\": \"1.25 - z\", \"on\": \"beads\"", "a bead starts 0.25", Dumbbell)]
    [InlineData("\"gap\": \"1.25 - x\", \"on\": \"beads\"", "a bead can start 0.25", Dumbbell, "initial.randomOrientation=true")]
    [InlineData("\"gap\": \"4.5 - sqrt(x^2 + y^2)\"", "the particle can start 0.5", "initial.spread=[6, 8, 0]")]
    [InlineData(
        "\"gap\": \"sqrt((x - 31)^2 + (y + 17)^2 + (z - 5)^2) - 0.5\"",
        "the particle can start 0.49",
        "initial.spread=[90, 80, 70]"
    )]
    [InlineData(
        "\"plane\": { \"point\": [0, 2, 0], \"normal\": [0, -1, 0] }",
        "the particle can start 0.5",
        "initial.spread=[9, 5, 0]"
    )]
    [InlineData(
        "\"slit\": { \"normal\": [1, 0, 0], \"width\": 4 }",
        "the particle can start 0.5",
        "initial.spread=[3, 0, 0]",
        "initial.position.0=-1"
    )]
    [InlineData("\"tube\": { \"axis\": [0, 0, 1], \"radius\": 4.5 }", "the particle can start 0.5", "initial.spread=[6, 8, 99]")]
    public void A_start_behind_a_wall_is_refused(string shape, string depth, params string[] sets) =>
        Assert.Contains(
            depth,
            TestJob.Fault(Sphere, [.. sets, $$"""external.walls=[{ {{shape}}, "range": 1, "stiffness": 5 }]"""])
        );

    [Theory]
    [InlineData("\"gap\": \"0.3 - abs(y - 0.1)\"")]
    [InlineData("\"slit\": { \"center\": [0, 0.1, 0], \"normal\": [0, 1, 0], \"width\": 0.6 }")]
    public void A_spread_may_reach_right_up_to_a_wall(string shape) =>
        Assert.Single(
            TestJob
                .Load(
                    Sphere,
                    """initial={ "position": [0, 0.1, 0], "spread": [0, 0.6, 0] }""",
                    $$"""external.walls=[{ {{shape}}, "range": 0.1, "stiffness": 5 }]"""
                )
                .Point(0)
                .Model.Fields
        );
}
