namespace SpinningTop.Physics.Wide;

/// <summary>
/// Several real numbers side by side, one trajectory in each lane. Every operation is exactly rounded and no lane sees
/// another, which is why all vector widths give the same bits.
/// </summary>
public interface IWide<V>
    where V : unmanaged, IWide<V>
{
    static abstract V operator +(V a, V b);

    static abstract V operator -(V a, V b);

    static abstract V operator -(V a);

    static abstract V operator *(V a, V b);

    static abstract V operator /(V a, V b);

    /// <summary>The value in every lane.</summary>
    static abstract V All(double value);

    /// <summary>c + a b, rounded once.</summary>
    static abstract V AddProduct(V c, V a, V b);

    /// <summary>c − a b, rounded once.</summary>
    static abstract V SubtractProduct(V c, V a, V b);

    static abstract V Sqrt(V a);

    /// <summary>The nearest integer, ties to even.</summary>
    static abstract V Round(V a);

    /// <summary>a &lt; b ? whenLess : otherwise, lane by lane.</summary>
    static abstract V IfLess(V a, V b, V whenLess, V otherwise);
}
