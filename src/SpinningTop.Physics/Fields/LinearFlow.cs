using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>
/// The imposed flow u = Γ r. It acts through the force and torque on the particle held still, η (H (u, ω) + G E), with
/// ω half the vorticity and E the rate of strain. Unlike a velocity, that also holds for a particle kept in a plane.
/// </summary>
/// <param name="Gradient">Γᵢⱼ = ∂uᵢ/∂xⱼ in the lab, 3×3, without trace.</param>
public sealed record LinearFlow(double[,] Gradient) : Field
{
    private const int StrainAt = 0, SpinAt = 9, ResponseAt = 12;

    /// <summary>The six components of (u, ω) and the five of E.</summary>
    private const int Causes = 11;

    public override double[] Coefficients(Model model)
    {
        double[,] resistance = model.Particle.SpatialResistance, coupling = StrainCoupling(model);
        double[,] response = SmallMatrix.Create(6, Causes, (i, j) => j < 6 ? resistance[i, j] : coupling[i, j - 6]);
        return
        [
            .. Strain().Flattened(),
            (Gradient[2, 1] - Gradient[1, 2]) / 2, (Gradient[0, 2] - Gradient[2, 0]) / 2, (Gradient[1, 0] - Gradient[0, 1]) / 2,
            .. response.Times(model.Viscosity).Flattened(),
        ];
    }

    /// <summary>The flow's own rate, and the turning of the particle by the strain.</summary>
    public override double Rate(Model model)
    {
        double[,] slip = model.Particle.InverseResistance.Times(StrainCoupling(model));
        double squares = 0;
        for (int i = 3; i < 6; i++)
        {
            for (int j = 0; j < 5; j++)
            {
                squares += slip[i, j] * slip[i, j];
            }
        }

        return Gradient.BlockNorm(0, 0) + (Math.Sqrt(2 * squares) * Strain().BlockNorm(0, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches)
    {
        ref readonly Vector3Wide<V> vorticity = ref Vector3Wide<V>.At(coefficients, SpinAt);
        V zero = V.All(0), one = V.All(1);
        for (int i = 0; i < poses.Length; i++)
        {
            ref readonly PoseWide<V> pose = ref poses[i];
            Vector3Wide<V> x = pose.Orientation.ToLab(new(one, zero, zero)), y = pose.Orientation.ToLab(new(zero, one, zero)), z = x.Cross(y);
            Vector3Wide<V> flow = Strained(coefficients, pose.Position).PlusCross(vorticity, pose.Position);
            Vector3Wide<V> alongX = Strained(coefficients, x), alongY = Strained(coefficients, y);
            var local = new BodyFlow<V>(
                new(x.Dot(flow), y.Dot(flow), z.Dot(flow)),
                new(x.Dot(vorticity), y.Dot(vorticity), z.Dot(vorticity)),
                new(x.Dot(alongX), y.Dot(alongY), y.Dot(alongX)),
                z.Dot(alongX),
                z.Dot(alongY));
            wrenches[i].Linear += local.Response(coefficients[ResponseAt..]);
            wrenches[i].Angular += local.Response(coefficients[(ResponseAt + (3 * Causes))..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3Wide<V> Strained<V>(ReadOnlySpan<V> coefficients, in Vector3Wide<V> lab)
        where V : unmanaged, IWide<V> => new(
        Vector3Wide<V>.At(coefficients, StrainAt).Dot(lab),
        Vector3Wide<V>.At(coefficients, StrainAt + 3).Dot(lab),
        Vector3Wide<V>.At(coefficients, StrainAt + 6).Dot(lab));

    private static double[,] StrainCoupling(Model model) =>
        model.Particle.StrainCoupling ?? throw new ArgumentException("A particle in a flow needs a strain coupling.", nameof(model));

    private double[,] Strain() => SmallMatrix.Create(3, 3, (i, j) => (Gradient[i, j] + Gradient[j, i]) / 2);

    /// <summary>The flow at the reference point, in the body frame; the strain in the order of <see cref="Particle.StrainCoupling"/>.</summary>
    private readonly record struct BodyFlow<V>(Vector3Wide<V> Velocity, Vector3Wide<V> Spin, Vector3Wide<V> PlanarStrain, V StrainXZ, V StrainYZ)
        where V : unmanaged, IWide<V>
    {
        /// <summary>The first three rows of η [H G], applied to this flow.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Vector3Wide<V> Response(ReadOnlySpan<V> rows) => new(Row(rows), Row(rows[Causes..]), Row(rows[(2 * Causes)..]));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private V Row(ReadOnlySpan<V> row)
        {
            V sum = Vector3Wide<V>.At(row, 0).Dot(Velocity) + Vector3Wide<V>.At(row, 3).Dot(Spin) + Vector3Wide<V>.At(row, 6).Dot(PlanarStrain);
            return V.AddProduct(V.AddProduct(sum, row[9], StrainXZ), row[10], StrainYZ);
        }
    }
}
