using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests.Particles;

public sealed class ParticleReaderTests
{
    private const string Twisted = """ "beads": [[-1, 2, 0, 0.9], [-1, 0, 0, 0.7], [1, 0, 0, 0.8], [1, 0, 2, 1.1]] """;
    private const string Blocks =
        """ "resistance": { "translation": [[2, 0.3, 0], [0.3, 3, 0], [0, 0, 4]], "rotation": [5, 6, 7] } """;

    [Fact]
    public void The_coupling_is_the_lower_left_block()
    {
        double[,] h = Read(Blocks, "particle.resistance.coupling.0.2=0.4").Resistance;

        Assert.Equal([0.4, 0.4, 0, 0.3, 6], [h[3, 2], h[2, 3], h[5, 0], h[1, 0], h[4, 4]]);
    }

    [Fact]
    public void The_mirror_image_of_a_swept_entry_follows_it()
    {
        Job job = Load(Blocks, """sweep=[{ "parameter": "particle.resistance.translation.0.1", "values": [-0.5, 0.7] }]""");

        Assert.All([job, Job.FromResolved(job.ResolvedJson)], each =>
            Assert.Equal(
                [-0.5, -0.5, 0.7, 0.7],
                Enumerable.Range(0, 4).Select(n => each.Point(n / 2).Model.Particle.Resistance[n % 2, 1 - (n % 2)])
            )
        );
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(2)]
    [InlineData(1e7)]
    public void Matrices_are_judged_alike_in_any_units(double length)
    {
        string Matrix(double upper, double lower) =>
            $$"""
            "resistance": { "matrix": [{{string.Join(',', Enumerable.Range(0, 6).Select(i => $"[{string.Join(',', Enumerable.Range(0, 6).Select(j =>
                Math.Pow(length, 1 + (i / 3) + (j / 3)) * (i == j ? 1 : (i, j) == (1, 4) ? upper : (i, j) == (4, 1) ? lower : 0)))}]"))}}] }
            """;

        Assert.Equal(0.999 * length * length, Read(Matrix(0.999, 0.999)).Resistance[4, 1], 1e-12 * length * length);
        Assert.Contains("not positive definite", TestJob.Fault(JobOf(Matrix(1.001, 1.001))));
        Assert.Contains("entry 1.4 is", TestJob.Fault(JobOf(Matrix(0.5, 0.501))));
    }

    [Fact]
    public void Planar_coefficients_have_the_signs_of_the_paper()
    {
        Particle particle = Read(
            """ "planar": { "parallel": 1.2, "mixed": 0.2, "perpendicular": 0.8, "couplingParallel": 0.3, "couplingPerpendicular": -0.1, "rotation": 0.9 } """,
            "dimensions=2",
            "particle.strain.bretherton=0.6"
        );
        double[,] inverse = particle.InverseResistance;

        Assert.Equal(
            [1.2, 0.2, 0.8, -0.3, 0.1, 0.9],
            [inverse[0, 0], inverse[0, 1], inverse[1, 1], inverse[0, 5], inverse[1, 5], inverse[5, 5]],
            Within(1e-14)
        );
        Assert.Equal([0, 0, 0, 0, 0, 0.6], inverse.Times(particle.StrainCoupling!).Times([0, 0, 1, 0, 0]), Within(1e-14));
    }

    [Theory]
    [InlineData("zy", 4, 3, 5)]
    [InlineData("xy", 2, 3, 7)]
    [InlineData("zx", 4, 2, 6)]
    public void A_plane_picks_its_rows_and_columns(string plane, double parallel, double perpendicular, double rotation)
    {
        double[,] h = Read(Blocks, "dimensions=2", $"particle.plane={(plane == "zy" ? "null" : plane)}").Resistance;

        Assert.Equal([parallel, perpendicular, rotation], [h[0, 0], h[1, 1], h[2, 2]]);
    }

    [Fact]
    public void A_plane_that_is_no_mirror_plane_is_warned_of_with_the_one_that_is()
    {
        Assert.Contains(Load(Blocks, "dimensions=2").Warnings, warning =>
            warning.Contains("its zy plane") && warning.Contains("symmetric in \"xy\"")
        );
        Assert.Empty(Load(Blocks, "dimensions=2", "particle.plane=xy").Warnings);
    }

