using System.Runtime.CompilerServices;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// The exponential of a twist (u, w): a turn by θ = |w| and the displacement u + a w×u + b w×(w×u). Its coefficients
/// are Taylor series in θ², exact to rounding for θ ≤ 1 in double precision and θ ≤ 0.7 in single, and still good to
/// 10⁻⁸ and 10⁻⁴ at three times that, far out in the noise's tail.
/// </summary>
internal readonly struct Screw<V>
    where V : unmanaged, IWide<V>
{
    /// <summary>cos(θ/2) − 1.</summary>
    public readonly V Cosine;

    /// <summary>sin(θ/2)/θ.</summary>
    public readonly V Sine;

    /// <summary>b = (θ − sin θ)/θ³.</summary>
    public readonly V B;

    /// <summary>The last coefficients that single precision needs.</summary>
    private const double CosineTail = -1.0 / 46080,
        SineTail = -1.0 / 645120,
        BTail = 1.0 / 5040;

    /// <param name="x">θ².</param>
    /// <param name="doublings">
    /// For large turns: the series is taken at θ/2ⁿ and the angle doubled n times. Single precision needs none.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Screw(V x, int doublings, bool isSingle)
    {
        V c = V.All(CosineTail),
            s = V.All(SineTail),
            t = V.All(BTail);
        if (!isSingle)
        {
            for (int n = 0; n < doublings; n++)
            {
                x *= V.All(0.25);
            }

            c = Horner(Horner(Horner(V.All(1.0 / 1961990553600), x, -1.0 / 3715891200), x, 1.0 / 10321920), x, CosineTail);
            s = Horner(Horner(Horner(V.All(1.0 / 51011754393600), x, -1.0 / 81749606400), x, 1.0 / 185794560), x, SineTail);
            t = Horner(Horner(V.All(1.0 / 1307674368000), x, -1.0 / 6227020800), x, 1.0 / 39916800);
            t = Horner(Horner(t, x, -1.0 / 362880), x, BTail);
        }

        c = CosineSeries(x, c);
        s = SineSeries(x, s);
        t = BSeries(x, t);
        for (int n = 0; !isSingle && n < doublings; n++)
        {
            V a = (s + s) * s;
            t = V.SubtractProduct(a + t, a * x, t) * V.All(0.25);
            (c, s) = (-a * x, V.AddProduct(s, s, c));
            x *= V.All(4);
        }

        (Cosine, Sine, B) = (c, s, t);
    }

    /// <summary>
    /// For single precision only. It spares the JIT the other's variables, which count even in a branch that is never taken.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Screw(V x) =>
        (Cosine, Sine, B) = (CosineSeries(x, V.All(CosineTail)), SineSeries(x, V.All(SineTail)), BSeries(x, V.All(BTail)));

    /// <summary>a = (1 − cos θ)/θ².</summary>
    public V A
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Sine + Sine) * Sine;
    }

    /// <summary>The doublings that bring a step's turn into the series' range.</summary>
    /// <param name="drift">The most that it turns without noise.</param>
    /// <param name="factor">Its noise factor B.</param>
    public static int Doublings(double drift, double[,] factor)
    {
        double variance = 0;
        for (int i = 0; i < 6; i++)
        {
            variance += (factor[3, i] * factor[3, i]) + (factor[4, i] * factor[4, i]) + (factor[5, i] * factor[5, i]);
        }

        double angle = drift + (3 * Math.Sqrt(variance));
        return angle > 1 ? Math.Min(Math.ILogB(angle), 60) + 1 : 0;
    }

    /// <summary>The turn's quaternion minus 1, which keeps its digits when the turn is small.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public QuaternionWide<V> TurnMinusOne(in Vector3Wide<V> w) => new(Cosine, Sine * w);

    /// <summary>u + a w×u + b w×(w×u).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide<V> Displacement(in Vector3Wide<V> u, in Vector3Wide<V> w) => u.PlusCross(w, (A * u).Plus(B, w.Cross(u)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V CosineSeries(V x, V tail) => x * Horner(Horner(tail, x, 1.0 / 384), x, -1.0 / 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V SineSeries(V x, V tail) => Horner(Horner(Horner(tail, x, 1.0 / 3840), x, -1.0 / 48), x, 0.5);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V BSeries(V x, V tail) => Horner(Horner(tail, x, -1.0 / 120), x, 1.0 / 6);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Horner(V sum, V x, double coefficient) => V.AddProduct(V.All(coefficient), x, sum);
}
