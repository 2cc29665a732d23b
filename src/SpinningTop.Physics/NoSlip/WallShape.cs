using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// A shape as a wall sees it. Its methods work in its own frame: from its centre, along its axes and in units of its size. So all
/// that it knows holds for any scale and reference point.
/// </summary>
/// <param name="frame">Where that frame lies in the one that the shape was given in.</param>
internal abstract class WallShape(Frame frame, Hull hull)
{
    public Frame Frame => frame;

    public Hull Hull => hull;

    /// <summary>How the mobility is obtained, in a few words.</summary>
    public abstract string Method { get; }

    /// <summary>The length over which the mobility changes near contact.</summary>
    public abstract double Grain { get; }

    /// <summary>Below this gap the mobility stays as it is there.</summary>
    public abstract double LeastGap { get; }

    /// <summary>Below this gap the method is less accurate than the manual says.</summary>
    public abstract double TrustedGap { get; }

    /// <summary>Ends a sentence on what goes wrong there.</summary>
    public abstract string Caveat { get; }

    /// <summary>The table that a run uses in place of <see cref="Solve"/>, if any. The first call computes it.</summary>
    /// <exception cref="BadInputException">The shape is past a limit.</exception>
    public virtual MobilityTable? Table => null;

    /// <summary>L Lᵀ of <see cref="Hindrance{V}"/>, solved directly.</summary>
    /// <exception cref="BadInputException">The shape is past a limit.</exception>
    public abstract double[,] Solve(Vec3 normal, double gap);

    /// <param name="height">Of the centre.</param>
    /// <param name="normal">The wall's.</param>
    public abstract Hindrance<V> At<V>(V height, in Vector3Wide<V> normal)
        where V : unmanaged, IReal<V>;
}
