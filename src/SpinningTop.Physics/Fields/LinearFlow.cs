using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>
/// The imposed flow u = Γ r. It acts through the force and torque on the particle held still, η (H (u, ω) + G E), with
/// ω half the vorticity and E the rate of strain. Unlike a velocity, that also holds for a particle kept in a plane.
/// Our integrators take the velocity that follows, (u, ω) + H⁻¹ G E, so that a fast stream u never enters the body frame.
/// </summary>
/// <param name="Gradient">Γᵢⱼ = ∂uᵢ/∂xⱼ in the lab, 3×3, without trace.</param>
public sealed record LinearFlow(double[,] Gradient) : Field
{
    private const int StrainAt = 0,
        SpinAt = 9,
        ResponseAt = 12;

    /// <summary>The six components of (u, ω) and the five of E.</summary>
    private const int Causes = 6 + Strains,
        Strains = 5;

    internal override string Identifier => "LinearFlow";

    public override double[] Coefficients(Model model)
    {
        double[,] resistance = model.Particle.SpatialResistance,
            coupling = StrainCoupling(model);
        double[,] response = SmallMatrix.Create(6, Causes, (i, j) => j < 6 ? resistance[i, j] : coupling[i, j - 6]);
        return [.. Strain().Flattened(), .. Spin().ToArray(), .. response.Times(model.Viscosity).Flattened()];
    }

    /// <summary>The flow's own rate, and the turning of the particle by the strain.</summary>
    public override double Rate(Model model)
    {
        double[,] slip = StrainResponse(model);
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

    /// <summary>
    /// Only a simple shear along an axis. Its stream does not feed back on itself, and rounding it blurs no other component.
    /// </summary>
    public override bool ToleratesSinglePrecision(Model model) => Gradient.Flattened().Count(entry => entry != 0) == 1;

    /// <summary>The stream at the start, and as far across it as diffusion and a constant force lead.</summary>
    public override double Speed(Model model, double duration)
    {
        double mobility = model.Mobility().BlockNorm(0, 0) * duration;
        double reach = Math.Sqrt(2 * model.ThermalEnergy * mobility) + (mobility * model.External.Force.Length);
        return Vec3.From(Gradient.Times(model.InitialPosition.ToArray())).Length + (Gradient.BlockNorm(0, 0) * reach);
    }

    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches)
    {
        Carry(coefficients, poses, wrenches);
        Stretch(coefficients, ResponseAt + 6, Causes, poses, wrenches);
    }

    /// <summary>The sum of a model's flows, or null if it has none.</summary>
    internal static LinearFlow? Of(Model model) =>
        model
            .Fields.OfType<LinearFlow>()
            .Aggregate((LinearFlow?)null, (sum, flow) =>
                sum is null ? flow : new(SmallMatrix.Create(3, 3, (i, j) => sum.Gradient[i, j] + flow.Gradient[i, j]))
            );

    /// <summary>The fields that an integrator applies as forces: all but the flows.</summary>
    internal static Field[] OtherFields(Model model) => [.. model.Fields.Where(field => field is not LinearFlow)];

    /// <summary>H⁻¹ G, 6×5: the velocity of the free particle in each component of a strain, in the body frame.</summary>
    internal static double[,] StrainResponse(Model model) => model.Particle.InverseResistance.Times(StrainCoupling(model));

    /// <summary>Adds (0, ω) + H⁻¹ G E in the body frame: all of the particle's velocity but the stream.</summary>
    internal static void AddLocalVelocity<V>(
        ReadOnlySpan<V> coefficients,
        ReadOnlySpan<PoseWide<V>> poses,
        Span<TwistWide<V>> velocities
    )
        where V : unmanaged, IWide<V>
    {
        ref readonly Vector3Wide<V> rotation = ref Vector3Wide<V>.At(coefficients, SpinAt);
        for (int i = 0; i < poses.Length; i++)
        {
            (Vector3Wide<V> x, Vector3Wide<V> y, Vector3Wide<V> z) = poses[i].Orientation.Axes();
            velocities[i].Angular += new Vector3Wide<V>(x.Dot(rotation), y.Dot(rotation), z.Dot(rotation));
        }

        Stretch(coefficients, ResponseAt, Strains, poses, velocities);
    }