    [Fact]
    public void A_measured_diffusion_matrix_is_carried_to_the_fluid_of_the_job()
    {
        string rows = string.Join(
            ',',
            Enumerable
                .Range(0, 6)
                .Select(i => $"[{string.Join(',', Enumerable.Range(0, 6).Select(j => i == j ? 0.2 + i : 0.1))}]")
        );
        double[,] diffusion = Load(
                $$""" "diffusion": { "matrix": [{{rows}}], "temperature": 300, "viscosity": 0.002 } """,
                "units=micro",
                "fluid.temperature=330",
                "fluid.viscosity=0.001"
            )
            .Point(0)
            .Model.Diffusion();

        Assert.Equal([2.2 * 0.2, 2.2 * 5.2, 2.2 * 0.1], [diffusion[0, 0], diffusion[5, 5], diffusion[1, 4]], Within(1e-12));
    }

    [Theory]
    [InlineData("[0.4,-1.1,2.3]")]
    [InlineData("mass")]
    [InlineData("reaction")]
    [InlineData("diffusion")]
    public void Moving_the_reference_point_leaves_every_bead_moving_as_before(string reference)
    {
        // One force on the first bead, one torque, and a strain whose centre is the last bead.
        static double[] BeadVelocities(Particle particle)
        {
            Vec3 force = new(0.3, -0.8, 0.5),
                still = particle.Beads[^1].Center;
            double[] strain = particle.StrainCoupling!.Times([0, 0, 0.7, 0, 0]);
            double[] twist = particle.InverseResistance.Times([
                .. new Wrench(force, new Vec3(0.2, 0.1, -0.4) + particle.Beads[0].Center.Cross(force))
                    .ToArray()
                    .Zip(strain, (a, b) => a + b),
            ]);
            Vec3 stream = -0.7 * new Vec3(still.Y, still.X, 0);
            return
            [
                .. particle.Beads.SelectMany(bead =>
                    (stream + Vec3.From(twist) + Vec3.From(twist.AsSpan(3)).Cross(bead.Center)).ToArray()
                ),
            ];
        }

        Particle own = Read(Twisted, "particle.scale=1.7"),
            moved = Read(Twisted, "particle.scale=1.7", $"particle.reference={reference}");

        Assert.True((own.Beads[0].Center - moved.Beads[0].Center).Length > 0.5);
        Assert.Equal(BeadVelocities(own), BeadVelocities(moved), Within(1e-12));
    }

    [Fact]
    public void A_given_strain_coupling_belongs_to_the_particle_before_it_is_scaled_and_moved()
    {
        Particle exact = Read(""" "ellipsoid": { "semiAxes": [1.3, 3.9, 1.3] }, "scale": 2, "reference": [1, 2, 3] """);
        double[,] h = Read(""" "ellipsoid": { "semiAxes": [1.3, 3.9, 1.3] } """).Resistance;
        string given = $$"""
            "resistance": { "translation": [{{h[0, 0]}}, {{h[1, 1]}}, {{h[2, 2]}}], "rotation": [{{h[3, 3]}}, {{h[4, 4]}}, {{h[
                5,
                5
            ]}}] },
            "scale": 2, "reference": [1, 2, 3]
            """;

        Assert.Null(Read(given).StrainCoupling);
        Assert.Equal(
            exact.StrainCoupling!.Flattened(),
            Read(given, """particle.strain={ "bretherton": 0.8, "axis": [0, 5, 0] }""").StrainCoupling!.Flattened(),
            Within(1e-10)
        );
    }

