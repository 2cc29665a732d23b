using CsCheck;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Shapes.Meshes;

namespace SpinningTop.Physics.Tests.Shapes;

public sealed class MeshRepairTests
{
    private readonly List<Vec3[]> box = Meshes.Box(3, 2, 1);

    [Fact]
    public void A_mesh_that_the_solver_takes_is_not_touched()
    {
        List<Vec3[]> stacked = [.. box, .. Meshes.Box(0.5, 0.5, 1).Moved(corner => corner + Vec3.UnitZ)];
        PreparedMesh mesh = stacked.Prepared();

        Assert.Equal(stacked.ToMesh().Vertices, mesh.Surface.Vertices);
        Assert.Equal(stacked.ToMesh().Triangles, mesh.Surface.Triangles);
        Assert.Empty(mesh.Notes);
    }

    [Fact]
    public void Repeated_facets_go_in_either_sense() =>
        AssertRepaired([.. box, box[0], [.. Enumerable.Reverse(box[5])], box[0]], 6, 22, "repeat another are left out: 3.");

    [Fact]
    public void T_junctions_are_closed() => AssertRepaired([.. box[1..], .. box[..1].Quartered(2)], 6, 22, "are closed: 9.");

    [Fact]
    public void Vertices_that_differ_in_the_fifth_digit_are_one()
    {
        var random = new Random(5);
        AssertRepaired(
            box.Moved(corner => (1 + (5e-5 * random.NextDouble())) * corner),
            6,
            22,
            "merged with it: 28.",
            tolerance: 2e-4
        );
    }

    [Fact]
    public void Solids_that_share_an_edge_keep_all_their_faces() =>
        AssertRepaired([.. box, .. box.Moved(corner => corner + new Vec3(3, 2, 0))], 12, 44, "kept as joints: 1.");

    [Fact]
    public void A_shared_face_goes_however_it_is_cut_into_triangles() =>
        AssertRepaired([.. box, .. box.Moved(c => new Vec3(3 - c.X, -c.Y, c.Z))], 12, 40, "joined into one");

    [Fact]
    public void A_face_that_is_partly_shared_is_trimmed()
    {
        Vec3[] octagon =
        [
            .. Enumerable.Range(0, 8).Select(k => 0.7 * new Vec3(Math.Cos(k * Math.PI / 4), Math.Sin(k * Math.PI / 4), 0)),
        ];
        List<Vec3[]> post = Meshes.Extruded(octagon, 2).Moved(corner => corner + new Vec3(0.3, 0.1, 1.5));
        double section = 2 * Math.Sqrt(2) * 0.7 * 0.7,
            girth = 16 * 0.7 * Math.Sin(Math.PI / 8);

        AssertRepaired([.. box, .. post, post[0]], 6 + (2 * section), 22 + (2 * girth), "trimmed to fit");
    }

    [Fact]
    public void Boxes_that_touch_or_overlap_become_their_union_at_any_angle_and_in_single_precision()
    {
        Gen<int[]> corner = Gen.Int[0, 2].Array[3],
            size = Gen.Int[1, 2].Array[3];
        Gen.Select(Gen.Select(corner, size, Gen.Int[0, 3]).Array[2, 5], Gen.Double[0.1, 3])
            .Check(
                sample =>
                {
                    ((int[] Low, int[] Size, int Style)[] boxes, double angle) = sample;
                    Vec3 Turned(Vec3 v) =>
                        new(
                            v.Z,
                            (Math.Cos(angle) * v.X) - (Math.Sin(angle) * v.Y),
                            (Math.Sin(angle) * v.X) + (Math.Cos(angle) * v.Y)
                        );
                    Vec3 Rounded(Vec3 v) => new((float)v.X, (float)v.Y, (float)v.Z);
                    List<Vec3[]> faces =
                    [
                        .. boxes.SelectMany(b =>
                            Meshes
                                .Box(b.Style < 2 ? b.Size[0] : -b.Size[0], b.Size[1], b.Size[2])
                                .Quartered(b.Style % 2)
                                .Moved(v =>
                                    v + new Vec3(b.Low[0], b.Low[1], b.Low[2]) + (new Vec3(b.Size[0], b.Size[1], b.Size[2]) / 2)
                                )
                        ),
                    ];
                    HashSet<Vec3> cells =
                    [
                        .. from b in boxes
                        from x in Enumerable.Range(b.Low[0], b.Size[0])
                        from y in Enumerable.Range(b.Low[1], b.Size[1])
                        from z in Enumerable.Range(b.Low[2], b.Size[2])
                        select new Vec3(x, y, z),
                    ];
                    int wetted = cells.Sum(cell =>
                        2 * Enumerable.Range(0, 3).Count(axis => !cells.Contains(cell + Vec3.Unit(axis)))
                    );

                    // The repeated facet asks for a repair even where the boxes have no edge in common.
                    faces.Add(faces[0]);
                    AssertRepaired(faces.Moved(v => Rounded(Turned(Turned(v)))), cells.Count, wetted, "repeat", tolerance: 1e-5);
                },
                cases: 200
            );
    }

    [Fact]
    public void A_speck_is_left_out_but_a_hole_or_a_sheet_is_refused()
    {
        List<Vec3[]> Fin(double size) => [.. box, [box[0][0], box[0][0] - (size * Vec3.UnitX), box[0][0] - (size * Vec3.UnitY)]];
        List<Vec3[]> fine = Meshes.Ellipsoid(100, 1, 1, 1).Moved(corner => corner + new Vec3(5, 0, 0))[..2000];

        AssertRepaired(Fin(0.005), 6, 22, "stray triangles");
        Assert.Contains("open: 3 edges", Refusal(Fin(0.5)));
        Assert.Contains("open: 3 edges", Refusal([.. box[1..], box[2]]));
        Assert.Contains("open", Refusal([.. box, .. fine]));
        Assert.Contains("open", Refusal([.. box, .. box[2..].Moved(corner => corner + new Vec3(3, 0, 0))]));
    }

    [Fact]
    public void A_tangle_is_refused_before_its_cost_grows_without_bound()
    {
        var random = new Random(11);
        Vec3 Anywhere(int _) => new(random.NextDouble(), random.NextDouble(), random.NextDouble());
        Assert.Contains("too intricate", Refusal([.. Enumerable.Range(0, 6000).Select(Anywhere).Chunk(3)]));
    }

    private static void AssertRepaired(List<Vec3[]> faces, double volume, double area, string note, double tolerance = 1e-12)
    {
        PreparedMesh mesh = faces.Prepared();

        BodyAssert.Relative(volume, mesh.Corners().Volume(), tolerance);
        BodyAssert.Relative(area, mesh.Corners().Area(), tolerance);
        Assert.Contains(mesh.Notes, told => told.Contains(note));

        // A resolved job holds these, and is read without repair.
        Assert.Equal(
            mesh.Surface.Triangles.Count,
            new SurfaceMesh(mesh.Surface.Vertices, mesh.Surface.Triangles).Triangles.Count
        );
    }

    private static string Refusal(List<Vec3[]> faces) => Assert.Throws<BadInputException>(faces.Prepared).Message;
}
