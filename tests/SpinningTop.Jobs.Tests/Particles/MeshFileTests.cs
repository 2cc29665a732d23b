using System.Text;
using CsCheck;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Tests.Particles;

public sealed class MeshFileTests : IDisposable
{
    private const string Coarse = "particle.tolerance=0.1";
    private const string Obj = "# a tetrahedron\no body\nv 0 0 0\nv 0 2.5 0\nv 3 0 0\nv 0 0 -1.5\nvn 0 0 1\nf 1 2 3\nf 1/1 2/1 4/1\nf 1//1 3//1 \\\n 4//1\nf -3 -2 -1\n";
    private static readonly Vec3[] Vertices = [new(0, 0, 0), new(0, 2.5, 0), new(3, 0, 0), new(0, 0, -1.5)];
    private static readonly Vec3[][] Faces = [.. new[] { 0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3 }.Select(index => Vertices[index]).Chunk(3)];
    private readonly ParticleFolder folder = new();

    [Fact]
    public void Every_format_gives_one_resolved_job_that_needs_no_file()
    {
        Job job = folder.Load("a.obj", Obj, Coarse);

        Assert.Equal(job.ResolvedJson, folder.Load("a.stl", TextStl(Faces), Coarse).ResolvedJson);
        Assert.Equal(job.ResolvedJson, folder.Load("binary", BinaryStl(Faces), Coarse).ResolvedJson);
        Assert.DoesNotContain("a.obj", job.ResolvedJson);
        Assert.Equal(job.Point(0).Model.Particle.Resistance, Job.FromResolved(job.ResolvedJson).Point(0).Model.Particle.Resistance);
        Assert.Equal(0, (job.Point(0).Model.Particle.Body!.CenterOfMass!.Value - new Vec3(0.75, 0.625, -0.375)).Length, 1e-14);
    }

    [Fact]
    public void A_face_that_is_not_convex_is_covered_once_from_whichever_corner_it_begins() => Gen.Int[0, 5].Check(start =>
    {
        (int X, int Y)[] outline = [(0, 0), (9, 0), (9, 3), (3, 3), (3, 6), (0, 6)];
        IEnumerable<int> ring = Enumerable.Range(start, 6).Select(k => k % 6);
        string text = string.Concat(Enumerable.Range(0, 12).Select(n => $"v {outline[n % 6].X} {outline[n % 6].Y} {n / 6 * 2}\n"))
            + $"f {string.Join(' ', ring.Select(k => k + 1))}\nf {string.Join(' ', ring.Select(k => k + 7))}\n"
            + string.Concat(ring.Select(k => $"f {k + 1} {((k + 1) % 6) + 1} {((k + 1) % 6) + 7} {k + 7}\n"));
        SurfaceMesh mesh = ObjFile.Read(text).Mesh!;

        Assert.Equal(
            (2 * 36) + (30 * 2),
            mesh.Triangles.Sum(face =>
                (mesh.Vertices[face[1]] - mesh.Vertices[face[0]]).Cross(mesh.Vertices[face[2]] - mesh.Vertices[face[0]]).Length / 2),
            1e-12);
    }, cases: 20);

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes() =>
        Gen.Select(Gen.Int[0, 2], Gen.Double[0, 0.999], Gen.Byte, Gen.Bool).Check(sample =>
        {
            (int format, double place, byte value, bool isCut) = sample;
            byte[] bytes = format == 0 ? BinaryStl(Faces) : Encoding.UTF8.GetBytes(format == 1 ? TextStl(Faces) : Obj);
            int at = (int)(place * bytes.Length);
            bytes[at] = value;

            Exception? failure = Record.Exception(() => ParticleFile.Recognize(isCut ? bytes[..at] : bytes, format == 2 ? "a.obj" : "a.stl"));
            Assert.True(failure is null or BadInputException, failure?.ToString());
        }, cases: 600);

    [Fact]
    public void Each_fault_of_a_mesh_is_named()
    {
        string Binary(byte[] bytes) => Assert.Throws<BadInputException>(() => folder.Load("a.stl", bytes)).Message;

        Assert.Contains("a.stl: the mesh is open", folder.Fault("a.stl", TextStl(Faces[1..])));
        Assert.Contains("line 4: column 3", folder.Fault("a.stl", TextStl(Faces).Replace("vertex 0 0 0", "vertex 0 nan 0")));
        Assert.Contains("line 12: '-9'", folder.Fault("a.obj", Obj.Replace("-3", "-9")));
        Assert.Contains("declares 4 triangles, but holds 3", Binary(BinaryStl(Faces)[..^20]));
        Assert.Contains("9,000 triangles would need 2.9 GB", Binary(BinaryStl([.. Enumerable.Repeat(Faces[0], 9000)])));
        Assert.Contains("degenerate", Assert.Single(folder.Load("a.obj", Obj + "f 1 1 2\n", Coarse).Warnings));
    }

    public void Dispose() => folder.Dispose();

    private static string TextStl(Vec3[][] faces) => "solid body\n" + string.Concat(faces.Select(face =>
        $" facet normal 0 0 0\n  outer loop\n{string.Concat(face.Select(v => $"   vertex {v.X} {v.Y} {v.Z}\n"))}  endloop\n endfacet\n"))
            + "endsolid\n";

    private static byte[] BinaryStl(Vec3[][] faces) =>
    [
        .. Encoding.ASCII.GetBytes("solid, though binary".PadRight(80)),
        .. BitConverter.GetBytes(faces.Length),
        .. faces.SelectMany(face =>
            face.Prepend(default).SelectMany(v => v.ToArray()).SelectMany(x => BitConverter.GetBytes((float)x)).Concat(new byte[2])),
    ];
}
