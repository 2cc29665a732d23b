using System.Text.RegularExpressions;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes.Meshes;

namespace SpinningTop.Jobs.Particles.Files.Meshes;

/// <summary>Geomview's OFF: a keyword, the counts, a line for each vertex and a line for each face.</summary>
internal static partial class OffFile
{
    public static bool Is(string text) => Beginning().IsMatch(text);

    public static ParticleFile Read(string text)
    {
        // Some collections have lost the line end after the keyword, as in "OFF490 518 0".
        using var lines = new MeshLines(GluedCount().Replace(text, "$0 "));
        (int vertices, int faces) = ReadCounts(lines);
        PreparedMesh.CheckCount(faces);
        string declared = $"the {vertices:N0} vertices and {faces:N0} faces that line {lines.Line} declares";
        var mesh = new PolygonMesh();
        for (long row = 0; row < (long)vertices + faces; row++)
        {
            if (!lines.MoveNext())
            {
                throw new BadInputException($"this OFF is cut short: it ends before {declared}. Export it again.");
            }

            if (row < vertices)
            {
                mesh.Vertices.Add(lines.Point(0));
                lines.SkipNumbers(3);
            }
            else
            {
                int corners = Math.Min(lines.Whole(0), lines.Count);
                mesh.AddFace([.. Enumerable.Range(1, corners).Select(lines.Whole)], lines.Line);
                lines.SkipNumbers(corners + 1);
            }
        }

        return lines.MoveNext()
            ? throw lines.Fault($"this comes after {declared}. Correct the counts, or put # before it.")
            : mesh.ToFile("OFF", lines.LeftOut);
    }

    /// <summary>The keyword is optional, and the counts may follow it on its line. The third, of edges, means nothing.</summary>
    private static (int Vertices, int Faces) ReadCounts(MeshLines lines)
    {
        while (lines.MoveNext())
        {
            bool isKeyword = Keyword().IsMatch(lines[0]);
            if (isKeyword && (lines[0].ContainsAny("4n") || lines.Is(1, "binary")))
            {
                throw lines.Fault("only OFF as text and in three dimensions is read. Save the mesh as plain OFF, PLY or STL.");
            }

            int first = isKeyword ? 1 : 0;
            if (lines.IsNumber(first))
            {
                lines.SkipNumbers(first);
                return (lines.Whole(first), lines.Whole(first + 1));
            }

            lines.LeaveOut(isKeyword ? "header" : "title");
        }

        throw new BadInputException("this OFF has no line with the counts of its vertices and faces. Export it again.");
    }

    [GeneratedRegex(@"\A(?>\s+|#.*)*(ST)?C?N?4?n?OFF[ \t]*([\n0-9#]|BINARY)")]
    private static partial Regex Beginning();

    [GeneratedRegex(@"^(ST)?C?N?4?n?(?i:OFF)$")]
    private static partial Regex Keyword();

    [GeneratedRegex(@"\A\s*OFF(?=[0-9])")]
    private static partial Regex GluedCount();
}
