using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.Shapes;

public sealed class SurfaceMeshTests
{
    private readonly List<Vec3[]> box = Meshes.Box(3, 2, 1);

    [Fact]
    public void A_hole_is_named() => Assert.Contains("open: 3 edges", Refusal(box[1..]));

    [Fact]
    public void A_repeated_face_is_named() =>
        Assert.Contains("degenerate: 3 edges belong to more than two", Refusal([.. box, box[0]]));

    [Fact]
    public void A_sheet_with_two_sides_is_named() => Assert.Contains("encloses no volume", Refusal([box[0], box[0]]));

    [Fact]
    public void A_mesh_without_area_is_named()
    {
        Assert.Contains("degenerate", Refusal([]));
        Assert.Contains("degenerate", Refusal(box.Moved(_ => new(1, 2, 3))));
        Assert.Contains("degenerate", Refusal(box.Moved(corner => corner with { Y = 0, Z = 0 })));
        Assert.Contains("degenerate", Refusal(box.Moved(corner => corner with { Z = 0 })));
    }

    [Fact]
    public void Too_many_triangles_are_refused_with_the_memory_they_need() =>
        Assert.Contains("20,000 triangles would need 14.4 GB", Refusal([.. Enumerable.Repeat(box[0], 20_000)]));

    [Fact]
    public void Corners_that_differ_by_rounding_are_one()
    {
        var random = new Random(5);
        Assert.Equal(8, box.Moved(corner => (1 + (1e-7 * random.NextDouble())) * corner).ToMesh().Vertices.Count);
    }

    [Fact]
    public void Triangles_without_area_do_no_harm_whether_they_are_stray_or_close_a_crack()
    {
        Vec3 a = box[0][0],
            b = box[0][1],
            c = box[0][2],
            middle = (a + b) / 2;

        Assert.Equal(2, new List<Vec3[]>([.. box, [a, a, b], [a, middle, b]]).ToMesh().DegenerateTriangles);
        SurfaceMesh cracked = new List<Vec3[]>([.. box[1..], [a, middle, c], [middle, b, c], [a, b, middle]]).ToMesh();
        Assert.Equal(1, cracked.DegenerateTriangles);
        BodyAssert.Alike(box.ToMesh().Solve(0.05), cracked.Solve(0.05), 0.02);
    }

    private static string Refusal(List<Vec3[]> triangles) => Assert.Throws<BadInputException>(triangles.ToMesh).Message;
}
