using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Shapes.Meshes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>What a file says of a particle, in the file's own numbers: beads, a mesh or a resistance matrix.</summary>
/// <param name="Format">As the user knows it.</param>
internal sealed record ParticleFile(string Format)
{
    public const double Angstrom = 1e-10;

    /// <summary>Enough for a mesh of a million triangles, which needs far more as a text STL than in any other format.</summary>
    private const int MostMegabytes = 128,
        MostStlMegabytes = 400;

    /// <summary>Where it was read from.</summary>
    public string Path { get; private init; } = "";

    /// <summary>Rows of x, y and z, with or without a radius.</summary>
    public double[,]? Beads { get; init; }

    /// <summary>For beads without radii, the one that the file implies.</summary>
    public double? BeadRadius { get; init; }

    /// <summary>Whether the format is one for molecules, whose lengths are in ångströms.</summary>
    public bool HoldsAtoms { get; init; }

    public SurfaceMesh? Mesh { get; init; }

    /// <summary>Null unless the mesh was coarsened.</summary>
    public Coarsening? Coarsening { get; init; }

    public double[,]? Resistance { get; init; }

    /// <summary>The file's unit of length, if it states or implies one.</summary>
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
    public static ParticleFile Read(string path) => Read(path, FileFormats.Read);

    /// <exception cref="BadInputException">Each fault begins with the path.</exception>
    public static ParticleFile Read(string path, Func<FileContents, ParticleFile> reader)
    {
        bool isStl = path.EndsWith(".stl", StringComparison.OrdinalIgnoreCase);
        byte[] bytes = TextFile.ReadBytes(path, "particle file", isStl ? MostStlMegabytes : MostMegabytes);
        try
        {
            return reader(new FileContents(bytes, path)) with { Path = path };
        }
        catch (BadInputException failure)
        {
            throw new BadInputException([.. failure.Faults.Select(fault => $"{path}: {fault}")]);
        }
    }

    internal static ParticleFile Recognize(byte[] bytes, string path) => FileFormats.Read(new FileContents(bytes, path));
}
