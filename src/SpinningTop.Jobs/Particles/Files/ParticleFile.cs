using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>What a file says of a particle, in the file's own numbers: beads, a mesh or a resistance matrix.</summary>
/// <param name="Format">As the user knows it.</param>
internal sealed record ParticleFile(string Format)
{
    /// <summary>Far more than the solvers take, so that an oversized mesh is refused by its count, with the memory it would need.</summary>
    private const int MostMegabytes = 128;

    /// <summary>Rows of x, y and z, with or without a radius.</summary>
    public double[,]? Beads { get; init; }

    /// <summary>For beads without radii, the one that the file implies.</summary>
    public double? BeadRadius { get; init; }

    public SurfaceMesh? Mesh { get; init; }

    public double[,]? Resistance { get; init; }

    /// <summary>The file's unit of length, if it states one.</summary>
    public double? Metres { get; init; }

    /// <summary>The kelvins and Pa·s that the file's program assumed.</summary>
    public (double Temperature, double Viscosity)? Fluid { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What each column of a table was taken for.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Every line of a text is data, or is listed here, or is refused.</summary>
    public LeftOutLines LeftOut { get; init; } = new();

    /// <summary>Further facts for 'tensor' and 'check' to tell, which are no cause for a warning.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Tells the format by the contents.</summary>
    /// <exception cref="BadInputException">Each fault begins with the path.</exception>
    public static ParticleFile Read(string path) => Parse(path, bytes => Recognize(bytes, path));

    /// <summary>Replaces particle.file by the key that holds the same, and returns that key; null after a fault.</summary>
    public static string? Inline(JobSection particle)
    {
        try
        {
            return particle.TakeFile("file") is { } path ? Read(path).PutInto(particle, path) : null;
        }
        catch (BadInputException failure)
        {
            particle.Fault("file", failure);
            return null;
        }
    }

    /// <summary>Replaces a section's file, a plain 6×6 table, by its matrix. False after a fault.</summary>
    public static bool InlineTable(JobSection section)
    {
        try
        {
            if (section.TakeFile("file") is { } path)
            {
                ParticleFile table = Parse(path, bytes => MatrixFiles.Plain(new TextTable(new FileContents(bytes, path).Text)));
                table.WarnIn(section, path);
                section.Put("matrix", JobNode.Of(table.Resistance!));
            }
        }
        catch (BadInputException failure)
        {
            section.Fault("file", failure);
        }

        return section.Has("matrix");
    }

    internal static ParticleFile Recognize(byte[] bytes, string path) => FileFormats.Read(new FileContents(bytes, path));

    internal static ParticleFile OfTable(TextTable table, string extension)
    {
        if (table.Rows.Take(2).Any(row => row.Numbers.Length == 6) && !BeadFile.NamesBeads(table))
        {
            bool IsInverse(TextRow row) =>
                Array.Exists(["diffusi", "mobilit"], word => row.Text.Contains(word, StringComparison.OrdinalIgnoreCase));
            return table.Preamble.FirstOrDefault(IsInverse) is { } title && !title.Text.Contains("resist", StringComparison.OrdinalIgnoreCase)
                ? throw title.Fault("this seems to be a diffusion or mobility matrix, but a plain table is read as the resistance. "
                    + "Give it as particle.diffusion.file with its temperature and viscosity, or to 'spintop tensor' with --diffusion.")
                : MatrixFiles.Plain(table);
        }

        return BeadFile.Read(table, isVertex: extension == ".vertex");
    }

    private static ParticleFile Parse(string path, Func<byte[], ParticleFile> parser)
    {
        byte[] bytes = TextFile.ReadBytes(path, "particle file", MostMegabytes);
        try
        {
            return parser(bytes);
        }
        catch (BadInputException failure)
        {
            throw new BadInputException([.. failure.Faults.Select(fault => $"{path}: {fault}")]);
        }
    }

    private void WarnIn(JobSection section, string path)
    {
        foreach (string warning in Warnings)
        {
            section.Warn("file", $"{path}: {warning}");
        }
    }

    private string PutInto(JobSection particle, string path)
    {
        WarnIn(particle, path);
        double scale = Metres / particle.Units.Metres ?? 1;
        if (Metres is { } metres && particle.Units.Metres is null)
        {
            particle.Warn("file",
                $"{path}: {particle.Units.Name} units have no size, so the job's unit of length is now the file's, {metres:g6} m. "
                + "To convert it, set units to micro or SI.");
        }

        if (Resistance is not null)
        {
            particle.Put("resistance", SectionOf(("matrix", new RigidBody(Resistance).Scaled(scale).Resistance)));
            return "resistance";
        }

        if (Mesh is { } mesh)
        {
            particle.Put("mesh", SectionOf(
                ("vertices", SmallMatrix.Create(mesh.Vertices.Count, 3, (i, j) => mesh.Vertices[i][j])),
                ("triangles", SmallMatrix.Create(mesh.Triangles.Count, 3, (i, j) => mesh.Triangles[i][j]))));
            return "mesh";
        }

        SettleRadius(particle, path, scale);
        particle.Put("beads", JobNode.Of(Beads!.Times(scale)));
        return "beads";
    }

    private void SettleRadius(JobSection particle, string path, double scale)
    {
        bool hasRadii = Beads!.GetLength(1) == 4;
        if (hasRadii != particle.Has("beadRadius"))
        {
            return;
        }

        if (hasRadii || BeadRadius is not { } radius)
        {
            throw new BadInputException(hasRadii
                ? $"{path}: its beads have radii of their own, so particle.beadRadius must go."
                : $"{path}: its beads have no radius. Add a fourth column, or give particle.beadRadius (to 'spintop tensor', --bead-radius).");
        }

        particle.Warn("file", $"{path}: its beads have no radius, so they get half the stated spacing, {scale * radius:g6}. "
            + "particle.beadRadius sets another.");
        particle.Put("beadRadius", JobNode.Of(scale * radius));
    }

    private static JobNode SectionOf(params (string Key, double[,] Table)[] tables)
    {
        var section = new JobNode(NodeKind.Section);
        Array.ForEach(tables, entry => section.Set(entry.Key, JobNode.Of(entry.Table)));
        return section;
    }
}
