using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>One number that is read off a pose. Directions and axes are unit vectors.</summary>
public abstract record Coordinate(string LongName, UnitPowers Units)
{
    public abstract double At(Vec3 position, Quat orientation);
}

/// <summary>The signed distance from the plane through a point.</summary>
public sealed record PositionAlong(Vec3 Point, Vec3 Direction) : Coordinate("position along a direction", new(Length: 1))
{
    public override double At(Vec3 position, Quat orientation) => Direction.Dot(position - Point);
}

/// <summary>The distance from a point, or from the line through it along an axis.</summary>
public sealed record DistanceFrom(Vec3 Point, Vec3? Axis)
    : Coordinate(Axis is null ? "distance from a point" : "distance from an axis", new(Length: 1))
{
    public override double At(Vec3 position, Quat orientation) => (Axis?.Cross(position - Point) ?? position - Point).Length;
}

public sealed record Alignment(Vec3 BodyAxis, Vec3 Direction) : Coordinate("cosine between a body axis and a direction", new())
{
    public override double At(Vec3 position, Quat orientation) => Math.Clamp(Direction.Dot(orientation.Rotate(BodyAxis)), -1, 1);
}

/// <summary>The angle in [−π, π] from the lab's x axis to the shadow of a body axis on the xy plane.</summary>
public sealed record Azimuth(Vec3 BodyAxis) : Coordinate("angle of a body axis about z, in radians", new())
{
    public override double At(Vec3 position, Quat orientation)
    {
        Vec3 axis = orientation.Rotate(BodyAxis);
        double x = Math.Abs(axis.X), y = Math.Abs(axis.Y);
        double acute = y == 0 ? 0 : y <= x ? Arctangent(y / x) : (Math.PI / 2) - Arctangent(x / y);
        return (axis.Y < 0 ? -1 : 1) * (axis.X < 0 ? Math.PI - acute : acute);
    }

    /// <summary>For a slope in [0, 1], by halving the angle twice and a Taylor series. The C library's last bit could change a bin.</summary>
    private static double Arctangent(double slope)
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
