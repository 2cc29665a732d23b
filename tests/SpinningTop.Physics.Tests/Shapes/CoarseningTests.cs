using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Shapes.Meshes;

namespace SpinningTop.Physics.Tests.Shapes;

public sealed class CoarseningTests
{
    [Fact]
    public void The_estimate_covers_the_error_against_an_exact_ellipsoid()
    {
        List<Vec3[]> fine = Meshes.Ellipsoid(30, 3, 2, 0.7);
        PreparedMesh mesh = fine.Prepared();
        RigidBody body = mesh.Coarsening!.AddedTo(mesh.Surface.Solve());

        BodyAssert.Relative(fine.Sum(face => Math.Abs(new[] { face }.Volume())), mesh.Corners().Volume(), 1e-12);
        BodyAssert.Alike(Ellipsoid.Solve(3, 2, 0.7), body, body.Error!.Value);
        Assert.InRange(body.Error.Value, mesh.Coarsening.Error, 0.005);

        // A polyhedron on an ellipsoid lacks this much of its volume, and coarsening adds nothing to that.
        BodyAssert.Relative(1 - (mesh.Corners().Volume() / (4 * Math.PI / 3 * 3 * 2 * 0.7)), body.FacetingError, 0.05);
    }

    [Fact]
    public void A_box_keeps_its_corners_and_nothing_else()
    {
        Vec3 Turned(Vec3 v) => new((0.6 * v.X) + (0.8 * v.Y) + 40, (0.6 * v.Y) - (0.8 * v.X), v.Z);
        List<Vec3[]> box = Meshes.Box(3, 2, 0.5).Moved(Turned);
        PreparedMesh mesh = box.Quartered(5).Prepared();

        Assert.Equal(12, mesh.Surface.Triangles.Count);
        Assert.All(box.ToMesh().Vertices, corner =>
            Assert.Contains(mesh.Surface.Vertices, vertex => (vertex - corner).Length < 1e-5)
        );
        Assert.InRange(mesh.Coarsening!.Error, 0, 1e-5);
    }

    [Fact]
    public void A_cylinder_keeps_its_rims_though_its_ends_are_fans()
    {
        PreparedMesh mesh = Meshes.Revolved([(0, 0), (1.5, 0), (1.5, 4), (0, 4)], 2500).Prepared();

        // A rounded rim would lose area at the same volume, and put vertices between the ends.
        BodyAssert.Relative(2 * Math.PI * 1.5 * (1.5 + 4), mesh.Corners().Area(), 1e-3);
        Assert.All(mesh.Surface.Vertices, vertex => Assert.Equal(2, Math.Abs(vertex.Z - 2), 0.005));
    }

    [Fact]
    public void A_thin_tail_keeps_its_length_and_gets_no_long_slivers()
    {
        const double Radius = 0.004;
        IEnumerable<(double, double)> head = Enumerable
            .Range(0, 81)
            .Select(k => (Math.PI - Math.Asin(Radius)) * k / 80)
            .Select(angle => (Math.Sin(angle), -Math.Cos(angle)));
        PreparedMesh mesh = Meshes
            .Revolved([.. head, .. Enumerable.Range(1, 40).Select(k => (Radius, 1 + (k / 10.0))), (0, 5)], 64)
            .Prepared();

        Assert.Equal(5, mesh.Surface.Vertices.Max(vertex => vertex.Z), 1e-3);
        Assert.All(mesh.Corners(), face => Assert.InRange((face[1] - face[0]).Length, 0, 1));
    }

    [Fact]
    public void Roughness_that_is_lost_is_in_the_estimate()
    {
        const double Height = 0.01;
        Vec3 Rough(Vec3 v) => (1 + (Height * Math.Sin(70 * v.X) * Math.Sin(70 * v.Y) * Math.Sin(70 * v.Z))) * v;
        PreparedMesh mesh = Meshes.Ellipsoid(50, 2, 2, 2).Moved(Rough).Prepared();

        // The mean of |sin|³ is (2/π)³, of which flat faces keep over half. The surface lies within the sphere through its peaks.
        Assert.InRange(mesh.Coarsening!.Error, 3 * Height * Math.Pow(2 / Math.PI, 3) / 2, 3 * Height);
    }

    [Fact]
    public void Solids_that_share_edges_are_coarsened_to_the_same_bits_every_time()
    {
        List<Vec3[]> cube = Meshes.Box(2, 2, 2).Quartered(4);
        List<Vec3[]> stairs =
        [
            .. Enumerable.Range(0, 3).SelectMany(k => cube.Moved(corner => corner + new Vec3(2 * k, 2 * k, 0))),
        ];
        PreparedMesh mesh = stairs.Prepared();

        BodyAssert.Relative(24, mesh.Corners().Volume(), 1e-5);
        BodyAssert.Relative(72, mesh.Corners().Area(), 1e-3);
        Assert.Equal(mesh.Corners(), stairs.Prepared().Corners());
    }

    [Fact]
    public void Too_many_parts_are_refused()
    {
        static List<Vec3[]> Grain(int k) => Meshes.Box(1, 1, 1).Moved(corner => corner + new Vec3(2 * (k % 50), 2 * (k / 50), 0));
        List<Vec3[]> grains = [.. Enumerable.Range(0, 2100).SelectMany(Grain)];
        Assert.Contains("too many parts", Assert.Throws<BadInputException>(grains.Prepared).Message);
    }
}
