namespace SpinningTop.Jobs.Particles.Files;

/// <summary>Tells the format of a particle file before any of it is read as numbers.</summary>
internal static class FileFormats
{
    /// <summary>
    /// The first format that fits reads the file. Those that may be binary come first, since the text of a binary file is a fault.
    /// </summary>
    private static readonly (Func<FileContents, bool> Fits, Func<FileContents, ParticleFile> Read)[] All =
    [
        (file => StlFile.IsBinary(file.Bytes, isNamedStl: file.Extension == ".stl"), file => StlFile.ReadBinary(file.Bytes)),
        (file => file.Extension == ".stl" || StlFile.IsText(file.Text), file => StlFile.ReadText(file.Text)),
        (file => file.Extension == ".obj" || ObjFile.Is(file.Text), file => ObjFile.Read(file.Text)),
        (_ => true, file => MatrixFiles.OfProgram(file.Text, file.Path) ?? ParticleFile.OfTable(new TextTable(file.Text), file.Extension)),
    ];

    public static ParticleFile Read(FileContents file) => All.First(format => format.Fits(file)).Read(file);
}
