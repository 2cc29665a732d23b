using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles.Files.Tables;

/// <summary>A plain 6×6 table, whose rows and columns may be named or numbered.</summary>
internal static class MatrixTable
{
    private const int Size = 6;

    private static readonly string[] Motions = ["x", "y", "z", "about x", "about y", "about z"];

    /// <summary>Six columns hold beads only under a header that names them.</summary>
    public static bool Fits(TextTable table)
    {
        TextRow[] rows = Body(table);
        var header = new BeadHeader(table, rows);
        int width = Size + (HasIndex(rows) ? 1 : 0);
        return rows.Take(2).Any(row => row.Fields.Count(Cell.IsNumeric) == width)
            && !(header.NamesAxes && (rows.Length != Size || header.NamesSize));
    }

    /// <summary>Refuses what calls itself the inverse, which would be read as another particle.</summary>
    public static ParticleFile ReadResistance(TextTable table)
    {
        static bool Says(TextRow row, string word) => row.Text.Contains(word, StringComparison.OrdinalIgnoreCase);
        TextRow? title = table.Preamble.FirstOrDefault(row => Says(row, "diffusi") || Says(row, "mobilit"));
        return title is not null && !Says(title, "resist")
            ? throw title.Fault(
                "this seems to be a diffusion or mobility matrix, but a plain table is read as the resistance. "
                    + "Give it as particle.diffusion.file with its temperature and viscosity, "
                    + "or to 'spintop tensor' with --diffusion."
            )
            : Read(table, "the resistance H");
    }

    /// <param name="table">The whole file.</param>
    /// <param name="meaning">What the matrix is taken for.</param>
    public static ParticleFile Read(TextTable table, string meaning)
    {
        TextRow[] rows = Body(table);
        int first = HasIndex(rows) ? 1 : 0;
        double[][] numbers = [.. rows.Select(row => Entries(row, first))];
        if (rows.Length != Size)
        {
            throw rows[^1]
                .Fault(
                    $"a 6×6 matrix has 6 rows, but this is row {rows.Length}. "
                        + "Beads in six columns need a header that names x, y, z and radius."
                );
        }

        IEnumerable<TextRow> headers = table
            .Rows.Except(rows)
            .Concat(table.Preamble.Where(row => row.Filled >= Size).TakeLast(1));
        bool hasLabels = first > 0 || !Cell.IsNumber(rows[0].Fields[0]);
        return MatrixFile.Checked("6×6 table", SmallMatrix.Create(Size, Size, (i, j) => numbers[i][j])) with
        {
            Columns = hasLabels ? [$"{(first > 0 ? "index" : "name")} (not used)", .. Motions] : Motions,
            LeftOut = table.LeftOut(headers.Select(row => (row, "header"))),
            Notes = [$"the matrix is taken for {meaning}"],
        };
    }

    /// <summary>The rows without a first that numbers the columns, as pandas writes it.</summary>
    private static TextRow[] Body(TextTable table) =>
        table.Rows is [var first, _, ..]
        && first.Numbers.Length == Size
        && TextTable.IsNumbering([.. first.Fields.Where(Cell.IsNumber)])
        && (table.Rows.Count != Size || first.Numbers[0] == 0 || !Cell.IsNumber(first.Fields[0]))
            ? [.. table.Rows.Skip(1)]
            : [.. table.Rows];

    private static bool HasIndex(TextRow[] rows) =>
        rows.Any(row => row.Numbers.Length > Size) && TextTable.IsNumbering([.. rows.Select(row => row.Fields[0])]);

    /// <summary>Words beside six numbers are labels. Beside fewer, the likeliest of them is named as the spoilt entry.</summary>
    private static double[] Entries(TextRow row, int first)
    {
        double[] numbers = row.Numbers[first..];
        int start = Math.Max(first, row.Filled - Size);
        return numbers.Length == Size ? numbers
            : numbers.Length < Size
            && row.Fields.Length - first >= Size
            && Enumerable.Range(start, Size).Any(column => !Cell.IsNumber(row.Fields[column]))
                ? [.. Enumerable.Range(start, Size).Select(row.Number)]
            : throw row.Fault($"a row of a 6×6 matrix has 6 numbers, but this has {numbers.Length}.");
    }
}
