using System.Runtime.InteropServices;
using CsCheck;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage.Tests;

public sealed class Hdf5Tests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("spintop-hdf5-").FullName;

    [Fact]
    public void A_run_of_elements_lands_at_its_row_major_place_in_any_shape()
    {
        using Hdf5File file = Hdf5File.Create(Path.Join(folder, "boxes.h5"), reason => new IOException(reason));
        int datasets = 0;
        Gen.Select(Gen.Long[1, 4].Array[0, 5], Gen.Double[0, 1], Gen.Double[0, 1])
            .Check(
                test =>
                {
                    int length = (int)test.Item1.Aggregate(1L, (product, side) => product * side);
                    int first = (int)(length * test.Item2),
                        count = (int)Math.Ceiling((length - first) * test.Item3);
                    double[] expected =
                    [
                        .. Enumerable.Range(0, length).Select(n => n >= first && n < first + count ? n + 0.5 : 0),
                    ];
                    var read = new double[length];
                    using Hdf5Dataset dataset = file.Root.WriteDataset($"d{datasets++}", Hdf5Type.Float64, read, test.Item1);
                    dataset.Write(first, Hdf5Type.Float64, MemoryMarshal.AsBytes(expected.AsSpan(first, count)));
                    dataset.Read(0, Hdf5Type.Float64, MemoryMarshal.AsBytes(read.AsSpan()));
                    Assert.Equal(expected, read);
                },
                cases: 300
            );
    }

    [Theory]
    [InlineData("libhdf5.so.200", "libhdf5_hl.so.200")]
    [InlineData("libhdf5.so.310.5.1", "libhdf5_hl.so.310.0.6")]
    [InlineData("libhdf5.so.999", "libhdf5_hl.so.999")]
    [InlineData("libhdf5_openmpi.so.103", "libhdf5_openmpi_hl.so.100")]
    public void The_library_is_found_under_the_names_of_other_versions_and_builds(string core, string highLevel)
    {
        string lib = Directory.CreateDirectory(Path.Join(folder, "lib")).FullName,
            file = Path.Join(lib, core);
        File.CreateSymbolicLink(file, Hdf5Library.Path);
        var lacking = new Hdf5Search();
        Assert.Null(lacking.At(lib));
        Assert.Contains("no matching high-level library", Assert.Single(lacking.Rejections));

        string stem = Path.GetFileName(Hdf5Library.Path).Split('.')[0];
        File.CreateSymbolicLink(
            Path.Join(lib, highLevel),
            Directory.GetFiles(Path.GetDirectoryName(Hdf5Library.Path)!, $"{stem}_hl.so*")[0]
        );
        Assert.Equal(file, new Hdf5Search().Anywhere(name => name == "LD_LIBRARY_PATH" ? $"{folder}/none::{lib}" : null)?.Name);
        Assert.Equal(file, new Hdf5Search().Anywhere(name => name == "HDF5_ROOT" ? folder : null)?.Name);
        Assert.Equal(file, new Hdf5Search().At(file)?.Name);
    }

    [Fact]
    public void A_library_that_does_not_load_is_named()
    {
        File.WriteAllText(Path.Join(folder, "libhdf5.so"), "not a library");
        var search = new Hdf5Search();
        Assert.Null(search.At(folder));
        Assert.Contains("libhdf5.so does not load", Assert.Single(search.Rejections));
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
