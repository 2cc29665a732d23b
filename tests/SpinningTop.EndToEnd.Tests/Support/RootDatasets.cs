using System.Runtime.InteropServices;
using SpinningTop.Kernels.Results;
using SpinningTop.Storage;

namespace SpinningTop.EndToEnd.Tests.Support;

public static class RootDatasets
{
    /// <summary>Compares two result files bit for bit. Opening a file checks its coordinates against its job.</summary>
    public static void AssertSameBits(string expectedPath, string actualPath)
    {
        using ResultFile expected = ResultFile.Open(expectedPath),
            actual = ResultFile.Open(actualPath);
        Assert.Equal(expected.JobJson, actual.JobJson);
        foreach (Quantity quantity in expected.Job.Layout.Quantities)
        {
            for (long point = 0; point < expected.Job.PointCount; point++)
            {
                ReadOnlySpan<byte> bits = MemoryMarshal.AsBytes(expected.Read(quantity.Name, point).AsSpan());
                Assert.True(
                    bits.SequenceEqual(MemoryMarshal.AsBytes(actual.Read(quantity.Name, point).AsSpan())),
                    $"{quantity.Name} of point {point} differs between {expectedPath} and {actualPath}"
                );
            }
        }
    }
}
