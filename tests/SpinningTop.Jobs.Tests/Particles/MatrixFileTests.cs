using CsCheck;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests.Particles;

public sealed class MatrixFileTests : IDisposable
{
    /// <summary>Symmetric, but with a coupling block that is not, so that a transposed block shows.</summary>
    private static readonly double[,] Matrix = SmallMatrix.Create(6, 6, (i, j) =>
        i == j ? 5 + i : ((2 * Math.Min(i, j)) + (3 * Math.Max(i, j)) - 11) / 16.0
    );

    private readonly ParticleFolder folder = new();

    [Fact]
    public void Any_plain_table_is_the_resistance() =>
        Gen.Select(
                Gen.OneOfConst(" ", "\t", ",", ";"),
                Gen.OneOfConst("", "Resistance of my particle\n", "x y z a b c\n"),
                Gen.Double[0.1, 9]
            )
            .Check(
                sample =>
                {
                    (string separator, string title, double factor) = sample;
                    string text = title + Table(Matrix.Times(factor), separator, "R").Replace('.', separator == ";" ? ',' : '.');

                    Assert.Equal(Matrix.Times(factor), folder.Load("h.txt", text).Point(0).Model.Particle.Resistance);
                },
                cases: 20
            );

    [Fact]
    public void A_table_of_diffusion_needs_its_fluid()
    {
        string text = "Measured diffusion tensor\n" + Table(Matrix, " ", "R");
        string[] measured =
        [
            "particle.file=null",
            """particle.diffusion={ "file": "d.txt", "temperature": 300, "viscosity": 0.001 }""",
            "fluid.temperature=300",
        ];

        Assert.Contains("particle.diffusion.file", folder.Fault("d.txt", text));
        Assert.Equal(
            Matrix.Flattened(),
            folder.Load("d.txt", text, measured).Point(0).Model.Diffusion().Flattened(),
            ParticleReaderTests.Within(1e-12)
        );
    }

    [Theory]
    [InlineData("5 -0.5 ", "5 ", "line 1: a row of a 6×6 matrix has 6 numbers")]
    [InlineData("5 -0.5 ", "5 0.5 ", "row 1, column 2 is 0.5")]
    [InlineData("5 -0.5 ", "0.001 -0.5 ", "not positive definite")]
    [InlineData(" 10\n", " 10\n1 2 3 4 5 6\n", "line 7")]
    public void A_damaged_table_is_refused(string before, string after, string cause) =>
        Assert.Contains(cause, folder.Fault("h.txt", Table(Matrix, " ", "R").Replace(before, after)));

    [Theory]
    [InlineData(293.15, 0.001, 1e-12)]
    [InlineData(310.15, 0.0007, 1e-3)]
    public void GRPY_output_gives_its_first_block_at_the_fluid_that_its_radii_imply(
        double kelvin,
        double viscosity,
        double tolerance
    )
    {
        double radius = 1.380649e-16 * kelvin / (6 * Math.PI * 10 * viscosity * 6e-7);
        string text = $"""
              GRPY program
              Translational diffusion coefficient:  7.000E-07 [cm^2/s]
              6x6 diffusion matrix:   Dtt  Dtr

                                      Drt  Drr

            {Table(Cgs(1), "  ", "0.000E+00")}
              Translational diffusion coefficient:  6.000E-07 [cm^2/s]
              6x6 diffusion matrix:   Dtt  Dtr
                                      Drt  Drr
            {Table(Cgs(2), "  ", "0.000E+00")}
              Radius of the sphere with equal:
              Translational diffusion coefficient:  {radius:0.000E+00} [cm]
            """;

        HasDiffusion(
            folder.Load("out.dat", text, "units=SI", $"fluid.temperature={kelvin}", $"fluid.viscosity={viscosity}"),
            1e-2,
            tolerance
        );
        Assert.Contains("cut short", folder.Fault("out.dat", text[..^80]));
    }

    [Fact]
    public void HYDROPRO_output_gives_its_matrix_at_its_stated_fluid()
    {
        const string Head =
            "HYDROPRO\nSUMMARY OF DATA AND RESULTS\n  Temperature:  37.0 centigrade\n  Solvent viscosity:  0.00700 poise\n";
        string text =
            $"{Head}Generalized (6x6) diffusion matrix:  (Dtt  Dtr)\n\n  (Drt  Drr)\n\n{Table(Cgs(1), " ", "0.000E+00")}";

        HasDiffusion(folder.Load("a-res.txt", text, "fluid.temperature=310.15", "fluid.viscosity=0.0007"), 1e4, 1e-12);
        Assert.Contains("no 6×6 diffusion matrix", folder.Fault("a-res.txt", Head));
    }

    [Fact]
    public void HydResMat_output_is_joined_from_its_two_files()
    {
        static string Block(string label, int row, int column) =>
            string.Concat(
                Enumerable
                    .Range(0, 9)
                    .Select(n =>
                        $"{label}_{(n / 3) + 1}{(n % 3) + 1} = {Matrix[row + (n / 3), column + (n % 3)]:F5}{(n % 3 == 2 ? '\n' : '\t')}"
                    )
            );
        string translation = Block("K", 0, 0) + Block("C", 3, 0),
            rotation = Block("D", 0, 3) + Block("Omega", 3, 3);

        Assert.Contains("rot.txt: there is no such file", folder.Fault("trans.txt", translation));
        Assert.Equal(Matrix, folder.Load("rot.txt", rotation).Point(0).Model.Particle.Resistance);
        Assert.Equal(Matrix, folder.Load("trans.txt", translation).Point(0).Model.Particle.Resistance);
        Assert.Equal(Matrix, folder.Load("both.txt", rotation + translation).Point(0).Model.Particle.Resistance);
        Assert.Contains("line 2: K_22", folder.Fault("trans.txt", translation.Replace("6.00000", "nan")));
    }

    public void Dispose() => folder.Dispose();

    private static double[,] Cgs(double factor) =>
        SmallMatrix.Create(6, 6, (i, j) => factor * Matrix[i, j] * 1e-7 * Math.Pow(1e7, (i / 3) + (j / 3)));

    private static string Table(double[,] matrix, string separator, string format) =>
        string.Concat(
            matrix.Flattened().Chunk(6).Select(row => string.Join(separator, row.Select(entry => entry.ToString(format))) + "\n")
        );

    private static void HasDiffusion(Job job, double centimetre, double tolerance)
    {
        double[,] diffusion = job.Point(0).Model.Diffusion();
        Assert.Equal(
            Matrix.Flattened(),
            SmallMatrix
                .Create(6, 6, (i, j) =>
                    diffusion[i, j] / (1e-7 * centimetre * centimetre * Math.Pow(1e7 / centimetre, (i / 3) + (j / 3)))
                )
                .Flattened(),
            ParticleReaderTests.Within(10 * tolerance)
        );
    }
}
