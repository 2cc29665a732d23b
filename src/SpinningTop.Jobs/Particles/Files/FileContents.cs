using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>A particle file whose format is not yet known.</summary>
internal sealed class FileContents(byte[] bytes, string path)
{
    public byte[] Bytes => bytes;

    public string Path => path;

    /// <summary>In lower case, with its point.</summary>
    public string Extension { get; } = System.IO.Path.GetExtension(path).ToLowerInvariant();

    /// <summary>Decoded once, with "\n" for line ends.</summary>
    /// <exception cref="BadInputException">The file is binary.</exception>
    public string Text => field ??= TextFile.Decode(bytes) is var text && text.Contains('\0')
        ? throw new BadInputException("this is a binary file of no format that spintop reads. Save a mesh as STL, and a table as CSV.")
        : text;
}
