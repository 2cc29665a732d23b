using System.Text.RegularExpressions;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files.Tables;

/// <summary>Reads the rows of a table as beads.</summary>
internal static partial class BeadRows
{
    /// <param name="format">As the user knows it.</param>
    /// <param name="table">The whole file.</param>
    /// <param name="rows">Those that the format takes for beads.</param>
    /// <param name="explained">The lines that the format takes for something else.</param>
    public static ParticleFile Read(
        string format,
        TextTable table,
        IReadOnlyList<TextRow> rows,
        List<(TextRow Row, string Reason)> explained
    )
    {
        BeadModel.CheckCount(rows.Count);
        var header = new BeadHeader(table, rows);
        TextRow[] totals = [.. rows.Skip(1).Where(row => IsTotal(row, header))],
            beads = [.. rows.Except(totals)];
        explained.AddRange(totals.Select(row => (row, "total")));
        explained.AddRange(header.Row is { } names ? [(names, "header")] : []);
        explained.AddRange(header.UnitsRow is { } unitsRow ? [(unitsRow, "units")] : []);
        double?[] units = header.Metres();
        double[][] numbers = [.. beads.Select(row => Bead(row, header, units))];
        List<string> doubts =
        [
            .. totals.Select(row => $"line {row.Line} is left out, since its name makes it a total or a mean of other rows."),
        ];
        if (IsSum(numbers))
        {
            doubts.Add($"line {beads[^1].Line} is read as a bead, but is the sum of the others. If it is a total, remove it.");
        }

        // Where the first column holds names, "#1" may be one.
        bool MayBeBead(TextRow line) => header.Columns.Min() > 0 && table.Syntax.Labels(line).Numbers.Length >= units.Length;
        doubts.AddRange(
            table
                .Comments.Where(MayBeBead)
                .Select(comment =>
                    $"line {comment.Line} is left out as a comment. If it is a bead, begin its name with a letter."
                )
        );
        return new ParticleFile(format)
        {
            Beads = SmallMatrix.Create(numbers.Length, units.Length, (i, j) => numbers[i][j]),
            Metres = units[0],
            Columns = header.Roles,
            LeftOut = table.LeftOut(explained),
            Warnings = [.. header.Doubts(explained.Select(line => line.Row)), .. doubts],
        };
    }

    /// <summary>x, y, z and any radius, in the unit of x.</summary>
    private static double[] Bead(TextRow row, BeadHeader header, double?[] units)
    {
        header.CheckWidth(row);
        double[] bead = [.. header.Columns.Select(row.Number)];
        return bead is [_, _, _, <= 0]
            ? throw row.Fault($"the radius must be greater than 0, but is {bead[3]}.")
            : [.. bead.Select((number, j) => number * (units[j] / units[0] ?? 1) / (j == 3 && header.IsDiameter ? 2 : 1))];
    }

    private static bool IsTotal(TextRow row, BeadHeader header) =>
        row.Fields.Where((_, column) => !header.Columns.Contains(column)).Any(Total().IsMatch);

    /// <summary>Whether the last row adds up three or more above it. A real bead can, so it is only doubted.</summary>
    private static bool IsSum(double[][] beads) =>
        beads.Length > 3
        && beads[0].Length == 4
        && Enumerable
            .Range(0, 4)
            .All(j =>
                Math.Abs(beads[..^1].Sum(bead => bead[j]) - beads[^1][j]) <= 1e-3 * beads[..^1].Sum(bead => Math.Abs(bead[j]))
            );

    [GeneratedRegex(
        @"^(?:(?:grand |sub)?total[es]?|sum|summe|somme|suma|gesamt|mean|average|avg|mittelwert):?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Total();
}
