using System.ComponentModel;
using System.Text;
using System.Text.Unicode;
using SpinningTop.Physics;

namespace SpinningTop.Jobs;

/// <summary>Reads users' files in whatever encoding their editor chose.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TextFile
{
    private const int Megabyte = 1 << 20;

    /// <summary>The text of a file, with every line ending as "\n".</summary>
    /// <param name="path">A file or a pipe.</param>
    /// <param name="what">What the file is to the user, such as "job file".</param>
    /// <param name="megabytes">A larger file is refused.</param>
    /// <exception cref="BadInputException">The file is missing, unreadable, too large or not text.</exception>
    public static string Read(string path, string what = "file", int megabytes = 32)
    {
        string text = Decode(ReadBytes(path, what, megabytes));
        return text.Contains('\0')
            ? throw new BadInputException($"{path}: this is a binary file, but a {what} is plain text.")
            : text;
    }

    /// <summary>The bytes of a file that may be binary, with the refusals of <see cref="Read"/>.</summary>
    internal static byte[] ReadBytes(string path, string what, int megabytes)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            using var bytes = new MemoryStream();
            long limit = (long)megabytes * Megabyte;
            bool tooLarge = file.CanSeek && file.Length > limit;
            var buffer = new byte[1 << 16];
            while (!tooLarge && file.Read(buffer) is > 0 and int count)
            {
                bytes.Write(buffer, 0, count);
                tooLarge = bytes.Length > limit;
            }

            return tooLarge ? throw new BadInputException($"{path}: a {what} may be at most {megabytes} MB.") : bytes.ToArray();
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
