using System.Text;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests.Particles;

/// <summary>Every line of a table is data, or is told as something else, or is refused by its number.</summary>
public sealed class TableAccountTests : IDisposable
{
    private const string Named = "name,x,y,z,radius\n";
    private const string Others = "middle,0.25,0.0,0.0,0.55\ntail,0.0,0.5,1.75,0.45\ntip,1.5,0.5,2.25,0.35\n";
    private const string Plain = "0 0 -1.25 0.5\n0.25 0 0 0.55\n0 0.5 1.75 0.45\n1.5 0.5 2.25 0.35\n";
    private const string Matrix =
        "18.85,0.5,0.0,0.0,0.25,0.0\n0.5,20.5,0.0,0.0,0.0,0.75\n0.0,0.0,22.25,0.125,0.0,0.0\n"
        + "0.0,0.0,0.125,25.13,0.0,0.0\n0.25,0.0,0.0,0.0,30.5,1.5\n0.0,0.75,0.0,0.0,1.5,35.75\n";

    private static readonly double[] Four = [0, 0, -1.25, 0.5, 0.25, 0, 0, 0.55, 0, 0.5, 1.75, 0.45, 1.5, 0.5, 2.25, 0.35];
    private readonly ParticleFolder folder = new();

    [Theory]
    [InlineData("\"19 ℃, 49 µm, 42 ㎡, № 88\"")]
    [InlineData("\"two\nlines, \"\"quoted\"\"\"")]
    [InlineData("\"a; b; c\"")]
    [InlineData("bead #1")]
    [InlineData("50% gold!")]
    [InlineData("a//b")]
    [InlineData("5\" disc")]
    [InlineData("1 2 3")]
    [InlineData("")]
    public void A_name_is_only_a_name(string name)
    {
        string text = $"{Named}{name},0.0,0.0,-1.25,0.5\n{Others}";
        string last = "x,y,z,radius,name\n" + Plain.Replace(' ', ',').Replace("\n", $",{name}\n");

        Assert.All([Read(text), Read(last)], file => Assert.Equal(Four, file.Beads!.Flattened()));
        Assert.Empty(Read(text).Warnings);
    }

    [Theory]
    [InlineData(
        "name\tx\ty\tz\tr\tnote\nbead "
            + "1\t0\t0\t-1.25\t0.5\t\n\t0.25\t0\t0\t0.55\tnew\nc\t0\t0.5\t1.75\t0.45\t\nd\t1.5\t0.5\t2.25\t0.35\t"
    )]
    [InlineData(
        "\"x\" \"y\" \"z\" \"r\"\n\"1\" 0 0 -1.25 0.5\n\"2\" 0.25 0 0 0.55\n\"3\" 0 0.5 1.75 0.45\n\"4\" 1.5 0.5 2.25 0.35"
    )]
    [InlineData("[[0 0 -1.25 0.5]\n [0.25 0 0 0.55]\n [0 0.5 1.75 0.45]\n [1.5 0.5 2.25 0.35]]")]
    [InlineData("0,0,-1.25,0.5 # head, 1\n0.25,0,0,0.55, ! neck\n# a \"quote,\"\n0,0.5,1.75,0.45#x\n1.5 0.5 2.25 0.35")]
    [InlineData("0 0 -1.25 0.5 #bead 1\n0.25 0 0 0.55! 2\n0\t\t0.5\t1.75 0.45;\n1.5 0.5 2.25 0.35 // 4 of 4")]
    [InlineData("x,y,z,r\n-,-,-,-\n" + Plain)]
    [InlineData("\t[0\t0\t-1.25\t0.5]#a\n\t[0.25\t0\t0\t0.55]\n\t[0\t0.5\t1.75\t0.45]\n\t[1.5\t0.5\t2.25\t0.35]")]
    [InlineData("# b c d e\n" + Plain)]
    [InlineData("Model 7, run 3\n0,0,-1.25,0.5\n0.25,0,0,0.55\n0,0.5,1.75,0.45\n1.5,0.5,2.25,0.35")]
    [InlineData("r,pz,py,px\n0.5,-1.25,0,0\n0.55,0,0,0.25\n0.45,1.75,0.5,0\n0.35,2.25,0.5,1.5")]
    [InlineData("# this is a test\n" + Plain)]
    [InlineData("x y z r\n-------\n# made by a script\n" + Plain)]
    [InlineData(Named + ",-,-,-,-\nhead,0,0,-1.25,0.5\n" + Others)]
    public void Other_layouts_give_the_same_beads(string text)
    {
        Assert.Equal(Four, Read(text).Beads!.Flattened());
        Assert.Empty(Read(text).Warnings);
    }

