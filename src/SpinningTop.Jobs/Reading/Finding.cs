namespace SpinningTop.Jobs.Reading;

/// <summary>A fault or a warning about one key.</summary>
internal sealed record Finding(string Key, string Message, Origin? Origin = null, bool IsFault = true)
{
    /// <summary>Equal for findings that differ only in their numbers, as one fault does from point to point or row to row.</summary>
    public string Kind => string.Concat($"{IsFault} {Key} {Message}".Where(letter => !char.IsAsciiDigit(letter) && letter is not ('-' or '+' or '.' or 'E' or 'e' or ',')));

    public override string ToString() => (Key.Length, Origin) switch
    {
        (0, null) => Message,
        (0, _) => $"{Origin}: {Message}",
        (_, null) => $"{Key}: {Message}",
        _ => $"{Key} ({Origin}): {Message}",
    };
}
