using CsCheck;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests.Fields;

public class FieldReaderTests
{
    private const string Everything = """
        {
          "particle": { "beads": [[0, 0, -0.5, 0.3], [0, 0, 0.5, 0.4]] },
          "fluid": { "temperature": 0.02 },
          "external": {
            "trap": { "stiffness": [1.5, 0, 2.5], "center": [0.1, 0.2, 0.3] },
            "dipole": { "moment": [0.4, 0.5, 0.6], "field": [0.7, 0.8, 0.9] },
            "gravity": { "force": [0.1, 0.2, -0.3], "point": [0.3, 0.2, 0.1] },
            "walls": [
              { "plane": { "point": [0, 0, -3], "normal": [0, 3, 4] }, "stiffness": 40, "range": 0.5 },
              { "slit": { "center": [0.5, 0, 0], "normal": [2, 0, 0], "width": 7 }, "stiffness": 50, "range": 0.6, "on": "beads" },
              { "tube": { "center": [0, 0.5, 0], "axis": [0, 0, -5], "radius": 4 }, "stiffness": 60, "range": 0.7 }
            ]
          },
          "flow": { "gradient": [[0, 1.5, 0], [0, 0, 0], [0.5, 0, 0]] },
          "time": { "end": 2, "samples": 4 }
        }
        """;

    private const string Planar = """
        {
          "dimensions": 2,
          "particle": { "sphere": { "radius": 0.4 } },
          "external": { "trap": { "stiffness": 1.5 }, "walls": [{ "tube": { "radius": 4 }, "stiffness": 60, "range": 0.7 }] },
          "flow": { "gradient": [[0.5, 1.5], [0, -0.5]] },
          "time": { "end": 2, "samples": 4 }
        }
        """;

    public static TheoryData<string> EveryNumber =>
        [
            "external.trap.stiffness.1",
            "external.trap.center.0",
            "external.dipole.moment.2",
            "external.dipole.field.0",
            "external.gravity.force.2",
            "external.gravity.point.1",
            "external.walls.0.plane.point.0",
            "external.walls.0.plane.normal.0",
            "external.walls.0.stiffness",
            "external.walls.1.range",
            "external.walls.1.slit.width",
            "external.walls.1.slit.center.0",
            "external.walls.2.tube.radius",
            "external.walls.2.tube.axis.1",
            "flow.gradient.1.2",
        ];

    [Fact]
    public void Every_field_arrives_with_its_numbers()
    {
        Job job = TestJob.Load(Everything);
        Model model = job.Point(0).Model;

        Assert.Empty(job.Warnings);
        Assert.Equal(
            [
                new HarmonicTrap(new(1.5, 0, 2.5), new(0.1, 0.2, 0.3)),
                new Dipole(new(0.4, 0.5, 0.6), new(0.7, 0.8, 0.9)),
                new PointForce(new(0.1, 0.2, -0.3), new(0.3, 0.2, 0.1)),
            ],
            model.Fields.Take(3)
        );
        Assert.Equal(
            new[,]
            {
                { 0, 1.5, 0 },
                { 0, 0, 0 },
                { 0.5, 0, 0 },
            },
            Assert.IsType<LinearFlow>(model.Fields[3]).Gradient
        );
        Assert.Equal([2.4, 3, 3.5], model.Fields.OfType<Wall>().Select(wall => wall.Gap(default)), (a, b) =>
            Math.Abs(a - b) < 1e-12
        );
        Assert.Equal(
            [(40, 0.5, 0), (50, 0.6, 2), (60, 0.7, 0)],
            model.Fields.OfType<Wall>().Select(wall => (wall.Stiffness, wall.Range, wall.Beads.Count))
        );
        Assert.Equal(job.ResolvedJson, TestJob.Load(job.ResolvedJson).ResolvedJson);
    }

    [Fact]
    public void In_the_plane_vectors_have_two_components_and_a_tube_is_a_circle()
    {
        IReadOnlyList<Field> fields = TestJob.Load(Planar).Point(0).Model.Fields;

        Assert.Equal(new HarmonicTrap(new(1.5, 1.5, 0), default), fields[0]);
        Assert.Equal(
            new[,]
            {
                { 0.5, 1.5, 0 },
                { 0, -0.5, 0 },
                { 0, 0, 0 },
            },
            Assert.IsType<LinearFlow>(fields[1]).Gradient
        );
        Assert.Equal(Vec3.UnitZ, Assert.IsType<TubeWall>(fields[2]).Direction);
        Assert.Contains("must lie in the plane", TestJob.Fault(Planar, "flow.gradient=[[0,0,1],[0,0,0],[0,0,0]]"));
    }

    [Theory]
    [MemberData(nameof(EveryNumber))]
    public void A_swept_number_gives_the_point_that_setting_it_gives(string path)
    {
        (double first, double second) = path.EndsWith("width", StringComparison.Ordinal) ? (5.5, 6.5) : (1.25, 1.5);
        Job swept = TestJob.Load(Everything, $$"""sweep=[{ "parameter": "{{path}}", "values": [{{first}}, {{second}}] }]""");

        Assert.Equal(
            Coefficients(TestJob.Load(Everything, $"{path}={second}").Point(0)),
            Coefficients(Job.FromResolved(swept.ResolvedJson).Point(1))
        );
        Assert.NotEqual(Coefficients(swept.Point(0)), Coefficients(swept.Point(1)));
    }