    [Theory]
    [InlineData("x,y,z,diameter\nnm,nm,nm,nm\n0,0,-1.25,0.5\n", "line 1: header", "line 2: units")]
    [InlineData("x （nm）,y..nm.,z in nanometres,diameter {nm}\n0,0,-1.25,0.5\n", "line 1: header")]
    [InlineData("nm,nm,nm,nm\nx,y,z,diameter\n0,0,-1.25,0.5\n", "line 1: units", "line 2: header")]
    [InlineData("# x y z d\n# [nm] [nm] [nm] [nm]\n0 0 -1.25 0.5\n", "line 1: header", "line 2: units")]
    [InlineData("My beads\n\n# columns: x/nm, y/nm, z/nm, diameter/nm\n0 0 -1.25 0.5\n", "line 1: title", "line 3: header")]
    public void Diameters_and_their_unit_are_found(string text, params string[] leftOut)
    {
        ParticleFile file = Read(text);

        Assert.Equal([0, 0, -1.25, 0.25], file.Beads!.Flattened());
        Assert.Equal(1e-9, file.Metres);
        Assert.Equal(["x", "y", "z", "diameter"], file.Columns);
        Assert.Equal(leftOut, file.LeftOut.Describe());
    }

    [Theory]
    [InlineData(Named + "head,0,0,-1.25,0.5\n" + Others + "Total,1.75,1.0,2.75,1.85\n", 4, "line 6 is left out")]
    [InlineData(Plain + "1.75 1 2.75 1.85\n", 5, "line 5 is read as a bead, but is the sum")]
    [InlineData(Named + "#1,0,0,-1.25,0.5\n" + Others, 3, "line 2 is left out as a comment")]
    [InlineData("# x y z and the diameter\n" + Plain, 4, "line 1 may describe the columns")]
    [InlineData("x y z r\nft ft ft ft\n" + Plain, 4, "line 2 is neither a bead nor a row of units")]
    [InlineData(Named + "head,,,,0.5\n" + Others, 3, "line 2 is neither a bead")]
    [InlineData("x_px y_px z_px r_px\n" + Plain, 4, "'px' is no known unit")]
    [InlineData("x (nm),y (nm),z (nm),r (nm),note\n0,0,0,1\n", 1, "line 1 may describe the columns")]
    [InlineData("x1,y1,z1,x2,r\n0,0,0,1,0.5\n", 1, "several columns are called x")]
    public void What_may_be_otherwise_is_a_warning(string text, int count, string warning)
    {
        Assert.Equal(count, Read(text).Beads!.GetLength(0));
        Assert.Contains(warning, Assert.Single(Read(text).Warnings));
    }

