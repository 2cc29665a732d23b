using System.Runtime.CompilerServices;

namespace SpinningTop.Physics.Wide;

/// <summary>One rotation from the body frame to the lab for each lane.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
public readonly struct QuaternionWide<V>(V scalar, in Vector3Wide<V> vector)
    where V : unmanaged, IWide<V>
{
    public readonly V Scalar = scalar;
    public readonly Vector3Wide<V> Vector = vector;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static QuaternionWide<V> operator +(in QuaternionWide<V> a, in QuaternionWide<V> b) =>
        new(a.Scalar + b.Scalar, a.Vector + b.Vector);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static QuaternionWide<V> operator *(in QuaternionWide<V> a, in QuaternionWide<V> b) =>
        new(
            MinusDot(a.Scalar * b.Scalar, a.Vector, b.Vector),
            (a.Scalar * b.Vector).Plus(b.Scalar, a.Vector).PlusCross(a.Vector, b.Vector)
        );

    /// <summary>this + a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public QuaternionWide<V> PlusProduct(in QuaternionWide<V> a, in QuaternionWide<V> b) =>
        new(
            MinusDot(V.AddProduct(Scalar, a.Scalar, b.Scalar), a.Vector, b.Vector),
            Vector.Plus(a.Scalar, b.Vector).Plus(b.Scalar, a.Vector).PlusCross(a.Vector, b.Vector)
        );

    /// <summary>this + scale a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public QuaternionWide<V> Plus(V scale, in QuaternionWide<V> a) =>
        new(V.AddProduct(Scalar, scale, a.Scalar), Vector.Plus(scale, a.Vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public QuaternionWide<V> Normalized()
    {
        V scale = V.All(1) / V.Sqrt(V.AddProduct(Vector.Dot(Vector), Scalar, Scalar));
        return new(scale * Scalar, scale * Vector);
    }

    /// <summary>Q v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide<V> ToLab(in Vector3Wide<V> body)
    {
        Vector3Wide<V> twice = (Vector + Vector).Cross(body);
        return body.Plus(Scalar, twice).PlusCross(Vector, twice);
    }

    /// <summary>Qᵀ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide<V> ToBody(in Vector3Wide<V> lab)
    {
        Vector3Wide<V> twice = lab.Cross(Vector + Vector);
        return lab.Plus(Scalar, twice).PlusCross(twice, Vector);
    }

    /// <summary>The columns of Q: the body's axes in the lab.</summary>
    internal (Vector3Wide<V> X, Vector3Wide<V> Y, Vector3Wide<V> Z) Axes()
    {
        Vector3Wide<V> v = Vector,
            twice = v + v,
            spin = Scalar * twice;
        V one = V.All(1);
        V Diagonal(V a, V twiceA, V b, V twiceB) => V.SubtractProduct(V.SubtractProduct(one, a, twiceA), b, twiceB);
        (V xy, V xz, V yz) = (v.X * twice.Y, v.X * twice.Z, v.Y * twice.Z);
        return (
            new(Diagonal(v.Y, twice.Y, v.Z, twice.Z), xy + spin.Z, xz - spin.Y),
            new(xy - spin.Z, Diagonal(v.X, twice.X, v.Z, twice.Z), yz + spin.X),
            new(xz + spin.Y, yz - spin.X, Diagonal(v.X, twice.X, v.Y, twice.Y))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V MinusDot(V start, in Vector3Wide<V> a, in Vector3Wide<V> b) =>
        V.SubtractProduct(V.SubtractProduct(V.SubtractProduct(start, a.X, b.X), a.Y, b.Y), a.Z, b.Z);
}
