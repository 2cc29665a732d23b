using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>
/// A soft wall: U = ½ k (range − gap)² for each gap below the range, also behind the surface. A one-sided spring is
/// nowhere stiffer than k, so no kick can carry a particle to where the step is unstable. The mobility is not changed.
/// </summary>
/// <param name="Point">A point on the plane, or in the middle of the slit or tube.</param>
/// <param name="Direction">The unit normal or axis.</param>
/// <param name="HalfWidth">From <paramref name="Point"/> to the surface.</param>
public abstract record Wall(Vec3 Point, Vec3 Direction, double HalfWidth) : Field
{
    /// <summary>A barrier of this many kT is climbed about once in 10¹¹ steps.</summary>
    private const double SafeBarrier = 25;

    private const int PointAt = 0,
        DirectionAt = 3,
        StiffnessAt = 6,
        FreeAt = 7,
        FirstBead = 8;

    /// <summary>The surface of a wall, as the kernel sees it.</summary>
    private protected interface IShape
    {
        /// <summary>
        /// The force over k on a point at this offset from <see cref="Point"/>, which is free up to the distance
        /// <paramref name="free"/>. The two vectors may be in any one frame.
        /// </summary>
        static abstract Vector3Wide<V> Push<V>(in Vector3Wide<V> offset, in Vector3Wide<V> direction, V free)
            where V : unmanaged, IWide<V>;
    }

    /// <summary>k, for each point or bead that the wall pushes on.</summary>
    public double Stiffness { get; init; }

    /// <summary>The gap at which the repulsion begins.</summary>
    public double Range { get; init; }

    /// <summary>The spheres that the wall pushes on. With none, it pushes on the reference point.</summary>
    public IReadOnlyList<Bead> Beads { get; init; } = [];

    /// <summary>The distance from a point in the lab to the surface, negative behind it.</summary>
    public abstract double Gap(Vec3 point);

    /// <summary>The least gap of what the wall pushes on; for an unknown orientation, the least of any orientation.</summary>
    public double Gap(Vec3 position, Quat? orientation)
    {
        double least = Beads.Count == 0 ? Gap(position) : double.PositiveInfinity;
        for (int b = 0; b < Beads.Count; b++)
        {
            (Vec3 center, double radius) = Beads[b];
            least = Math.Min(
                least,
                (orientation is { } known ? Gap(position + known.Rotate(center)) : Gap(position) - center.Length) - radius
            );
        }

        return least;
    }

    /// <summary>
    /// The k at which the barrier ½ k (range − load/k)² that is left under the load keeps thermal motion from the surface.
    /// </summary>
    public double StiffnessToHold(Model model) => StiffnessToHold(model, Load(model), Range);

    public sealed override double[] Coefficients(Model model) =>
        [
            .. Point.ToArray(),
            .. Direction.ToArray(),
            Stiffness,
            HalfWidth - Range,
            .. Beads.SelectMany(bead => (double[])[.. bead.Center.ToArray(), bead.Radius]),
        ];

    /// <summary>
    /// Relaxation with every bead in contact, and the turning of the particle by the strongest push that it is likely to meet.
    /// </summary>
    public sealed override double Rate(Model model) => Rate(model, Beads, Stiffness, Load(model), Range - StartingGap(model));

    /// <summary>The least gap that a trajectory starts with.</summary>
    /// <remarks>The fluid is convex, so of a spread of starts a corner is the nearest.</remarks>
    public double StartingGap(Model model)
    {
        Vec3 half = model.InitialSpread / 2;
        double least = double.PositiveInfinity;
        for (int corner = 0; corner < (half.IsZero ? 1 : 8); corner++)
        {
            double Side(int axis) => ((corner >> axis) & 1) == 0 ? half[axis] : -half[axis];
            least = Math.Min(least, Gap(model.InitialPosition + new Vec3(Side(0), Side(1), Side(2)), model.InitialOrientation));
        }

        return least;
    }

