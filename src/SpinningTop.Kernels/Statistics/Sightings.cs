using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>Copies of trajectories, each at a time of its own, and the records of the observable that sees them.</summary>
/// <param name="copies">Their poses.</param>
/// <param name="trajectories">Where they were copied from.</param>
/// <param name="origin">The model's initial position, from which the blocks measure displacements.</param>
/// <param name="sources">For each, its column among the trajectories and its time.</param>
/// <param name="records">The first trajectory's, and so on at intervals of <paramref name="stride"/>.</param>
internal readonly ref struct Sightings(
    TrajectoryBlock copies,
    TrajectoryBlock trajectories,
    Vec3 origin,
    ReadOnlySpan<(int Column, double Time)> sources,
    Span<double> records,
    int stride
)
{
    private readonly ReadOnlySpan<(int Column, double Time)> sources = sources;
    private readonly Span<double> records = records;

    public int Count => sources.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Position(int n) => origin + copies.Displacement(n);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quat Orientation(int n) => copies.Orientation(n);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Snapshot Snapshot(int n) =>
        new(sources[n].Time, new(Position(n), Orientation(n)), Pose.AtStart(trajectories, sources[n].Column, origin));

    /// <summary>It runs on into the later records.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Record(int n) => records[(sources[n].Column * stride)..];
}
