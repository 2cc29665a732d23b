using System.Text;
using SpinningTop.Jobs.Tests.Particles;

namespace SpinningTop.Jobs.Tests.Fuzzing;

/// <summary>A small sound file of every format of a particle, by its name.</summary>
internal static class ShapeSamples
{
    private const string Beads = "0 -1.5 2 0.75\n1.25 0 -3 0.5\n0.5 0.5 0 1\n";
    private const string Corners = "0 0 0\n0 2.5 0\n3 0 0\n0 0 -1.5\n",
        Faces = "3 0 1 2\n3 0 3 1\n3 0 2 3\n3 1 3 2\n";
    private const string Matrix = "9 1 0 0 0.5 0\n1 8 0 0 0 0\n0 0 7 0 0 0\n0 0 0 6 0 0\n0.5 0 0 0 5 2\n0 0 0 0 2 4\n";
    private const string PlyHeader =
        "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
        + "element face 4\nproperty list uchar int vertex_indices\nend_header\n";

    public static IReadOnlyDictionary<string, byte[]> Tables { get; } =
        Encoded(
            ("plain.txt", "# x y z r\n3\n" + Beads),
            (
                "named.csv",
                "Title\nname,x,y,z,diameter\n,nm,nm,nm,nm\n\"a, b\",0,0,1,2\nbead #2,1.5,0,0,1 # tail\nTotal,1.5,0,1,3\n"
            ),
            ("german.csv", "x (um);y (um);z (um);r (um)\n" + Beads.Replace(' ', ';').Replace('.', ',')),
            ("tabs.tsv", "x\ty\tz\tr\n" + Beads.Replace(' ', '\t')),
            ("blobs.vertex", "# blobs\n3 0.6\n0 0 0\n0.6 0 0\n0 0.6 0\n"),
            ("hydro", "1.E-7\n3\n" + Beads),
            ("grpy", "model\n20. T\n0.01 eta\n1.E+3 M\n0.7 v\n1.0 rho\n1.E-7 unit\n3 beads\n" + Beads),
            ("atoms.xyz", "2\ntitle\nC 0 0 1\nO 0 0 3\n2\ntitle\nC 0 0 2\nO 0 0 4\n"),
            ("extended.xyz", "2\nProperties=species:S:1:pos:R:3:radius:R:1\nC 0 0 1 1.5\nO 0 0 3 1.25\n"),
            ("atoms.pdb", "HEADER    TEST\n" + AtomFileTests.TwoAtoms),
            ("matrix.txt", Matrix),
            ("pandas.csv", ",0,1,2,3,4,5\n" + string.Concat(Rows(Matrix).Select((row, i) => $"{i},{string.Join(',', row)}\n"))),
            (
                "grpy.dat",
                "GRPY program\nTranslational diffusion coefficient: 8.0E-07 [cm^2/s]\n6x6 diffusion matrix: Dtt Dtr\nDrt Drr\n"
                    + Matrix
                    + "Translational diffusion coefficient: 3.0E-07 [cm]\n"
            ),
            (
                "res.txt",
                "SUMMARY OF DATA AND RESULTS\nTemperature: 20.0 centigrade\nSolvent viscosity: 0.01 poise\n"
                    + "Translational diffusion coefficient: 8.1 cm^2/s\nGeneralized (6x6) diffusion matrix:\n"
                    + Matrix
            ),
            ("both.txt", Block("K", 0, 0) + Block("C", 3, 0) + Block("D", 0, 3) + Block("Omega", 3, 3))
        );

    public static IReadOnlyDictionary<string, byte[]> Meshes { get; } =
        Encoded(
            (
                "text.stl",
                "solid a\n"
                    + string.Concat(
                        Triangles()
                            .Select(corners =>
                                $"facet normal 0 0 0\nouter loop\n{string.Concat(corners.Select(corner => $"vertex {string.Join(' ', corner)}\n"))}"
                                + "endloop\nendfacet\n"
                            )
                    )
                    + "endsolid a\n"
            ),
            (
                "binary.stl",
                new string(' ', 80)
                    + Binary(BitConverter.GetBytes(4))
                    + string.Concat(
                        Triangles().Select(corners => Floats([0, 0, 0, .. corners.SelectMany(corner => corner)]) + "\0\0")
                    )
            ),
            ("text.ply", "ply\nformat ascii 1.0\ncomment a\n" + PlyHeader + Corners + Faces),
            (
                "binary.ply",
                "ply\nformat binary_little_endian 1.0\n"
                    + PlyHeader
                    + Floats(Rows(Corners).SelectMany(corner => corner))
                    + Binary(
                        Rows(Faces).SelectMany(face => face[1..].SelectMany(n => BitConverter.GetBytes((int)n)).Prepend((byte)3))
                    )
            ),
            ("a.off", "OFF\n# a\n4 4 6\n" + Corners + Faces),
            ("touching.off", "OFF\n6 8 0\n" + Corners + "0 0 2\n1.5 0 0\n" + Faces + "3 0 2 1\n3 0 1 4\n4 0 4 2 5\n3 1 2 4\n"),
            (
                "pyramid.obj",
                "o a\nv 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\nv 1 1 2\nf 4 3 2 1\nf 1/1 2/1 5/1\nf 2 3 \\\n 5\nf 3 4 -1\nf 4 1 5\n"
            )
        );

    private static Dictionary<string, byte[]> Encoded(params (string Name, string Text)[] files) =>
        files.ToDictionary(file => file.Name, file => Encoding.Latin1.GetBytes(file.Text));

    private static float[][] Rows(string text) =>
        [.. text.TrimEnd().Split('\n').Select(row => row.Split(' ').Select(float.Parse).ToArray())];

    private static IEnumerable<float[][]> Triangles() =>
        Rows(Faces).Select(face => face[1..].Select(index => Rows(Corners)[(int)index]).ToArray());

    private static string Binary(IEnumerable<byte> bytes) => Encoding.Latin1.GetString([.. bytes]);

    private static string Floats(IEnumerable<float> numbers) => Binary(numbers.SelectMany(BitConverter.GetBytes));

    private static string Block(string label, int row, int column) =>
        string.Concat(
            Enumerable
                .Range(0, 9)
                .Select(n =>
                    $"{label}_{(n / 3) + 1}{(n % 3) + 1} = {Rows(Matrix)[row + (n / 3)][column + (n % 3)]}{(n % 3 == 2 ? '\n' : '\t')}"
                )
        );
}
