using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis;

/// <summary>A fitted spiral, for plotting.</summary>
/// <param name="MeanPosition">The fitted mean position at every sample.</param>
/// <param name="Radius">The distance of the mean position from the axis, or null if the path does not wind.</param>
/// <param name="Pitch">The advance along the axis in the turn that starts at each time, or null if there is none.</param>
public sealed record SpiralCurves(IReadOnlyList<Vec3> MeanPosition, Series? Radius, Series? Pitch);

/// <summary>A length against time: measured, with its standard error, then as fitted, then from theory if there is one.</summary>
public sealed record Series(double[] Time, double[] Value, double[] Error, double[] Fit, double[]? Exact);
