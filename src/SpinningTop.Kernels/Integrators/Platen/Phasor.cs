using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>An angle as its cosine and sine, for each lane.</summary>
internal readonly struct Phasor<V>(V cos, V sin)
    where V : unmanaged, IWide<V>
{
    public readonly V Cos = cos,
        Sin = sin;

    /// <summary>This angle plus half of another, which may have any size: near a pole, Euler angles leap.</summary>
    public Phasor<V> PlusHalf(V angle)
    {
        // A quarter of the angle that is left after whole turns lies within ±π/4. It is doubled twice.
        V turns = angle * V.All(1 / (2 * Math.Tau)),
            x = (turns - V.Round(turns)) * V.All(Math.Tau / 4),
            square = x * x;
        V sum = V.AddProduct(V.All(1.0 / 6227020800), square, V.All(-1.0 / 1307674368000));
        sum = V.AddProduct(V.All(-1.0 / 39916800), square, sum);
        sum = V.AddProduct(V.All(1.0 / 362880), square, sum);
        sum = V.AddProduct(V.All(-1.0 / 5040), square, sum);
        sum = V.AddProduct(V.All(1.0 / 120), square, sum);
        sum = V.AddProduct(V.All(-1.0 / 6), square, sum);
        V sin = V.AddProduct(x, x * square, sum);
        Phasor<V> added = new Phasor<V>(V.Sqrt(V.SubtractProduct(V.All(1), sin, sin)), sin).Doubled().Doubled();
        return new(V.SubtractProduct(Cos * added.Cos, Sin, added.Sin), V.AddProduct(Sin * added.Cos, Cos, added.Sin));
    }

    public Phasor<V> Doubled() => new(V.SubtractProduct(Cos * Cos, Sin, Sin), (Sin + Sin) * Cos);
}
