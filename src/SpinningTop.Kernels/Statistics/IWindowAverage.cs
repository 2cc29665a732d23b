using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>A position and an orientation in the lab.</summary>
internal readonly record struct Pose(Vec3 Position, Quat Orientation);

/// <summary>
/// An observable that averages over a window of time. The engine shows it poses from all over the window, and calls
/// <see cref="Observable.AtSample"/> only if that is an instant. A trajectory's weights add up to the window's total weight.
/// </summary>
internal interface IWindowAverage
{
    AveragingWindow Window { get; }

    void Add(int dimensions, double weight, in Pose pose, Span<double> record);

    /// <summary>Adds a short, smooth arc of the path, given by its poses at three evenly spaced times.</summary>
    void AddArc(int dimensions, double weight, in Pose start, in Pose middle, in Pose end, Span<double> record);

    /// <summary>Sees the position where the window opens, with a negative weight, and where it closes.</summary>
    void AddBorder(int dimensions, double weight, Vec3 position, Span<double> record) { }
}
