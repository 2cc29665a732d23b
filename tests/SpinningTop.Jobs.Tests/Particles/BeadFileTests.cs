using System.Text;
using CsCheck;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests.Particles;

public sealed class BeadFileTests : IDisposable
{
    private const string Rows = "0 -1.5 2 0.75\n1.25 0 -3 0.5\n";
    private static readonly double[] Expected = [0, -1.5, 2, 0.75, 1.25, 0, -3, 0.5];
    private readonly ParticleFolder folder = new();

    [Theory]
    [InlineData(Rows)]
    [InlineData("\uFEFFx,y,z,radius\r\n0,-1.5,2,0.75\r\n\r\n1.25,0,-3,.5\r\n,,,\r\n")]
    [InlineData("sep=;\nx;y;z;r\n0;-1,5;2;0,75\n1,25;0;-3;0,5;\n")]
    [InlineData("0\t-1,5\t2\t0,75\n1,25\t0\t-3\t0,5")]
    [InlineData("\"0\",\"-1,5\",\"2\",\"0,75\"\n\"1,25\",\"0\",\"-3\",\"0,5\"")]
    [InlineData("0, -1.5, 2, 0.75, ! first\n1.25, 0, -3, 0.5")]
    [InlineData("0.0D+00-1.5D+00 2.d0 7.5E-01\n+1.25 0 −3 5.0-001")]
    [InlineData("2024 model, by Müller\n2\n# x y z a\n" + Rows)]
    [InlineData("id,radius,z,y,x,name\n1,0.75,2,-1.5,0,head\n2,0.5,-3,0,1.25,tail")]
    [InlineData(",x,y,z,r\n0,0,-1.5,2,0.75\n1,1.25,0,-3,0.5")]
    [InlineData("# x (nm) y (nm) z (µm) diameter [nm]\n0 -1500 2 1500\n1250 0 -3 1000")]
    [InlineData("1.E-4, !unit\n2, !beads\n" + Rows)]
    [InlineData(
        "model 1 2 3   Title\n25.  Temperature, centigrade\n0.009 Viscosity\n1.E+3 Weight\n0.7 Volume\n1.0 Density\n1.D-7 Unit\n2 Beads\n"
            + "0 -1500 2000 750\n1250 0 -3000 500"
    )]
    public void A_table_reads_the_same_however_it_was_saved(string text)
    {
        Job job = folder.Load("beads.txt", text);

        Assert.Equal(Expected, Beads(job), ParticleReaderTests.Within(1e-14));
        Assert.Empty(job.Warnings);
    }

    [Fact]
    public void Any_numbers_survive_any_layout() =>
        Gen.Select(
                Gen.Double[1e-3, 50].Array[4].Array[1, 6],
                Gen.OneOfConst(" ", "\t", ",", ";", ", ", " ; "),
                Gen.Bool,
                Gen.OneOfConst("E16", "F17"),
                Gen.Int[0, 2]
            )
            .Check(sample =>
            {
                (double[][] rows, string separator, bool isComma, string format, int encoding) = sample;
                string Number(double number) =>
                    number.ToString(format).Replace('.', isComma && !separator.Contains(',') ? ',' : '.');
                string text =
                    $"Perles à l'échelle\r\n{string.Concat(rows.Select(row => string.Join(separator, row.Select(Number)) + "\r\n\r\n"))}";
                Encoding saved = new[] { Encoding.UTF8, Encoding.Unicode, Encoding.Latin1 }[encoding];

                Assert.Equal(
                    rows.SelectMany(row => row),
                    ParticleFile.Recognize([.. saved.GetPreamble(), .. saved.GetBytes(text)], "beads.csv").Beads!.Flattened(),
                    ParticleReaderTests.Within(1e-16)
                );
            });

