using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>The output of GRPY and of HYDROPRO, which holds a 6×6 diffusion matrix in CGS units.</summary>
internal static class DiffusionOutput
{
    private const double Celsius = 273.15;
    private const string Converted = "its CGS units are converted to nm";
    private const string Coefficient = "Translational diffusion coefficient";

    public static bool IsGrpy(FileContents file) =>
        Has(file.Text, "GRPY program") || Has(file.Text, "in the standard reference frame");

    public static bool IsHydropro(FileContents file) =>
        Has(file.Text, "SUMMARY OF DATA AND RESULTS") || Has(file.Text, "Generalized (6x6) diffusion matrix");

    /// <summary>
    /// The first block is about the origin. The second has a frame that can be left-handed, and would mirror the particle.
    /// </summary>
    public static ParticleFile ReadGrpy(FileContents output)
    {
        // GRPY does not state T or η, but Stokes' law gives kT/η from its last D and the radius of the sphere that has that D.
        TextRow[] rows = [.. TextRow.Words(output.ShortText)];
        double Last(string unit) =>
            rows.LastOrDefault(row => Has(row.Text, Coefficient) && Has(row.Text, unit)) is { Numbers: [> 0 and double number] }
                ? number
                : throw new BadInputException(
                    "this GRPY output is cut short: "
                        + "its radius of the sphere with equal translational diffusion, which gives kT/η, is missing."
                );
        TextRow[] block = Block(rows, "GRPY");
        double perViscosity = 6 * Math.PI * Last("[cm]") * Last("[cm^2/s]") * 1e-6;

        // Within the rounding of those two numbers it is nearly always 20 °C and 0.01 poise.
        const double Temperature = Celsius + 20,
            Water = 1e-3,
            Rounding = 1e-3;
        double viscosity = UnitSystem.SI.Boltzmann * Temperature / perViscosity;
        bool isStandard = Math.Abs((viscosity / Water) - 1) < Rounding;
        ParticleFile file = FromCgs("GRPY output", block, Temperature, isStandard ? Water : viscosity) with
        {
            LeftOut = LeftOutLines.AllBut(output.Text, block.Select(row => row.Line)),
            Notes =
            [
                Converted,
                $"the first diffusion matrix is used, and kT/η = {perViscosity:g4} m³/s from the equivalent radius",
            ],
        };
        return isStandard ? file : file with { Fluid = null };
    }

    public static ParticleFile ReadHydropro(FileContents output)
    {
        string text = output.ShortText;
        TextRow[] rows = [.. TextRow.Words(text.Replace(":", ": "))];
        TextRow Stated(string label) =>
            Array.Find(rows, row => Has(row.Text, label) && row.Numbers.Length == 1)
            ?? throw new BadInputException($"this HYDROPRO output lacks the line '{label}'.");
        TextRow[] block = Block(rows, Has(text, "HYDRO++") ? "HYDRO++" : "HYDROPRO");
        TextRow temperature = Stated("Temperature"),
            viscosity = Stated("Solvent viscosity");
        double kelvin = temperature.Numbers[0] + (Has(temperature.Text, "kelvin") || temperature.Fields[^1] == "K" ? 0 : Celsius);
        if (kelvin <= 0 || viscosity.Numbers[0] <= 0)
        {
            TextRow wrong = kelvin > 0 ? viscosity : temperature;
            throw wrong.Fault("the absolute temperature and the viscosity must be greater than 0.");
        }

        double pascalSeconds = viscosity.Numbers[0] / 10;
        return FromCgs("HYDROPRO output, about its centre of diffusion", block, kelvin, pascalSeconds) with
        {
            LeftOut = LeftOutLines.AllBut(text, [temperature.Line, viscosity.Line, .. block.Select(row => row.Line)]),
            Notes = [Converted, $"its matrix is that at {kelvin:g6} K and {pascalSeconds:g6} Pa s", .. Headline(rows, block)],
        };
    }

    private static bool Has(string text, string words) => text.Contains(words, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// HYDROPRO's coefficient of translation is not the mean of its own matrix, and a user will compare ours with it.
    /// </summary>
    private static IEnumerable<string> Headline(TextRow[] rows, TextRow[] block)
    {
        double mean = (block[0].Number(0) + block[1].Number(1) + block[2].Number(2)) / 3;
        return rows.Where(row => Has(row.Text, Coefficient) && row.Numbers is [> 0])
            .Take(1)
            .Select(row =>
                $"that matrix has a mean translational diffusion of {mean:0.000E+00} cm²/s, "
                + $"{Math.Abs((mean / row.Numbers[0]) - 1) * 100:0.0}% from the coefficient on line {row.Line}"
            );
    }

    private static TextRow[] Block(TextRow[] rows, string program)
    {
        int title = Array.FindIndex(rows, row => Has(row.Text, "6x6") && Has(row.Text, "diffusion matrix"));
        if (title < 0)
        {
            throw new BadInputException(
                $"this {program} output has no 6×6 diffusion matrix, only averages, which do not determine it. "
                    + "Give the beads that it was computed from, or an output with the full matrix."
            );
        }

        TextRow[] block = [.. rows.Skip(title + 1).SkipWhile(row => Has(row.Text, "Drt")).Take(6)];
        return block.Length == 6 ? block : throw rows[^1].Fault("the file ends within the 6×6 diffusion matrix.");
    }

    /// <summary>The result is in nanometres, so that it is of a handy size in units that have none.</summary>
    private static ParticleFile FromCgs(string format, TextRow[] block, double kelvin, double viscosity)
    {
        ParticleFile file = MatrixFile.Checked(format, SmallMatrix.Create(6, 6, (i, j) => block[i].Number(j)));
        double[,] centimetres = Particle.Invert(file.Resistance!).Times(UnitSystem.SI.Boltzmann * kelvin / viscosity * 1e6);
        double[,] nanometres = new RigidBody(centimetres).Scaled(1e7).Resistance;
        return file with { Resistance = nanometres, Metres = 1e-9, Fluid = (kelvin, viscosity) };
    }
}
