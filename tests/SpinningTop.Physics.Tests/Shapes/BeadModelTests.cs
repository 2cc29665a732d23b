using CsCheck;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.Shapes;

public sealed class BeadModelTests
{
    private static readonly Gen<Vec3> Points = Gen.Double[-2, 2].Array[3].Select(parts => Vec3.From(parts));

    /// <summary>Crowded enough that most beads overlap and some lie inside others.</summary>
    private static readonly Gen<Bead[]> Clusters = Gen.Select(Points, Gen.Double[0.2, 2.5], (center, radius) =>
        new Bead(center, radius)
    ).Array[2, 12];

    [Fact]
    public void One_bead_is_a_sphere_wherever_it_lies() =>
        BodyAssert.Alike(Ellipsoid.Sphere(1.7).About(new(-1, 2, -3)), BeadModel.Solve([new(new(1, -2, 3), 1.7)]), 1e-13);

    [Theory]
    [InlineData(1.3, 0.7, 2.9)]
    [InlineData(1.3, 0.7, 1.6)]
    [InlineData(0.7, 1.3, 0.9)]
    [InlineData(1.3, 0.7, 0.35)]
    [InlineData(0.7, 1.3, 0.35)]
    [InlineData(1.1, 1.1, 0.8)]
    public void Pair_mobilities_are_the_Oseen_tensor_averaged_over_both_spheres(double a, double b, double r)
    {
        // In Fourier space a force on a sphere has the form factor j₀(ka), and a torque 3 j₁(ka)/2a.
        static double J0(double x) => Math.Sin(x) / x;
        static double J1(double x) => (J0(x) - Math.Cos(x)) / x;
        double Integral(Func<double, double> f) =>
            Enumerable.Range(0, 20_000).Sum(n => f((n + 0.5) * 0.1)) * 0.1 / (2 * Math.PI * Math.PI);
        double Plain(double k) => J0(k * r) - (J1(k * r) / (k * r));
        double Along(double k) => (3 * J1(k * r) / (k * r)) - J0(k * r);
        double Torques(double k) => 2.25 * J1(k * a) * J1(k * b) / (a * b);

        Assert.Equal(Integral(k => J0(k * a) * J0(k * b) * Plain(k)), BeadModel.Translation(a, b, r).Plain, 1e-8);
        Assert.Equal(Integral(k => J0(k * a) * J0(k * b) * Along(k)), BeadModel.Translation(a, b, r).Along, 1e-8);
        Assert.Equal(Integral(k => Torques(k) * Plain(k)), BeadModel.Rotation(a, b, r).Plain, 1e-8);
        Assert.Equal(Integral(k => Torques(k) * Along(k)), BeadModel.Rotation(a, b, r).Along, 1e-8);
        Assert.Equal(Integral(k => 1.5 * J1(k * a) / a * J0(k * b) * J1(k * r)), BeadModel.Coupling(a, b, r), 1e-8);
    }

    [Fact]
    public void Four_beads_without_symmetry_have_every_entry_of_an_independent_solution()
    {
        // Computed with the force and torque blocks of github.com/stochasticHydroTools/RigidMultiblobsWall, without its wall.
        double[,] expected =
        {
            { 22.2890267, -0.831471851, -0.304510389, -0.037816226, 8.43356476, -17.3478011 },
            { -0.831471851, 21.8197916, -0.816530613, -8.3861099, 0.702663569, 20.6460939 },
            { -0.304510389, -0.816530613, 22.3621584, 14.708755, -20.527464, -0.67767716 },
            { -0.037816226, -8.3861099, 14.708755, 62.8025128, -21.9654128, -12.4647934 },
            { 8.43356476, 0.702663569, -20.527464, -21.9654128, 67.8015075, -13.5756909 },
            { -17.3478011, 20.6460939, -0.67767716, -12.4647934, -13.5756909, 83.1605841 },
        };
        Vec3[] centers = [new(0, 0, 0), new(1.3, 0, 0), new(1.3, 1.4, 0), new(1.3, 1.4, 1.25)];
        double[,] resistance = BeadModel.Solve([.. centers.Select(center => new Bead(center, 0.6))]).Resistance;

        Assert.All(expected.Flattened().Zip(resistance.Flattened()), pair => BodyAssert.Relative(pair.First, pair.Second, 1e-8));
    }

