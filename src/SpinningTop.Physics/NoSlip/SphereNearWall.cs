using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// The exact forces on a sphere of radius 1 near a no-slip plane, as ratios to those without it. They are series in bispherical
/// coordinates, where the sphere is the surface α with cosh α = 1 + gap.
/// </summary>
/// <param name="Normal">The drag towards the wall (Brenner 1961).</param>
/// <param name="Spin">The drag of turning about the normal (Jeffery 1915).</param>
/// <param name="Parallel">The drag along the wall, without turning (O'Neill 1964).</param>
/// <param name="Rolling">The drag of turning about an axis along the wall, without moving (Dean and O'Neill 1963).</param>
/// <param name="Coupling">The force with which that turning drives it forwards, over 6πηa²Ω.</param>
/// <param name="ShearForce">Held still in a shear along the wall, over 6πηa h γ̇ (Goldman, Cox and Brenner 1967).</param>
/// <param name="ShearTorque">The same over 4πηa³γ̇.</param>
internal sealed record SphereNearWall(
    double Normal,
    double Spin,
    double Parallel,
    double Rolling,
    double Coupling,
    double ShearForce,
    double ShearTorque
)
{
    public static SphereNearWall At(double gap)
    {
        // Beyond this the wall changes nothing by more than 10⁻⁷, and the series would lose as much to rounding.
        const double Far = 1e7;
        var series = new Series(Math.Min(gap, Far));
        (double drag, _, double shearForce) = series.AlongWall(turns: false);
        (double coupling, double rolling, double shearTorque) = series.AlongWall(turns: true);
        return new(series.Normal(), series.Spin(), drag, rolling, -coupling, shearForce / series.Height, 1.5 * shearTorque);
    }

    /// <summary>H without the viscosity, for the wall's unit normal.</summary>
    public double[,] Resistance(Vec3 n) => SmallMatrix.Create(6, 6, (i, j) =>
        {
            double along = n[i % 3] * n[j % 3],
                across = (i == j ? 1 : 0) - along;
            return (i < 3, j < 3) switch
            {
                (true, true) => 6 * Math.PI * ((Normal * along) + (Parallel * across)),
                (false, false) => 8 * Math.PI * ((Spin * along) + (Rolling * across)),
                _ => -6 * Math.PI * Coupling * n.Cross(Vec3.Unit(Math.Min(i, j)))[Math.Max(i, j) - 3],
            };
        });

    /// <summary>
    /// Without any force, how far its speed and its rate of turning are from the fluid's, in a shear of rate 1.
    /// </summary>
    public (double Speed, double Turning) SlipInShear(double gap)
    {
        (double force, double torque, double height) = ((1 + gap) * ShearForce, ShearTorque / 2, 1 + gap);
        double determinant = (Parallel * Rolling) - (0.75 * Coupling * Coupling);
        return (
            (((Rolling * force) + (Coupling * torque)) / determinant) - height,
            (((Parallel * torque) + (0.75 * Coupling * force)) / determinant) - 0.5
        );
    }

    private sealed class Series
    {
        private static readonly double Root2 = Math.Sqrt(2);
        private readonly double sinh,
            growth;

        /// <summary>exp(−(2n + 1) α), down to where it no longer counts.</summary>
        private readonly double[] decay;

        public Series(double gap)
        {
            (Height, sinh) = (1 + gap, Math.Sqrt(gap * (2 + gap)));
            growth = Height + sinh;
            decay = new double[8 + (int)(25 / PortableMath.Log(growth))];
            for (int n = 0; n < decay.Length; n++)
            {
                decay[n] = n == 0 ? 1 / growth : decay[n - 1] / (growth * growth);
            }
        }

        public double Height { get; }

        public double Normal() =>
            4
            * sinh
            / 3
            * Sum(n =>
            {
                (double m, double q) = ((2 * n) + 1, decay[n]);
                double excess = (2 * (1 - q)) + (2 * m * sinh * Height) + (m * m * sinh * sinh);
                return n * (n + 1) / ((m - 2) * (m + 2)) * q * excess / (((1 - q) * (1 - q)) - (q * m * m * sinh * sinh));
            });

        public double Spin() =>
            Sum(n =>
            {
                double ratio = 2 * sinh * Math.Sqrt(decay[n] / growth) / (1 - (decay[n] / growth));
                return ratio * ratio * ratio;
            });

        /// <summary>
        /// O'Neill's flow has the coefficients A to G, which continuity links to their neighbours. By the reciprocal theorem, its
        /// pressure far away gives the force or the torque in a shear.
        /// </summary>
        public (double Force, double Torque, double Shear) AlongWall(bool turns)
        {
            // What the motion of the surface contributes to C (with G = −C) and to E.
            double OwnC(int n) =>
                turns ? -2 * Root2 * CothLess1(n) * ((growth / ((2 * n) - 1)) - (1 / growth / ((2 * n) + 3))) : 0;
            double OwnE(int n) =>
                2
                * Root2
                * CothLess1(n)
                * (turns ? (((2 * n) + 1) * sinh) - Height + (Above(n) * (n + 1) / growth) - (Below(n) * n * growth) : 1);

            // A tridiagonal system for A₁, A₂, …
            double[] a = new double[decay.Length + 1],
                upper = new double[decay.Length];
            for (int n = 1; n < decay.Length - 1; n++)
            {
                double before = (((2 * n) - 1) * K(n - 1)) - (((2 * n) - 3) * K(n)),
                    after = (((2 * n) + 5) * K(n)) - (((2 * n) + 3) * K(n + 1));
                double source =
                    (2 * OwnE(n))
                    - OwnE(n - 1)
                    - OwnE(n + 1)
                    + ((5 + (2.0 * (n - 1) * (n + 2))) * OwnC(n))
                    - ((n - 1.0) * (n - 1) * OwnC(n - 1))
                    - ((n + 2.0) * (n + 2) * OwnC(n + 1));
                double lower = before * Below(n),
                    pivot = (-((before * n) + (after * (n + 1))) / ((2 * n) + 1)) - (lower * upper[n - 1]);
                (upper[n], a[n]) = (after * Above(n) / pivot, ((source / 2) - (lower * a[n - 1])) / pivot);
            }

            for (int n = decay.Length - 2; n > 0; n--)
            {
                a[n] -= upper[n] * a[n + 1];
            }

            double Previous(int n) => n == 0 ? 0 : Below(n) * a[n - 1];
            double C(int n) => OwnC(n) - (2 * K(n) * (Previous(n) - a[n] + (Above(n) * a[n + 1])));
            double E(int n) => OwnE(n) + (K(n) * ((n * Previous(n)) - ((n + 1) * Above(n) * a[n + 1])));
            double force = Root2 / 3 * sinh * Sum(E);
            return (
                force,
                (-sinh * sinh / Root2 * Sum(n => a[n] * n * (n + 1))) - (0.75 * Height * force),
                sinh * sinh / (9 * Root2) * Sum(n => C(n) * n * (n + 1) * ((2 * n) + 1))
            );
        }

        private static double Below(int n) => (n - 1.0) / ((2 * n) - 1);

        private static double Above(int n) => (n + 2.0) / ((2 * n) + 3);

        /// <summary>coth((n + ½) α) − 1.</summary>
        private double CothLess1(int n) => 2 * decay[n] / (1 - decay[n]);

        private double K(int n) => ((n + 0.5) * (1 + CothLess1(n))) - (Height / sinh);

        private double Sum(Func<int, double> term)
        {
            double sum = 0;
            for (int n = decay.Length - 1; n >= 0; n--)
            {
                sum += term(n);
            }

            return sum;
        }
    }
}
