namespace SpinningTop.Jobs.Particles.Files;

/// <summary>Says how a file was understood, so that its user can see a misreading.</summary>
internal static class FileAccount
{
    private static readonly (string Name, double Metres)[] Units =
    [
        ("m", 1),
        ("cm", 1e-2),
        ("mm", 1e-3),
        ("um", 1e-6),
        ("nm", 1e-9),
        ("Å", 1e-10),
        ("pm", 1e-12),
    ];

    public static string UnitName(double metres) =>
        Array.Find(Units, unit => Math.Abs((metres / unit.Metres) - 1) < 1e-9).Name ?? $"{metres:g6} m";

    /// <summary>How many beads, triangles or rows of a matrix the file gave.</summary>
    public static (int Number, string Of) Count(ParticleFile file) =>
        file.Beads is { } beads ? (beads.GetLength(0), "bead")
        : file.Mesh is { } mesh ? (mesh.Triangles.Count, "triangle")
        : (6, "row");

    /// <summary>The format and the count, and then a line for each further fact.</summary>
    public static IEnumerable<string> Lines(ParticleFile file)
    {
        (int number, string of) = Count(file);
        yield return $"{file.Format}: {number:N0} {of}{(number == 1 ? "" : "s")}";
        if (file.Columns.Count > 0)
        {
            yield return $"columns: {string.Join(", ", file.Columns)}";
        }

        yield return $"unit of length: {(file.Metres is { } metres ? UnitName(metres) : "none stated, so the job's")}";
        foreach (string line in file.LeftOut.Describe().Select(lines => $"left out {lines}").Concat(file.Notes))
        {
            yield return line;
        }
    }
}
