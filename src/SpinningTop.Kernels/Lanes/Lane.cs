using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SpinningTop.Kernels.Lanes;

/// <summary>A single float, double or uint: the scalar width.</summary>
internal readonly unsafe struct Lane<T>(T value) : ILanes<Lane<T>>, IWords<Lane<T>>
    where T : unmanaged, IBinaryNumber<T>
{
    private readonly T value = value;

    public static int Count => 1;

    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(T) == typeof(float);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> operator +(Lane<T> a, Lane<T> b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> operator -(Lane<T> a, Lane<T> b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> operator *(Lane<T> a, Lane<T> b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> operator /(Lane<T> a, Lane<T> b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> operator ^(Lane<T> a, Lane<T> b) => new(a.value ^ b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> operator &(Lane<T> a, Lane<T> b) => new(a.value & b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> operator |(Lane<T> a, Lane<T> b) => new(a.value | b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> operator -(Lane<T> a) => new(-a.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> operator <<(Lane<T> a, int bits) => Of(a.As<uint>() << bits);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> operator >>>(Lane<T> a, int bits) => Of(a.As<uint>() >>> bits);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> All(double value) => typeof(T) == typeof(float) ? Of((float)value) : Of(value);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> Word(uint value) => Of(value);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> AddProduct(Lane<T> c, Lane<T> a, Lane<T> b) =>
        typeof(T) == typeof(float)
            ? Of(MathF.FusedMultiplyAdd(a.As<float>(), b.As<float>(), c.As<float>()))
            : Of(Math.FusedMultiplyAdd(a.As<double>(), b.As<double>(), c.As<double>()));

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> SubtractProduct(Lane<T> c, Lane<T> a, Lane<T> b) =>
        typeof(T) == typeof(float)
            ? Of(MathF.FusedMultiplyAdd(-a.As<float>(), b.As<float>(), c.As<float>()))
            : Of(Math.FusedMultiplyAdd(-a.As<double>(), b.As<double>(), c.As<double>()));

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> Sqrt(Lane<T> a) =>
        typeof(T) == typeof(float) ? Of(MathF.Sqrt(a.As<float>())) : Of(Math.Sqrt(a.As<double>()));

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> Max(Lane<T> a, Lane<T> b) => IfLess(b, a, a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> Round(Lane<T> a) =>
        typeof(T) == typeof(float) ? Of(MathF.Round(a.As<float>())) : Of(Math.Round(a.As<double>()));

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> IfLess(Lane<T> a, Lane<T> b, Lane<T> whenLess, Lane<T> otherwise) =>
        a.value < b.value ? whenLess : otherwise;

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> RotateLeft(Lane<T> a, [ConstantExpected] byte bits) => Of(BitOperations.RotateLeft(a.As<uint>(), bits));

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> Xor(Lane<T> a, Lane<T> b, Lane<T> c) => a ^ b ^ c;

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> SignedToSingle(Lane<T> a) => Of((float)a.As<int>());

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> Load(double* source) => All(*source);

    [MethodImpl(AggressiveInlining)]
    public static Lane<T> Load(float* source) => typeof(T) == typeof(float) ? Of(*source) : Of((double)*source);

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lane<T> value, double* target) =>
        *target = typeof(T) == typeof(float) ? value.As<float>() : value.As<double>();

    [MethodImpl(AggressiveInlining)]
    private static Lane<T> Of<TNumber>(TNumber value) => Unsafe.BitCast<TNumber, Lane<T>>(value);

    [MethodImpl(AggressiveInlining)]
    private TNumber As<TNumber>() => Unsafe.BitCast<T, TNumber>(value);
}
