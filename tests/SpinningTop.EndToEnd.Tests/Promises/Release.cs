using System.Runtime.InteropServices;
using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Storage;

namespace SpinningTop.EndToEnd.Tests.Promises;

/// <summary>The files that a release made, in tests/Released.</summary>
internal static class Release
{
    public static string Folder { get; } = Path.Combine(Workspace.Repository, "tests", "Released", "format-1");

    /// <summary>A workspace with copies of the files that match these patterns.</summary>
    public static Workspace With(params string[] patterns)
    {
        var workspace = new Workspace();
        foreach (string path in patterns.SelectMany(pattern => Directory.GetFiles(Folder, pattern)))
        {
            File.Copy(path, workspace[Path.GetFileName(path)]);
        }

        return workspace;
    }

    /// <summary>The points of a stored result that this version computes differently.</summary>
    public static List<long> ChangedPoints(string stored)
    {
        using ResultFile file = ResultFile.Open(Path.Combine(Folder, stored));
        return
        [
            .. Points(file)
                .Where(point => NumericsHistory.ChangeSince(NumericsHistory.FirstVersion, file.Job.Point(point)) is not null),
        ];
    }

    /// <summary>Every dataset that the release knew has the same bits in both files, at all points but these.</summary>
    public static void AssertSameBits(string expectedPath, string actualPath, IEnumerable<long> except)
    {
        using ResultFile expected = ResultFile.Open(expectedPath),
            actual = ResultFile.Open(actualPath);
        foreach (Quantity quantity in expected.Job.Layout.QuantitiesOf(NumericsHistory.FirstVersion))
        {
            foreach (long point in Points(expected).Except(except))
            {
                ReadOnlySpan<byte> bits = MemoryMarshal.AsBytes(expected.Read(quantity.Name, point).AsSpan());
                Assert.True(
                    bits.SequenceEqual(MemoryMarshal.AsBytes(actual.Read(quantity.Name, point).AsSpan())),
                    $"{quantity.Name} of point {point} differs between {expectedPath} and {actualPath}"
                );
            }
        }
    }

    private static IEnumerable<long> Points(ResultFile file) =>
        Enumerable.Range(0, (int)file.Job.PointCount).Select(point => (long)point);
}
