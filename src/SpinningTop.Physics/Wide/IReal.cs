namespace SpinningTop.Physics.Wide;

/// <summary>
/// The numbers that formulas compute with: a <see cref="Real"/>, or a term that is traced into a kernel. Both give the same bits.
/// </summary>
internal interface IReal<V> : IWide<V>
    where V : unmanaged, IReal<V>
{
    /// <summary>The same number in double precision, which all of a formula has.</summary>
    static abstract V Widen(V a);

    /// <summary>a ≤ b ? whenAtMost : otherwise.</summary>
    static abstract V IfAtMost(V a, V b, V whenAtMost, V otherwise);

    /// <summary>This and the next three work on the 64 bits of a double.</summary>
    static abstract V And(V a, V b);

    static abstract V Xor(V a, V b);

    static abstract V ShiftLeft(V a, int bits);

    static abstract V ShiftRight(V a, int bits);

    /// <summary>The entries at these three numbers, in the precision of the first.</summary>
    static abstract V[] Read(Lookup lookup, V a, V b, V c);

    /// <summary>
    /// A function of a step's starting pose, for which its value from a few steps ago will do. All are renewed together.
    /// </summary>
    static abstract V Held(V a);
}
