using System.Text.RegularExpressions;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>Files that hold a 6×6 matrix: a plain table, and the output of GRPY, HYDROPRO and HydResMat.</summary>
internal static partial class MatrixFiles
{
    /// <summary>The noise of a measurement or of a coarse solver. More than this is a misplaced entry.</summary>
    public const double MostAsymmetry = 0.05;

    private const double Celsius = 273.15;

    /// <summary>Null if the text is no known program's output.</summary>
    public static ParticleFile? OfProgram(string text, string path) =>
        Has(text, "GRPY program") || Has(text, "in the standard reference frame") ? Grpy(text)
        : Has(text, "SUMMARY OF DATA AND RESULTS") || Has(text, "Generalized (6x6) diffusion matrix") ? Hydropro(text)
        : HydResMatEntry().Count(text) >= 9 ? HydResMat(text, path)
        : null;

    public static ParticleFile Plain(TextTable table)
    {
        if (table.Rows.FirstOrDefault(row => row.Numbers.Length != 6) is { } wrong)
        {
            throw wrong.Fault($"a row of a 6×6 matrix has 6 numbers, but this has {wrong.Numbers.Length}.");
        }

        return table.Rows.Count == 6
            ? Checked("6×6 table", SmallMatrix.Create(6, 6, (i, j) => table.Rows[i].Numbers[j]))
            : throw table.Rows[^1].Fault($"a 6×6 matrix has 6 rows, but this is row {table.Rows.Count}. "
                + "Beads in six columns need a header that names x, y, z and radius.");
    }

    private static bool Has(string text, string words) => text.Contains(words, StringComparison.OrdinalIgnoreCase);

    /// <summary>The first block is about the origin. The second has a frame that can be left-handed, and would mirror the particle.</summary>
    private static ParticleFile Grpy(string text)
    {
        // GRPY does not state T or η, but Stokes' law gives kT/η from its last D and the radius of the sphere that has that D.
        TextRow[] rows = [.. TextRow.Words(text)];
        double Last(string unit) => rows.LastOrDefault(row => Has(row.Text, "Translational diffusion coefficient") && Has(row.Text, unit))
            is { Numbers: [> 0 and double number] } ? number : throw new BadInputException(
                "this GRPY output is cut short: its radius of the sphere with equal translational diffusion, which gives kT/η, is missing.");
        double[,] diffusion = Block(rows, "GRPY");
        double perViscosity = 6 * Math.PI * Last("[cm]") * Last("[cm^2/s]") * 1e-6;

        // Within the rounding of those two numbers it is nearly always 20 °C and 0.01 poise.
        const double Temperature = Celsius + 20, Water = 1e-3, Rounding = 1e-3;
        double viscosity = UnitSystem.SI.Boltzmann * Temperature / perViscosity;
        bool isStandard = Math.Abs((viscosity / Water) - 1) < Rounding;
        ParticleFile file = FromCgs("GRPY output", diffusion, Temperature, isStandard ? Water : viscosity);
        return isStandard ? file : file with { Fluid = null };
    }

    private static ParticleFile Hydropro(string text)
    {
        TextRow[] rows = [.. TextRow.Words(text.Replace(":", ": "))];
        TextRow Stated(string label) => Array.Find(rows, row => Has(row.Text, label) && row.Numbers.Length == 1)
            ?? throw new BadInputException($"this HYDROPRO output lacks the line '{label}'.");
        double[,] diffusion = Block(rows, Has(text, "HYDRO++") ? "HYDRO++" : "HYDROPRO");
        TextRow temperature = Stated("Temperature"), viscosity = Stated("Solvent viscosity");
        double kelvin = temperature.Numbers[0] + (Has(temperature.Text, "kelvin") || temperature.Fields[^1] == "K" ? 0 : Celsius);
        return kelvin > 0 && viscosity.Numbers[0] > 0
            ? FromCgs("HYDROPRO output, about its centre of diffusion", diffusion, kelvin, viscosity.Numbers[0] / 10)
            : throw (kelvin > 0 ? viscosity : temperature).Fault("the absolute temperature and the viscosity must be greater than 0.");
    }

    private static double[,] Block(TextRow[] rows, string program)
    {
        int title = Array.FindIndex(rows, row => Has(row.Text, "6x6") && Has(row.Text, "diffusion matrix"));
        if (title < 0)
        {
            throw new BadInputException($"this {program} output has no 6×6 diffusion matrix, only averages, which do not determine it. "
                + "Give the beads that it was computed from, or an output with the full matrix.");
        }

        TextRow[] block = [.. rows.Skip(title + 1).SkipWhile(row => Has(row.Text, "Drt")).Take(6)];
        return block.Length == 6
            ? SmallMatrix.Create(6, 6, (i, j) => block[i].Number(j))
            : throw rows[^1].Fault("the file ends within the 6×6 diffusion matrix.");
    }

