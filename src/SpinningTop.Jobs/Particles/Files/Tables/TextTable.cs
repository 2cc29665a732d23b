using System.Text.RegularExpressions;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files.Tables;

/// <summary>
/// Columns of numbers as programs, spreadsheets and people write them. From the first row of numbers on, every line is a row or a
/// comment. What stands above it is for the reader of the format to explain.
/// </summary>
internal sealed partial class TextTable
{
    private const int LongestLine = 10_000;

    public TextTable(FileContents file)
    {
        // Too many beads are the likely cause of a long file, and the better thing to be told.
        int numeric = RowStart().Count(file.Text);
        BeadModel.CheckCount(numeric > 2 * BeadModel.MostBeads ? numeric : 0);
        string[] lines = [.. file.ShortText.Split('\n').Select(Checked)];
        Syntax = TableSyntax.Of(lines);
        TextRow[] all = [.. Syntax.Rows(lines).Where(row => row.Filled > 0 || TableSyntax.IsComment(row.Text))];
        int first = FirstRow(all);
        Preamble = all[..first];
        Rows = [.. all[first..].Where(row => row.Filled > 0)];
        Comments = [.. all.Where(row => row.Filled == 0)];
        HasIndex = IsNumbering([.. Rows.Select(row => row.Fields[0])]);
        RefuseSpoiltFirstRow();
        CheckDecimalSigns();
    }

    public TableSyntax Syntax { get; }

    /// <summary>The lines above the first row of numbers. A comment has its text but no fields.</summary>
    public IReadOnlyList<TextRow> Preamble { get; }

    public IReadOnlyList<TextRow> Rows { get; }

    public IReadOnlyList<TextRow> Comments { get; }

    /// <summary>Whether the first column counts the rows, from 0 or 1.</summary>
    public bool HasIndex { get; }

    /// <summary>Whether these fields count up from 0 or 1.</summary>
    public static bool IsNumbering(string[] fields) =>
        fields.Length > 1
        && TextRow.Parse(fields[0]) is (0 or 1) and double first
        && fields.Index().All(field => TextRow.Parse(field.Item) == first + field.Index);

    /// <summary>Lists every line that gave no data: those that the reader has explained, then comments and titles.</summary>
    public LeftOutLines LeftOut(IEnumerable<(TextRow Row, string Reason)> explained)
    {
        SortedDictionary<int, string> reasons = [];
        IEnumerable<(TextRow, string)> others =
        [
            .. Comments.Select(row => (row, "comment")),
            .. Preamble.Select(row => (row, "title")),
        ];
        foreach ((TextRow row, string reason) in explained.Concat(others))
        {
            reasons.TryAdd(row.Line, reason);
        }

        var lines = new LeftOutLines();
        foreach ((int line, string reason) in reasons)
        {
            lines.Add(line, reason);
        }

        return lines;
    }

    /// <summary>Empties what is only decoration, and keeps the start of a long comment.</summary>
    private static string Checked(string line, int index) =>
        Decoration().IsMatch(line) ? ""
        : line.Length <= LongestLine ? line
        : TableSyntax.IsComment(line) ? line[..LongestLine]
        : throw new BadInputException(
            $"line {index + 1}: a row may have at most {LongestLine:N0} characters. Give each bead a line."
        );

    private static int FirstRow(TextRow[] rows)
    {
        static bool IsData(TextRow row) => row.Fields.Count(Cell.IsNumeric) >= 3;
        int first = Array.FindIndex(rows, IsData);

        // GRPY's title can hold three numbers too, but no table has seven single numbers after its first row.
        if (first >= 0 && rows.Length > first + 7 && rows[(first + 1)..(first + 8)].All(row => row.Leading.Length == 1))
        {
            first = Array.FindIndex(rows, first + 1, IsData);
        }

        return first >= 0
            ? first
            : throw new BadInputException(
                $"there is no row of three or more numbers in it{(rows.Length == 0 ? ": it is empty" : "")}. {FileFormats.Known}"
            );
    }

    /// <summary>A first row with few numbers left in it is still no title.</summary>
    private void RefuseSpoiltFirstRow()
    {
        if (Preamble.LastOrDefault(row => row.Filled > 0) is not { } last)
        {
            return;
        }

        int width = Rows[0].Filled;
        bool isAsWide = Syntax.HasCells(last, width) || (last.Filled == width && Cell.IsNumeric(last.Fields[0]));
        if (
            (isAsWide && last.Fields.Count(Cell.IsNumeric) >= 2 && last.Leading.Length < last.Filled)
            || OnlyNumbers().IsMatch(last.Text)
        )
        {
            throw last.Fault(
                "this looks like a row, but lacks the numbers or the separators of those below it. "
                    + "If it is a title, begin it with #."
            );
        }
    }

    private void CheckDecimalSigns()
    {
        (TextRow Row, string Field)[] With(char sign) =>
            [
                .. Rows.SelectMany(row =>
                    row.Fields.Where(field => field.Contains(sign) && Cell.IsNumber(field)).Select(field => (row, field))
                ),
            ];
        (TextRow Row, string Field)[] commas = With(','),
            points = With('.');
        if (commas.Length > 0 && points.Length > 0)
        {
            throw commas[0]
                .Row.Fault(
                    $"{commas[0].Field} has a comma, but {points[0].Field} on line {points[0].Row.Line} has a point. "
                        + "Use one decimal sign, and no separator of thousands."
                );
        }

        if (commas.Length > 0 && !Syntax.HasSemicolons && commas.All(comma => Thousands().IsMatch(comma.Field)))
        {
            throw commas[0]
                .Row.Fault(
                    $"the comma in {commas[0].Field} may be a decimal sign or separate thousands. Use a "
                        + "decimal point, or no separator."
                );
        }
    }

    [GeneratedRegex(@"^[ \t]*[-+.0-9""]", RegexOptions.Multiline)]
    private static partial Regex RowStart();

    [GeneratedRegex(@"^(?=.*[0-9])\s*(?>[-+.0-9eE]+[\s,;|]+){2,}[-+.0-9eE]+[\s,;|]*$")]
    private static partial Regex OnlyNumbers();

    /// <summary>An empty row of a spreadsheet, the fence of a pasted block, or a ruled line.</summary>
    [GeneratedRegex(@"^(?:[\s,;""`]*|\s*[-=_]{3}[-=_+\s]*)$")]
    private static partial Regex Decoration();

    [GeneratedRegex(@"^[+\-−]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();
}
