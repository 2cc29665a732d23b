using System.Text.RegularExpressions;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes.Meshes;

namespace SpinningTop.Jobs.Particles.Files.Meshes;

/// <summary>STL as text. Its normals are not read: the mesh finds its own outside.</summary>
internal sealed partial class StlFile
{
    private readonly MeshLines lines;
    private readonly PolygonMesh mesh = new();
    private int openVertices;
    private bool isInSolid;

    private StlFile(MeshLines lines) => this.lines = lines;

    public static bool Is(string text) => Loop().IsMatch(text);

    public static ParticleFile Read(string text)
    {
        PreparedMesh.CheckCount(Loop().Count(text));
        using var lines = new MeshLines(text);
        return new StlFile(lines).ReadAll();
    }

    [GeneratedRegex(@"outer[ \t]+loop", RegexOptions.IgnoreCase)]
    private static partial Regex Loop();

    private ParticleFile ReadAll()
    {
        while (lines.MoveNext())
        {
            // csharpier-ignore
            for (int word = 0; word < lines.Count;)
            {
                word = ReadStatement(word);
            }
        }

        if (openVertices > 0)
        {
            throw new BadInputException("this STL is cut short within a facet. Export it again.");
        }

        if (isInSolid)
        {
            mesh.Warnings.Add("its last solid has no 'endsolid'. If the file was cut short, whole parts may be missing.");
        }

        return mesh.ToFile("text STL", lines.LeftOut);
    }

    /// <summary>Returns the word after the statement, since some programs write a whole facet on one line.</summary>
    private int ReadStatement(int word)
    {
        if (lines.Is(word, "vertex"))
        {
            mesh.Vertices.Add(lines.Point(word + 1));
            (openVertices, isInSolid) = (openVertices + 1, true);
            return word + 4;
        }

        if (After(word, "end", "loop") is { } afterLoop)
        {
            openVertices = openVertices == 3 ? 0 : throw lines.Fault($"a facet has 3 vertices, but this has {openVertices}.");
            mesh.CloseTriangle(lines.Line);
            return afterLoop;
        }

        if (lines.Is(word, "facet"))
        {
            // A normal may be missing, or be NaN in any spelling.
            int end = Math.Min(word + 5, lines.Count);
            return Enumerable
                .Range(word, end - word)
                .FirstOrDefault(next => lines.Is(next, "outer") || lines.Is(next, "vertex"), end);
        }

        return After(word, "outer", "loop") ?? After(word, "end", "facet") ?? SkipLine(word);
    }

    /// <summary>The word after a keyword of two parts, which may be written apart or as one; null if it is not there.</summary>
    private int? After(int word, string first, string second) =>
        !lines[word].StartsWith(first, StringComparison.OrdinalIgnoreCase) ? null
        : lines[word][first.Length..].Equals(second, StringComparison.OrdinalIgnoreCase) ? word + 1
        : lines.Is(word, first) && lines.Is(word + 1, second) ? word + 2
        : null;

    private int SkipLine(int word)
    {
        bool begins = lines[word].StartsWith("solid", StringComparison.OrdinalIgnoreCase);
        bool ends =
            lines[word].StartsWith("endsolid", StringComparison.OrdinalIgnoreCase) || After(word, "end", "solid") is not null;

        // A name runs to the end of its line, unless facets follow there.
        int facet = Enumerable
            .Range(word, lines.Count - word)
            .FirstOrDefault(next => lines.Is(next, "facet") && lines.Is(next + 1, "normal"), lines.Count);
        string reason =
            begins || ends ? "name of a solid"
            : lines.Is(word, "color") ? "colour"
            : word == 0 && (!isInSolid || mesh.Vertices.Count == 0) ? "text outside the facets"
            : throw lines.Fault($"{lines.Quoted(word)} does not belong in an STL. Correct the line, or put # before it.");
        isInSolid = begins || (isInSolid && !ends);
        if (word == 0 && facet == lines.Count)
        {
            lines.LeaveOut(reason);
        }

        return facet;
    }
}