    // The models are the examples of github.com/pjzuk/GRPY, and the numbers its results (github.com/ehb54/grpy-cpp), in CGS.
    [Fact]
    public void The_dumbbell_agrees_with_GRPY() =>
        AgreesWithGrpy(
            0.033,
            1e-8,
            [0, 0, 0, 20, 0, 50, 0, 30],
            [9.137e-7, 6.480e-7, 9.137e-7, 2.753e6, 5.035e6, 2.753e6],
            (0, 5, 0.9479),
            (2, 3, -0.9479)
        );

    [Fact]
    public void The_antibody_agrees_with_GRPY() =>
        AgreesWithGrpy(
            0.023,
            1e-7,
            [
                -12.9,
                0,
                0,
                2.05,
                -8.8,
                0,
                0,
                2.05,
                -6,
                0,
                0,
                0.75,
                -4.5,
                0,
                0,
                0.75,
                -3,
                0,
                0,
                0.75,
                -1.5,
                0,
                0,
                0.75,
                0,
                0,
                0,
                0.75,
                0.5,
                0,
                0.866,
                0.25,
                0.75,
                0,
                1.299,
                0.25,
                0.5,
                0,
                -0.866,
                0.25,
                0.75,
                0,
                -1.299,
                0.25,
                1.9,
                0,
                -3.2909,
                2.05,
                3.95,
                -3.5507,
                -3.2909,
                2.05,
                1.9,
                0,
                3.2909,
                2.05,
                3.95,
                3.5507,
                3.2909,
                2.05,
            ],
            [3.945e-7, 3.717e-7, 3.773e-7, 1.176e6, 3.922e5, 4.021e5],
            (0, 3, -1.032e-2),
            (1, 4, 4.809e-3),
            (1, 5, 9.710e-2),
            (2, 4, -9.547e-2),
            (2, 5, -1.917e-3),
            (1, 2, 8.458e-9),
            (4, 5, 2.556e4)
        );

    [Fact]
    public void Moving_and_scaling_a_solved_body_equals_solving_the_moved_and_scaled_beads() =>
        Gen.Select(Clusters, Points)
            .Check(
                sample =>
                {
                    (Bead[] beads, Vec3 point) = sample;
                    RigidBody moved = BeadModel.Solve(beads).Scaled(3e-7).About(1e-6 * point);

                    BodyAssert.Alike(BeadModel.Solve(moved.Beads), moved, 1e-7);
                    Assert.Equal(0, ((3e-7 * beads[0].Center) - (1e-6 * point) - moved.Beads[0].Center).Length, 1e-20);
                },
                cases: 40
            );

    [Fact]
    public void The_centre_of_mass_weighs_beads_by_their_volume_and_moves_with_the_body()
    {
        Vec3 small = new(1.2, -2, 0.5),
            large = new(-0.6, 2.5, 1.4),
            origin = new(0.3, 0.7, -0.2);

        RigidBody body = BeadModel.Solve([new(small, 0.7), new(large, 1.4)]).Scaled(2.5).About(origin);

        Assert.Equal(0, (body.CenterOfMass!.Value - ((2.5 * (small + (8 * large)) / 9) - origin)).Length, 1e-14);
    }

    [Theory]
    [InlineData(2, 0.4)]
    [InlineData(0.1, 0.9)]
    public void The_beads_of_a_helix_lie_at_most_a_radius_and_an_eighth_of_a_turn_apart(double radius, double wire)
    {
        const double Pitch = 1.3,
            Turns = 2.5;
        double longest = Math.Min(wire / double.Hypot(Math.Tau * radius, Pitch), 1.0 / 8);

        Bead[] chain = new Helix(radius, Pitch, Turns, wire).Beads();

        Assert.Equal(Turns * Pitch, chain[^1].Center.Z - chain[0].Center.Z, 1e-14);
        Assert.InRange(Turns / (chain.Length - 1), 0.9 * longest, longest);
    }

    [Fact]
    public void Repeated_beads_change_nothing() =>
        Clusters.Check(
            beads =>
            {
                Bead[] nearly = [.. beads.Select(bead => bead with { Center = bead.Center + new Vec3(1e-13, 0, 0) })];
                BodyAssert.Alike(BeadModel.Solve(beads), BeadModel.Solve([.. beads, .. beads, .. nearly]), 1e-6);
            },
            cases: 40
        );

