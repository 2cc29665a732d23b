using System.IO.Compression;
using System.Text;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests.Particles;

public sealed class ForeignFormatTests
{
    private const string Points = "0 0 0 1\n0 0 2 1\n";

    [Theory]
    [InlineData("ISO-10303-21;\nHEADER;\n", "STEP")]
    [InlineData("A part                                                                  S      1\n", "IGES")]
    [InlineData("{ \"asset\": { \"version\": \"2.0\" } }", "glTF")]
    [InlineData("glTF\u0002\0\0\0", "glTF")]
    [InlineData("data_1ABC\n#\nloop_\n_atom_site.id\n" + Points, "mmCIF")]
    [InlineData("@<TRIPOS>MOLECULE\n" + Points, "MOL2")]
    [InlineData("name\n\n\n  2  1  0  0  0  0  0  0  0  0999 V2000\n" + Points, "SDF")]
    [InlineData("water\n    1\n    1SOL     OW    1   0.126   1.624   1.679\n   1.8   1.8   1.8\n", "GRO")]
    [InlineData("ITEM: TIMESTEP\n0\n" + Points, "LAMMPS dump")]
    [InlineData("title\n\n2 atoms\n0 9 xlo xhi\n\nAtoms\n\n" + Points, "LAMMPS data")]
    [InlineData("# vtk DataFile Version 3.0\n" + Points, "VTK")]
    [InlineData("$MeshFormat\n4.1 0 8\n", "Gmsh")]
    [InlineData("\u0093NUMPY\u0001\0", "numpy.savetxt")]
    [InlineData("MATLAB 5.0 MAT-file\0", "writematrix")]
    [InlineData("\u0089HDF\r\n\u001A\n\0", "HDF5")]
    [InlineData("\u001F\u008B\u0008\0", "gzip")]
    public void A_well_known_format_is_named_whatever_the_file_is_called(string start, string name) =>
        Assert.Contains(name, Refusal(Encoding.Latin1.GetBytes(start), "beads.txt"));

    [Theory]
    [InlineData("xl/workbook.xml", "a", "Excel")]
    [InlineData("3D/3dmodel.model", "a", "3MF")]
    [InlineData("[Content_Types].xml", "a.3mf", "3MF")]
    [InlineData("beads.csv", "a", "zip archive")]
    public void An_archive_is_named_by_what_it_holds(string entry, string file, string name)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            archive.CreateEntry(entry);
        }

        Assert.Contains(name, Refusal(bytes.ToArray(), file));
    }

    [Fact]
    public void An_extension_names_only_what_cannot_be_read()
    {
        Assert.Equal(2, ParticleFile.Recognize(Encoding.UTF8.GetBytes(Points), "beads.mol").Beads!.GetLength(0));
        Assert.Contains("seems to be a CAD program's own file", Refusal("0\nSECTION\n"u8.ToArray(), "part.DXF"));
    }

    private static string Refusal(byte[] bytes, string name) =>
        Assert.Throws<BadInputException>(() => ParticleFile.Recognize(bytes, name)).Message;
}
