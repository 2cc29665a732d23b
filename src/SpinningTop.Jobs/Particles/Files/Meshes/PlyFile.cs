using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes.Meshes;

namespace SpinningTop.Jobs.Particles.Files.Meshes;

/// <summary>
/// Stanford's PLY, as text or binary in either byte order: x, y and z of its vertices, and the corners of its faces.
/// </summary>
internal static partial class PlyFile
{
    private static readonly string[] Axes = ["x", "y", "z"];

    public static bool Is(FileContents file) =>
        Beginning().IsMatch(TextFile.Decode(file.Bytes.AsSpan(0, Math.Min(file.Bytes.Length, 256))));

    public static ParticleFile Read(FileContents file)
    {
        int start = BinaryStart(file.Bytes);
        using var lines = new MeshLines(start > 0 ? TextFile.Decode(file.Bytes.AsSpan(0, start)) : file.Text);
        var header = new PlyHeader(lines);
        int faces = header.Elements.Find(element => element.Name == "face")?.Count ?? 0;
        PreparedMesh.CheckCount(faces > 0 ? faces : throw PolygonMesh.NoFacesFault("PLY"));
        if (header.IsBinary != start > 0)
        {
            throw new BadInputException("this PLY is not in the format that its header declares. Export it again.");
        }

        PlyRows rows = header.IsBinary ? new PlyRows.Binary(file.Bytes, start, header.IsBigEndian) : new PlyRows.Text(lines);
        var mesh = new PolygonMesh(placeName: header.IsBinary ? "face" : "line");
        foreach (PlyHeader.Element element in header.Elements.Where(element => element.Count > 0))
        {
            ReadElement(element, rows, mesh);
        }

        rows.EndFile();
        return mesh.ToFile(header.IsBinary ? "binary PLY" : "text PLY", lines.LeftOut);
    }

    /// <summary>Where the data of a binary file begin; 0 for a text.</summary>
    private static int BinaryStart(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> last = "end_header"u8;
        int end = bytes.IndexOf(last) + last.Length;
        return end < last.Length || !BinaryFormat().IsMatch(TextFile.Decode(bytes[..end]))
            ? 0
            : Math.Min(bytes.Length, end + (bytes[end..].StartsWith("\r\n"u8) ? 2 : 1));
    }

    private static void ReadElement(PlyHeader.Element element, PlyRows rows, PolygonMesh mesh)
    {
        int[] axes = element.Name == "vertex" ? [.. Axes.Select(axis => Column(element, isList: false, axis))] : [];
        int cornerColumn = element.Name == "face" ? Column(element, isList: true, "vertex_indices", "vertex_index") : -1;
        if (element.Properties.Count == 0)
        {
            throw new BadInputException($"line {element.Line}: an element needs a property.");
        }

        var values = new double[element.Properties.Count];
        List<int> corners = [];
        for (int row = 0; row < element.Count; row++)
        {
            rows.BeginRow(element, row);
            corners.Clear();
            for (int column = 0; column < values.Length; column++)
            {
                (_, TypeCode type, TypeCode? lengthType) = element.Properties[column];
                for (int left = lengthType is { } length ? rows.NextWhole(length) : 1; left > 0; left--)
                {
                    if (column == cornerColumn)
                    {
                        corners.Add(rows.NextWhole(type));
                    }
                    else
                    {
                        values[column] = rows.Next(type, isUsed: axes.Contains(column));
                    }
                }
            }

            rows.EndRow();
            if (axes is [var x, var y, var z])
            {
                mesh.Vertices.Add(new Vec3(values[x], values[y], values[z]));
            }
            else if (cornerColumn >= 0)
            {
                mesh.AddFace(CollectionsMarshal.AsSpan(corners), rows.Place);
            }
        }
    }

    private static int Column(PlyHeader.Element element, bool isList, params string[] names) =>
        element.Properties.FindIndex(column => names.Contains(column.Name) && column.LengthType.HasValue == isList)
            is >= 0
                and int found
            ? found
            : throw new BadInputException($"line {element.Line}: the element {element.Name} needs the property {names[0]}.");

    [GeneratedRegex(@"\A\s*ply[ \t]*\n", RegexOptions.IgnoreCase)]
    private static partial Regex Beginning();

    [GeneratedRegex(@"^[ \t]*format[ \t]+binary", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex BinaryFormat();
}
