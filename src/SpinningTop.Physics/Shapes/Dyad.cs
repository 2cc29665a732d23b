using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>A symmetric 3×3 tensor that is summed up in place.</summary>
internal struct Dyad
{
    private double xx,
        yy,
        zz,
        xy,
        xz,
        yz;

    public readonly double Trace => xx + yy + zz;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddIdentity(double weight)
    {
        xx += weight;
        yy += weight;
        zz += weight;
    }

    /// <summary>Adds weight · a aᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double weight, Vec3 a)
    {
        double x = weight * a.X,
            y = weight * a.Y;
        xx += x * a.X;
        yy += y * a.Y;
        zz += weight * a.Z * a.Z;
        xy += x * a.Y;
        xz += x * a.Z;
        yz += y * a.Z;
    }

    /// <summary>Adds the symmetric part of a bᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vec3 a, Vec3 b)
    {
        xx += a.X * b.X;
        yy += a.Y * b.Y;
        zz += a.Z * b.Z;
        xy += ((a.X * b.Y) + (a.Y * b.X)) / 2;
        xz += ((a.X * b.Z) + (a.Z * b.X)) / 2;
        yz += ((a.Y * b.Z) + (a.Z * b.Y)) / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vec3 Times(Vec3 a) =>
        new((xx * a.X) + (xy * a.Y) + (xz * a.Z), (xy * a.X) + (yy * a.Y) + (yz * a.Z), (xz * a.X) + (yz * a.Y) + (zz * a.Z));
}
