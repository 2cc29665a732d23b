using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>
/// An observable that averages over a window of time. The engine shows it poses from all over the window, and shows it the
/// samples only if that is an instant. A trajectory's weights add up to the window's total weight.
/// </summary>
internal interface IWindowAverage
{
    AveragingWindow Window { get; }

    void Add(int dimensions, double weight, in Sightings sightings);

    void AddArc(int dimensions, double weight, in Arc arc, Span<double> record);

    /// <summary>Sees the position where the window opens, with a negative weight, and where it closes.</summary>
    void AddBorder(int dimensions, double weight, Vec3 position, Span<double> record) { }
}
