using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>One number that is read off a pose. Directions and axes are unit vectors.</summary>
public abstract record Coordinate(string LongName, UnitPowers Units)
{
    /// <summary>The least and the greatest value that there are.</summary>
    internal virtual (double Least, double Greatest) Range => (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Whether the two ends of the range are the same place.</summary>
    internal virtual bool IsPeriodic => false;

    public abstract double At(Vec3 position, Quat orientation);

    /// <summary>False for a formula, whose unit is unknown.</summary>
    internal virtual bool HasUnits => true;

    internal virtual double At(in Snapshot snapshot) => At(snapshot.Pose.Position, snapshot.Pose.Orientation);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void At(in Sightings sightings, Span<double> values)
    {
        for (int n = 0; n < values.Length; n++)
        {
            values[n] = At(sightings.Position(n), sightings.Orientation(n));
        }
    }

    /// <summary>No position with a value in this interval is further in front of the wall. Infinite if unknown.</summary>
    internal virtual double WidestGap(Wall wall, double from, double to) => double.PositiveInfinity;

    private protected static bool AreParallel(Vec3 first, Vec3 second) => first.Cross(second).Length < 1e-9;
}

internal sealed record FormulaCoordinate(Gauge Gauge) : Coordinate($"value of {Gauge.Formula.Text}", new())
{
    internal override bool HasUnits => false;

    public override double At(Vec3 position, Quat orientation) =>
        At(new Snapshot(0, new(position, orientation), new(position, orientation)));

    internal override double At(in Snapshot snapshot) => Gauge.At(snapshot);
}

/// <summary>The signed distance from the plane through a point.</summary>
public sealed record PositionAlong(Vec3 Point, Vec3 Direction) : Coordinate("position along a direction", new(Length: 1))
{
    public override double At(Vec3 position, Quat orientation) => Direction.Dot(position - Point);

    internal override double WidestGap(Wall wall, double from, double to)
    {
        bool runsAcross =
            wall is TubeWall ? Math.Abs(Direction.Dot(wall.Direction)) < 1e-9 : AreParallel(Direction, wall.Direction);
        double middle = Direction.Dot(wall.Point - Point);
        double GapAt(double value) => wall.Gap(wall.Point + ((value - middle) * Direction));
        double widest = Math.Max(Math.Max(GapAt(from), GapAt(to)), GapAt(Math.Clamp(middle, from, to)));
        return runsAcross ? widest : double.PositiveInfinity;
    }
}

/// <summary>The distance from a point, or from the line through it along an axis.</summary>
public sealed record DistanceFrom(Vec3 Point, Vec3? Axis)
    : Coordinate(Axis is null ? "distance from a point" : "distance from an axis", new(Length: 1))
{
    internal override (double Least, double Greatest) Range => (0, double.PositiveInfinity);

    public override double At(Vec3 position, Quat orientation) => (Axis?.Cross(position - Point) ?? position - Point).Length;

    internal override double WidestGap(Wall wall, double from, double to) =>
        wall is TubeWall && Axis is { } axis && AreParallel(axis, wall.Direction)
            ? wall.HalfWidth - from + At(wall.Point, Quat.Identity)
            : double.PositiveInfinity;
}

public sealed record Alignment(Vec3 BodyAxis, Vec3 Direction) : Coordinate("cosine between a body axis and a direction", new())
{
    internal override (double Least, double Greatest) Range => (-1, 1);

    public override double At(Vec3 position, Quat orientation) => Math.Clamp(Direction.Dot(orientation.Rotate(BodyAxis)), -1, 1);
}

/// <summary>The angle in [−π, π] from the lab's x axis to the shadow of a body axis on the xy plane.</summary>
public sealed record Azimuth(Vec3 BodyAxis) : Coordinate("angle of a body axis about z, in radians", new())
{
    internal override (double Least, double Greatest) Range => (-Math.PI, Math.PI);

    internal override bool IsPeriodic => true;

    public override double At(Vec3 position, Quat orientation)
    {
        Vec3 axis = orientation.Rotate(BodyAxis);
        double x = Math.Abs(axis.X),
            y = Math.Abs(axis.Y);
        double acute =
            y == 0 ? 0
            : y <= x ? Arctangent(y / x)
            : (Math.PI / 2) - Arctangent(x / y);
        return (axis.Y < 0 ? -1 : 1) * (axis.X < 0 ? Math.PI - acute : acute);
    }

    /// <summary>
    /// For a slope in [0, 1], by halving the angle twice and a Taylor series. The C library's last bit could change a bin.
    /// </summary>
    internal static double Arctangent(double slope)
    {
        slope /= 1 + Math.Sqrt(1 + (slope * slope));
        slope /= 1 + Math.Sqrt(1 + (slope * slope));
        double sum = 0;
        for (int n = 23; n > 0; n -= 2)
        {
            sum = (1.0 / n) - (sum * slope * slope);
        }

        return 4 * slope * sum;
    }
}
