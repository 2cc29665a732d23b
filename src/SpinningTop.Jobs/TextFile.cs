using System.ComponentModel;
using System.Text;
using System.Text.Unicode;
using SpinningTop.Physics;

namespace SpinningTop.Jobs;

/// <summary>Reads users' files in whatever encoding their editor chose.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TextFile
{
    /// <summary>As a path, it means the standard input or output.</summary>
    internal const string StandardStream = "-";

    private const int Megabyte = 1 << 20;

    /// <summary>It can be read only once, and some commands read their job twice.</summary>
    private static byte[]? standardInput;

    /// <summary>The text of a file, with every line ending as "\n".</summary>
    /// <param name="path">A file or a pipe.</param>
    /// <param name="what">What the file is to the user, such as "job file".</param>
    /// <param name="megabytes">A larger file is refused.</param>
    /// <exception cref="BadInputException">The file is missing, unreadable, too large or not text.</exception>
    public static string Read(string path, string what = "file", int megabytes = 32)
    {
        string text = Decode(ReadBytes(path, what, megabytes));
        return text.Contains('\0')
            ? throw new BadInputException($"{NameOf(path)}: this is a binary file, but a {what} is plain text.")
            : text;
    }

    /// <summary>What messages call a file.</summary>
    internal static string NameOf(string path) => path == StandardStream ? "the standard input" : path;

    /// <summary>The bytes of a file that may be binary, with the refusals of <see cref="Read"/>.</summary>
    internal static byte[] ReadBytes(string path, string what, int megabytes)
    {
        if (path == StandardStream && standardInput is not null)
        {
            return standardInput;
        }

        try
        {
            using Stream file =
                path == StandardStream
                    ? Console.OpenStandardInput()
                    : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            using var bytes = new MemoryStream();
            long limit = (long)megabytes * Megabyte;
            bool tooLarge = file.CanSeek && file.Length > limit;
            var buffer = new byte[1 << 16];
            while (!tooLarge && file.Read(buffer) is > 0 and int count)
            {
                bytes.Write(buffer, 0, count);
                tooLarge = bytes.Length > limit;
            }

            return tooLarge ? throw new BadInputException($"{NameOf(path)}: a {what} may be at most {megabytes} MB.")
                : path == StandardStream ? standardInput = bytes.ToArray()
                : bytes.ToArray();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                failure switch
                {
                    ArgumentException => $"'{path}' is not the name of a {what}.",
                    FileNotFoundException or DirectoryNotFoundException => $"{path}: there is no such {what}.",
                    _ when Directory.Exists(path) => $"{path}: this is a folder, not a {what}.",
                    _ => $"{path}: the {what} cannot be read. {failure.Message}",
                }
            );
        }
    }

    /// <summary>
    /// UTF-8, UTF-16 or UTF-32 by the byte-order mark, UTF-16 by its zero bytes, else UTF-8 if valid, else Latin-1.
    /// </summary>
    internal static string Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, _, _, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, _, _, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };

        // DOS programs end a file with Ctrl-Z.
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n").Replace('\r', '\n');
    }
}
