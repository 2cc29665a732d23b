using System.Text.RegularExpressions;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>Wavefront OBJ: its vertices and its faces, which may be any polygons.</summary>
internal static partial class ObjFile
{
    public static bool Is(string text) => Face().IsMatch(text);

    public static ParticleFile Read(string text)
    {
        // A backslash continues a line. The line ends move behind it, so that later lines keep their numbers.
        text = Continued().Replace(Comment().Replace(text, ""), lines =>
            lines.Value.Replace('\\', ' ').Replace('\n', ' ') + new string('\n', lines.ValueSpan.Count('\n')));
        long triangles = 0;
        foreach (ValueMatch face in Face().EnumerateMatches(text))
        {
            triangles += text.Substring(face.Index, face.Length).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Length - 3;
        }

        SurfaceMesh.CheckCount(triangles);
        List<Vec3> vertices = [];
        List<(TextRow Row, int Known)> faces = [];
        foreach (TextRow row in TextRow.Words(text))
        {
            if (row.Fields[0] == "v")
            {
                vertices.Add(new Vec3(row.Number(1), row.Number(2), row.Number(3)));
            }
            else if (row.Fields[0] == "f")
            {
                faces.Add((row, vertices.Count));
            }
        }

        return faces.Count == 0
            ? throw new BadInputException("this OBJ has no faces (lines that begin with f). Export it as a polygon mesh.")
            : StlFile.Closed("OBJ", vertices,
                [.. faces.SelectMany(face => Triangles(vertices, Corners(face.Row, face.Known, vertices.Count)))]);
    }

    /// <summary>Indices count from 1, or backwards from the last vertex above the face. A slash begins a texture and a normal.</summary>
    private static List<int> Corners(TextRow row, int known, int count) => row.Fields.Length < 4
        ? throw row.Fault("a face needs at least 3 vertices.")
        : [.. row.Fields.Skip(1)
            .Select(field => int.TryParse(field.Split('/')[0], out int index) && index != 0 && index >= -known && index <= count
            ? (index < 0 ? known + index : index - 1)
            : throw row.Fault($"'{Reading.Spelling.Excerpt(field)}' is not one of the vertices 1 to {count}."))];

    /// <summary>Cuts off one ear after another. A fan would leave a polygon that is not convex, such as an L.</summary>
    private static IEnumerable<int[]> Triangles(List<Vec3> vertices, List<int> polygon)
    {
        Vec3 Spanned(int a, int b, int c) => (vertices[b] - vertices[a]).Cross(vertices[c] - vertices[a]);
        Vec3 normal = polygon.Zip(polygon.Skip(1))
            .Aggregate(default(Vec3), (sum, side) => sum + Spanned(polygon[0], side.First, side.Second));
        double flat = 1e-12 * normal.Dot(normal);
        int[] At(int k) => [polygon[k], polygon[(k + 1) % polygon.Count], polygon[(k + 2) % polygon.Count]];
        bool IsEar(int[] ear) => Spanned(ear[0], ear[1], ear[2]).Dot(normal) > flat && !polygon.Exists(other =>
            !ear.Contains(other) && Enumerable.Range(0, 3).All(k => Spanned(ear[k], ear[(k + 1) % 3], other).Dot(normal) >= -flat));
        for (int start = 0; polygon.Count >= 3;)
        {
            int k = Enumerable.Range(start, polygon.Count).Select(n => n % polygon.Count).FirstOrDefault(n => IsEar(At(n)));
            yield return At(k);
            polygon.RemoveAt((k + 1) % polygon.Count);
            start = k + 1;
        }
    }

    [GeneratedRegex(@"^[ \t]*f([ \t]+-?[0-9][0-9/]*){3,}", RegexOptions.Multiline)]
    private static partial Regex Face();

    [GeneratedRegex("#.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^(.*\\[ \t]*\n)+.*", RegexOptions.Multiline)]
    private static partial Regex Continued();
}
