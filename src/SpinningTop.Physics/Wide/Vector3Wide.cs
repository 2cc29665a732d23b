using System.Runtime.CompilerServices;

namespace SpinningTop.Physics.Wide;

/// <summary>One vector in space for each lane.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
public readonly struct Vector3Wide<V>(V x, V y, V z)
    where V : unmanaged, IWide<V>
{
    public readonly V X = x,
        Y = y,
        Z = z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3Wide<V> operator +(in Vector3Wide<V> a, in Vector3Wide<V> b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3Wide<V> operator -(in Vector3Wide<V> a, in Vector3Wide<V> b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3Wide<V> operator *(V scale, in Vector3Wide<V> a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    /// <summary>The three coefficients from this index on, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref readonly Vector3Wide<V> At(ReadOnlySpan<V> coefficients, int index) =>
        ref Unsafe.As<V, Vector3Wide<V>>(ref Unsafe.AsRef(in coefficients.Slice(index, 3)[0]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Dot(in Vector3Wide<V> b) => V.AddProduct(V.AddProduct(X * b.X, Y, b.Y), Z, b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide<V> Cross(in Vector3Wide<V> b) =>
        new(V.SubtractProduct(Y * b.Z, Z, b.Y), V.SubtractProduct(Z * b.X, X, b.Z), V.SubtractProduct(X * b.Y, Y, b.X));

    /// <summary>this + scale a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide<V> Plus(V scale, in Vector3Wide<V> a) =>
        new(V.AddProduct(X, scale, a.X), V.AddProduct(Y, scale, a.Y), V.AddProduct(Z, scale, a.Z));

    /// <summary>this + a × b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide<V> PlusCross(in Vector3Wide<V> a, in Vector3Wide<V> b) =>
        new(
            V.SubtractProduct(V.AddProduct(X, a.Y, b.Z), a.Z, b.Y),
            V.SubtractProduct(V.AddProduct(Y, a.Z, b.X), a.X, b.Z),
            V.SubtractProduct(V.AddProduct(Z, a.X, b.Y), a.Y, b.X)
        );
}