    [Fact]
    public void Each_distinct_shape_is_solved_once_and_never_again_from_the_cache()
    {
        Job job = Load(
            """ "helix": { "radius": 1.5, "pitch": 4, "turns": 1.25, "wireRadius": 0.6 } """,
            """
            sweep=[{ "parameter": "particle.helix.handedness", "values": [1, -1] }, { "parameter": "particle.scale", "values": [0.5, 2, 3] },
                   { "parameter": "drive.force.0", "values": [1, 2] }]
            """
        );
        Job resumed = Job.FromResolved(job.ResolvedJson, ParticleCache.Import(job.Particles.Export()));
        static double[] Numbers(Job job) =>
            [
                .. Enumerable
                    .Range(0, 12)
                    .Select(n => job.Point(n).Model.Particle)
                    .SelectMany(particle =>
                        particle
                            .Resistance.Flattened()
                            .Concat(particle.StrainCoupling!.Flattened())
                            .Append(particle.Beads[1].Center.Z)
                    ),
            ];

        Assert.Equal(Numbers(job), Numbers(resumed));
        Assert.Equal((2, 0), (job.Particles.Solved, resumed.Particles.Solved));
        Assert.Equal(job.Particles.Export(), resumed.Particles.Export());
        Assert.Throws<InvalidDataException>(() => ParticleCache.Import(job.Particles.Export()[..^3]));
    }

    [Theory]
    [InlineData("", "particle", "needs one of")]
    [InlineData(""" "sphere": { "radius": 2 }, "file": "a.stl" """, "particle", "only one of sphere and file")]
    [InlineData(""" "sphere": { "radius": -2 } """, "particle.sphere.radius", "greater than 0")]
    [InlineData(""" "sphere": { "radius": 1e90 } """, "particle", "double precision")]
    [InlineData(""" "sphere": { "radius": 2 }, "reference": [1e9, 0, 0] """, "particle.reference", "too far")]
    [InlineData(""" "resistance": { "translation": [1, 2, 3] } """, "particle.resistance.rotation", "missing")]
    [InlineData(Blocks + """, "reference": "mass" """, "particle.reference", "not known")]
    [InlineData(Blocks + """, "strain": { "bretherton": 0.5, "axis": [0, 0, 0] } """, "particle.strain.axis", "zero")]
    [InlineData(""" "planar": { "parallel": 2, "perpendicular": 3, "rotation": 4 } """, "particle.planar", "dimensions to 2")]
    [InlineData(""" "beads": [[0, 0, 0, 2], [1, 0, 0, 0]] """, "particle.beads.1.3", "greater than 0")]
    [InlineData(
        """ "mesh": { "vertices": [[0, 0, 0]], "triangles": [[0, 0, 1]] } """,
        "particle.mesh.triangles.0.2",
        "from 0 to 0"
    )]
    [InlineData(
        """ "mesh": { "vertices": [[0, 0, 0], [1, 0, 0], [0, 1, 0]], "triangles": [[0, 1, 2]] } """,
        "particle.mesh",
        "open"
    )]
    [InlineData(""" "cuboid": { "size": [1, 2, 1e-6] } """, "particle.cuboid", "at most 1000")]
    [InlineData(""" "cuboid": { "size": [1, 2, 3] }, "tolerance": 2 """, "particle.tolerance", "relative error")]
    [InlineData(
        """ "L": { "longArm": 9, "shortArm": 3, "width": 3, "thickness": 2 } """,
        "particle.L.shortArm",
        "longer than the width"
    )]
    [InlineData(
        """ "boomerang": { "armLength": 9, "angle": 90, "width": 3, "thickness": 2 } """,
        "particle.boomerang.angle",
        "radians"
    )]
    [InlineData(""" "helix": { "radius": 2, "pitch": 3, "turns": 1e9, "wireRadius": 0.1 } """, "particle.helix", "GB of memory")]
    public void A_fault_names_its_key_and_cause(string particle, string key, string cause)
    {
        string fault = TestJob.Fault(JobOf(particle));

        Assert.Equal(key, fault.Split(' ', ':')[0]);
        Assert.Contains(cause, fault);
    }

    internal static string JobOf(string particle) => $$"""{ "particle": { {{particle}} }, "time": { "end": 2 } }""";

    internal static EqualityComparer<double> Within(double tolerance) =>
        EqualityComparer<double>.Create((a, b) => Math.Abs(a - b) <= tolerance);

    private static Job Load(string particle, params string[] sets) => TestJob.Load(JobOf(particle), sets);

    private static Particle Read(string particle, params string[] sets) => Load(particle, sets).Point(0).Model.Particle;
}
