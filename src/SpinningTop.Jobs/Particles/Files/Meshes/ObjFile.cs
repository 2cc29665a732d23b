using System.Text.RegularExpressions;

namespace SpinningTop.Jobs.Particles.Files.Meshes;

/// <summary>Wavefront OBJ: its vertices and its faces, which may be any polygons.</summary>
internal static partial class ObjFile
{
    private const string Thin = "points and curves";

    /// <summary>The statements that say nothing of the surface, by what they are.</summary>
    private static readonly Dictionary<string, string> Others = new (string Keywords, string Reason)[]
    {
        ("vn vt vc", "normals, texture or colour"),
        ("o g s mg", "names and groups"),
        ("mtllib usemtl maplib usemap lod bevel c_interp d_interp shadow_obj trace_obj ctech stech", "material and display"),
        ("p l vp cstype deg bmat step curv curv2 parm end", Thin),
    }
        .SelectMany(kind => kind.Keywords.Split(' ').Select(keyword => KeyValuePair.Create(keyword, kind.Reason)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static bool Is(string text) => Face().IsMatch(text);

    public static ParticleFile Read(string text)
    {
        using var lines = new MeshLines(text, areContinued: true);
        var mesh = new PolygonMesh(firstIndex: 1);
        int? firstThin = null;
        while (lines.MoveNext())
        {
            if (lines.Is(0, "v"))
            {
                mesh.Vertices.Add(lines.Point(1));
                lines.SkipNumbers(4);
            }
            else if (lines.Is(0, "f"))
            {
                IEnumerable<int> words = Enumerable.Range(1, lines.Count - 1);
                mesh.AddFace([.. words.Select(word => Corner(lines, word, mesh.Vertices.Count))], lines.Line);
            }
            else
            {
                string reason = Other(lines, isAtTop: mesh.Vertices.Count == 0 && !mesh.HasFaces);
                firstThin ??= reason == Thin ? lines.Line : null;
                lines.LeaveOut(reason);
            }
        }

        if (firstThin is not null)
        {
            mesh.Warnings.Add($"line {firstThin}: {Thin} have no surface, and are left out. To give them drag, make them tubes.");
        }

        return mesh.ToFile("OBJ", lines.LeftOut);
    }

    /// <summary>
    /// What a line is that is neither a vertex nor a face. A damaged vertex is no title: it would shift every index.
    /// </summary>
    private static string Other(MeshLines lines, bool isAtTop) =>
        Others.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(lines[0], out string? reason) ? reason
        : lines.Is(0, "surf") ? throw lines.Fault("this is a free-form surface. Export it as a polygon mesh.")
        : isAtTop && !(lines.IsNumber(1) && lines.IsNumber(2)) ? "title"
        : throw lines.Fault($"{lines.Quoted(0)} is no statement of OBJ. Correct the line, or put # before it.");

    /// <summary>
    /// Indices count from 1, or backwards from the last vertex above the face. A slash begins a texture and a normal.
    /// </summary>
    private static int Corner(MeshLines lines, int word, int known)
    {
        ReadOnlySpan<char> digits = lines[word].IndexOf('/') is >= 0 and int slash ? lines[word][..slash] : lines[word];
        return int.TryParse(digits, out int index) && index != 0 && index >= -known
            ? (index < 0 ? known + index : index - 1)
            : throw lines.Fault($"{lines.Quoted(word)} is no vertex. They count from 1, or back from -1 to -{known}.");
    }

    [GeneratedRegex(@"^[ \t]*f([ \t]+-?[0-9][0-9/]*){3,}", RegexOptions.Multiline)]
    private static partial Regex Face();
}