    /// <summary>The result is in nanometres, so that it is of a handy size in units that have none.</summary>
    private static ParticleFile FromCgs(string format, double[,] diffusion, double kelvin, double viscosity)
    {
        ParticleFile file = Checked(format, diffusion);
        double[,] centimetres = Particle.Invert(file.Resistance!).Times(UnitSystem.SI.Boltzmann * kelvin / viscosity * 1e6);
        return file with { Resistance = new RigidBody(centimetres).Scaled(1e7).Resistance, Metres = 1e-9, Fluid = (kelvin, viscosity) };
    }

    /// <summary>trans.txt holds K and then C, rot.txt holds Cᵀ and then Ω. Either may be named, or one file may hold both.</summary>
    private static ParticleFile HydResMat(string text, string path)
    {
        List<(string Label, double[,] Block)> blocks = HydResMatBlocks(text);
        if (blocks.Count == 2)
        {
            (string own, string other) = blocks[0].Label == "K" ? ("trans", "rot") : ("rot", "trans");
            string name = Path.GetFileName(path);
            string partner = Path.Combine(Path.GetDirectoryName(path) ?? "", name.Contains(own) ? name.Replace(own, other) : $"{other}.txt");
            try
            {
                blocks.AddRange(HydResMatBlocks(TextFile.Read(partner)));
            }
            catch (BadInputException failure)
            {
                throw new BadInputException($"HydResMat writes half of the matrix here, and the other half beside it. {partner}: "
                    + failure.Message.Replace($"{partner}: ", ""));
            }
        }

        if (blocks.Count != 4 || blocks.FindIndex(block => block.Label == "K") is not ((0 or 2) and int k) || blocks[3 - k].Label == "C")
        {
            throw new BadInputException("HydResMat's output needs K and C from trans.txt, and Cᵀ and Ω from rot.txt.");
        }

        double[][,] ordered = [blocks[k].Block, blocks[2 - k].Block, blocks[k + 1].Block, blocks[3 - k].Block];
        return Checked("HydResMat output", SmallMatrix.Create(6, 6, (i, j) => ordered[(2 * (i / 3)) + (j / 3)][i % 3, j % 3]));
    }

    private static List<(string Label, double[,] Block)> HydResMatBlocks(string text)
    {
        List<(string Label, double[,] Block)> blocks = [];
        int count = 0;
        foreach (Match entry in HydResMatEntry().Matches(text).Take(36))
        {
            if (count % 9 == 0)
            {
                blocks.Add((entry.Groups[1].Value, new double[3, 3]));
            }

            int i = count % 9 / 3, j = count++ % 3;
            string expected = $"{blocks[^1].Label}_{i + 1}{j + 1}";
            blocks[^1].Block[i, j] = entry.Value.StartsWith(expected, StringComparison.Ordinal)
                && TextRow.Parse(entry.Groups[2].Value.TrimEnd(',')) is { } number
                ? number
                : throw new BadInputException(
                    $"line {text.AsSpan(0, entry.Index).Count('\n') + 1}: {expected} and a finite number must come next.");
        }

        return count is 18 or 36 ? blocks
            : throw new BadInputException($"a HydResMat file has 18 entries such as K_11 = 1.23, but this has {count}.");
    }

    private static ParticleFile Checked(string format, double[,] matrix)
    {
        const double Rounding = 2e-3;
        (int row, int column, double asymmetry) = ResistanceMatrix.Asymmetry(matrix);
        string pair =
            $"row {row + 1}, column {column + 1} is {matrix[row, column]}, but row {column + 1}, column {row + 1} is {matrix[column, row]}";
        double[,] symmetric = ResistanceMatrix.Symmetrized(matrix);
        return asymmetry > MostAsymmetry ? throw new BadInputException($"the matrix must be symmetric: {pair}.")
            : !Particle.IsPositiveDefinite(symmetric) ? throw new BadInputException(
                "the matrix is not positive definite. Check its signs and units, and that it was printed with enough digits.")
            : new ParticleFile(format)
            {
                Resistance = symmetric,
                Warnings = asymmetry > Rounding ? [$"the matrix is not quite symmetric: {pair}. The means are used."] : [],
            };
    }

    [GeneratedRegex(@"(?<![\p{L}^])([\p{L}^]+)_[1-3][1-3][ \t]*=[ \t]*([^\s;""]*)")]
    private static partial Regex HydResMatEntry();
}
