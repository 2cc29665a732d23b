using System.Text.RegularExpressions;

namespace SpinningTop.Jobs.Particles.Files.Tables;

/// <summary>The label of a column: "x", "pos_x", "radius (nm)", "r_um", "x/nm", "bead radius in nm".</summary>
/// <param name="Text">As it was written.</param>
/// <param name="Name">Its word, in lower case.</param>
/// <param name="Suffix">What follows the word, which may be a unit.</param>
/// <param name="IsBracketed">Whether the suffix is in brackets, so that it must be a unit.</param>
internal sealed partial record ColumnLabel(string Text, string Name, string Suffix, bool IsBracketed)
{
    public const string UnitNames = "m, cm, mm, um, nm, A or pm";

    /// <summary>The clearest first: "a" and "d" may also be something else.</summary>
    public static readonly string[] Sizes =
    [
        "radius",
        "radii",
        "rad",
        "rayon",
        "radio",
        "r",
        "diameter",
        "diam",
        "dia",
        "durchmesser",
        "a",
        "d",
    ];

    public bool IsSize => Sizes.Contains(Name);

    public bool IsDiameter => IsSize && Name[0] == 'd';

    /// <summary>Whether the word stands alone or with a unit, unlike x_error.</summary>
    public bool IsPlain => Suffix.Length == 0 || IsBracketed || MetresOf(Suffix) is not null;

    public static ColumnLabel Of(string text)
    {
        Match match = Pattern().Match(text.ToLowerInvariant());
        return new(
            text,
            match.Groups["name"].Value,
            match.Groups["suffix"].Value.Trim(' ', '.'),
            match.Groups["bracket"].Success
        );
    }

    /// <summary>Whether this stands for "no unit".</summary>
    public static bool IsBlank(string unit) => unit.Trim('(', ')', '-') is "" or "1";

    public static double? MetresOf(string unit) =>
        Metre().Replace(unit.Trim('(', ')', '（', '）').ToLowerInvariant(), "m") switch
        {
            "m" => 1,
            "cm" or "centim" => 1e-2,
            "mm" or "millim" => 1e-3,
            "um" or "µm" or "μm" or "microm" or "micron" or "microns" => 1e-6,
            "nm" or "nanom" => 1e-9,
            "a" or "å" or "\u212B" or "a\u030A" or "angstrom" or "angstroms" or "ångström" => 1e-10,
            "pm" or "picom" => 1e-12,
            _ => null,
        };

    [GeneratedRegex(
        @"^(?:(?:bead|blob|particle|sphere|position|pos|center|centre|coord)[ _.]?)?(?<name>\p{L}*)"
            + @"(?:\s*(?<bracket>[(\[（{])|[\s_/.,:-]+(?:in )?)?(?<suffix>[^)\]）}]*)"
    )]
    private static partial Regex Pattern();

    [GeneratedRegex("met(?:er|re)s?$")]
    private static partial Regex Metre();
}
