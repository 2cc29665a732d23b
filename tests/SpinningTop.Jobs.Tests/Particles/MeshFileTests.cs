using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Jobs.Particles.Files.Meshes;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;
using static System.BitConverter;

namespace SpinningTop.Jobs.Tests.Particles;

public sealed class MeshFileTests : IDisposable
{
    private const string Coarse = "particle.tolerance=0.1";
    private const string Obj =
        "# a tetrahedron\no body\nv 0 0 0\nv 0 2.5 0\nv 3 0 0\nv 0 0 -1.5\nvn 0 0 1\nf 1 2 3\nf 1/1 2/1 4/1\nf 1//1 3//1 \\\n 4//1\nf -3 -2 -1\n";
    private const string Off =
        "# a tetrahedron\nCOFF\n4 4 6\n0 0 0 1 1 1 1\n0 2.5 0 1 1 1 1\n3 0 0 1 1 1 1\n0 0 -1.5 1 1 1 1\n"
        + "3 0 1 2 255 0 0\n3 0 1 3\n3 0 2 3\n3 1 2 3\n";

    private const string PlyHeader =
        "ply\nformat ascii 1.0\ncomment a tetrahedron\nelement vertex 4\nproperty float z\n"
        + "property short quality\nproperty double x\nproperty float32 y\nelement face 4\nproperty list uchar int "
        + "vertex_indices\nproperty uchar red\nelement edge 1\nproperty list ushort uint ends\nend_header\n";

    private const string Ply =
        PlyHeader + "0 7 0 0\n0 7 0 2.5\n0 7 3 0\n-1.5 7 0 0\n3 0 1 2 9\n3 0 1 3 9\n3 0 2 3 9\n3 1 2 3 9\n2 0 1\n";
    private static readonly Vec3[] Vertices = [new(0, 0, 0), new(0, 2.5, 0), new(3, 0, 0), new(0, 0, -1.5)];
    private static readonly Vec3[][] Faces =
    [
        .. new[] { 0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3 }.Select(index => Vertices[index]).Chunk(3),
    ];
    private readonly ParticleFolder folder = new();

    [Fact]
    public void Every_format_gives_one_resolved_job_that_needs_no_file()
    {
        Job job = folder.Load("a.obj", Obj, Coarse);

        Assert.Equal(job.ResolvedJson, folder.Load("a.stl", TextStl(Faces), Coarse).ResolvedJson);
        Assert.Equal(job.ResolvedJson, folder.Load("binary", BinaryStl(Faces), Coarse).ResolvedJson);
        Assert.Equal(job.ResolvedJson, folder.Load("off", Off, Coarse).ResolvedJson);
        Assert.Equal(job.ResolvedJson, folder.Load("text-ply", Ply, Coarse).ResolvedJson);
        Assert.Equal(job.ResolvedJson, folder.Load("little-ply", BinaryPly(isBigEndian: false), Coarse).ResolvedJson);
        Assert.Equal(job.ResolvedJson, folder.Load("big-ply", BinaryPly(isBigEndian: true), Coarse).ResolvedJson);
        Assert.DoesNotContain("coarsened", job.ResolvedJson);
        Assert.DoesNotContain("a.obj", job.ResolvedJson);
        Assert.Equal(
            job.Point(0).Model.Particle.Resistance,
            Job.FromResolved(job.ResolvedJson).Point(0).Model.Particle.Resistance
        );
        Assert.Equal(0, (job.Point(0).Model.Particle.Body!.CenterOfMass!.Value - new Vec3(0.75, 0.625, -0.375)).Length, 1e-14);
    }

