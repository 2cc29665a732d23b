using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Particles.Files.Tables;

/// <summary>
/// Tables of beads: plain, .vertex, and the input of HYDRO++ and GRPY. They differ in the numbers above the rows.
/// </summary>
internal static class BeadFile
{
    private const string Above =
        "Above the beads there may be their count (.vertex: and spacing), "
        + "the unit and count of HYDRO++, or the eight lines of GRPY.";

    private static readonly string[] GrpyLines =
    [
        "temperature",
        "viscosity",
        "molecular weight",
        "specific volume",
        "density",
        "unit",
        "count",
    ];

    public static ParticleFile Read(TextTable table, bool isVertex)
    {
        TextRow[] above = [.. table.Preamble.Where(row => row.Leading.Length > 0)];
        bool AreSingle(int count) => above.Length >= count && above[^count..].All(row => row.Leading.Length == 1);
        if (AreSingle(GrpyLines.Length))
        {
            // GRPY has °C and poise.
            return WithUnit("GRPY input", table, above[^GrpyLines.Length..]) with
            {
                Fluid =
                    above[^7].Leading[0] + 273.15 is > 0 and double kelvin && above[^6].Leading[0] > 0
                        ? (kelvin, above[^6].Leading[0] / 10)
                        : null,
            };
        }

        // A title may begin with a number, as "15 beads" or "2024 model" do, but a unit of 1 cm or less is no such number.
        return AreSingle(2) && above[^2].Leading[0] <= 1 && above.Length < 4
            ? WithUnit("HYDRO++ beads", table, above[^2..])
            : WithoutUnit(table, above, isVertex);
    }

    private static ParticleFile WithoutUnit(TextTable table, TextRow[] above, bool isVertex)
    {
        TextRow[] counts = [.. above.Where(row => row.Leading.Length == row.Filled)],
            titles = [.. above.Except(counts)];
        if (counts.Length > 1 || (counts is [{ Filled: 2 }] && !isVertex && table.Rows[0].Filled > 3))
        {
            throw counts[0].Fault($"a bead needs x, y, z and a radius. {Above}");
        }

        // Without its unit, a damaged header of GRPY would give a particle of another size.
        if (titles.Length > GrpyLines.Length / 2)
        {
            throw titles[0]
                .Fault($"this and {titles.Length - 1} more lines begin with numbers, but make no known header. {Above}");
        }

        TextRow first = table.Rows[0];
        TextRow? counted = counts.SingleOrDefault() ?? (IsHeaderOfNumbers(table, isVertex) ? first : null);
        if (first.Fields is ["", .. var numbers] && TextTable.IsNumbering(numbers))
        {
            throw first.Fault(
                "the columns are numbered, not named. Call them x, y, z and radius, or remove this line and the index."
            );
        }

        TextRow[] rows = [.. table.Rows.Where(row => row != counted)];
        ParticleFile file = BeadRows.Read(
            isVertex ? ".vertex" : "table of beads",
            table,
            rows,
            counted is null ? [] : [(counted, "count")]
        );
        string?[] doubts =
        [
            titles.Length > 1
                ? $"lines {titles[0].Line} to {titles[^1].Line} begin with numbers, but are left out as titles. {Above}"
                : null,
            counted is null ? DoubtOfFirstRow(table, isVertex) : Miscount(counted, rows.Length, "All are used."),
        ];
        return file with
        {
            BeadRadius = counted?.Leading is [_, double spacing, ..] && IsSpacing(file.Beads!, spacing) ? spacing / 2 : null,
            Warnings = [.. file.Warnings, .. doubts.OfType<string>()],
        };
    }

    /// <summary>A .vertex file begins with its count, whatever numbers follow that on the line.</summary>
    private static bool IsHeaderOfNumbers(TextTable table, bool isVertex) =>
        isVertex && table.Rows.Count > 1 && table.Rows[0].Fields[0] == $"{table.Rows.Count - 1}";

    private static string? DoubtOfFirstRow(TextTable table, bool isVertex) =>
        table.Rows switch
        {
            // That is the header that pandas gives to columns without names.
            [{ Fields: ["0", "1", "2"] or ["0", "1", "2", "3"] } row, _, ..] when table.Preamble.Count == 0 =>
                $"line {row.Line}: {string.Join(' ', row.Fields)} is read as a bead. If it numbers the columns, remove it.",
            [var row, _, ..] when isVertex && int.TryParse(row.Fields[0], out int count) && count > 0 =>
                $"line {row.Line} is read as a bead, since {count} is not the count of the {table.Rows.Count - 1} rows below it.",
            _ => null,
        };

    /// <summary>Like those programs, this reads no further than the count says.</summary>
    /// <param name="format">As the user knows it.</param>
    /// <param name="table">The whole file.</param>
    /// <param name="header">Ends with the unit and the count.</param>
    private static ParticleFile WithUnit(string format, TextTable table, TextRow[] header)
    {
        (TextRow unit, TextRow counted) = (header[^2], header[^1]);
        int count = Count(counted);
        int listed = Math.Max(table.Rows.Count(row => row.Numbers.Length >= 3), Math.Min(count, table.Rows.Count));
        ParticleFile file = BeadRows.Read(
            format,
            table,
            [.. table.Rows.Take(count)],
            [.. header.Zip(GrpyLines[^header.Length..]), .. table.Rows.Skip(count).Select(row => (row, "beyond the count"))]
        );
        string outcome = count < listed ? $"The first {count} are used, as that program does." : "All are used.";
        return file with
        {
            Metres =
                unit.Leading[0] > 0
                    ? unit.Leading[0] / 100
                    : throw unit.Fault("the unit of length, in cm, must be greater than 0."),
            Warnings = Miscount(counted, listed, outcome) is { } miscount ? [.. file.Warnings, miscount] : file.Warnings,
        };
    }

    private static string? Miscount(TextRow counted, int listed, string outcome) =>
        Count(counted) == listed
            ? null
            : $"line {counted.Line}: the bead count is {counted.Leading[0]}, but {listed} are listed. {outcome}";

    private static int Count(TextRow row) =>
        row.Leading[0] is >= 1 and <= int.MaxValue and double count && double.IsInteger(count)
            ? (int)count
            : throw row.Fault($"the number above the beads must be their count, but is {row.Leading[0]}.");

    /// <summary>
    /// Other programs put other things after the count, so the number is believed only if it is the least distance.
    /// </summary>
    private static bool IsSpacing(double[,] beads, double spacing)
    {
        Vec3[] centers = [.. beads.Flattened().Chunk(beads.GetLength(1)).Select(row => Vec3.From(row))];
        double least = centers
            .SelectMany((center, i) => centers.Take(i).Select(other => (center - other).Length))
            .DefaultIfEmpty()
            .Min();
        return Math.Abs(least - spacing) < 0.02 * spacing;
    }
}
