using System.Buffers.Binary;
using System.Text.RegularExpressions;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>STL, as text or binary. Its normals are not read: the mesh finds its own outside.</summary>
internal static partial class StlFile
{
    private const int HeaderBytes = 84, FacetBytes = 50;

    /// <summary>A binary header often begins with "solid" too. But the high bytes of the count are 0, which no text has in a row.</summary>
    public static bool IsBinary(byte[] bytes, bool isNamedStl) => bytes.Length >= HeaderBytes
        && (bytes.Length == Length(bytes) || (isNamedStl && bytes[82] == 0 && bytes[83] == 0 && !IsText(TextFile.Decode(bytes))));

    public static bool IsText(string text) => Facet().IsMatch(text);

    public static ParticleFile ReadBinary(byte[] bytes)
    {
        long count = (Length(bytes) - HeaderBytes) / FacetBytes;
        if (bytes.Length < Length(bytes) || bytes.Length >= Length(bytes) + FacetBytes)
        {
            throw new BadInputException($"this binary STL is cut short or damaged: it declares {count:N0} triangles, "
                + $"but holds {(bytes.Length - HeaderBytes) / FacetBytes:N0}. Export it again.");
        }

        SurfaceMesh.CheckCount(count);
        double Coordinate(int corner, int axis) =>
            BinaryPrimitives.ReadSingleLittleEndian(
                bytes.AsSpan(HeaderBytes + (corner / 3 * FacetBytes) + (12 * ((corner % 3) + 1)) + (4 * axis)));
        Vec3[] corners = [.. Enumerable.Range(0, 3 * (int)count).Select(n => new Vec3(Coordinate(n, 0), Coordinate(n, 1), Coordinate(n, 2)))];
        return Array.FindIndex(corners, corner => !double.IsFinite(corner.Length)) is >= 0 and int wrong
            ? throw new BadInputException($"triangle {(wrong / 3) + 1} has a corner that is not finite.")
            : Closed("binary STL", corners, [.. Enumerable.Range(0, corners.Length).Chunk(3)]);
    }

    public static ParticleFile ReadText(string text)
    {
        SurfaceMesh.CheckCount(Facet().Count(text));
        List<Vec3> corners = [];
        int open = 0;
        foreach (TextRow row in TextRow.Words(text))
        {
            string word = row.Fields[0].ToUpperInvariant();
            if (word == "VERTEX")
            {
                corners.Add(new Vec3(row.Number(1), row.Number(2), row.Number(3)));
                open++;
            }
            else if (word == "ENDLOOP")
            {
                open = open == 3 ? 0 : throw row.Fault($"a facet has 3 vertices, but this has {open}.");
            }
        }

        return open > 0 || corners.Count == 0
            ? throw new BadInputException(open > 0 ? "this STL is cut short within a facet. Export it again." : "this STL has no triangles.")
            : Closed("text STL", corners, [.. Enumerable.Range(0, corners.Count).Chunk(3)]);
    }

    /// <summary>The file of a mesh, once that is known to be closed.</summary>
    public static ParticleFile Closed(string format, IReadOnlyList<Vec3> vertices, IReadOnlyList<int[]> triangles)
    {
        var mesh = new SurfaceMesh(vertices, triangles);
        return new ParticleFile(format)
        {
            Mesh = mesh,
            Warnings = mesh.DegenerateTriangles == 0 ? []
                : [$"degenerate triangles, which have no area, are left out: {mesh.DegenerateTriangles}."],
        };
    }

    private static long Length(byte[] bytes) => HeaderBytes + ((long)FacetBytes * BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(80)));

    [GeneratedRegex(@"outer[ \t]+loop", RegexOptions.IgnoreCase)]
    private static partial Regex Facet();
}
