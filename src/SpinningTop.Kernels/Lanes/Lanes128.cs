using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SpinningTop.Kernels.Lanes;

/// <summary>A 128-bit register of float, double or uint. Where x86 has a shorter way to the same bits, it is taken.</summary>
internal readonly unsafe struct Lanes128<T>(Vector128<T> lanes) : ILanes<Lanes128<T>>, IWords<Lanes128<T>>
{
    private readonly Vector128<T> lanes = lanes;

    public static int Count => Vector128<T>.Count;

    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(T) == typeof(float);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator +(Lanes128<T> a, Lanes128<T> b) => Of(a.lanes + b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator -(Lanes128<T> a, Lanes128<T> b) => Of(a.lanes - b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator *(Lanes128<T> a, Lanes128<T> b) => Of(a.lanes * b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator /(Lanes128<T> a, Lanes128<T> b) => Of(a.lanes / b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator ^(Lanes128<T> a, Lanes128<T> b) => Of(a.lanes ^ b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator &(Lanes128<T> a, Lanes128<T> b) => Of(a.lanes & b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator |(Lanes128<T> a, Lanes128<T> b) => Of(a.lanes | b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator -(Lanes128<T> a) => Of(-a.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator <<(Lanes128<T> a, int bits) => Of(a.lanes << bits);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator >>>(Lanes128<T> a, int bits) => Of(a.lanes >>> bits);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> All(double value) =>
        typeof(T) == typeof(float) ? Of(Vector128.Create((float)value)) : Of(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Word(uint value) => Of(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> AddProduct(Lanes128<T> c, Lanes128<T> a, Lanes128<T> b) =>
        typeof(T) == typeof(float)
            ? Of(Vector128.FusedMultiplyAdd(a.lanes.AsSingle(), b.lanes.AsSingle(), c.lanes.AsSingle()))
            : Of(Vector128.FusedMultiplyAdd(a.lanes.AsDouble(), b.lanes.AsDouble(), c.lanes.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> SubtractProduct(Lanes128<T> c, Lanes128<T> a, Lanes128<T> b) =>
        !Fma.IsSupported ? AddProduct(c, -a, b)
        : typeof(T) == typeof(float) ? Of(Fma.MultiplyAddNegated(a.lanes.AsSingle(), b.lanes.AsSingle(), c.lanes.AsSingle()))
        : Of(Fma.MultiplyAddNegated(a.lanes.AsDouble(), b.lanes.AsDouble(), c.lanes.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Sqrt(Lanes128<T> a) => Of(Vector128.Sqrt(a.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Max(Lanes128<T> a, Lanes128<T> b) => Of(Vector128.MaxNative(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Round(Lanes128<T> a) =>
        typeof(T) == typeof(float) ? Of(Vector128.Round(a.lanes.AsSingle())) : Of(Vector128.Round(a.lanes.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> IfLess(Lanes128<T> a, Lanes128<T> b, Lanes128<T> whenLess, Lanes128<T> otherwise) =>
        Of(Vector128.ConditionalSelect(Vector128.LessThan(a.lanes, b.lanes), whenLess.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> RotateLeft(Lanes128<T> a, [ConstantExpected] byte bits) =>
        Avx512F.VL.IsSupported ? Of(Avx512F.VL.RotateLeft(a.lanes.AsUInt32(), bits)) : (a << bits) | (a >>> (32 - bits));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Xor(Lanes128<T> a, Lanes128<T> b, Lanes128<T> c) =>
        Avx512F.VL.IsSupported
            ? Of(Avx512F.VL.TernaryLogic(a.lanes.AsUInt32(), b.lanes.AsUInt32(), c.lanes.AsUInt32(), 0x96))
            : a ^ b ^ c;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> SignedToSingle(Lanes128<T> a) => Of(Vector128.ConvertToSingle(a.lanes.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Load(double* source) =>
        typeof(T) == typeof(float)
            ? Of(Vector128.Narrow(Vector128.Load(source), Vector128.Load(source + (Count / 2))))
            : Of(Vector128.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Load(float* source) =>
        typeof(T) == typeof(float)
            ? Of(Vector128.Load(source))
            : Of(Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(double*)source).AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes128<T> value, double* target)
    {
        (typeof(T) == typeof(float) ? Vector128.WidenLower(value.lanes.AsSingle()) : value.lanes.AsDouble()).Store(target);
        if (typeof(T) == typeof(float))
        {
            Vector128.WidenUpper(value.lanes.AsSingle()).Store(target + (Count / 2));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Lanes128<T> Of<TElement>(Vector128<TElement> lanes) => Unsafe.BitCast<Vector128<TElement>, Lanes128<T>>(lanes);
}
