namespace SpinningTop.Jobs.Reading;

/// <summary>A fault or a warning about one key.</summary>
internal sealed record Diagnostic(string Key, string Message, Origin? Origin = null, bool IsFault = true)
{
    /// <summary>
    /// Equal for diagnostics that differ only in their numbers, as one fault does from point to point or row to row.
    /// </summary>
    public string Kind
    {
        get
        {
            char[] letters = $"{IsFault} {Key} {Message}".ToCharArray();
            int length = 0;
            foreach (char letter in letters)
            {
                letters[length] = letter;
                length += letter is (>= '0' and <= '9') or '-' or '+' or '.' or ',' or 'E' or 'e' ? 0 : 1;
            }

            return new string(letters, 0, length);
        }
    }

    public override string ToString() =>
        (Key.Length, Origin) switch
        {
            (0, null) => Message,
            (0, _) => $"{Origin}: {Message}",
            (_, null) => $"{Key}: {Message}",
            _ => $"{Key} ({Origin}): {Message}",
        };
}
