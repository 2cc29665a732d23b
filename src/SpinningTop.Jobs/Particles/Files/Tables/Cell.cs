using System.Text.RegularExpressions;

namespace SpinningTop.Jobs.Particles.Files.Tables;

/// <summary>What one field of a table can be.</summary>
internal static partial class Cell
{
    /// <summary>What a spreadsheet shows for a failed formula or in a narrow column. Such a cell begins no comment.</summary>
    public const string SpreadsheetError = @"#(?:N/?[AV]\b|NAME\?|[A-Z/0]+!|##+(?=[,;\t]-?[0-9]))";

    /// <summary>Without the quotes and brackets that programs print around numbers.</summary>
    public static string Bare(string field) => field.Trim().Trim('"', '\'', '[', ']').Trim();

    public static bool IsNumber(string field) => TextRow.Parse(field) is not null;

    /// <summary>A number, or what stands where one went wrong. A row of these must be refused, not skipped as a title.</summary>
    public static bool IsNumeric(string field) => IsNumber(field) || SpoiltNumber().IsMatch(field);

    [GeneratedRegex(
        @"^(?:[+-]?(?:nan|n/?a|inf|infinity|\*+|\?|[0-9]*[.,][0-9]\S*|[0-9]+e[+-]?[0-9]+"
            + @"|[0-9]{1,3}(?:[\s'][0-9]{3})+(?:[.,][0-9]+)?)"
            + $"|#+|{SpreadsheetError})$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SpoiltNumber();
}
