using SpinningTop.Kernels.Results;

namespace SpinningTop.Jobs;

/// <summary>One dimension of the grid of points.</summary>
/// <param name="Name">The name of the dimension, and of its coordinate.</param>
/// <param name="Coordinate">The values of the axis's first entry if they are single given numbers, else 0, 1, 2, …</param>
/// <param name="Others">Whatever else changes along this axis.</param>
public sealed record SweepAxis(string Name, SweepVariable Coordinate, IReadOnlyList<SweepVariable> Others)
{
    public int Length => Coordinate.Values.Length;
}

/// <summary>The values of a parameter along an axis.</summary>
/// <param name="Name">The name of its dataset.</param>
/// <param name="Parameter">Its path in the job; empty for a coordinate that only counts.</param>
/// <param name="Units">The label of its unit.</param>
/// <param name="Extra">The dimensions of one value: none for a number, one for a vector, two for a matrix.</param>
/// <param name="Values">Row-major over the axis and the extra dimensions.</param>
public sealed record SweepVariable(string Name, string Parameter, string Units, IReadOnlyList<Dimension> Extra, double[] Values);