    [Fact]
    public void A_face_that_is_not_convex_is_covered_once_from_whichever_corner_it_begins() =>
        Gen.Int[0, 5]
            .Check(
                start =>
                {
                    (int X, int Y)[] outline = [(0, 0), (9, 0), (9, 3), (3, 3), (3, 6), (0, 6)];
                    IEnumerable<int> ring = Enumerable.Range(start, 6).Select(k => k % 6);
                    string text =
                        string.Concat(
                            Enumerable.Range(0, 12).Select(n => $"v {outline[n % 6].X} {outline[n % 6].Y} {n / 6 * 2}\n")
                        )
                        + $"f {string.Join(' ', ring.Select(k => k + 1))}\nf {string.Join(' ', ring.Select(k => k + 7))}\n"
                        + string.Concat(ring.Select(k => $"f {k + 1} {((k + 1) % 6) + 1} {((k + 1) % 6) + 7} {k + 7}\n"));
                    SurfaceMesh mesh = ObjFile.Read(text).Mesh!;

                    Assert.Equal(
                        (2 * 36) + (30 * 2),
                        mesh.Triangles.Sum(face =>
                            (mesh.Vertices[face[1]] - mesh.Vertices[face[0]])
                                .Cross(mesh.Vertices[face[2]] - mesh.Vertices[face[0]])
                                .Length / 2
                        ),
                        1e-12
                    );
                },
                cases: 20
            );

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes() =>
        Gen.Select(Gen.Int[0, 5], Gen.Double[0, 0.999], Gen.Byte, Gen.Bool)
            .Check(
                sample =>
                {
                    (int format, double place, byte value, bool isCut) = sample;
                    (string name, byte[] bytes) = format switch
                    {
                        0 => ("a.stl", BinaryStl(Faces)),
                        1 => ("a.stl", Encoding.UTF8.GetBytes(TextStl(Faces))),
                        2 => ("a.obj", Encoding.UTF8.GetBytes(Obj)),
                        3 => ("a.off", Encoding.UTF8.GetBytes(Off)),
                        4 => ("a.ply", Encoding.UTF8.GetBytes(Ply)),
                        _ => ("a.ply", BinaryPly(isBigEndian: true)),
                    };
                    int at = (int)(place * bytes.Length);
                    bytes[at] = value;

                    Exception? failure = Record.Exception(() => ParticleFile.Recognize(isCut ? bytes[..at] : bytes, name));
                    Assert.True(failure is null or BadInputException, failure?.ToString());
                },
                cases: 1200
            );

    [Fact]
    public void Each_fault_of_a_mesh_is_named()
    {
        string Binary(byte[] bytes) => Assert.Throws<BadInputException>(() => folder.Load("a.stl", bytes)).Message;

        Assert.Contains("a.stl: the mesh is open", folder.Fault("a.stl", TextStl(Faces[1..])));
        Assert.Contains("line 4: column 3", folder.Fault("a.stl", TextStl(Faces).Replace("vertex 0 0 0", "vertex 0 nan 0")));
        Assert.Contains("line 12: '-9'", folder.Fault("a.obj", Obj.Replace("-3", "-9")));
        Assert.Contains("declares 4 triangles, but holds 3", Binary(BinaryStl(Faces)[..^20]));
        Assert.Contains(
            "more than 1,000,000 triangles",
            Binary([.. new byte[80], .. GetBytes(1_000_001), .. new byte[50_000_050]])
        );
        Assert.Contains("degenerate", Assert.Single(folder.Load("a.obj", Obj + "f 1 1 2\n", Coarse).Warnings));
    }

    [Theory]
    [InlineData("a.stl", "  endloop", "  endlop", "line 7: 'endlop' does not belong")]
    [InlineData("a.stl", "vertex 3 0 0", "vertex 3 000 0 0", "line 6: '0' does not belong")]
    [InlineData("a.obj", "v 3 0 0", "w 3 0 0", "line 5: 'w' is no statement")]
    [InlineData("a.obj", "v 0 0 0", "v0 0 0 0", "line 3: 'v0' is no statement")]
    [InlineData("a.obj", "-1.5", "-1.#INF", "line 6: column 4 needs a finite number")]
    [InlineData("a.obj", "vn 0 0 1", "surf 0 1 0 1 1 2 3 4", "line 7: this is a free-form surface")]
    [InlineData("a.off", "4 4 6", "4 3 6", "line 11: this comes after the 4 vertices and 3 faces")]
    [InlineData("a.off", "4 4 6", "4 5 6", "cut short")]
    [InlineData("a.off", "4 4 6", "4 1000001 6", "more than 1,000,000 triangles")]
    [InlineData("a.off", "3 1 2 3", "3 2 3 4", "line 11: '4' is not one of the 4 vertices, which count from 0")]
    [InlineData("a.off", "COFF", "4OFF", "line 2: only OFF as text and in three dimensions")]
    [InlineData("a.ply", "property short", "propety short", "line 15: it has 4 columns, but the header declares 3")]
    [InlineData("a.ply", "double x", "double u", "line 4: the element vertex needs the property x")]
    [InlineData("a.ply", "element edge 1", "element edge 0", "line 23: this comes after")]
    [InlineData("a.ply", "element edge 1", "element edge 2", "cut short")]
    [InlineData("a.ply", "element face 4", "element face 0", "has no faces")]
    [InlineData("a.ply", "element face 4", "element face 1000001", "more than 1,000,000 triangles")]
    [InlineData("a.ply", "3 0 1 2 9", "3 0 1.5 2 9", "line 19: a count or an index must be a whole number")]
    public void A_line_that_is_not_understood_is_refused_by_its_number(string name, string good, string bad, string fault) =>
        Assert.Contains(fault, folder.Fault(name, TextOf(name).Replace(good, bad)));

