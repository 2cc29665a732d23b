using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;

namespace SpinningTop.Kernels.Streams;

/// <summary>
/// Two standard normals from two random words, in single precision. The polynomials are least-squares fits, whose
/// errors average out: each variate is within 10⁻⁵ of the exact transform, and the variance within 10⁻⁷ of 1.
/// The smallest uniform number is 2⁻³¹, which cuts the distribution off at 6.56.
/// </summary>
internal static class BoxMuller<S, W>
    where S : unmanaged, ILanes<S>
    where W : unmanaged, IWords<W>
{
    /// <summary>The bits of the largest number below √2.</summary>
    private const uint RootTwo = 0x3FB504F2;

    private const int MantissaBits = 23;

    /// <summary>
    /// √(−log₂ u) for u uniform in (0, 1], with a random sign. The missing factor √(2 ln 2) is in <see cref="Spread"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static S Radius(W word) => Radius(word, SquaredRadius(Split(word)));

    /// <summary>The last of the three links of that long chain, which a loop can take in different turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static S Radius(W word, S square) => Real(Unsafe.BitCast<S, W>(S.Sqrt(square)) ^ (word << 31));

    /// <summary>The k and the m of u = m 2⁻ᵏ, with m between √½ and √2, read off the bits of 2³¹ u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static W Split(W word) => W.Word(RootTwo + (31 << MantissaBits)) - W.SignedToSingle((word >>> 1) | W.Word(1));

    /// <summary>log₂ m = g P(g) with g = m − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static S SquaredRadius(W split)
    {
        S k = Real(W.SignedToSingle(split >>> MantissaBits));
        S g = Real(W.Word(RootTwo) - (split & W.Word((1 << MantissaBits) - 1))) - S.All(1);
        S p = S.AddProduct(S.All(-0.2680080831050873), g, S.All(0.16371862590312958));
        p = S.AddProduct(S.All(0.29754090309143066), g, p);
        p = S.AddProduct(S.All(-0.3595012426376343), g, p);
        p = S.AddProduct(S.All(0.48048135638237), g, p);
        p = S.AddProduct(S.All(-0.7213615775108337), g, p);
        p = S.AddProduct(S.All(1.4426995515823364), g, p);
        return S.SubtractProduct(k, g, p);
    }

    /// <summary>
    /// √(2 ln 2) radius (cos, sin) of an angle uniform in ±π/2. The radius's sign supplies the other half of the circle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(S radius, W word, out S first, out S second)
    {
        S x = Real(W.SignedToSingle(word)) * S.All(1.0 / (1L << 31)),
            square = x * x;
        S cos = S.AddProduct(S.All(-0.024509217590093613), square, S.All(0.0010140956146642566));
        cos = S.AddProduct(S.All(0.29865455627441406), square, cos);
        cos = S.AddProduct(S.All(-1.4525694847106934), square, cos);
        cos = S.AddProduct(S.All(1.1774100065231323), square, cos);
        S sin = S.AddProduct(S.All(0.09356272965669632), square, S.All(-0.005125046707689762));
        sin = S.AddProduct(S.All(-0.760496199131012), square, sin);
        sin = S.AddProduct(S.All(1.8494666814804077), square, sin) * x;
        (first, second) = (radius * cos, radius * sin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static S Real(W bits) => Unsafe.BitCast<W, S>(bits);
}
