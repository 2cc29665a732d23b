using SpinningTop.Jobs.Particles;

namespace SpinningTop.Jobs.Tests;

public sealed class SummaryTests
{
    private const string AboveWall = """
        {
          "particle": { "sphere": { "radius": 1.3 } },
          "external": { "walls": [{ "plane": { "normal": [0, 0, 1] }, "hydrodynamic": true }] },
          "initial": { "position": [0, 0, 3] },
          "time": { "end": 2, "samples": 4 }
        }
        """;

    [Theory]
    [InlineData("isotropic", 1.2, 0, 0, 0)]
    [InlineData("both inflection symmetries", 0.8, 0, 0, 0)]
    [InlineData("the inflection symmetry x1 -> -x1", 0.8, 0, 0.4, 0)]
    [InlineData("the inflection symmetry x2 -> -x2", 1.2, 0, 0, -0.3)]
    [InlineData("no symmetry", 0.8, 0, 0.4, -0.3)]
    [InlineData("no symmetry", 1.2, 0.2, 0, 0)]
    public void A_planar_particle_has_its_class_of_table_I_in_any_units(
        string symmetry,
        double d3,
        double d2,
        double parallel,
        double perpendicular
    )
    {
        foreach (double size in (double[])[1, 1e-6])
        {
            Job job = TestJob.Load(
                TestJob.Plain,
                "dimensions=2",
                $$"""
                particle={ "planar": { "parallel": {{1.2 / size}}, "mixed": {{d2 / size}}, "perpendicular": {{d3 / size}},
                  "couplingParallel": {{parallel / size / size}}, "couplingPerpendicular": {{perpendicular / size / size}},
                  "rotation": {{0.9 / size / size / size}} } }
                """
            );
            Assert.Contains(symmetry, PlanarSymmetry.Of(job.Point(0).Model.Particle));
        }
    }

    [Fact]
    public void A_sphere_about_a_point_behind_its_centre_keeps_only_the_mirror_across_its_heading() =>
        Assert.Contains(
            "the inflection symmetry x2 -> -x2",
            Summary("dimensions=2", """particle={ "sphere": { "radius": 2 }, "reference": [-0.5, 0, 0], "plane": "xy" }""")
        );

    [Theory]
    [InlineData(0.5, "2 of the fastest time scale, 0.25: too long")]
    [InlineData(0.01, "0.04 of the fastest time scale, 0.25: fine")]
    [InlineData(1e-5, "shorter than needed; the automatic step, 0.006[23], takes 625 times fewer")]
    public void The_step_is_judged_against_the_turning_rate(double step, string advice) =>
        Assert.Matches(advice, Summary("drive.torque.0=5", $"time.step={step}"));

    [Fact]
    public void More_cores_do_not_shorten_the_longest_piece() =>
        Assert.Contains("about 2 h on one core, 45 min on the 4 here", Summary());

    [Fact]
    public void Long_lists_are_cut_short()
    {
        string vectors = string.Join(',', Enumerable.Range(0, 100).Select(n => $"[{n},0,0]")),
            numbers = string.Join(',', Enumerable.Range(1, 100));
        string summary = Summary(
            $$"""
            sweep=[{ "parameter": "drive.force", "values": [{{vectors}}] }, { "parameter": "fluid.viscosity", "values": [{{numbers}}] }]
            """
        );

        Assert.Contains("88 more rows", summary);
        Assert.Contains("fluid_viscosity = 1, 2, ..., 100 (100 values)", summary);
        Assert.All(summary.Split('\n'), line => Assert.InRange(line.Length, 0, 200));
    }

    [Fact]
    public void An_axis_of_unknown_unit_is_listed_without_one() =>
        Assert.Contains(
            "f = 2, 3\n",
            Summary(
                "units=micro",
                "drive.force.0=2*f",
                """sweep=[{ "parameter": "parameters.f", "values": [2, 3], "axis": "f" }]"""
            )
        );

    [Theory]
    [InlineData("mobility: exact, with lubrication")]
    [InlineData("contact: hard, on the body's surface")]
    [InlineData("down to a gap of 0.0013\n")]
    [InlineData(
        "contact: soft, on the reference point, from a gap of 1.9",
        "external.walls.0.range=1.9",
        "external.walls.0.stiffness=7"
    )]
    [InlineData("force dipole: -0.4, a puller", "drive.force.0=2", "drive.forceDipole=-0.4")]
    [InlineData("rotlet dipole: 0.6", "drive.force.0=2", "drive.rotletDipole=0.6")]
    public void A_no_slip_wall_is_put_into_words(string words, params string[] sets) =>
        Assert.Contains(words, JobSummary.Of(TestJob.Load(AboveWall, sets), new JobCost(1, 1), cores: 1));

    [Fact]
    public void The_table_of_a_shape_is_described_and_counts_towards_the_output()
    {
        Job job = TestJob.Load(AboveWall, "particle.sphere=null", "particle.beads=[[-0.6, 0, 0, 0.6], [0.6, 0, 0, 0.6]]");

        Assert.Matches(
            @"table: [\d,]+ solutions; its measured error is at most",
            JobSummary.Of(job, new JobCost(1, 1), cores: 1)
        );
        Assert.InRange((job.ResultBytes - TestJob.Load(AboveWall).ResultBytes) / job.Particles.Export().Length, 0.9, 1);
    }

    private static string Summary(params string[] sets) =>
        JobSummary.Of(TestJob.Load(TestJob.Plain, sets), new JobCost(7200, 2700), cores: 4);
}
