using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// A register of doubles for the solvers. Every operation is exactly rounded and no lane sees another, so all widths give the
/// same bits.
/// </summary>
internal interface IDoubles<V>
    where V : unmanaged, IDoubles<V>
{
    static abstract int Count { get; }

    static abstract V operator +(V a, V b);

    static abstract V operator -(V a, V b);

    static abstract V operator *(V a, V b);

    static abstract V operator /(V a, V b);

    static abstract V All(double value);

    /// <summary>c + a b, rounded once.</summary>
    static abstract V AddProduct(V c, V a, V b);

    static abstract V Sqrt(V a);

    static abstract V Abs(V a);

    static abstract V IfLess(V a, V b, V whenLess, V otherwise);

    static abstract bool AnyLess(V a, V b);

    /// <summary>The m from 1 to 2 of a positive, normal number m 2ᵉ.</summary>
    static abstract V Mantissa(V a);

    /// <summary>Its e.</summary>
    static abstract V Exponent(V a);
}

internal static class Doubles
{
    /// <summary>The largest subnormal number, which has just the 52 bits of the fraction set.</summary>
    public const double FractionBits = 2.225073858507201e-308;

    /// <summary>2⁵², whose last bit counts 1.</summary>
    public const double Whole = 1L << 52;

    /// <summary>Whether to use <see cref="Doubles512"/> rather than <see cref="UsualDoubles"/>.</summary>
    public static bool Has512 { get; } = Vector512.IsHardwareAccelerated;

    [MethodImpl(AggressiveInlining)]
    public static ref double Lane<V>(ref V register, int lane)
        where V : unmanaged, IDoubles<V> => ref Unsafe.Add(ref Unsafe.As<V, double>(ref register), lane);
}

/// <summary>Eight doubles.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Doubles512(Vector512<double> lanes) : IDoubles<Doubles512>
{
    private readonly Vector512<double> lanes = lanes;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 operator +(Doubles512 a, Doubles512 b) => new(a.lanes + b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 operator -(Doubles512 a, Doubles512 b) => new(a.lanes - b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 operator *(Doubles512 a, Doubles512 b) => new(a.lanes * b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 operator /(Doubles512 a, Doubles512 b) => new(a.lanes / b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 All(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 AddProduct(Doubles512 c, Doubles512 a, Doubles512 b) =>
        new(Vector512.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 Sqrt(Doubles512 a) => new(Vector512.Sqrt(a.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 Abs(Doubles512 a) => new(Vector512.Abs(a.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 IfLess(Doubles512 a, Doubles512 b, Doubles512 whenLess, Doubles512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.lanes, b.lanes), whenLess.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyLess(Doubles512 a, Doubles512 b) => Vector512.LessThanAny(a.lanes, b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 Mantissa(Doubles512 a) =>
        new((a.lanes & Vector512.Create(Doubles.FractionBits)) | Vector512<double>.One);

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 Exponent(Doubles512 a) =>
        new(((a.lanes >>> 52) | Vector512.Create(Doubles.Whole)) - Vector512.Create(Doubles.Whole + 1023));
}

/// <summary>The runtime's own choice of register, which stops at four doubles unless it is told otherwise.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct UsualDoubles(Vector<double> lanes) : IDoubles<UsualDoubles>
{
    private readonly Vector<double> lanes = lanes;

    public static int Count => Vector<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static UsualDoubles operator +(UsualDoubles a, UsualDoubles b) => new(a.lanes + b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static UsualDoubles operator -(UsualDoubles a, UsualDoubles b) => new(a.lanes - b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static UsualDoubles operator *(UsualDoubles a, UsualDoubles b) => new(a.lanes * b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static UsualDoubles operator /(UsualDoubles a, UsualDoubles b) => new(a.lanes / b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static UsualDoubles All(double value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static UsualDoubles AddProduct(UsualDoubles c, UsualDoubles a, UsualDoubles b) =>
        new(Vector.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));

    [MethodImpl(AggressiveInlining)]
    public static UsualDoubles Sqrt(UsualDoubles a) => new(Vector.SquareRoot(a.lanes));

    [MethodImpl(AggressiveInlining)]
    public static UsualDoubles Abs(UsualDoubles a) => new(Vector.Abs(a.lanes));

    [MethodImpl(AggressiveInlining)]
    public static UsualDoubles IfLess(UsualDoubles a, UsualDoubles b, UsualDoubles whenLess, UsualDoubles otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan(a.lanes, b.lanes), whenLess.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyLess(UsualDoubles a, UsualDoubles b) => Vector.LessThanAny(a.lanes, b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static UsualDoubles Mantissa(UsualDoubles a) =>
        new((a.lanes & Vector.Create(Doubles.FractionBits)) | Vector<double>.One);

    [MethodImpl(AggressiveInlining)]
    public static UsualDoubles Exponent(UsualDoubles a) =>
        new(((a.lanes >>> 52) | Vector.Create(Doubles.Whole)) - Vector.Create(Doubles.Whole + 1023));
}
