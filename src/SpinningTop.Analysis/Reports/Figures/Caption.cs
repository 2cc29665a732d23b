using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports.Figures;

internal static class Caption
{
    /// <summary>A name with its unit as it is printed: "um2 s-1" becomes "(µm² s⁻¹)".</summary>
    public static string Of(string name, string units) =>
        NumberText.Labelled(name, units == "1" ? units : string.Concat(units.Replace("um", "µm").Select(Raised)));

    private static char Raised(char letter) =>
        char.IsAsciiDigit(letter) ? "⁰¹²³⁴⁵⁶⁷⁸⁹"[letter - '0']
        : letter == '-' ? '⁻'
        : letter;
}
