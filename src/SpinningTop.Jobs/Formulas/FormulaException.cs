namespace SpinningTop.Jobs.Formulas;

/// <summary>A fault at one place in the text of a formula.</summary>
internal sealed class FormulaException(string message, int at, int length = 1) : Exception(message)
{
    /// <summary>How many characters are shown on each side of the place.</summary>
    private const int Reach = 45;

    /// <summary>The message, then the text, then a mark under the place.</summary>
    public string Marked(string text)
    {
        int start = Math.Max(0, at - Reach),
            end = Math.Min(text.Length, at + Reach);
        string before = start > 0 ? "    ..." : "    ",
            shown = string.Concat(text[start..end].Select(letter => IsPrintable(letter) ? letter : ' ')),
            mark = new string(' ', before.Length + at - start) + new string('^', Math.Clamp(length, 1, Reach));
        return $"{Message}\n{before}{shown}{(end < text.Length ? "..." : "")}\n{mark}";
    }

    private static bool IsPrintable(char letter) =>
        char.IsLetter(letter) || char.IsNumber(letter) || char.IsPunctuation(letter) || char.IsSymbol(letter);
}