    [Theory]
    [InlineData("a.stl", "solid body", "Part 7\n// in µm\nSOLID body\ncolor 1 0 0")]
    [InlineData("a.stl", "normal 0 0 0", "normal -1.#IND00 nan 1.#QNAN")]
    [InlineData("a.stl", "\n ", " ")]
    [InlineData("a.stl", "endfacet", "end facet # next")]
    [InlineData("a.obj", "2.5 0", "2,5 0 0.5 0.5 0.5# with a colour")]
    [InlineData("a.off", "COFF\n", "COFF ")]
    [InlineData("a.off", "# a tetrahedron\nCOFF\n", "OFF")]
    [InlineData("a.off", "COFF\n", "")]
    [InlineData("a.ply", "comment a", "Created by a")]
    [InlineData("a.ply", "vertex_indices", "vertex_index")]
    [InlineData("a.ply", "\n", " \r\n")]
    public void What_programs_really_write_reads_like_a_clean_file(string name, string clean, string written)
    {
        ParticleFile file = Read(name, TextOf(name).Replace(clean, written));

        Assert.Equal(Vertices, file.Mesh!.Vertices);
        Assert.Equal(4, file.Mesh.Triangles.Count);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Lines_without_data_are_listed_and_those_that_may_matter_are_a_warning()
    {
        Assert.Equal(
            ["line 1: comment", "line 2: names and groups", "line 7: normals, texture or colour"],
            Read("a.obj", Obj).LeftOut.Describe()
        );
        Assert.Equal(["lines 1, 30: name of a solid"], Read("a.stl", TextStl(Faces)).LeftOut.Describe());
        Assert.Equal(["line 1: comment", "line 2: header"], Read("a.off", Off).LeftOut.Describe());
        Assert.Equal(
            ["lines 1-2, 4-14: header", "line 3: comment", "line 23: elements other than vertices and faces"],
            Read("a.ply", Ply).LeftOut.Describe()
        );
        Assert.StartsWith("line 13: points and curves", Assert.Single(Read("a.obj", Obj + "l 1 2\n").Warnings));
        Assert.Contains("no 'endsolid'", Assert.Single(Read("a.stl", TextStl(Faces).Replace("endsolid", "")).Warnings));
    }

    [Theory]
    [InlineData(0u)]
    [InlineData(3u)]
    [InlineData(12u)]
    [InlineData(uint.MaxValue)]
    public void A_wrong_count_in_a_binary_STL_is_a_warning(uint count)
    {
        ParticleFile file = ParticleFile.Recognize([.. new byte[80], .. GetBytes(count), .. BinaryStl(Faces)[84..]], "a.stl");

        Assert.Equal(Vertices, file.Mesh!.Vertices);
        Assert.Contains($"declares {count:N0} triangles, but holds 4", Assert.Single(file.Warnings));
    }

    [Fact]
    public void A_binary_file_that_is_cut_anywhere_in_its_data_is_refused()
    {
        (string, byte[], int)[] files = [("a.stl", BinaryStl(Faces), 200), ("a.ply", BinaryPly(isBigEndian: false), 138)];
        foreach ((string name, byte[] whole, int data) in files)
        {
            Assert.All(Enumerable.Range(1, data), lost =>
                Assert.Contains(
                    "cut short",
                    Assert.Throws<BadInputException>(() => ParticleFile.Recognize(whole[..^lost], name)).Message
                )
            );
        }
    }

    [Theory]
    [InlineData("tetrahedron.off", null)]
    [InlineData("tetrahedron.ply", null)]
    [InlineData("stl-end-loop-spaced.stl", null)]
    [InlineData("stl-repeated-facet.stl", "repeat another are left out: 1.")]
    [InlineData("stl-t-junction.stl", "T-junctions")]
    public void A_tetrahedron_is_the_same_however_it_was_written(string name, string? note)
    {
        Job reference = Sample("tetrahedron-reference.stl"),
            job = Sample(name);
        double[,] expected = reference.Point(0).Model.Particle.Resistance,
            actual = job.Point(0).Model.Particle.Resistance;

        Assert.Equal(note is null ? 0 : 1, job.Warnings.Count);
        Assert.All(job.Warnings, warning => Assert.Contains(note!, warning));
        Assert.All(Enumerable.Range(0, 36).Select(n => (I: n / 6, J: n % 6)), at =>
            Assert.Equal(expected[at.I, at.J], actual[at.I, at.J], 0.01 * Math.Sqrt(expected[at.I, at.I] * expected[at.J, at.J]))
        );
    }

    [Fact]
    public void Two_cubes_that_touch_are_one_box()
    {
        Job job = Sample("stl-two-touching-cubes.stl", tolerance: 0.004);
        RigidBody body = job.Point(0).Model.Particle.Body!;
        double[,] mobility = Particle.Invert(body.About(new Vec3(1, 0.5, 0.5)).Resistance);

        Assert.Equal(0.876, 3 / (mobility[0, 0] + mobility[1, 1] + mobility[2, 2]) / (6 * Math.PI), 0.002);
        Assert.Equal(0, (body.CenterOfMass!.Value - new Vec3(1, 0.5, 0.5)).Length, 1e-14);
        Assert.Contains(job.Warnings, warning => warning.Contains("joined into one"));
    }

    [Fact]
    public void The_resolved_job_holds_the_coarse_mesh_and_its_error()
    {
        static IEnumerable<Vec3[]> Quartered(Vec3[] f) =>
            Enumerable
                .Range(0, 3)
                .Select(k => new[] { f[k], (f[k] + f[(k + 1) % 3]) / 2, (f[k] + f[(k + 2) % 3]) / 2 })
                .Append([(f[0] + f[1]) / 2, (f[1] + f[2]) / 2, (f[2] + f[0]) / 2]);
        static RigidBody Body(Job job) => job.Point(0).Model.Particle.Body!;
        Vec3[][] fine = Enumerable.Range(0, 6).Aggregate(Faces, (faces, _) => [.. faces.SelectMany(Quartered)]);
        Job job = folder.Load("a.stl", BinaryStl(fine), Coarse),
            again = Job.FromResolved(job.ResolvedJson);
        Job rough = folder.Load("a.obj", Obj, Coarse);
        JsonNode edited = JsonNode.Parse(job.ResolvedJson)!;
        JsonNode cost = edited["particle"]!["mesh"]!["coarsened"]!;
        double error = (double)cost["error"]!;
        cost["error"] = error + 0.25;
        Job worse = Job.FromResolved(edited.ToJsonString());

        Assert.Contains("coarsened from 16,384 to 4 triangles", Assert.Single(job.Warnings));
        Assert.InRange(job.ResolvedJson.Length, 0, 2 * rough.ResolvedJson.Length);
        Assert.Equal(Body(job).Resistance, Body(again).Resistance);
        Assert.Equal(Body(job).Error, Body(again).Error);
        Assert.Equal(Body(job).Error!.Value + 0.25, Body(worse).Error!.Value, 1e-12);
        Assert.Contains("good to only about", Assert.Single(worse.Warnings));
    }

    public void Dispose() => folder.Dispose();

    private static ParticleFile Read(string name, string text) => ParticleFile.Recognize(Encoding.UTF8.GetBytes(text), name);

    private static string TextOf(string name) =>
        name switch
        {
            "a.stl" => TextStl(Faces),
            "a.obj" => Obj,
            "a.off" => Off,
            _ => Ply,
        };

    private Job Sample(string name, double tolerance = 0.01) =>
        folder.Load(
            name,
            File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Particles", "MeshSamples", name)),
            $"particle.tolerance={tolerance}"
        );

    private static byte[] BinaryPly(bool isBigEndian)
    {
        IEnumerable<byte> Ordered(params byte[][] numbers) =>
            numbers.SelectMany(bytes => isBigEndian ? Enumerable.Reverse(bytes) : bytes);
        return
        [
            .. Encoding.ASCII.GetBytes(PlyHeader.Replace("ascii", isBigEndian ? "binary_big_endian" : "binary_little_endian")),
            .. Vertices.SelectMany(v => Ordered(GetBytes((float)v.Z), GetBytes((short)7), GetBytes(v.X), GetBytes((float)v.Y))),
            .. Faces.SelectMany(face =>
                Ordered([
                    [3],
                    .. face.Select(corner => GetBytes(Array.IndexOf(Vertices, corner))),
                    [9],
                ])
            ),
            .. Ordered(GetBytes((ushort)2), GetBytes(0u), GetBytes(1u)),
        ];
    }

    private static string TextStl(Vec3[][] faces) =>
        "solid body\n"
        + string.Concat(
            faces.Select(face =>
                $" facet normal 0 0 0\n  outer loop\n{string.Concat(face.Select(v => $"   vertex {v.X} {v.Y} {v.Z}\n"))}  endloop\n endfacet\n"
            )
        )
        + "endsolid\n";

    private static byte[] BinaryStl(Vec3[][] faces) =>
        [
            .. Encoding.ASCII.GetBytes("solid, though binary".PadRight(80)),
            .. GetBytes(faces.Length),
            .. faces.SelectMany(face =>
                face.Prepend(default).SelectMany(v => v.ToArray()).SelectMany(x => GetBytes((float)x)).Concat(new byte[2])
            ),
        ];
}
