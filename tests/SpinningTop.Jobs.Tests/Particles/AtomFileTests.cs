using System.Text;
using CsCheck;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests.Particles;

public sealed class AtomFileTests : IDisposable
{
    public const string TwoAtoms = """
        ATOM      1  CA  GLY A   1       1.000   2.000   3.000  1.00  0.00           C
        ATOM      2  CA  GLY A   2       4.800   2.000   3.000  1.00  0.00           C
        END
        """;

    private readonly ParticleFolder folder = new();

    [Theory]
    [InlineData("a.xyz", "2\ntwo beads\nC 0 0 1\nC 0 0 3\n")]
    [InlineData("a.xyz", "2\ntwo beads\n1 0 0 1\n1 0 0 3\n")]
    [InlineData("a.XYZ", "  2\r\n\r\nCA\t0\t0\t1\t0.4\r\nOW\t0\t0\t3\t-0.4\r\n\r\n")]
    [InlineData("a.txt", "2\n-76.4 0.1 12\nAu 0 0 1\nC 0 0 3")]
    [InlineData("a.txt", "2\nProperties=id:I:1:species:S:1:pos:R:3 pbc=\"F F F\"\n1 C 0 0 1\n2 C 0 0 3")]
    public void XYZ_gives_beads_in_angstroms(string name, string text)
    {
        Job job = folder.Load(name, text, "particle.beadRadius=0.0001");

        Assert.Equal([0, 0, 1e-4, 0, 0, 3e-4], Centers(job), ParticleReaderTests.Within(1e-18));
        Assert.Empty(job.Warnings);
        Assert.Contains("XYZ, whose atoms have no radius", folder.Fault(name, text));
    }

    [Theory]
    [InlineData("1 0 0 0.5\n3 0 0 0.5\n")]
    [InlineData("2\n1 0 0 0.5\n3 0 0 0.5\n")]
    [InlineData("2\nx y z radius\n1 0 0 0.5\n3 0 0 0.5\n")]
    [InlineData("2\ntwo beads\n1.0 0 0 0.5\n3.0 0 0 0.5\n")]
    public void A_plain_table_may_be_named_xyz(string text)
    {
        Assert.Equal([1, 0, 0, 0.5, 3, 0, 0, 0.5], Read(text, "a.xyz").Beads!.Flattened());
        Assert.Null(Read(text, "a.xyz").Metres);
    }

    [Fact]
    public void Extended_XYZ_may_have_radii_and_only_the_first_frame_counts()
    {
        const string Frame = "1\nProperties=species:S:1:radius:R:1:pos:R:3\nC 1.5 2 3 4\n";
        ParticleFile file = Read(Frame + Frame.Replace("2 3 4", "5 6 7"), "a.xyz");

        Assert.Equal([2, 3, 4, 1.5], file.Beads!.Flattened());
        Assert.Equal(["line 1: count", "line 2: title", "lines 4-6: later frames"], file.LeftOut.Describe());
        Assert.Contains("only the first frame", Assert.Single(file.Warnings));
    }

    [Fact]
    public void PDB_gives_beads_in_angstroms_and_doubts_a_radius_in_another_unit()
    {
        Job job = folder.Load("a.pdb", TwoAtoms, "particle.beadRadius=0.00029");

        Assert.Equal([1e-4, 2e-4, 3e-4, 4.8e-4, 2e-4, 3e-4], Centers(job), ParticleReaderTests.Within(1e-18));
        Assert.Empty(job.Warnings);
        Assert.Collection(
            folder.Load("a.pdb", TwoAtoms, "particle.beadRadius=2.9").Warnings,
            warning => Assert.Contains("this is 29000 Å", warning),
            warning => Assert.Contains("overlap deeply", warning)
        );
    }

    [Fact]
    public void PDB_columns_may_touch() =>
        Gen.Int[-999_999, 9_999_999]
            .Array[3]
            .Check(thousandths =>
            {
                double[] position = [.. thousandths.Select(n => n / 1000.0)];

                Assert.Equal(position, Read(Atom("ATOM  ", ' ', "GLY", position), "structure").Beads!.Flattened());
            });

    [Fact]
    public void PDB_leaves_out_water_alternative_positions_and_later_models()
    {
        string text =
            "HEADER    TEST\nMODEL        1\n"
            + Atom("ATOM  ", 'A', "SER", 1, 0, 0)
            + Atom("ATOM  ", 'B', "SER", 2, 0, 0)
            + Atom("HETATM", ' ', " ZN", 3, 0, 0)
            + Atom("HETATM", ' ', "HOH", 4, 0, 0)
            + "ENDMDL\nMODEL        2\n"
            + Atom("ATOM  ", 'A', "SER", 5, 0, 0)
            + "ENDMDL\n";
        ParticleFile file = Read(text, "a.pdb");

        Assert.Equal([1, 0, 0, 3, 0, 0], file.Beads!.Flattened());
        Assert.Equal(
            [
                "lines 1-2, 7-8: records without atoms",
                "line 4: alternative positions",
                "line 6: water",
                "lines 9-10: later models",
            ],
            file.LeftOut.Describe()
        );
        Assert.Equal(3, file.Warnings.Count);
    }

    [Theory]
    [InlineData("a.xyz", "3\nshort\nC 0 0 1\nC 0 0 3\n", "line 1: the count is 3, but 2 atoms")]
    [InlineData("a.xyz", "1\nlong\nC 0 0 1\nC 0 0 3\n", "line 4: the count of 1 is reached")]
    [InlineData("a.xyz", "2\n\nC 0 0 1\nC 0 nan 3\n", "line 4: column 3")]
    [InlineData("a.xyz", "5000\n\nC 0 0 1\n", "5,000 beads would need")]
    [InlineData("a.pdb", "ATOM 1 CA GLY A 1 1.000 2.000 3.000\n", "line 1: characters 31 to 38")]
    [InlineData("a.pdb", "TOM\n" + TwoAtoms, "line 1: 'TOM' is no record")]
    [InlineData("a.pdb", "HEADER\nEND\n", "no ATOM")]
    public void A_damaged_file_is_refused_with_its_line(string name, string text, string cause) =>
        Assert.Contains(cause, folder.Fault(name, text, "particle.beadRadius=0.0001"));

    public void Dispose() => folder.Dispose();

    // csharpier-ignore
    private static string Atom(string record, char alternative, string residue, params double[] position) =>
        $"{record}    1  CA {alternative}{residue} A   1    {position[0],8:F3}{position[1],8:F3}{position[2],8:F3}  1.00  0.00\n";

    private static ParticleFile Read(string text, string name) => ParticleFile.Recognize(Encoding.UTF8.GetBytes(text), name);

    private static double[] Centers(Job job) => [.. job.Point(0).Model.Particle.Beads.SelectMany(bead => bead.Center.ToArray())];
}
