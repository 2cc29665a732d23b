namespace SpinningTop.Cli;

/// <summary>
/// Writes a user's text into a batch script or a recorded command line so that it stays one word of text, on one line.
/// </summary>
internal static class Quoting
{
    /// <summary>For bash.</summary>
    public static string Word(string text) =>
        IsPlain(text) ? text
        : text.Any(IsControl) ? $"$'{string.Concat(text.Select(Escaped))}'"
        : $"'{text.Replace("'", @"'\''")}'";

    /// <summary>
    /// For an #SBATCH line. sbatch knows quotes and backslashes but has no escape for a control character, which becomes ?.
    /// </summary>
    public static string DirectiveValue(string text) =>
        IsPlain(text)
            ? text
            : $"\"{string.Concat(text.Select(c => IsControl(c) ? "?" : c is '"' or '\\' ? $"\\{c}" : $"{c}"))}\"";

    public static bool IsControl(char c) => c is < ' ' or '\x7f';

    private static bool IsPlain(string text) =>
        text.Length > 0 && text.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=:,+@".Contains(c));

    private static string Escaped(char c) =>
        IsControl(c) ? $"\\x{(int)c:x2}"
        : c is '\'' or '\\' ? $"\\{c}"
        : $"{c}";
}
