using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>A particle file whose format is not yet known.</summary>
internal sealed class FileContents(byte[] bytes, string path)
{
    private const int MostShortLines = 50_000,
        MostShortMegabytes = 8;

    public byte[] Bytes => bytes;

    public string Path => path;

    /// <summary>In lower case, with its point.</summary>
    public string Extension { get; } = System.IO.Path.GetExtension(path).ToLowerInvariant();

    /// <summary>Decoded once, with "\n" for line ends.</summary>
    /// <exception cref="BadInputException">The file is binary.</exception>
    public string Text =>
        field ??=
            TextFile.Decode(bytes) is var text && text.IndexOf('\0') is >= 0 and int zero
                ? throw new BadInputException(
                    $"line {TextRow.LineAt(text, zero)} holds a zero byte, so this is a binary file, "
                        + "but of no format that spintop reads. Save a mesh as STL, and a table as CSV."
                )
                : text;

    /// <summary>The text of a table or of a program's output, which is held as fields and so takes many times its size.</summary>
    /// <exception cref="BadInputException">The file is binary, or far longer than any such text.</exception>
    public string ShortText =>
        Text.Length <= MostShortMegabytes << 20 && Text.AsSpan().Count('\n') <= MostShortLines
            ? Text
            : throw new BadInputException(
                $"a file of beads or of a matrix may have at most {MostShortLines:N0} lines and {MostShortMegabytes} MB."
            );
}
