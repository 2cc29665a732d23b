using System.Text.RegularExpressions;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>Tables of beads: plain, .vertex, and the input of HYDRO++ and GRPY. They differ in the numbers above the rows.</summary>
internal static partial class BeadFile
{
    /// <summary>Tells six columns that hold beads from a matrix.</summary>
    public static bool NamesBeads(TextTable table) =>
        Columns(table) is { Length: 4 }
            && (table.Rows.Count != 6 || table.Header!.Fields.Select(Name).Any(name => name is "r" or "radius" or "diameter"));

    public static ParticleFile Read(TextTable table, bool isVertex)
    {
        TextRow[] above = [.. table.Preamble.Where(row => row.Leading.Length > 0)];
        bool AreSingle(int count) => above.Length >= count && above[^count..].All(row => row.Leading.Length == 1);
        if (AreSingle(7))
        {
            // GRPY: °C, poise, molecular weight, specific volume, density, unit, count.
            return WithUnit("GRPY input", table, above[^2], above[^1]) with
            {
                Fluid = above[^7].Leading[0] + 273.15 is > 0 and double kelvin && above[^6].Leading[0] > 0
                    ? (kelvin, above[^6].Leading[0] / 10) : null,
            };
        }

        // A title may begin with a number, as "15 beads" or "2024 model" do, but a unit of 1 cm or less is no such number.
        if (AreSingle(2) && above[^2].Leading[0] <= 1 && above.Length < 4)
        {
            return WithUnit("HYDRO++ beads", table, above[^2], above[^1]);
        }

        above = [.. above.Where(row => row.Leading.Length == row.Fields.Length)];
        if (above.Length > 1 || (above.Length == 1 && above[0].Leading.Length == 2 && !isVertex && table.Rows[0].Fields.Length > 3))
        {
            throw above[0].Fault("a bead needs x, y, z and a radius. Above the beads there may be their count (.vertex: and spacing), "
                + "the unit and count of HYDRO++, or the eight lines of GRPY.");
        }

        ParticleFile file = Beads(isVertex ? ".vertex" : "table of beads", table, table.Rows);
        if (above is not [TextRow counted])
        {
            // That is the header that pandas gives to columns without names.
            bool isNumbering = table.Rows is [{ Fields: ["0", "1", "2", "3"] }, _, ..] && table.Preamble.Count == 0;
            string doubt = $"line {table.Rows[0].Line}: 0 1 2 3 is read as a bead. If it numbers the columns, remove it.";
            return isNumbering ? file with { Warnings = [doubt] } : file;
        }

        int count = Count(counted);
        return file with
        {
            BeadRadius = counted.Leading is [_, double spacing] && IsSpacing(file.Beads!, spacing) ? spacing / 2 : null,
            Warnings = count == table.Rows.Count ? [] : [Miscount(counted, table.Rows.Count, "All are used.")],
        };
    }

    /// <summary>Like those programs, this reads no further than the count says.</summary>
    private static ParticleFile WithUnit(string format, TextTable table, TextRow unit, TextRow counted)
    {
        int count = Count(counted), listed = Math.Max(table.Rows.Count(row => row.Numbers.Length >= 3), Math.Min(count, table.Rows.Count));
        return Beads(format, table, [.. table.Rows.Take(count)]) with
        {
            Metres = unit.Leading[0] > 0 ? unit.Leading[0] / 100 : throw unit.Fault("the unit of length, in cm, must be greater than 0."),
            Warnings = count == listed ? []
                : [Miscount(counted, listed, count < listed ? $"The first {count} are used, as that program does." : "All are used.")],
        };
    }

    private static string Miscount(TextRow counted, int listed, string outcome) =>
        $"line {counted.Line}: the bead count is {counted.Leading[0]}, but {listed} are listed. {outcome}";

    private static int Count(TextRow row) => row.Leading[0] is >= 1 and <= int.MaxValue and double count && double.IsInteger(count)
        ? (int)count
        : throw row.Fault($"the number above the beads must be their count, but is {row.Fields[0]}.");

    /// <summary>Other programs put other things after the count, so the number is believed only if it is the least distance.</summary>
    private static bool IsSpacing(double[,] beads, double spacing)
    {
        Vec3[] centers = [.. beads.Flattened().Chunk(beads.GetLength(1)).Select(row => Vec3.From(row))];
        double least = centers.SelectMany((center, i) => centers.Take(i).Select(other => (center - other).Length)).DefaultIfEmpty().Min();
        return Math.Abs(least - spacing) < 0.02 * spacing;
    }

