using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports.Figures;

internal static class Caption
{
    /// <summary>A name with its unit as it is printed: "um2 s-1" becomes "(µm² s⁻¹)".</summary>
    public static string Of(string name, string units) => NumberText.Labelled(name, Unit(units));

    public static string Unit(string units) => units == "1" ? "" : string.Concat(units.Replace("um", "µm").Select(Raised));

    /// <summary>A text that quotes a formula, on one line and short enough for an axis.</summary>
    public static string Quoting(string text)
    {
        const int Longest = 56;
        string line = string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return line.Length <= Longest ? line : $"{line[..(Longest - 1)]}…";
    }

    private static char Raised(char letter) =>
        char.IsAsciiDigit(letter) ? "⁰¹²³⁴⁵⁶⁷⁸⁹"[letter - '0']
        : letter == '-' ? '⁻'
        : letter;
}
