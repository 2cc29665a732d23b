using System.Text.RegularExpressions;

namespace SpinningTop.Jobs.Particles.Files.Tables;

/// <summary>How one file separates its fields and marks its comments.</summary>
internal sealed partial class TableSyntax
{
    private const char Blanks = ' ';
    private const string CommentMark = $"(?:(?!{Cell.SpreadsheetError})#|%|!|//)";

    private readonly char separator;

    /// <summary>One file has one convention, so a comma that separates fields is never a decimal sign.</summary>
    private TableSyntax(char separator) => this.separator = separator;

    public bool HasSemicolons => separator == ';';

    private bool HasSeparator => separator != Blanks;

    public static TableSyntax Of(string[] lines)
    {
        string[] bare = [.. lines.Select(line => IsComment(line) ? "" : LooseComment().Replace(line, ""))];
        bool hasCommas =
            Array.Exists(bare, line => Numbers(line.Split(',')).Count(Cell.IsNumber) >= 3)
            || (!Array.Exists(bare, HasDecimalCommas) && Array.Exists(bare, HasSeparatingCommas));
        return new(
            Array.Exists(bare, line => Numbers(line.Split(';')).Count() >= 3) ? ';'
            : IsTabulated(bare) ? '\t'
            : hasCommas ? ','
            : Blanks
        );
    }

    public static bool IsComment(string line) => CommentLine().IsMatch(line);

    /// <summary>Whether a line has the separators of a row of so many cells.</summary>
    public bool HasCells(TextRow row, int count) => HasSeparator && row.Text.AsSpan().Count(separator) >= count - 1;

    /// <summary>The records of the file in order. A comment has its text but no fields.</summary>
    public IEnumerable<TextRow> Rows(string[] lines)
    {
        // The parser must not see comments, whose quotes need not close.
        string[] data = Array.ConvertAll(lines, line => IsComment(line) ? "" : line);
        return Records(data)
            .Select(record =>
                IsComment(lines[record.Line - 1])
                    ? new TextRow(record.Line, lines[record.Line - 1], [])
                    : new TextRow(record.Line, record.Text, Fields(record.Text, record.Cells))
            );
    }

    /// <summary>A line as the labels of columns, be it a comment or not. A unit stays with its name.</summary>
    public TextRow Labels(TextRow row)
    {
        string text = SpaceBeforeUnit().Replace(HeaderPrefix().Replace(row.Text, ""), "");
        return new TextRow(row.Line, row.Text, text.Trim().Length == 0 ? [] : Fields(text, Records([text]).First().Cells));
    }

    private static IEnumerable<string> Numbers(string[] fields) => fields.Select(Cell.Bare).Where(Cell.IsNumeric);

    private static bool HasSeparatingCommas(string line) =>
        line.Contains(',') && Numbers(line.Split(',', ' ', '\t', ';')).Count() >= 3;

    /// <summary>Whether blanks alone cut a line into three numbers, of which one holds a comma.</summary>
    private static bool HasDecimalCommas(string line) =>
        line.Contains(',')
        && Gap().Split(line).Select(Cell.Bare).Where(field => field.Trim(',') == field && Cell.IsNumber(field)).ToArray()
            is { Length: >= 3 } numbers
        && Array.Exists(numbers, number => number.Contains(','));

    /// <summary>Tabs may merely align columns. They delimit cells if a header has as many as every row.</summary>
    private static bool IsTabulated(string[] lines)
    {
        int first = Array.FindIndex(lines, line => Numbers(line.Split('\t')).Count() >= 3);
        bool HasAllTabs(string line) => line.AsSpan().Count('\t') == lines[first].AsSpan().Count('\t');
        return first > 0
            && lines.Take(first).Any(line => HasAllTabs(line) && line.Trim().Length > 0 && !line.Contains("\t\t"))
            && lines.Skip(first).All(line => HasAllTabs(line) || line.Trim().Length == 0 || line.Contains('"'));
    }

    /// <summary>
    /// Where a comment begins among the fields, or their count. A mark may also be part of a name, as in "bead #1" or "#1".
    /// So before further numbers it counts only if a blank follows it, or if blanks separate the fields and a number precedes it.
    /// </summary>
    private int CommentStart(string[] fields)
    {
        int lastNumber = Array.FindLastIndex(fields, Cell.IsNumber),
            firstNumber = Array.FindIndex(fields, Cell.IsNumber);
        for (int at = 0; at < fields.Length; at++)
        {
            Match mark = CommentInField().Match(fields[at]);
            bool isClear = mark.Groups["blank"].Success || (!HasSeparator && (firstNumber < at || mark.Index > 0));
            if (mark.Success && (at >= lastNumber || (isClear && !mark.Groups["afterWord"].Success)))
            {
                return at;
            }
        }

        return fields.Length;
    }

    private IEnumerable<(int Line, string Text, string[] Cells)> Records(string[] lines) =>
        HasSeparator
            ? CsvRecords.Of(string.Join('\n', lines) + '\n', separator)
            : lines.Select((line, index) => (index + 1, line, new[] { line }));

    /// <summary>
    /// Titles, counts and headers often ignore the separator of the rows, so a line of few cells is cut at blanks too.
    /// </summary>
    private string[] Fields(string text, string[] cells)
    {
        string[] fields = WithoutComment(Array.ConvertAll(cells, cell => cell.TrimEnd(' ', ';')));
        if (!HasSeparator || fields.Count(field => Cell.Bare(field).Length > 0) < 3)
        {
            string[] words =
            [
                .. (HasSeparator ? cells : [text]).SelectMany(cell => Gap().Split(cell)).Where(word => word.Length > 0),
            ];
            return [.. WithoutComment(words).Select(Cell.Bare).Where(field => field.Length > 0)];
        }

        return Array.ConvertAll(fields, Cell.Bare);
    }

    /// <summary>The cell in which a comment begins stays, though it may be empty, so that the row keeps its width.</summary>
    private string[] WithoutComment(string[] fields) =>
        CommentStart(fields) is int at && at < fields.Length
            ? [.. fields[..at], fields[at][..CommentInField().Match(fields[at]).Index]]
            : fields;

    [GeneratedRegex($@"^\s*{CommentMark}")]
    private static partial Regex CommentLine();

    [GeneratedRegex($@"(?<=[0-9.][\s,;\]""]{{0,80}}){CommentMark}(?:\s.*|[^,;\t]*$)")]
    private static partial Regex LooseComment();

    /// <summary>A mark that begins a field, or follows its number or a blank. But 50% is no number with a comment.</summary>
    [GeneratedRegex($@"(?:^|(?<=^[-+−0-9.,eEdD]{{0,40}}[0-9.]\]?)(?:\s+|(?!%))|(?<afterWord>\s)){CommentMark}(?<blank>\s|$)?")]
    private static partial Regex CommentInField();

    /// <summary>The mark of a comment, and a word such as "columns:".</summary>
    [GeneratedRegex(@"^[ ]*(?:[#%!/]+\s*)?(?:\p{L}+:\s+)?")]
    private static partial Regex HeaderPrefix();

    [GeneratedRegex(@"(?<=[^\s\])]) +(?=[(\[（{/])|(?<=/) +")]
    private static partial Regex SpaceBeforeUnit();

    /// <summary>
    /// Blanks, a semicolon, a comma that is no decimal sign, or nothing where a fixed format lets a minus touch the exponent
    /// before it.
    /// </summary>
    [GeneratedRegex(@"[\s;]+|,(?![0-9])|(?<=[0-9.][EeDd][+-][0-9]{2})(?=-)")]
    private static partial Regex Gap();
}