    internal static double StiffnessToHold(Model model, double load, double range)
    {
        double thermal = 2 * SafeBarrier * model.ThermalEnergy;
        double root = (Math.Sqrt(thermal) + Math.Sqrt(thermal + (4 * load * range))) / (2 * range);
        return root * root;
    }

    /// <param name="depth">How far within the range the particle starts.</param>
    internal static double Rate(Model model, IReadOnlyList<Bead> beads, double stiffness, double load, double depth)
    {
        double[,] mobility = model.Mobility();
        double yielding = 0,
            lever = 0;
        foreach (Bead bead in beads.Count == 0 ? [default] : beads)
        {
            // The velocity of the bead is (I, −b×) times that of the body.
            double[,] motion = SmallMatrix.Create(3, 6, (i, j) =>
                (j < 3 ? Vec3.Unit(j) : Vec3.Unit(j - 3).Cross(bead.Center))[i]
            );
            yielding += motion.Times(mobility).Times(motion.Transposed()).BlockNorm(0, 0);
            lever = Math.Max(lever, bead.Center.Length);
        }

        double push = load + Math.Sqrt(stiffness * model.ThermalEnergy) + (stiffness * Math.Max(0, depth));
        return (stiffness * yielding) + ((mobility.BlockNorm(3, 0) + (mobility.BlockNorm(3, 3) * lever)) * push);
    }

    private protected static void Repel<V, TShape>(
        ReadOnlySpan<V> coefficients,
        ReadOnlySpan<PoseWide<V>> poses,
        Span<TwistWide<V>> wrenches
    )
        where V : unmanaged, IWide<V>
        where TShape : struct, IShape
    {
        ref readonly Vector3Wide<V> point = ref Vector3Wide<V>.At(coefficients, PointAt),
            direction = ref Vector3Wide<V>.At(coefficients, DirectionAt);
        V stiffness = coefficients[StiffnessAt],
            free = coefficients[FreeAt];
        for (int i = 0; i < poses.Length; i++)
        {
            ref readonly QuaternionWide<V> orientation = ref poses[i].Orientation;
            ref TwistWide<V> wrench = ref wrenches[i];
            Vector3Wide<V> offset = poses[i].Position - point;
            if (coefficients.Length == FirstBead)
            {
                wrench.Linear = wrench.Linear.Plus(stiffness, orientation.ToBody(TShape.Push(offset, direction, free)));
                continue;
            }

            // Turning the wall into the body frame once is cheaper than turning every bead into the lab.
            Vector3Wide<V> bodyOffset = orientation.ToBody(offset),
                bodyDirection = orientation.ToBody(direction);
            Vector3Wide<V> force = default,
                torque = default;
            for (int b = FirstBead; b < coefficients.Length; b += 4)
            {
                ref readonly Vector3Wide<V> center = ref Vector3Wide<V>.At(coefficients, b);
                Vector3Wide<V> push = TShape.Push(bodyOffset + center, bodyDirection, free - coefficients[b + 3]);
                force += push;
                torque = torque.PlusCross(center, push);
            }

            wrench.Linear = wrench.Linear.Plus(stiffness, force);
            wrench.Angular = wrench.Angular.Plus(stiffness, torque);
        }
    }

    private protected static V PositivePart<V>(V depth)
        where V : unmanaged, IWide<V> => V.IfLess(default, depth, depth, default);

    /// <summary>How hard a force in the lab can press a particle into the wall.</summary>
    private protected abstract double Pressing(Vec3 force);

    /// <summary>An estimate of the steady push on the wall: the force that stalls the drive, and the constant forces.</summary>
    private double Load(Model model)
    {
        Vec3 constant = model.Fields.OfType<PointForce>().Aggregate(model.External.Force, (sum, field) => sum + field.Force);
        double speed = Vec3.From(model.DriveVelocity()).Length;
        return (model.Viscosity * model.Particle.SpatialResistance.BlockNorm(0, 0) * speed) + Pressing(constant);
    }
}
