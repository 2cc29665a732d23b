using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SpinningTop.Kernels.Lanes;

/// <summary>A 256-bit register of float, double or uint. Where x86 has a shorter way to the same bits, it is taken.</summary>
internal readonly unsafe struct Lanes256<T>(Vector256<T> lanes) : ILanes<Lanes256<T>>, IWords<Lanes256<T>>
{
    private readonly Vector256<T> lanes = lanes;

    public static int Count => Vector256<T>.Count;

    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(T) == typeof(float);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator +(Lanes256<T> a, Lanes256<T> b) => Of(a.lanes + b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator -(Lanes256<T> a, Lanes256<T> b) => Of(a.lanes - b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator *(Lanes256<T> a, Lanes256<T> b) => Of(a.lanes * b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator /(Lanes256<T> a, Lanes256<T> b) => Of(a.lanes / b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator ^(Lanes256<T> a, Lanes256<T> b) => Of(a.lanes ^ b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator &(Lanes256<T> a, Lanes256<T> b) => Of(a.lanes & b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator |(Lanes256<T> a, Lanes256<T> b) => Of(a.lanes | b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator -(Lanes256<T> a) => Of(-a.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator <<(Lanes256<T> a, int bits) => Of(a.lanes << bits);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator >>>(Lanes256<T> a, int bits) => Of(a.lanes >>> bits);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> All(double value) =>
        typeof(T) == typeof(float) ? Of(Vector256.Create((float)value)) : Of(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Word(uint value) => Of(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> AddProduct(Lanes256<T> c, Lanes256<T> a, Lanes256<T> b) =>
        typeof(T) == typeof(float)
            ? Of(Vector256.FusedMultiplyAdd(a.lanes.AsSingle(), b.lanes.AsSingle(), c.lanes.AsSingle()))
            : Of(Vector256.FusedMultiplyAdd(a.lanes.AsDouble(), b.lanes.AsDouble(), c.lanes.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> SubtractProduct(Lanes256<T> c, Lanes256<T> a, Lanes256<T> b) =>
        !Fma.IsSupported ? AddProduct(c, -a, b)
        : typeof(T) == typeof(float) ? Of(Fma.MultiplyAddNegated(a.lanes.AsSingle(), b.lanes.AsSingle(), c.lanes.AsSingle()))
        : Of(Fma.MultiplyAddNegated(a.lanes.AsDouble(), b.lanes.AsDouble(), c.lanes.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Sqrt(Lanes256<T> a) => Of(Vector256.Sqrt(a.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Max(Lanes256<T> a, Lanes256<T> b) => Of(Vector256.MaxNative(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Round(Lanes256<T> a) =>
        typeof(T) == typeof(float) ? Of(Vector256.Round(a.lanes.AsSingle())) : Of(Vector256.Round(a.lanes.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> IfLess(Lanes256<T> a, Lanes256<T> b, Lanes256<T> whenLess, Lanes256<T> otherwise) =>
        Of(Vector256.ConditionalSelect(Vector256.LessThan(a.lanes, b.lanes), whenLess.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> RotateLeft(Lanes256<T> a, [ConstantExpected] byte bits) =>
        Avx512F.VL.IsSupported ? Of(Avx512F.VL.RotateLeft(a.lanes.AsUInt32(), bits)) : (a << bits) | (a >>> (32 - bits));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Xor(Lanes256<T> a, Lanes256<T> b, Lanes256<T> c) =>
        Avx512F.VL.IsSupported
            ? Of(Avx512F.VL.TernaryLogic(a.lanes.AsUInt32(), b.lanes.AsUInt32(), c.lanes.AsUInt32(), 0x96))
            : a ^ b ^ c;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> SignedToSingle(Lanes256<T> a) => Of(Vector256.ConvertToSingle(a.lanes.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Load(double* source) =>
        typeof(T) == typeof(float)
            ? Of(Vector256.Narrow(Vector256.Load(source), Vector256.Load(source + (Count / 2))))
            : Of(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Load(float* source) =>
        typeof(T) == typeof(float)
            ? Of(Vector256.Load(source))
            : Of(Vector256.WidenLower(Vector128.Load(source).ToVector256Unsafe()));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes256<T> value, double* target)
    {
        (typeof(T) == typeof(float) ? Vector256.WidenLower(value.lanes.AsSingle()) : value.lanes.AsDouble()).Store(target);
        if (typeof(T) == typeof(float))
        {
            Vector256.WidenUpper(value.lanes.AsSingle()).Store(target + (Count / 2));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Lanes256<T> Of<TElement>(Vector256<TElement> lanes) => Unsafe.BitCast<Vector256<TElement>, Lanes256<T>>(lanes);
}