    /// <summary>The numbers that <see cref="AddLocalVelocity"/> reads. A planar particle follows only the spin about z.</summary>
    internal double[] LocalCoefficients(Model model)
    {
        Vec3 spin = model.Dimensions == 2 ? new(0, 0, Spin().Z) : Spin();
        return [.. Strain().Flattened(), .. spin.ToArray(), .. StrainResponse(model).Flattened()];
    }

    /// <summary>Γ without the row of a direction in which the particle cannot move.</summary>
    internal double[,] CarryingGradient(Model model) =>
        SmallMatrix.Create(3, 3, (i, j) => i < model.Dimensions ? Gradient[i, j] : 0);

    /// <summary>η H (u, ω).</summary>
    private static void Carry<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches)
        where V : unmanaged, IWide<V>
    {
        ref readonly Vector3Wide<V> rotation = ref Vector3Wide<V>.At(coefficients, SpinAt);
        for (int i = 0; i < poses.Length; i++)
        {
            ref readonly PoseWide<V> pose = ref poses[i];
            Vector3Wide<V> velocity = pose.Orientation.ToBody(
                Strained(coefficients, pose.Position).PlusCross(rotation, pose.Position)
            );
            Vector3Wide<V> spin = pose.Orientation.ToBody(rotation);
            Span<V> wrench = Components(ref wrenches[i]);
            for (int row = 0, at = ResponseAt; row < wrench.Length; row++, at += Causes)
            {
                wrench[row] +=
                    Vector3Wide<V>.At(coefficients, at).Dot(velocity) + Vector3Wide<V>.At(coefficients, at + 3).Dot(spin);
            }
        }
    }

    /// <summary>
    /// Adds a 6×5 response times E, with E in the order of <see cref="Particle.StrainCoupling"/>. The response begins at the
    /// first coefficient given, and its rows lie a stride apart.
    /// </summary>
    private static void Stretch<V>(
        ReadOnlySpan<V> coefficients,
        int first,
        int stride,
        ReadOnlySpan<PoseWide<V>> poses,
        Span<TwistWide<V>> wrenches
    )
        where V : unmanaged, IWide<V>
    {
        for (int i = 0; i < poses.Length; i++)
        {
            (Vector3Wide<V> x, Vector3Wide<V> y, Vector3Wide<V> z) = poses[i].Orientation.Axes();
            Vector3Wide<V> alongX = Strained(coefficients, x),
                alongY = Strained(coefficients, y);
            var planar = new Vector3Wide<V>(x.Dot(alongX), y.Dot(alongY), y.Dot(alongX));
            V xz = z.Dot(alongX),
                yz = z.Dot(alongY);
            Span<V> wrench = Components(ref wrenches[i]);
            for (int row = 0, at = first; row < wrench.Length; row++, at += stride)
            {
                V sum = wrench[row] + Vector3Wide<V>.At(coefficients, at).Dot(planar);
                wrench[row] = V.AddProduct(V.AddProduct(sum, coefficients[at + 3], xz), coefficients[at + 4], yz);
            }
        }
    }

    private static Span<V> Components<V>(ref TwistWide<V> wrench)
        where V : unmanaged, IWide<V> => MemoryMarshal.CreateSpan(ref Unsafe.As<TwistWide<V>, V>(ref wrench), 6);

    private static Vector3Wide<V> Strained<V>(ReadOnlySpan<V> coefficients, in Vector3Wide<V> lab)
        where V : unmanaged, IWide<V> =>
        new(
            Vector3Wide<V>.At(coefficients, StrainAt).Dot(lab),
            Vector3Wide<V>.At(coefficients, StrainAt + 3).Dot(lab),
            Vector3Wide<V>.At(coefficients, StrainAt + 6).Dot(lab)
        );

    private static double[,] StrainCoupling(Model model) =>
        model.Particle.StrainCoupling
        ?? throw new ArgumentException("A particle in a flow needs a strain coupling.", nameof(model));

    private Vec3 Spin() =>
        new((Gradient[2, 1] - Gradient[1, 2]) / 2, (Gradient[0, 2] - Gradient[2, 0]) / 2, (Gradient[1, 0] - Gradient[0, 1]) / 2);

    private double[,] Strain() => SmallMatrix.Create(3, 3, (i, j) => (Gradient[i, j] + Gradient[j, i]) / 2);
}
