using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>A <see cref="NoSlipWall"/> and the particle, as a kernel computes with them.</summary>
internal sealed class WallDrag<V>
    where V : unmanaged, IReal<V>
{
    /// <summary>In grains, about the length of the difference that gives the thermal drift.</summary>
    private const double ProbeLength = 2e-3;

    private readonly WallShape shape;
    private readonly V[] plane,
        frame,
        factor,
        transposed,
        probe,
        scales;
    private readonly SwimmerImage<V>? image;

    public WallDrag(Model model, NoSlipWall wall, ICoefficients<V> coefficients)
    {
        (shape, Frame placed) = (wall.Outline.Shape, wall.Outline.Frame);
        double[,] c = placed.Factor(model.Mobility());

        // This takes C to that of a body of size 1 in a fluid of viscosity 1.
        double unit = Math.Sqrt(model.Viscosity * placed.Size) * placed.Size,
            nudge = ProbeLength * shape.Grain * unit;
        plane = coefficients.Of([.. wall.Point.ToArray(), .. wall.Normal.ToArray(), 1 / placed.Size], CoefficientKind.Exact);
        frame = coefficients.Of(wall.Outline.Numbers);
        (factor, transposed) = (coefficients.Of(c.Flattened()), coefficients.Of(c.Transposed().Flattened()));
        (probe, scales) = (coefficients.Of(c.Times(nudge).Flattened()), coefficients.Of([unit, model.ThermalEnergy / nudge]));
        image = wall is { ForceDipole: 0, RotletDipole: 0 } ? null : new(model, wall, coefficients);
    }

    internal delegate Hindrance<V> Finder(V height, in Vector3Wide<V> normal);

    public Local At(in AnchoredPose<V> pose) => At(pose, shape.At);

    private static TwistWide<V> Times(V[] matrix, in TwistWide<V> x) => MatrixBlock<V>.AddProduct(default, matrix, x);

    private Local At(in AnchoredPose<V> pose, Finder find)
    {
        Vector3Wide<V> normal = Vector3Wide<V>.At(plane, 3);
        V height = normal.Dot(pose.Anchor - Vector3Wide<V>.At(plane, 0)) + normal.Dot(pose.Shift);
        return new(this, pose.Pose.Orientation, pose.Pose.Orientation.ToBody(normal), height, find);
    }

    private Hindrance<V> HindranceAt(V height, Vector3Wide<V> normal, Finder find) =>
        find((height + normal.Dot(Vector3Wide<V>.At(frame, 9))) * plane[6], MatrixBlock<V>.Times(frame, normal));

    /// <summary>The same at one pose. Twists and wrenches are in the body frame.</summary>
    /// <param name="normal">The wall's, in the body frame.</param>
    /// <param name="height">Of the reference point.</param>
    internal sealed class Local(WallDrag<V> drag, QuaternionWide<V> orientation, Vector3Wide<V> normal, V height, Finder find)
    {
        private Hindrance<V> Hindrance => field ??= drag.HindranceAt(height, normal, find);

        /// <summary>The same at a pose within a step of this one, which spares reading a table again.</summary>
        public Local Near(in AnchoredPose<V> pose) => drag.At(pose, Hindrance.Near);

        /// <summary>The same for the end of a trial step.</summary>
        public Local Ahead(in AnchoredPose<V> pose) => drag.At(pose, Hindrance.Ahead);

        /// <summary>μ times a wrench.</summary>
        public TwistWide<V> Yield(in TwistWide<V> wrench) => Noise(Hindrance.TransposedTimes(Times(drag.transposed, wrench)));

        /// <summary>B z, for B = C L.</summary>
        public TwistWide<V> Noise(in TwistWide<V> z) => Times(drag.factor, Hindrance.Times(z));

        /// <summary>sum + B (z/2 + more) + B′ z/2, with B′ at another pose. The last addition is fused.</summary>
        public TwistWide<V> AddNoise(in TwistWide<V> sum, in TwistWide<V> z, in TwistWide<V> more, Local other)
        {
            TwistWide<V> half = z.Times(V.All(0.5));
            return MatrixBlock<V>.AddProduct(
                sum,
                drag.factor,
                Hindrance.Times(half.Plus(more)).Plus(other.Hindrance.Times(half))
            );
        }

        /// <summary>
        /// A z for which B z is, on average, kT B ∇·B: what Heun's rule leaves of the thermal drift kT ∇·μ. It is a difference of
        /// the very L that is used, along a random twist, so the equilibrium is Boltzmann's however coarse the table.
        /// </summary>
        /// <param name="chance">Six independent variates.</param>
        public TwistWide<V> Divergence(in TwistWide<V> chance)
        {
            TwistWide<V> nudge = Times(drag.probe, chance);
            Hindrance<V> there = drag.HindranceAt(
                height + normal.Dot(nudge.Linear),
                normal.PlusCross(normal, nudge.Angular),
                Hindrance.Near
            );
            return there.TransposedTimes(chance).Minus(Hindrance.TransposedTimes(chance)).Times(drag.scales[1]);
        }

        /// <summary>What the wall adds to the velocity in a flow along it.</summary>
        /// <param name="gradient">Γ in the lab.</param>
        public TwistWide<V> Slip(V[] gradient)
        {
            Vector3Wide<V> shear = orientation.ToBody(MatrixBlock<V>.Times(gradient, Vector3Wide<V>.At(drag.plane, 3)));
            return Times(drag.factor, Hindrance.Slip(drag.scales[0] * MatrixBlock<V>.Times(drag.frame, shear)));
        }

        /// <summary>What the image of its own flow adds to the velocity of a swimmer.</summary>
        public TwistWide<V> Image(in Vector3Wide<V> swimming) => drag.image?.Velocity(swimming, normal, height) ?? default;
    }
}