    [Fact]
    public void Beads_inside_a_sphere_leave_it_a_sphere() =>
        BodyAssert.Alike(
            Ellipsoid.Sphere(2.5),
            BeadModel.Solve([new(new(1, 0.5, 0), 0.7), new(default, 2.5), new(default, 1), new(new(0, 0, 2), 0.5)]),
            1e-12
        );

    [Fact]
    public void Beads_that_fill_a_spheroid_turn_as_Jeffery_found()
    {
        const double A = 3.9,
            B = 1.3;
        RigidBody body = BeadModel.Solve(BeadAccuracyTests.FilledSpheroid(A, B, 20));

        // Beads drag like a body a tenth thinner, and spin with 8/9 of the resistance, but that hardly changes how they turn.
        double[,] exact = Ellipsoid.Solve(A, B, B).Resistance;
        Assert.All(Enumerable.Range(0, 6), i => Assert.InRange(body.Resistance[i, i] / exact[i, i], 0.85, 1));
        BodyAssert.Relative(0.8, BodyAssert.FreeTwist(body, 2)[5], 0.02);
    }

    [Fact]
    public void Mirroring_a_helix_flips_its_couplings()
    {
        RigidBody right = BeadModel.Solve(new Helix(1.5, 5, 2.25, 0.4).Beads()),
            left = BeadModel.Solve(new Helix(1.5, -5, 2.25, 0.4).Beads());

        // A right-handed screw turns anticlockwise about its way.
        double[,] mobility = Particle.Invert(right.Resistance);
        Assert.True(mobility[5, 2] > 0.02 * Math.Sqrt(mobility[2, 2] * mobility[5, 5]));
        Assert.All(Enumerable.Range(0, 3), i =>
            BodyAssert.Relative(-right.Resistance[3 + i, i], left.Resistance[3 + i, i], 1e-10)
        );
        Assert.All(Enumerable.Range(0, 6), i => BodyAssert.Relative(right.Resistance[i, i], left.Resistance[i, i], 1e-10));
        Assert.True(BodySymmetry.Of(right.Resistance).IsChiral);

        // The half turn about x leaves it as it is, so sheared in yz it drifts along x, and its mirror image the other way.
        Assert.Equal(0, right.Resistance[0, 1]);
        Assert.Equal(0, right.Resistance[3, 2]);
        Assert.True(Math.Abs(BodyAssert.FreeTwist(right, 4)[0]) > 0.01);
        BodyAssert.Relative(-BodyAssert.FreeTwist(right, 4)[0], BodyAssert.FreeTwist(left, 4)[0], 1e-9);
    }

    [Fact]
    public void Too_many_beads_are_refused_with_the_memory_they_need() =>
        Assert.Contains(
            "10,000 beads would need 14.4 GB",
            Assert.Throws<BadInputException>(() => BeadModel.Solve(new Bead[10_000])).Message
        );

    [Fact]
    public void The_limit_is_4000_beads()
    {
        BeadModel.CheckCount(4000);
        Assert.Contains("2.3 GB", Assert.Throws<BadInputException>(() => BeadModel.CheckCount(4001)).Message);
    }

    private static void AgreesWithGrpy(
        double tolerance,
        double centimetres,
        double[] rows,
        double[] diagonal,
        params (int Row, int Column, double Value)[] couplings
    )
    {
        RigidBody body = BeadModel.Solve([.. rows.Chunk(4).Select(row => new Bead(Vec3.From(row), row[3]))]).Scaled(centimetres);
        double[,] diffusion = Particle.Invert(body.Resistance).Times(1.380649e-16 * 293.15 / 0.01);

        Assert.All(Enumerable.Range(0, 6), i => BodyAssert.Relative(diagonal[i], diffusion[i, i], tolerance));
        Assert.All(couplings, entry => Assert.Equal(Math.Sign(entry.Value), Math.Sign(diffusion[entry.Row, entry.Column])));
        for (int i = 0; i < 6; i++)
        {
            for (int j = i + 1; j < 6; j++)
            {
                // A coupling that is not listed is zero.
                double expected = couplings.SingleOrDefault(entry => (entry.Row, entry.Column) == (i, j)).Value;
                Assert.Equal(expected, diffusion[i, j], 0.01 * Math.Sqrt(diagonal[i] * diagonal[j]));
            }
        }
    }
}
