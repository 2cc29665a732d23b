using System.Text.RegularExpressions;
using SpinningTop.Jobs.Reading;

namespace SpinningTop.Jobs.Particles.Files.Tables;

/// <summary>
/// What the lines above a table of beads say of its columns: which hold x, y, z and the size, and in what unit.
/// </summary>
internal sealed partial class BeadHeader
{
    private static readonly string[] Axes = ["x", "y", "z"];

    private readonly TextTable table;
    private readonly ColumnLabel[] labels;
    private readonly int[]? named;

    /// <param name="table">Whose preamble holds any header.</param>
    /// <param name="rows">Those that are beads.</param>
    public BeadHeader(TextTable table, IReadOnlyList<TextRow> rows)
    {
        this.table = table;
        Typical = rows.GroupBy(row => row.Filled).MaxBy(group => group.Count())!.First();
        IEnumerable<TextRow> candidates = table.Preamble.Select(table.Syntax.Labels).Select(WithIndex);
        TextRow[] fitting = [.. candidates.Where(row => row.Numbers.Length == 0 && Fits(Typical, row))];
        Row = fitting.LastOrDefault(row => Named(row) is not null)
            ?? fitting.LastOrDefault(row => row.Filled is 3 or 4 && !IsUnitsRow(row) && LabelsOf(row).Where(IsTelling).Any());
        labels = Row is null ? [] : LabelsOf(Row);
        named = Row is null ? null : Named(Row);
        UnitsRow = fitting.LastOrDefault(row => row != Row && IsUnitsRow(row));
    }

    /// <summary>The line that names the columns, if any does.</summary>
    public TextRow? Row { get; }

    public TextRow? UnitsRow { get; }

    /// <summary>The first row of the commonest width.</summary>
    public TextRow Typical { get; }

    public bool NamesAxes => named is not null;

    /// <summary>Whether a radius is named, and not just by a letter that may label a column of a matrix.</summary>
    public bool NamesSize => named is [_, _, _, int size] && labels[size].Name is not ("a" or "d");

    /// <summary>The columns of x, y, z and any size.</summary>
    public int[] Columns =>
        field ??= named switch
        {
            null when Typical.Filled > 4 => throw Typical.Fault(
                $"there are {Typical.Filled} columns. "
                    + "Beads have x, y, z and a radius, or a header that names those among others; a matrix has 6."
            ),
            null => [.. Enumerable.Range(0, Math.Max(3, Typical.Filled))],
            { Length: 3 } when Typical.Filled == 4 && named.Max() < 3 && Cell.IsNumeric(Typical.Fields[3]) => labels[3]
                .Text
                .Length == 0
                ? [.. named, 3]
                : throw Row!.Fault(
                    $"the column '{Spelling.Excerpt(labels[3].Text)}' may or may not be the radius. "
                        + "Call it radius or diameter, or remove it."
                ),
            _ => named,
        };

    public bool IsDiameter => Columns is [_, _, _, int size] && size < labels.Length && labels[size].IsDiameter;

    /// <summary>What each column is taken for.</summary>
    public string[] Roles =>
        [
            .. Enumerable
                .Range(0, Math.Max(Typical.Filled, Row?.Filled ?? 0))
                .Select(column =>
                    Array.IndexOf(Columns, column) switch
                    {
                        3 => IsDiameter ? "diameter" : "radius",
                        >= 0 and int axis => Axes[axis],
                        _ => $"{(labels[column].Text is { Length: > 0 } text ? Spelling.Excerpt(text) : "unnamed")} (not used)",
                    }
                ),
        ];

    /// <summary>The unit of each of <see cref="Columns"/>: all known, or all null.</summary>
    public double?[] Metres()
    {
        double?[] units = [.. Columns.Select(MetresOf)];
        return Array.IndexOf(units, null) is >= 0 and int bare && Array.Exists(units, unit => unit is not null)
            ? throw (UnitsRow ?? Row)!.Fault(
                $"column {Columns[bare] + 1} has no unit, though other columns have. Give each column its unit, or none."
            )
            : units;
    }

    /// <summary>Refuses a row that has lost or gained a cell, since its numbers may then stand in the wrong columns.</summary>
    public void CheckWidth(TextRow row)
    {
        TextRow model = NamesAxes ? Row! : Typical;
        if (row.Numbers.Length > 0 && !Fits(row, model))
        {
            throw row.Fault($"there are {row.Filled} columns, but line {model.Line} has {model.Filled}.");
        }
    }

    /// <summary>Warnings about lines that seem to describe the columns in a way that is not followed.</summary>
    /// <param name="explained">The lines that are known to be something else.</param>
    public IEnumerable<string> Doubts(IEnumerable<TextRow> explained)
    {
        string reading = $"The columns are read as {string.Join(", ", Roles)}";
        foreach (TextRow row in table.Preamble.ExceptBy(explained.Select(row => row.Line), row => row.Line))
        {
            if (NamesAxes && row.Line > Row!.Line && !TableSyntax.IsComment(Row.Text) && !row.Fields.All(ColumnLabel.IsBlank))
            {
                yield return $"line {row.Line} is neither a bead nor a row of units ({ColumnLabel.UnitNames}), and is left out.";
            }
            else if (
                !NamesAxes
                && !IsDiameter
                && (OtherColumns().IsMatch(row.Text) || (Columns.Length == 4 && Diameter().IsMatch(row.Text)))
            )
            {
                yield return $"line {row.Line} may describe the columns, but is no header with one name for each. {reading}.";
            }
        }

        if (
            named is { Length: 4 }
            && named.Select(column => labels[column].Suffix).Distinct().ToArray() is [{ Length: > 1 } suffix]
            && ColumnLabel.MetresOf(suffix) is null
        )
        {
            yield return $"line {Row!.Line}: '{Spelling.Excerpt(suffix)}' is no known unit "
                + $"({ColumnLabel.UnitNames}), and is ignored.";
        }

        foreach (int column in named ?? [])
        {
            if (labels.Count(label => label.Name == labels[column].Name && label.IsPlain == labels[column].IsPlain) > 1)
            {
                yield return $"line {Row!.Line}: several columns are called {labels[column].Name}. Column {column + 1} is used.";
            }
        }
    }