    [Theory]
    [InlineData(Rows + "1 2 3\n", "line 3: there are 3 columns")]
    [InlineData("0 O.5 2 0.75\n" + Rows, "line 1: column 2 needs a finite number, but has 'O.5'")]
    [InlineData("0 NaN NaN 0.75\n" + Rows, "line 1:")]
    [InlineData("x,y,z,r\n#N/A,0,0,1\n1,2,3,4", "line 2: column 1 needs a finite number, but has '#N/A'")]
    [InlineData("1;2;3;4\n#DIV/0!;0;0;1", "line 2: column 1 needs a finite number")]
    [InlineData("0,,2,0.75\n1,2,3,4", "line 1: column 2 needs a number")]
    [InlineData("0 0.75\n" + Rows, "line 1:")]
    [InlineData(Rows + "total 2\n", "line 3:")]
    [InlineData(Rows + "1 2 3 -4\n", "line 3: the radius")]
    [InlineData("1,500\t0\t0\t750\n", "line 1: the comma in 1,500")]
    [InlineData("0;0;0;0,5\n1.500;0;0;0,5\n", "1.500 on line 2")]
    [InlineData("1 0 0 0 0.5\n2 1 0 0 0.5\n", "line 1: there are 5 columns")]
    [InlineData("x y z mass\n" + Rows, "line 1: the column 'mass'")]
    [InlineData("x(ft) y(ft) z(ft) r(ft)\n" + Rows, "'ft' is no known unit")]
    [InlineData("2\n0 0 0\n0 0 1\n", "particle.beadRadius")]
    [InlineData("", "no row")]
    [InlineData("PK\u0003\u0004\0\0\0\0", "binary")]
    public void What_is_ambiguous_or_wrong_is_refused_with_its_line(string text, string cause) =>
        Assert.Contains(cause, folder.Fault("beads.txt", text));

    [Theory]
    [InlineData("1E-4\n2\n" + Rows + "9 9 9 1\n", "count is 2, but 3 are listed. The first 2")]
    [InlineData("1E-4\n5\n" + Rows, "count is 5, but 2 are listed. All")]
    [InlineData("1\n" + Rows, "count is 1, but 2 are listed. All")]
    public void A_wrong_count_is_a_warning(string text, string warning)
    {
        Job job = folder.Load("beads", text);

        Assert.Equal(Expected, Beads(job), ParticleReaderTests.Within(1e-14));
        Assert.Contains(warning, Assert.Single(job.Warnings));
    }

    [Fact]
    public void Blobs_take_half_their_spacing_or_the_given_radius()
    {
        const string Blobs = "# blobs\n3\t0.6\n0 0 0\n0.6 0 0\n0 0.6 0\n";

        Assert.Equal(0.3, Beads(folder.Load("a.vertex", Blobs))[3]);
        Assert.Equal(0.45, Beads(folder.Load("a.vertex", Blobs, "particle.beadRadius=0.45"))[3]);
        Assert.Contains("no radius", folder.Fault("a.vertex", Blobs.Replace("3\t0.6", "3\t0.25")));
        Assert.Contains("radii of their own", folder.Fault("a.vertex", Rows, "particle.beadRadius=0.45"));
    }

    [Fact]
    public void A_stated_unit_is_converted_or_else_named()
    {
        Assert.Equal(0.75e-9, Beads(folder.Load("beads", "1E-7\n2\n" + Rows, "units=SI"))[3], 1e-24);
        Assert.Contains(
            "now the file's, 1e-09 m",
            Assert.Single(folder.Load("beads", "1E-7\n2\n" + Rows, "units=reduced").Warnings)
        );
    }

    [Theory]
    [InlineData(4001, "4,001 beads would need 2.3 GB")]
    [InlineData(100_000, "100,000 beads would need 1,440 GB")]
    public void Too_many_beads_are_refused(int count, string message) =>
        Assert.Contains(message, folder.Fault("beads", string.Concat(Enumerable.Repeat("1 2 3 4\n", count))));

    public void Dispose() => folder.Dispose();

    private static double[] Beads(Job job) =>
        [.. job.Point(0).Model.Particle.Beads.SelectMany(bead => bead.Center.ToArray().Append(bead.Radius))];
}
