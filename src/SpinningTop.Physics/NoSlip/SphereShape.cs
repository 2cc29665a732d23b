using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// A sphere, whose L has five functions of the gap ε alone. They are polynomials in (ε/(1 + ε))^¼, which spreads out the
/// logarithms of lubrication.
/// </summary>
internal sealed class SphereShape(double radius) : WallShape(new(default, Frame.Unturned, radius), Ball)
{
    /// <summary>A nanometre for a colloid, where its roughness takes over.</summary>
    private const double Thinnest = 1e-3;

    private static readonly Hull Ball = new BeadHull([new(default, 1)]);
    private static readonly double LeastRoot = Math.Sqrt(Math.Sqrt(Thinnest / (1 + Thinnest)));
    private static readonly Lazy<Polynomial[]> Fits = new(Fit);

    private enum Part
    {
        Parallel,
        Normal,
        Coupling,
        Rolling,
        Spin,
        Lag,
        TurningLag,
    }

    public override string Method => "exact, with lubrication";

    public override double Grain => 0.5;

    public override double LeastGap => Thinnest;

    public override double TrustedGap => Thinnest;

    public override string Caveat => "the drag is held at its value for that gap, although lubrication would raise it further";

    public override double[,] Solve(Vec3 normal, double gap) =>
        Particle
            .Invert(SphereNearWall.At(gap).Resistance(normal))
            .SeenThrough(SmallMatrix.Create(6, 6, (i, j) => i != j ? 0 : Math.Sqrt((i < 3 ? 6 : 8) * Math.PI)));

    public override Hindrance<V> At<V>(V height, in Vector3Wide<V> normal) => new Local<V>(height, normal);

    /// <summary>Each part is fitted as its change over a/h, which makes it exact far away.</summary>
    private static Polynomial[] Fit()
    {
        double[][] values = Array.ConvertAll(Polynomial.Points(10), x =>
        {
            double root = LeastRoot + ((1 - LeastRoot) * (x + 1) / 2),
                height = 1 / (1 - (root * root * root * root));
            var exact = SphereNearWall.At(height - 1);
            double[,] mobility = Particle.Invert(exact.Resistance(Vec3.UnitZ));
            double[,] l = SmallMatrix.Cholesky(mobility)!;
            (double moving, double turning) = (Math.Sqrt(6 * Math.PI), Math.Sqrt(8 * Math.PI));
            (double lag, double turningLag) = exact.SlipInShear(height - 1);
            double[] changes =
            [
                (moving * l[0, 0]) - 1,
                (moving * l[2, 2] / (root * root)) - 1,
                turning * l[4, 0],
                (turning * l[4, 4]) - 1,
                (turning * l[5, 5]) - 1,
                moving * lag,
                turning * turningLag,
            ];
            return Array.ConvertAll(changes, change => height * change);
        });
        return [.. Enum.GetValues<Part>().Select(part => new Polynomial(Array.ConvertAll(values, each => each[(int)part])))];
    }

    private sealed class Local<V> : Hindrance<V>
        where V : unmanaged, IReal<V>
    {
        private readonly Vector3Wide<V> n;
        private readonly V height,
            nearness,
            square,
            x,
            parallel,
            normal,
            coupling,
            rolling,
            spin;

        /// <param name="lubrication">
        /// Stands in for √(ε/(1 + ε)), the factor that makes the normal mobility vanish at contact.
        /// </param>
        public Local(V height, in Vector3Wide<V> n, V? lubrication = null)
        {
            V one = V.All(1),
                least = V.All(1 + Thinnest);
            V held = V.IfLess(height, least, least, height);
            (this.height, this.n, nearness) = (height, n, one / held);
            square = V.Sqrt((held - one) * nearness);
            x = V.AddProduct(V.All(-(1 + LeastRoot) / (1 - LeastRoot)), V.Sqrt(square), V.All(2 / (1 - LeastRoot)));
            (parallel, normal, coupling) = (
                one + Change(Part.Parallel),
                (lubrication ?? square) * (one + Change(Part.Normal)),
                Change(Part.Coupling)
            );
            (rolling, spin) = (one + Change(Part.Rolling), one + Change(Part.Spin));
        }

        public override Hindrance<V> Near(V otherHeight, in Vector3Wide<V> otherNormal) => new Local<V>(otherHeight, otherNormal);

        /// <summary>Near contact the gap is a squared Bessel process, and with the tangent a step follows it exactly.</summary>
        public override Hindrance<V> Ahead(V otherHeight, in Vector3Wide<V> otherNormal)
        {
            V slope = V.IfLess(height, V.All(1 + Thinnest), default, nearness * nearness / (square + square));
            return new Local<V>(otherHeight, otherNormal, V.AddProduct(square, slope, otherHeight - height));
        }

        public override TwistWide<V> Times(in TwistWide<V> x) =>
            new()
            {
                Linear = Scaled(x.Linear, parallel, normal),
                Angular = Scaled(x.Angular, rolling, spin).PlusCross(coupling * n, x.Linear),
            };

        public override TwistWide<V> TransposedTimes(in TwistWide<V> x) =>
            new()
            {
                Linear = Scaled(x.Linear, parallel, normal).PlusCross(x.Angular, coupling * n),
                Angular = Scaled(x.Angular, rolling, spin),
            };

        public override TwistWide<V> Slip(in Vector3Wide<V> shear) =>
            new() { Linear = Change(Part.Lag) * shear, Angular = Change(Part.TurningLag) * n.Cross(shear) };

        private V Change(Part part) => nearness * Fits.Value[(int)part].At(x);

        private Vector3Wide<V> Scaled(in Vector3Wide<V> vector, V across, V along) =>
            (across * vector).Plus((along - across) * n.Dot(vector), n);
    }
}
