using System.Runtime.CompilerServices;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Tallies;

/// <summary>The numbers that are averaged at every sample, and their order.</summary>
internal static class Measures
{
    public const int Displacement = 0;
    public const int SquaredDisplacement = 3;

    /// <summary>Q, row after row.</summary>
    public const int Orientation = 4;

    public const int FirstLegendre = 13;
    public const int SecondLegendre = 16;
    public const int Count = 19;

    /// <summary>Writes the measures of each lane, one register every <paramref name="stride"/> doubles.</summary>
    /// <param name="origin">With <paramref name="start"/>, the pose at t = 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Take<D>(
        in Vector3Wide<D> r,
        in QuaternionWide<D> q,
        in Vector3Wide<D> origin,
        in QuaternionWide<D> start,
        double* target,
        int stride
    )
        where D : unmanaged, IWide<D>
    {
        Put(target, stride, Displacement, r);
        Vector3Wide<D> moved = r - origin;
        *(D*)(target + (SquaredDisplacement * stride)) = moved.Dot(moved);

        Vector3Wide<D> v = q.Vector,
            twice = v + v,
            spin = q.Scalar * twice,
            diagonal = Diagonal(v);
        D xy = v.X * twice.Y,
            xz = v.X * twice.Z,
            yz = v.Y * twice.Z;
        Put<D>(target, stride, Orientation, new(diagonal.X, xy - spin.Z, xz + spin.Y));
        Put<D>(target, stride, Orientation + 3, new(xy + spin.Z, diagonal.Y, yz - spin.X));
        Put<D>(target, stride, Orientation + 6, new(xz - spin.Y, yz + spin.X, diagonal.Z));

        // eᵢ(t)·eᵢ(0) is the diagonal of Q₀ᵀ Q.
        Vector3Wide<D> cosines = Diagonal((start.Scalar * v - q.Scalar * start.Vector).PlusCross(v, start.Vector));
        Vector3Wide<D> scaled = D.All(1.5) * cosines;
        D offset = D.All(-0.5);
        Put(target, stride, FirstLegendre, cosines);
        Put<D>(
            target,
            stride,
            SecondLegendre,
            new(
                D.AddProduct(offset, scaled.X, cosines.X),
                D.AddProduct(offset, scaled.Y, cosines.Y),
                D.AddProduct(offset, scaled.Z, cosines.Z)
            )
        );
    }

    /// <summary>The diagonal of the rotation matrix of a unit quaternion with this vector part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3Wide<D> Diagonal<D>(in Vector3Wide<D> v)
        where D : unmanaged, IWide<D>
    {
        D one = D.All(1),
            x = (v.X + v.X) * v.X,
            y = (v.Y + v.Y) * v.Y,
            z = (v.Z + v.Z) * v.Z;
        return new(one - (y + z), one - (x + z), one - (x + y));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Put<D>(double* target, int stride, int first, in Vector3Wide<D> value)
        where D : unmanaged, IWide<D>
    {
        *(D*)(target + (first * stride)) = value.X;
        *(D*)(target + ((first + 1) * stride)) = value.Y;
        *(D*)(target + ((first + 2) * stride)) = value.Z;
    }
}
