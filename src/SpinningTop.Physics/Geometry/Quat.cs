using System.Runtime.CompilerServices;

namespace SpinningTop.Physics.Geometry;

/// <summary>A rotation from the body frame to the lab, as a unit quaternion with the scalar first.</summary>
public readonly record struct Quat(double W, double X, double Y, double Z)
{
    public static Quat Identity => new(1, 0, 0, 0);

    public Vec3 Vector
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(X, Y, Z);
    }

    public double Norm => Math.Sqrt((W * W) + Vector.Dot(Vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quat operator *(Quat a, Quat b)
    {
        Vec3 vector = (a.W * b.Vector) + (b.W * a.Vector) + a.Vector.Cross(b.Vector);
        return new((a.W * b.W) - a.Vector.Dot(b.Vector), vector.X, vector.Y, vector.Z);
    }

    /// <summary>The right-handed rotation by an angle in radians about a unit axis.</summary>
    public static Quat About(Vec3 axis, double angle)
    {
        (double sin, double cos) = PortableMath.SinCos(angle / 2);
        return new(cos, sin * axis.X, sin * axis.Y, sin * axis.Z);
    }

    /// <summary>Rz(φ) Ry(θ) Rz(χ), the paper's convention.</summary>
    public static Quat FromEuler(double phi, double theta, double chi) =>
        About(Vec3.UnitZ, phi) * About(Vec3.UnitY, theta) * About(Vec3.UnitZ, chi);

    /// <summary>A uniformly distributed rotation, from three uniform numbers in [0, 1) (Shoemake's method).</summary>
    public static Quat FromUniform(double first, double second, double third)
    {
        (double sin1, double cos1) = PortableMath.SinCos(Math.Tau * second);
        (double sin2, double cos2) = PortableMath.SinCos(Math.Tau * third);
        double a = Math.Sqrt(1 - first),
            b = Math.Sqrt(first);
        return new(a * cos1, a * sin1, b * cos2, b * sin2);
    }

    public Quat Inverse() => new(W, -X, -Y, -Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quat Normalized()
    {
        double norm = Norm;
        return new(W / norm, X / norm, Y / norm, Z / norm);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Rotate(Vec3 body)
    {
        Vec3 twice = 2 * Vector.Cross(body);
        return body + (W * twice) + Vector.Cross(twice);
    }

    public override string ToString() => $"({W}, {X}, {Y}, {Z})";
}
