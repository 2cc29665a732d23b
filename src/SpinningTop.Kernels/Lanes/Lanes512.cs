using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SpinningTop.Kernels.Lanes;

/// <summary>A 512-bit register of float, double or uint. Where x86 has a shorter way to the same bits, it is taken.</summary>
internal readonly unsafe struct Lanes512<T>(Vector512<T> lanes) : ILanes<Lanes512<T>>, IWords<Lanes512<T>>
{
    private readonly Vector512<T> lanes = lanes;

    public static int Count => Vector512<T>.Count;

    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(T) == typeof(float);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator +(Lanes512<T> a, Lanes512<T> b) => Of(a.lanes + b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator -(Lanes512<T> a, Lanes512<T> b) => Of(a.lanes - b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator *(Lanes512<T> a, Lanes512<T> b) => Of(a.lanes * b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator /(Lanes512<T> a, Lanes512<T> b) => Of(a.lanes / b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator ^(Lanes512<T> a, Lanes512<T> b) => Of(a.lanes ^ b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator &(Lanes512<T> a, Lanes512<T> b) => Of(a.lanes & b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator |(Lanes512<T> a, Lanes512<T> b) => Of(a.lanes | b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator -(Lanes512<T> a) => Of(-a.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator <<(Lanes512<T> a, int bits) => Of(a.lanes << bits);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator >>>(Lanes512<T> a, int bits) => Of(a.lanes >>> bits);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> All(double value) =>
        typeof(T) == typeof(float) ? Of(Vector512.Create((float)value)) : Of(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Word(uint value) => Of(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> AddProduct(Lanes512<T> c, Lanes512<T> a, Lanes512<T> b) =>
        typeof(T) == typeof(float)
            ? Of(Vector512.FusedMultiplyAdd(a.lanes.AsSingle(), b.lanes.AsSingle(), c.lanes.AsSingle()))
            : Of(Vector512.FusedMultiplyAdd(a.lanes.AsDouble(), b.lanes.AsDouble(), c.lanes.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> SubtractProduct(Lanes512<T> c, Lanes512<T> a, Lanes512<T> b) =>
        !Avx512F.IsSupported ? AddProduct(c, -a, b)
        : typeof(T) == typeof(float)
            ? Of(Avx512F.FusedMultiplyAddNegated(a.lanes.AsSingle(), b.lanes.AsSingle(), c.lanes.AsSingle()))
        : Of(Avx512F.FusedMultiplyAddNegated(a.lanes.AsDouble(), b.lanes.AsDouble(), c.lanes.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Sqrt(Lanes512<T> a) => Of(Vector512.Sqrt(a.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Max(Lanes512<T> a, Lanes512<T> b) => Of(Vector512.MaxNative(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Round(Lanes512<T> a) =>
        typeof(T) == typeof(float) ? Of(Vector512.Round(a.lanes.AsSingle())) : Of(Vector512.Round(a.lanes.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> IfLess(Lanes512<T> a, Lanes512<T> b, Lanes512<T> whenLess, Lanes512<T> otherwise) =>
        Of(Vector512.ConditionalSelect(Vector512.LessThan(a.lanes, b.lanes), whenLess.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> RotateLeft(Lanes512<T> a, [ConstantExpected] byte bits) =>
        Avx512F.IsSupported ? Of(Avx512F.RotateLeft(a.lanes.AsUInt32(), bits)) : (a << bits) | (a >>> (32 - bits));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Xor(Lanes512<T> a, Lanes512<T> b, Lanes512<T> c) =>
        Avx512F.IsSupported
            ? Of(Avx512F.TernaryLogic(a.lanes.AsUInt32(), b.lanes.AsUInt32(), c.lanes.AsUInt32(), 0x96))
            : a ^ b ^ c;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> SignedToSingle(Lanes512<T> a) => Of(Vector512.ConvertToSingle(a.lanes.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Load(double* source) =>
        typeof(T) == typeof(float)
            ? Of(Vector512.Narrow(Vector512.Load(source), Vector512.Load(source + (Count / 2))))
            : Of(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Load(float* source) =>
        typeof(T) == typeof(float)
            ? Of(Vector512.Load(source))
            : Of(Vector512.WidenLower(Vector256.Load(source).ToVector512Unsafe()));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes512<T> value, double* target)
    {
        (typeof(T) == typeof(float) ? Vector512.WidenLower(value.lanes.AsSingle()) : value.lanes.AsDouble()).Store(target);
        if (typeof(T) == typeof(float))
        {
            Vector512.WidenUpper(value.lanes.AsSingle()).Store(target + (Count / 2));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Lanes512<T> Of<TElement>(Vector512<TElement> lanes) => Unsafe.BitCast<Vector512<TElement>, Lanes512<T>>(lanes);
}
