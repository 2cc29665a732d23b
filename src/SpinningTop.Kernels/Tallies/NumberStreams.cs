using System.Runtime.InteropServices;

namespace SpinningTop.Kernels.Tallies;

/// <summary>
/// Arrays of doubles in the byte streams of messages and checkpoints. Every machine that runs .NET here is little-endian.
/// </summary>
internal static class NumberStreams
{
    public static void WriteNumbers(this BinaryWriter writer, ReadOnlySpan<double> numbers) =>
        writer.Write(MemoryMarshal.AsBytes(numbers));

    public static void ReadNumbers(this BinaryReader reader, Span<double> numbers) =>
        reader.ReadExactly(MemoryMarshal.AsBytes(numbers));

    /// <summary>Writes the length too.</summary>
    public static void WriteArray(this BinaryWriter writer, double[] numbers)
    {
        writer.Write(numbers.Length);
        writer.WriteNumbers(numbers);
    }

    public static double[] ReadArray(this BinaryReader reader)
    {
        var numbers = new double[reader.ReadInt32()];
        reader.ReadNumbers(numbers);
        return numbers;
    }
}