    private static ParticleFile Beads(string format, TextTable table, IReadOnlyList<TextRow> rows)
    {
        BeadModel.CheckCount(rows.Count);
        int width = rows[0].Fields.Length;
        TextRow? header = table.Header;
        int[] columns = Columns(table) ?? (width <= 4 ? [.. Enumerable.Range(0, width)] : throw rows[0].Fault(
            $"there are {width} columns. Beads have x, y, z and a radius, or a header that names those among others; a matrix has 6."));
        string[] labels = [.. columns.Select(column => header?.Fields[column] ?? "")];
        if (header is not null && width == 4 && columns.Length == 3 && columns.Max() < 3)
        {
            throw header.Fault($"the column '{Spelling.Excerpt(header.Fields[3])}' may or may not be the radius. "
                + "Call it radius or diameter, or remove it.");
        }

        double?[] units = [.. labels.Select(label => Unit(label, header))];
        double? metres = units.FirstOrDefault(unit => unit is not null);
        if (metres is not null && Array.IndexOf(units, null) is >= 0 and int bare)
        {
            throw header!.Fault(
                $"'{Spelling.Excerpt(labels[bare])}' has no unit, though other columns have. Give each column its unit, or none.");
        }

        double[,] beads = SmallMatrix.Create(rows.Count, columns.Length, (i, j) =>
        {
            double number = rows[i].Fields.Length == width || rows[i].Numbers.Length == 0
                ? rows[i].Number(columns[j])
                : throw rows[i].Fault($"there are {rows[i].Fields.Length} columns, but line {rows[0].Line} has {width}.");
            return j == 3 && number <= 0 ? throw rows[i].Fault($"the radius must be greater than 0, but is {number}.")
                : number * (units[j] / metres ?? 1) / (j == 3 && IsDiameter(Name(labels[j])) ? 2 : 1);
        });
        return new ParticleFile(format) { Beads = beads, Metres = metres };
    }

    /// <summary>The columns of x, y, z and any radius, if a header names the first three.</summary>
    private static int[]? Columns(TextTable table)
    {
        string[] names = [.. table.Header?.Fields.Select(Name) ?? []];
        int[] columns = [Array.IndexOf(names, "x"), Array.IndexOf(names, "y"), Array.IndexOf(names, "z")];
        int size = Array.FindIndex(names, name => name.Length > 1 && IsRadius(name));
        size = size >= 0 ? size : Array.FindIndex(names, name => IsRadius(name) || IsDiameter(name));
        if (columns.Contains(-1))
        {
            return size is >= 0 and < 3 && names.Length == 4 ? [.. Enumerable.Range(0, 4).Where(column => column != size), size] : null;
        }

        return size < 0 ? columns : [.. columns, size];
    }

    private static bool IsRadius(string name) => name is "r" or "a" or "rad" or "radius" or "radii" or "rayon" or "radio";

    private static bool IsDiameter(string name) => name is "d" or "dia" or "diam" or "diameter" or "durchmesser";

    private static string Name(string label) => Label().Match(label.ToLowerInvariant()).Groups["name"].Value;

    private static double? Unit(string label, TextRow? header)
    {
        Match match = Label().Match(label.ToLowerInvariant());
        return match.Groups["unit"].Value switch
        {
            "m" => 1,
            "cm" => 1e-2,
            "mm" => 1e-3,
            "um" or "µm" or "μm" or "micron" or "microns" => 1e-6,
            "nm" => 1e-9,
            "a" or "å" or "Å" or "angstrom" or "ångström" => 1e-10,
            "pm" => 1e-12,
            string other when other is not ("" or "-" or "1") && match.Groups["bracket"].Success => throw header!.Fault(
                $"'{Spelling.Excerpt(other)}' is no known unit. Use m, cm, mm, um, nm, A or pm, or leave it out and give particle.scale."),
            _ => null,
        };
    }

    /// <summary>"x", "pos_x", "radius (nm)", "r_um", "x/nm", "bead radius in nm".</summary>
    [GeneratedRegex(@"^(?:(?:bead|blob|pos|position|center|centre|coord)[ _.]?)?(?<name>\p{L}*)(?:(?<bracket>[(\[])|[ _/](?:in )?)?(?<unit>[^)\]]*)")]
    private static partial Regex Label();
}
