using System.Runtime.CompilerServices;
using SpinningTop.Physics;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Statistics;

/// <summary>A position and an orientation in the lab.</summary>
internal readonly record struct Pose(Vec3 Position, Quat Orientation)
{
    /// <summary>A trajectory's at t = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pose AtStart(TrajectoryBlock block, int column, Vec3 origin) =>
        new(origin + block.InitialDisplacement(column), block.InitialOrientation(column));
}

/// <summary>All that a statistic sees of a trajectory at one time.</summary>
/// <param name="Start">Its pose at t = 0.</param>
internal readonly record struct Snapshot(double Time, Pose Pose, Pose Start = default)
{
    public State<Real> State =>
        new(new(Time), Real.Of(Pose.Position, Pose.Orientation), Real.Of(Start.Position, Start.Orientation));

    /// <summary>At the model's initial pose, or one of them if it has many.</summary>
    public static Snapshot Initial(Model model)
    {
        var start = new Pose(model.InitialPosition, model.InitialOrientation ?? Quat.Identity);
        return new(0, start, start);
    }

    /// <param name="origin">The model's initial position, from which the block measures displacements.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Snapshot Of(TrajectoryBlock block, int column, double time, Vec3 origin) =>
        new(time, new(origin + block.Displacement(column), block.Orientation(column)), Pose.AtStart(block, column, origin));
}
