using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.Shapes;

/// <summary>The errors that are stated for beads are those of the worst cases known.</summary>
public sealed class BeadAccuracyTests
{
    [Fact]
    public void Four_spheres_that_nearly_touch_turn_too_easily_by_the_stated_error()
    {
        const double Radius = 1.3, Tolerance = 0.02;
        Vec3[] corners = [new(1, 1, 1), new(1, -1, -1), new(-1, 1, -1), new(-1, -1, 1)];
        Bead[] beads = [.. corners.Select(corner => new Bead(2.06 * Radius / Math.Sqrt(8) * corner, Radius))];

        // The facets are moved outwards until one polyhedron drags like the sphere.
        double swelling = 6 * Math.PI / Balls([new Bead(default, 1)], 1).Solve(Tolerance).Resistance[0, 0];
        double[] shortfalls = Shortfalls(beads, Balls(beads, swelling).Solve(Tolerance));

        Assert.InRange(shortfalls[..3].Max(), 0.02, 0.03);
        Assert.Equal(BeadModel.TypicalError(beads), shortfalls.Max(), 0.005);
    }

    [Fact]
    public void Beads_that_fill_a_spheroid_spin_too_easily_by_the_stated_error()
    {
        const double A = 1.95, B = 1.3, FocusSquared = (A * A) - (B * B);
        Bead[] beads = [.. Enumerable.Range(-40, 81).Select(n => n / 40.0 * FocusSquared / A)
            .Select(x => new Bead(new(x, 0, 0), B * Math.Sqrt(1 - (x * x / FocusSquared))))];
        double[] shortfalls = Shortfalls(beads, Ellipsoid.Solve(A, B, B));

        Assert.InRange(shortfalls[..3].Max(), 0.055, 0.065);
        Assert.Equal(BeadModel.TypicalError(beads), shortfalls.Max(), 0.005);
    }

    private static double[] Shortfalls(Bead[] beads, RigidBody solid)
    {
        double[,] resistance = BeadModel.Solve(beads).Resistance;
        return [.. Enumerable.Range(0, 6).Select(i => 1 - (resistance[i, i] / solid.Resistance[i, i]))];
    }

    private static SurfaceMesh Balls(Bead[] beads, double swelling) => beads.SelectMany(bead => Meshes.Ellipsoid(3, 1, 1, 1)
        .Select(triangle => Array.ConvertAll(triangle, corner => bead.Center + (swelling * bead.Radius * corner))))
            .ToList().ToMesh();
}