    [Fact]
    public void Fields_without_strength_cost_nothing_and_leave_the_datasets_alone()
    {
        Job job = TestJob.Load(
            Everything,
            "external.trap.stiffness=0",
            "external.dipole.field=[0,0,0]",
            "external.gravity.force=[0,0,0]",
            "flow.gradient=[[0,0,0],[0,0,0],[0,0,0]]",
            "external.walls.0.stiffness=0",
            "external.walls.1.stiffness=0",
            """sweep=[{ "parameter": "external.walls.2.stiffness", "values": [0, 60] }]"""
        );

        Assert.True(job.Point(0).Model.IsFree);
        Assert.False(Assert.Single(job.Point(0).Observables).WatchesEveryStep);
        Assert.True(Assert.Single(job.Point(1).Observables).WatchesEveryStep);
        Assert.True(job.Layout.Has("wall_crossing_fraction"));
        Assert.Empty(TestJob.Load(TestJob.Plain).Point(0).Observables);
    }

    [Theory]
    [InlineData("external.trap.stiffness=-1", "external.trap.stiffness", "negative")]
    [InlineData("external.gravity.point=null", "external.gravity.point", "missing")]
    [InlineData("flow.gradient.1.1=0.01", "flow.gradient", "incompressible")]
    [InlineData("external.walls.0.plane.normal=[0,0,0]", "external.walls.0.plane.normal", "zero")]
    [InlineData("external.walls.0.plane.normal=[0,-3,-4]", "external.walls.0", "starts 2.4 behind")]
    [InlineData("external.walls.0.plane=null", "external.walls.0", "needs one of")]
    [InlineData("external.walls.0.tube.radius=3", "external.walls.0", "only one of")]
    [InlineData("initial.position=[-2.7,0,0]", "external.walls.1", "a bead starts 0.1 behind")]
    [InlineData("external.walls.1.slit.width=1.9", "external.walls.1.range", "past the middle")]
    [InlineData("external.walls.2.range=0", "external.walls.2.range", "greater than 0")]
    [InlineData("external.walls.2.rnage=1", "external.walls.2.rnage", "range")]
    public void A_mistake_is_named_with_its_key(string assignment, string key, string words)
    {
        string fault = TestJob.Fault(Everything, assignment);

        Assert.Contains(key, fault);
        Assert.Contains(words, fault);
    }

    [Fact]
    public void A_random_start_must_be_clear_of_the_walls_in_every_orientation()
    {
        Assert.Equal(1, TestJob.Load(Everything, "initial.position=[-2.3,0,0]").PointCount);
        Assert.Contains(
            "a bead can start 0.2 behind",
            TestJob.Fault(Everything, "initial.position=[-2.3,0,0]", "initial.randomOrientation=true")
        );
    }

    [Fact]
    public void A_bare_matrix_has_no_beads_for_a_wall_and_is_not_taken_for_a_sphere_in_a_flow()
    {
        const string Wall =
            """external.walls=[{ "tube": { "axis": [1, 0, 0], "radius": 3 }, "range": 1, "stiffness": 9, "on": "beads" }]""";

        Assert.Contains("not a bead model", TestJob.Fault(TestJob.Plain, Wall));
        Assert.Contains("particle.strain", TestJob.Fault(TestJob.Plain, "flow.gradient.0.1=2"));
        Assert.Single(
            TestJob
                .Load(TestJob.Plain, "flow.gradient.0.1=2", "particle.strain.bretherton=0", "particle.strain.axis=[0,0,1]")
                .Point(0)
                .Model.Fields
        );
    }

    [Theory]
    [InlineData("fluid.temperature=0.4")]
    [InlineData("drive.force=[0,0,15]")]
    [InlineData("external.force=[0,-12,-16]")]
    [InlineData("external.gravity.force=[0,-12,-16]")]
    public void A_wall_that_may_not_hold_earns_a_warning_whose_advice_ends_it(string assignment)
    {
        static bool IsAboutThePlane(string warning) => warning.Contains("walls.0.stiffness", StringComparison.Ordinal);
        string warning = Assert.Single(TestJob.Load(Everything, assignment).Warnings, IsAboutThePlane);
        string advised = warning.Split("Raise it to ")[1].Split(',')[0];

        Assert.DoesNotContain(
            TestJob.Load(Everything, assignment, $"external.walls.0.stiffness={advised}").Warnings,
            IsAboutThePlane
        );
    }

    [Fact]
    public void Any_value_under_any_key_gives_a_usable_job_or_a_fault()
    {
        string[] keys =
        [
            .. ((IEnumerable<object[]>)EveryNumber)
                .Select(row => (string)row[0])
                .SelectMany(path =>
                    Enumerable.Range(1, path.Split('.').Length).Select(parts => string.Join('.', path.Split('.')[..parts]))
                ),
        ];
        Gen<string> values = Gen.OneOfConst(
            "null",
            "0",
            "-2",
            "1e-300",
            "1e99",
            "1e400",
            "word",
            "true",
            "[]",
            "[0]",
            "[1,2,3]",
            "[[1]]",
            "{}",
            "[{}]"
        );

        Gen.Select(Gen.OneOfConst(keys), values)
            .Check(
                change =>
                {
                    Exception? failure = Record.Exception(() =>
                        Assert.All(Coefficients(TestJob.Load(Everything, $"{change.Item1}={change.Item2}").Point(0)), x =>
                            Assert.True(double.IsFinite(x))
                        )
                    );
                    Assert.True(failure is null or BadInputException, $"{change}: {failure}");
                },
                cases: 400
            );
    }

    private static double[] Coefficients(Simulation point) =>
        [.. point.Model.Fields.SelectMany(field => field.Coefficients(point.Model))];
}
