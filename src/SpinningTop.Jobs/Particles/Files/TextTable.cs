using System.Text.RegularExpressions;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>Columns of numbers as programs, spreadsheets and people write them, under any titles and headers.</summary>
internal sealed partial class TextTable
{
    /// <summary>The rest of a longer line is not read: no row of a particle is as long.</summary>
    private const int LongestLine = 2000;

    /// <summary>A line of nothing else is an empty row of a spreadsheet, or the fence of a pasted block.</summary>
    private const string Filler = " \t,;\"`";

    /// <summary>Whether commas separate fields. Otherwise they are decimal signs; one file has one convention.</summary>
    private readonly bool isCommaSeparated;

    public TextTable(string text)
    {
        List<(int Line, string Text, string Bare)> lines = Lines(text);
        isCommaSeparated = !lines.Exists(line => HasDecimalCommas(line.Bare));
        TextRow[] rows = [.. lines.Select(line => new TextRow(line.Line, line.Text, Split(line.Bare)))];
        int first = Array.FindIndex(rows, IsData);

        // A title can hold three numbers too, but no table has single numbers after its first row.
        first = first >= 0 && rows.Length > first + 7 && rows[(first + 1)..(first + 8)].All(row => row.Leading.Length == 1)
            ? Array.FindIndex(rows, first + 1, IsData)
            : first;
        if (first < 0)
        {
            throw new BadInputException(
                "there is no row of three or more numbers in it. A particle file holds beads (x y z radius), a 6×6 table, "
                + "an STL or OBJ mesh, or the output of GRPY, HYDROPRO or HydResMat.");
        }

        Preamble = rows[..first];
        Rows = [.. rows[first..].Where(row => row.Fields.Length > 0)];
        CheckDecimalSigns();
    }

    /// <summary>The lines above the first row of numbers. A comment has its text but no fields.</summary>
    public IReadOnlyList<TextRow> Preamble { get; }

    public IReadOnlyList<TextRow> Rows { get; }

    /// <summary>The last line above the rows that has a word for each column, be it a comment or not.</summary>
    public TextRow? Header => Preamble
        .Select(row =>
            new TextRow(row.Line, row.Text, Split(SpaceBeforeUnit().Replace(row.Text.TrimStart(' ', '\t', '#', '%', '!', '/'), ""))))
        .LastOrDefault(row => row.Fields.Length == Rows[0].Fields.Length && row.Numbers.Length == 0);

    /// <summary>A first row with spoilt numbers must be refused, not skipped as a title.</summary>
    private static bool IsData(TextRow row) =>
        row.Fields.Count(field => TextRow.Parse(field) is not null || SpoiltNumber().IsMatch(field)) >= 3;

    private static List<(int Line, string Text, string Bare)> Lines(string text)
    {
        List<(int, string, string)> lines = [];
        int number = 0, rows = 0;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            // Past the largest table that a solver takes, lines are only counted.
            ReadOnlySpan<char> line = text.AsSpan(range).TrimEnd();
            line = line[..Math.Min(line.Length, LongestLine)];
            number++;
            rows += line.TrimStart() is [>= '0' and <= '9' or '-' or '+' or '.' or '"', ..] ? 1 : 0;
            if (!line.TrimStart(Filler).IsEmpty && rows <= 2 * BeadModel.MostBeads)
            {
                lines.Add((number, line.ToString(), Comment().Replace(line.ToString(), "").TrimEnd()));
            }
        }

        BeadModel.CheckCount(rows > 2 * BeadModel.MostBeads ? rows : 0);
        return lines;
    }

    /// <summary>
    /// Whether a line has three numbers when it is cut at semicolons or blanks alone, and shows that its commas are not needed.
    /// </summary>
    private static bool HasDecimalCommas(string line)
    {
        string[] fields = line.Split(
            line.Contains(';') ? [';'] : null, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return fields.Count(field => TextRow.Parse(field.Trim('"')) is not null && field.Trim(',') == field) >= 3
            && line.AsSpan().ContainsAny(',', ';');
    }

    /// <summary>A spreadsheet's #N/A or #DIV/0! is a spoilt number, and its row must not vanish as a comment.</summary>
    [GeneratedRegex(@"(?<!""[^"",;]*)(#(?!N/?[AV]\b|NAME\?|[A-Z/0]+!|#+[,;\t]-?[0-9])|%|(?<!#[A-Z/0]+)!|//).*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^[+-]?(nan|na|inf|infinity|\*+|#.*|\?|[0-9]*[.,][0-9][^\s]*|[0-9]+e[+-]?[0-9]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex SpoiltNumber();

    [GeneratedRegex(@"\s+(?=[(\[/])|(?<=/)\s+")]
    private static partial Regex SpaceBeforeUnit();

    [GeneratedRegex(@",(?=(?:[^""]*""[^""]*"")*[^""]*$)")]
    private static partial Regex UnquotedComma();

    /// <summary>Blanks, or nothing where a fixed format lets a minus sign touch the exponent before it.</summary>
    [GeneratedRegex(@"\s+|(?<=[0-9.][EeDd][+-][0-9]{2})(?=-)")]
    private static partial Regex Gap();

    [GeneratedRegex(@"^[+\-−]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();

    private string[] Split(string line)
    {
        // Two tabs in a row may align columns or hold an empty cell; an empty cell then shows as a row that is too short.
        string[] cells = line.Contains(';') ? line.Split(';') : isCommaSeparated && line.Contains(',') ? UnquotedComma().Split(line) : [];
        string[] fields = cells.Count(cell => cell.Trim().Length > 0) >= 3
            ? cells
            : [.. (cells.Length > 0 ? cells : [line]).SelectMany(cell => Gap().Split(cell)).Where(field => field.Length > 0)];
        fields = Array.ConvertAll(fields, field => field.Trim().Trim('"', '\'', '[', ']').Trim());
        return fields[..(Array.FindLastIndex(fields, field => field.Length > 0) + 1)];
    }

    private void CheckDecimalSigns()
    {
        (TextRow Row, string Field)[] With(char sign) =>
            [.. Rows.SelectMany(row =>
                row.Fields.Where(field => field.Contains(sign) && TextRow.Parse(field) is not null).Select(field => (row, field)))];
        (TextRow Row, string Field)[] commas = With(','), points = With('.');
        if (commas.Length > 0 && points.Length > 0)
        {
            throw commas[0].Row.Fault($"{commas[0].Field} has a comma, but {points[0].Field} on line {points[0].Row.Line} has a point. "
                + "Use one decimal sign, and no separator of thousands.");
        }

        if (commas.Length > 0 && !commas[0].Row.Text.Contains(';') && commas.All(comma => Thousands().IsMatch(comma.Field)))
        {
            throw commas[0].Row.Fault(
                $"the comma in {commas[0].Field} may be a decimal sign or separate thousands. Use a decimal point, or no separator.");
        }
    }
}