    /// <summary>Empty cells at the end of either line do not count against it.</summary>
    private static bool Fits(TextRow row, TextRow model) =>
        row.Filled <= model.Fields.Length && model.Filled <= row.Fields.Length;

    private static ColumnLabel[] LabelsOf(TextRow row) => Array.ConvertAll(row.Fields, ColumnLabel.Of);

    /// <summary>A title may have as many words as there are columns, but does not have units or end in a size.</summary>
    private static bool IsTelling(ColumnLabel label, int column) =>
        (column == 3 && label.IsSize) || (label.Name.Length > 0 && ColumnLabel.MetresOf(label.Suffix) is not null);

    private static bool IsUnitsRow(TextRow row) => row.Fields.Count(field => ColumnLabel.MetresOf(field) is not null) >= 3;

    /// <summary>Names that differ in one letter, such as px, py and pz, or c1, c2 and c3.</summary>
    private static bool IsTriple(string[] names) =>
        names.Distinct().Count() == 3
        && names.All(name => name.Length == names[0].Length)
        && Enumerable.Range(0, names[0].Length).Count(at => names.Any(name => name[at] != names[0][at])) == 1;

    /// <summary>The columns of x, y, z and any size, if this line says which they are.</summary>
    private static int[]? Named(TextRow row)
    {
        ColumnLabel[] labels = LabelsOf(row);
        int Find(string name) =>
            Array.FindIndex(labels, label => label.Name == name && label.IsPlain) is >= 0 and int plain
                ? plain
                : Array.FindIndex(labels, label => label.Name == name);
        bool isColour = Find("r") is >= 0 and int red && Find("g") == red + 1 && Find("b") == red + 2;
        int size = ColumnLabel
            .Sizes.Where(name => !(isColour && name is "r" or "a"))
            .Select(Find)
            .FirstOrDefault(at => at >= 0, -1);
        int[] axes = [.. Axes.Select(Find)];
        if (!axes.Contains(-1))
        {
            return size < 0 ? axes : [.. axes, size];
        }

        if (size < 0 || row.Filled != 4)
        {
            return null;
        }

        int[] others = [.. Enumerable.Range(0, 4).Where(column => column != size)];
        string[] names = [.. others.Select(column => row.Fields[column])];
        if (names[0].Length > 1 && IsTriple(names))
        {
            return [.. others.OrderBy(column => row.Fields[column], StringComparer.Ordinal), size];
        }

        // A comment or a title may begin with such a word by chance.
        bool isSizeFirst = size == 0 && labels[0].Name is not ("a" or "d");
        return isSizeFirst && (IsTriple(names) || !TableSyntax.IsComment(row.Text)) ? [.. others, size] : null;
    }

    /// <summary>
    /// R and pandas print no label above their index. With four columns the fourth might as well be an unnamed radius.
    /// </summary>
    private TextRow WithIndex(TextRow row) =>
        row.Fields.Length >= 4 && row.Fields.Length == Typical.Filled - 1 && table.HasIndex
            ? new TextRow(row.Line, row.Text, ["", .. row.Fields])
            : row;

    private double? MetresOf(int column)
    {
        ColumnLabel? label = labels.ElementAtOrDefault(column);
        double? beside = label is null ? null : Unit(label.Suffix, Row!, isRequired: label.IsBracketed);
        double? below = UnitsRow is null
            ? null
            : Unit(UnitsRow.Fields.ElementAtOrDefault(column) ?? "", UnitsRow, isRequired: true);
        return beside is null || below is null || beside == below
            ? beside ?? below
            : throw UnitsRow!.Fault($"column {column + 1} has another unit than on line {Row!.Line}. Keep one.");
    }

    private static double? Unit(string text, TextRow row, bool isRequired) =>
        ColumnLabel.MetresOf(text)
        ?? (
            !isRequired || ColumnLabel.IsBlank(text)
                ? null
                : throw row.Fault(
                    $"'{Spelling.Excerpt(text)}' is no known unit. Use {ColumnLabel.UnitNames}, or leave it out "
                        + "and give particle.scale."
                )
        );

    [GeneratedRegex(@"\b(?:diam|durchmesser)", RegexOptions.IgnoreCase)]
    private static partial Regex Diameter();

    /// <summary>Another column ahead of x, y and z, or x with a unit.</summary>
    [GeneratedRegex(@"\b(?:r|radius|id|index|type)[\s,;]+x[\s,;]+y[\s,;]+z\b|\bx ?[(\[/]\p{L}", RegexOptions.IgnoreCase)]
    private static partial Regex OtherColumns();
}