    [Theory]
    [InlineData(Named + "\"head,0,0,-1.25,0.5\n" + Others, "line 2: a quote is not closed")]
    [InlineData(Named + "head,first,0,0,-1.25,0.5\n" + Others, "line 2: there are 6 columns, but line 1 has 5")]
    [InlineData(Named + "head,,,-1.25,0.5\n" + Others, "line 2: ")]
    [InlineData(Named + "\"a\nb\",0,0,0,1\nc,0,?,0,1\n", "line 4: column 3")]
    [InlineData("0,0,0,1\n0;0;2;1\n", "line 1: this looks like a row")]
    [InlineData("1 200,5;0;-1 250;500\n0;0;2;1\n", "line 1: column 1 needs a finite number")]
    [InlineData("a\n20. T\n0.01 eta\n1e3 M\n?\n1.0 rho\n1e-7 unit\n4 beads\n" + Plain, "line 2: this and 5 more lines")]
    [InlineData("0 O O 0.5\n" + Plain, "line 1: ")]
    [InlineData("x,y,z,r\nnm,nm,nm,ft\n0,0,0,1", "line 2: 'ft' is no known unit")]
    [InlineData(",0,1,2,3\n0,0,0,-1.25,0.5\n1,0.25,0,0,0.55\n", "line 1: the columns are numbered")]
    [InlineData("#DIV/0!,0.5,0,0,0.25,0\n0.5,20.5,0,0,0,0.75\n", "line 1: column 1 needs a finite number, but has '#DIV/0!'")]
    public void What_would_lose_or_shift_a_number_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(text)).Message);

    [Fact]
    public void Colours_and_errors_are_not_taken_for_a_radius_or_a_position()
    {
        Assert.Equal([1, 2, 3], Read("x,y,z,r,g,b\n1,2,3,255,128,0\n").Beads!.Flattened());
        Assert.Equal([1, 2, 3, 0.5], Read("x_error,x,y,z,r\n0.1,1,2,3,0.5\n").Beads!.Flattened());
    }

    [Fact]
    public void The_first_line_of_a_vertex_file_is_its_count_whatever_follows_it()
    {
        ParticleFile file = Read("2 0.5 0\n0 0 -1\n0 0 1\n", "a.vertex");

        Assert.Equal([0, 0, -1, 0, 0, 1], file.Beads!.Flattened());
        Assert.Equal(["line 1: count"], file.LeftOut.Describe());
        Assert.Contains("line 1 is read as a bead", Assert.Single(Read("3 0.5 0\n0 0 -1\n0 0 1\n", "a.vertex").Warnings));
    }

    [Theory]
    [InlineData(",0,1,2,3,4,5\n", "0 1 2 3 4 5")]
    [InlineData(",0.0,1.0,2.0,3.0,4.0,5.0\n", "0.0 1.0 2.0 3.0 4.0 5.0")]
    [InlineData("0,1,2,3,4,5\n", null)]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\",\"V4\",\"V5\",\"V6\"\n", "\"1\" \"2\" \"3\" \"4\" \"5\" \"6\"")]
    [InlineData(",vx,vy,vz,wx,wy,wz\n", "Fx Fy Fz Tx Ty Tz")]
    public void A_matrix_is_read_without_its_header_and_index(string header, string? labels)
    {
        string[] rows = Matrix.TrimEnd().Split('\n');
        string text = header + string.Join('\n', labels?.Split(' ').Zip(rows, (label, row) => $"{label},{row}") ?? rows);

        Assert.Equal(rows.SelectMany(row => row.Split(',')).Select(double.Parse), Read(text).Resistance!.Flattened());
        Assert.Equal(["line 1: header"], Read(text).LeftOut.Describe());
        Assert.Contains("line 4: column", Assert.Throws<BadInputException>(() => Read(text.Replace("22.25", "#REF!"))).Message);
    }

    [Fact]
    public void A_job_keeps_the_account_of_its_file()
    {
        Job job = folder.Load(
            "a.csv",
            "# dimer\nid,x (nm),y (nm),z (nm)\n1,0,0,0\n# tail\n2,0,0,30\n",
            "particle.beadRadius=0.015"
        );

        Assert.Equal(
            [
                "table of beads: 2 beads",
                "columns: id (not used), x, y, z",
                "unit of length: nm",
                "left out lines 1, 4: comment",
                "left out line 2: header",
                "each bead has the radius 15 nm",
            ],
            FileAccount.Lines(job.ParticleFile!)
        );
    }

    public void Dispose() => folder.Dispose();

    private static ParticleFile Read(string text, string name = "a.csv") =>
        ParticleFile.Recognize(Encoding.UTF8.GetBytes(text), name);
}
