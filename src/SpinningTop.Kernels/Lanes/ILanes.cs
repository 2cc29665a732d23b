using System.Diagnostics.CodeAnalysis;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Lanes;

/// <summary>Lanes of single or double precision in one register, and their way to and from memory.</summary>
internal unsafe interface ILanes<V> : IWide<V>
    where V : unmanaged, ILanes<V>
{
    static abstract int Count { get; }

    static abstract bool IsSingle { get; }

    /// <summary>With a NaN, the result differs between processors.</summary>
    static abstract V Max(V a, V b);

    /// <summary>Reads <see cref="Count"/> numbers, rounding them if the lanes are single.</summary>
    static abstract V Load(double* source);

    static abstract V Load(float* source);

    static abstract void Store(V value, double* target);
}

/// <summary>Lanes of 32-bit words, as many as a register has single-precision lanes.</summary>
internal interface IWords<W>
    where W : unmanaged, IWords<W>
{
    static abstract W operator +(W a, W b);

    static abstract W operator -(W a, W b);

    static abstract W operator ^(W a, W b);

    static abstract W operator &(W a, W b);

    static abstract W operator |(W a, W b);

    static abstract W operator <<(W a, int bits);

    static abstract W operator >>>(W a, int bits);

    static abstract W Word(uint value);

    static abstract W RotateLeft(W a, [ConstantExpected] byte bits);

    static abstract W Xor(W a, W b, W c);

    /// <summary>The bits of the single-precision number nearest to each word, read as a signed integer.</summary>
    static abstract W SignedToSingle(W a);
}
