using SpinningTop.Jobs.Particles.Files.Meshes;
using SpinningTop.Jobs.Particles.Files.Tables;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>Tells the format of a particle file before any of it is read as numbers.</summary>
internal static class FileFormats
{
    public const string Known =
        "A particle file holds beads (x y z radius), atoms (XYZ, PDB), a mesh (STL, OBJ, PLY, OFF), "
        + "a 6×6 table, or the output of GRPY, HYDROPRO or HydResMat.";

    /// <summary>
    /// The first format that fits reads the file. Those that may be binary come first, since the text of a binary file is a
    /// fault.
    /// </summary>
    private static readonly (Func<FileContents, bool> Fits, Func<FileContents, ParticleFile> Read)[] All =
    [
        (file => file.Extension == ".ply" || PlyFile.Is(file), PlyFile.Read),
        (BinaryStlFile.Is, file => BinaryStlFile.Read(file.Bytes)),
        (file => file.Extension == ".stl" || StlFile.Is(file.Text), file => StlFile.Read(file.Text)),
        (file => file.Extension == ".off" || OffFile.Is(file.Text), file => OffFile.Read(file.Text)),
        (file => file.Extension == ".obj" || ObjFile.Is(file.Text), file => ObjFile.Read(file.Text)),
        (PdbFile.Fits, PdbFile.Read),
        (XyzFile.Fits, XyzFile.Read),
        (DiffusionOutput.IsGrpy, DiffusionOutput.ReadGrpy),
        (DiffusionOutput.IsHydropro, DiffusionOutput.ReadHydropro),
        (HydResMatOutput.Fits, HydResMatOutput.Read),
        (_ => true, ReadTable),
    ];

    public static ParticleFile Read(FileContents file) =>
        UnlessForeign(file, () => All.First(format => format.Fits(file)).Read(file));

    /// <summary>A plain table that the user declares to be D.</summary>
    public static ParticleFile ReadDiffusion(FileContents file) =>
        UnlessForeign(file, () => MatrixTable.Read(new TextTable(file), "the diffusion matrix D"));

    private static ParticleFile ReadTable(FileContents file)
    {
        var table = new TextTable(file);
        return MatrixTable.Fits(table)
            ? MatrixTable.ReadResistance(table)
            : BeadFile.Read(table, isVertex: file.Extension == ".vertex");
    }

    /// <summary>
    /// People give any extension to a table of their own, so an extension alone refuses nothing that can be read.
    /// </summary>
    private static ParticleFile UnlessForeign(FileContents file, Func<ParticleFile> read)
    {
        if (ForeignFormats.BySignature(file) is { } foreign)
        {
            throw foreign;
        }

        try
        {
            return read();
        }
        catch (BadInputException) when (ForeignFormats.ByExtension(file) is { } likely)
        {
            throw likely;
        }
    }
}
