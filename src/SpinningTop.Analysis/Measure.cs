using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis;

/// <summary>A number read from the results, in the job's units.</summary>
public sealed record Measure(string Name, UnitPowers Units, double Value)
{
    /// <summary>One standard error, or null where nothing is random.</summary>
    public double? Error { get; init; }

    /// <summary>Half the width of the 95% confidence interval. With few batches it is well above twice the error.</summary>
    public double? Margin { get; init; }

    /// <summary>What theory gives, where it gives anything.</summary>
    public double? Exact { get; init; }

    internal bool IsFinite => double.IsFinite(Value) && double.IsFinite(Margin ?? 0) && double.IsFinite(Exact ?? 0);

    internal static string ComponentName(string vector, int axis) => $"{vector}_{"xyz"[axis]}";

    /// <summary>A component of a unit vector, with mere rounding read as 0.</summary>
    internal static double Component(Vec3 direction, int axis) => Math.Abs(direction[axis]) < 1e-12 ? 0 : direction[axis];

    internal static IEnumerable<Measure> Direction(string name, Vec3 direction, int dimensions) =>
        Enumerable
            .Range(0, dimensions)
            .Select(axis => new Measure(ComponentName(name, axis), default, Component(direction, axis)));
}
