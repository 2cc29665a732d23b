using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.Shapes;

/// <summary>Holds the figures that docs/particles.md states for beads, most of them to their last digit.</summary>
public sealed class BeadAccuracyTests
{
    private const double Radius = 1.3;

    private static readonly Bead[] TouchingPair = [new(new(-Radius, 0, 0), Radius), new(new(Radius, 0, 0), Radius)];

    [Fact]
    public void Two_touching_beads_resist_less_than_the_exact_spheres_by_the_stated_errors()
    {
        // Townsend's two-sphere tables. The approximation is variational, so it can only fall short.
        const double Force = 12 * Math.PI * Radius,
            Torque = 8 * Math.PI * Radius * Radius * Radius;
        double[,] h = BeadModel.Solve(TouchingPair).Resistance;

        Assert.Equal(0.046, 1 - (h[0, 0] / (0.645 * Force)), 0.0005);
        Assert.Equal(0.010, 1 - (h[1, 1] / (0.7247 * Force)), 0.0005);
        Assert.Equal(0.014, 1 - (h[3, 3] / (2 * 0.9015 * Torque)), 0.0005);
        Assert.Equal(0.009, 1 - (h[4, 4] / (3.740 * Torque)), 0.0005);
    }

    [Fact]
    public void Two_touching_beads_and_their_surface_have_the_stated_Bretherton_parameters()
    {
        Assert.Equal(0.579, BodyAssert.FreeTwist(BeadModel.Solve(TouchingPair), 2)[5], 0.0005);
        Assert.Equal(0.594, BodyAssert.FreeTwist(SolidSpheres(TouchingPair), 2)[5], 0.0005);
    }

    [Fact]
    public void Four_spheres_that_nearly_touch_turn_too_easily_by_the_stated_error()
    {
        Vec3[] corners = [new(1, 1, 1), new(1, -1, -1), new(-1, 1, -1), new(-1, -1, 1)];
        Bead[] beads = [.. corners.Select(corner => new Bead(2.06 * Radius / Math.Sqrt(8) * corner, Radius))];
        double[] shortfalls = BodyAssert.Shortfalls(SolidSpheres(beads), BeadModel.Solve(beads));

        Assert.Equal(0.024, shortfalls[..3].Max(), 0.0005);
        Assert.Equal(0.06, shortfalls[3..].Max(), 0.005);
        Assert.Equal(BeadModel.TypicalError(beads), shortfalls.Max(), 0.005);
    }

    [Fact]
    public void Beads_that_fill_a_spheroid_spin_too_easily_by_the_stated_error()
    {
        Bead[] beads = FilledSpheroid(1.5 * Radius, Radius, 40);
        double[] shortfalls = BodyAssert.Shortfalls(Ellipsoid.Solve(1.5 * Radius, Radius, Radius), BeadModel.Solve(beads));

        Assert.InRange(shortfalls[..3].Max(), 0.055, 0.06);
        Assert.InRange(shortfalls[3..].Max(), 0.125, 0.13);
        Assert.Equal(BeadModel.TypicalError(beads), shortfalls.Max(), 0.005);
    }

    [Theory]
    [InlineData(0.59, 0.13)]
    [InlineData(0.61, 0.06)]
    public void The_typical_error_rises_where_beads_overlap_deeply(double distanceOverRadii, double error)
    {
        Vec3 first = new(7, -3, 2),
            apart = distanceOverRadii * (1.3 + 0.9) * new Vec3(6, 2, -3) / 7;

        Assert.Equal(error, BeadModel.TypicalError([new(first, 1.3), new(first + apart, 0.9)]));
    }

    [Fact]
    public void A_row_of_overlapping_beads_drags_like_a_body_of_89_percent_of_their_radius()
    {
        const double HalfLength = 30 * Radius;
        static double Broadside(double thinning) =>
            Ellipsoid.Solve(HalfLength, thinning * Radius, thinning * Radius).Resistance[1, 1];
        RigidBody row = BeadModel.Solve(FilledSpheroid(HalfLength, Radius, 100));

        Assert.InRange(row.Resistance[1, 1], Broadside(0.88), Broadside(0.90));
    }

    [Fact]
    public void The_beads_of_the_example_helix_resist_and_drift_like_the_surface_of_its_wire()
    {
        var helix = new Helix(2, 6, 2, 0.4);
        Bead[] chain = helix.Beads();
        RigidBody beads = BeadModel.Solve(chain),
            wire = Meshes.Tube(helix, 48, 8).ToMesh().Solve(0.05);

        Assert.All(chain, bead => Assert.Equal(1.12, bead.Radius / helix.WireRadius, 0.005));
        Assert.InRange(chain.Zip(chain[1..], (a, b) => (a.Center - b.Center).Length).Max(), 0, helix.WireRadius);

        // Four times as many panels change each of these differences by at most 0.004.
        BodyAssert.Alike(wire, beads, 0.02);
        BodyAssert.Relative(wire.Resistance[5, 2], beads.Resistance[5, 2], 0.02);
        Assert.InRange(1 - (BodyAssert.FreeTwist(beads, 4)[0] / BodyAssert.FreeTwist(wire, 4)[0]), 0.045, 0.05);
    }

    [Theory]
    [InlineData(0, 12, 1.327)]
    [InlineData(2, 162, 1.084)]
    public void Shells_of_touching_beads_have_the_stated_hydrodynamic_radii(int quarterings, int count, double expected)
    {
        List<Vec3[]> shell = Meshes.Ellipsoid(1, Radius, Radius, Radius);
        for (int round = 0; round < quarterings; round++)
        {
            shell = shell.Quartered(1).Moved(corner => Radius * corner.Normalized());
        }

        double spacing = shell.Min(face => Enumerable.Range(0, 3).Min(k => (face[k] - face[(k + 1) % 3]).Length));
        Bead[] beads = [.. shell.ToMesh().Vertices.Select(vertex => new Bead(vertex, spacing / 2))];

        Assert.Equal(count, beads.Length);
        Assert.Equal(expected, BeadModel.Solve(beads).Resistance[0, 0] / (6 * Math.PI * Radius), 0.0005);
    }

    /// <summary>The spheres inscribed in a prolate spheroid along x. Their centres lie between its foci.</summary>
    internal static Bead[] FilledSpheroid(double a, double b, int perHalf)
    {
        double focusSquared = (a * a) - (b * b);
        return
        [
            .. Enumerable
                .Range(-perHalf, (2 * perHalf) + 1)
                .Select(n => n * focusSquared / (a * perHalf))
                .Select(x => new Bead(new(x, 0, 0), b * Math.Sqrt(1 - (x * x / focusSquared)))),
        ];
    }

    /// <summary>By boundary elements. The facets are moved outwards until one polyhedron drags like the sphere.</summary>
    private static RigidBody SolidSpheres(Bead[] beads)
    {
        const double Tolerance = 0.02;
        List<Vec3[]> ball = Meshes.Ellipsoid(3, 1, 1, 1);
        double swelling = 6 * Math.PI / ball.ToMesh().Solve(Tolerance).Resistance[0, 0];
        List<Vec3[]> Surface(Bead bead) => ball.Moved(corner => bead.Center + (swelling * bead.Radius * corner));
        return beads.SelectMany(Surface).ToList().ToMesh().Solve(Tolerance);
    }
}
