namespace SpinningTop.Jobs.Sweeps;

/// <summary>Writes the value at an index of a sequence of the given length, row-major.</summary>
internal delegate void ValueAt(int index, int count, Span<double> value);

/// <summary>The values of a sweep entry. They are made on demand, so that an oversized sweep is refused before any is.</summary>
/// <param name="Shape">Of one value: empty for a number, [n] for a vector, [rows, columns] for a matrix.</param>
/// <param name="Count">Null leaves it to the other entries of the axis.</param>
/// <param name="At">Makes one value.</param>
internal sealed record ValueSequence(int[] Shape, int? Count, ValueAt At)
{
    public bool IsRandom { get; init; }

    /// <summary>The numbers in one value.</summary>
    public int Size =>
        Shape is [int rows, int columns] ? rows * columns
        : Shape is [int length] ? length
        : 1;
}
