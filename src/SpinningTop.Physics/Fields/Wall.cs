using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>
/// A hard wall, or a soft one: U = ½ k (range − gap)² for each gap below the range, also behind the surface. That spring
/// is nowhere stiffer than k, so no kick can carry a particle to where the step is unstable.
/// </summary>
/// <param name="Point">A point on the plane, or in the middle of the slit or tube.</param>
/// <param name="Direction">The unit normal or axis.</param>
/// <param name="HalfWidth">From <paramref name="Point"/> to the surface.</param>
public abstract record Wall(Vec3 Point, Vec3 Direction, double HalfWidth) : Field, IWall
{
    /// <summary>A barrier of this many kT is climbed about once in 10¹¹ steps.</summary>
    private const double SafeBarrier = 25;

    private const int PointAt = 0,
        DirectionAt = 3,
        StiffnessAt = 6,
        FreeAt = 7,
        FirstBead = 8;

    /// <summary>k, for each point or bead that the wall pushes on.</summary>
    public double Stiffness { get; init; }

    /// <summary>The gap at which the repulsion begins.</summary>
    public double Range { get; init; }

    /// <summary>The spheres that the wall pushes on. With none, it pushes on the reference point.</summary>
    public IReadOnlyList<Bead> Beads { get; init; } = [];

    /// <inheritdoc cref="IWall.IsHard"/>
    internal bool IsHard { get; init; }

    /// <summary>
    /// Asks for the <see cref="Rate(Model)"/> of the first two versions of the numerics, which added up the beads' own.
    /// </summary>
    internal bool SumsBeads { get; init; }

    /// <summary>
    /// For a plane that pushes on the lowest point of the body's surface. <see cref="Beads"/> then holds its extremes.
    /// </summary>
    internal Outline? Surface { get; init; }

    internal override Hull? Hull => Surface?.Shape.Hull;

    bool IWall.IsHard => IsHard;

    /// <summary>The distance from a point in the lab to the surface, negative behind it.</summary>
    public abstract double Gap(Vec3 point);

    /// <summary>The least gap of what the wall pushes on; for an unknown orientation, the least of any orientation.</summary>
    public double Gap(Vec3 position, Quat? orientation)
    {
        if (Surface is not null)
        {
            return Gap(position) - (orientation is { } given ? Surface.Depth(given.Inverse().Rotate(Direction)) : Surface.Reach);
        }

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
    /// A hard wall has no relaxation, but a step must not reach across the room that it leaves.
    /// </summary>
    public sealed override double Rate(Model model) =>
        IsHard ? HardRate(model, Load(model))
        : Surface is null ? Rate(model, Beads, Stiffness, Load(model), Range - StartingGap(model), SumsBeads)
        : Beads.Max(bead => Rate(model, [bead], Stiffness, Load(model), Range - StartingGap(model)));

    public override bool ToleratesSinglePrecision(Model model) => true;

    double IWall.LeastGap(double time, Vec3 position, Quat orientation) => Gap(position, orientation);

    Barrier<V> IWall.Bind<V>(V[] coefficients)
    {
        int end = FirstBead + (4 * Beads.Count);
        Barrier<V> barrier = BarrierOf(coefficients[..end]);
        BeadWide<V> Lowest(AnchoredPose<V> pose) =>
            Surface!.Lowest<V>(
                coefficients.AsSpan(end),
                pose.Pose.Orientation.ToBody(Vector3Wide<V>.At(coefficients, DirectionAt))
            );
        return Hull is null ? barrier : barrier.OnSurface(Hull.Few is null ? Lowest : null);
    }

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

    /// <param name="load">The steady push on the wall.</param>
    internal double HardRate(Model model, double load)
    {
        double room = HalfWidth - Beads.Select(bead => bead.Radius).DefaultIfEmpty().Max();
        return Rate(model, Beads, stiffness: 0, load, depth: 0)
            + CrossingRate(room, model.Diffusion().BlockNorm(0, 0), model.Mobility().BlockNorm(0, 0) * load);
    }

    internal static double StiffnessToHold(Model model, double load, double range)
    {
        double thermal = 2 * SafeBarrier * model.ThermalEnergy;
        double root = (Math.Sqrt(thermal) + Math.Sqrt(thermal + (4 * load * range))) / (2 * range);
        return root * root;
    }

    /// <param name="depth">How far within the range the particle starts.</param>
    internal static double Rate(
        Model model,
        IReadOnlyList<Bead> beads,
        double stiffness,
        double load,
        double depth,
        bool sumsBeads = false
    )
    {
        double[,] mobility = model.Mobility(),
            springs = new double[6, 6];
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
            (double[,] others, double[,] own) = (springs, motion.Transposed().Times(motion));
            springs = SmallMatrix.Create(6, 6, (i, j) => others[i, j] + own[i, j]);
        }

        // A rigid body cannot give way to every bead in that bead's softest direction at once.
        yielding = sumsBeads || beads.Count < 2 ? yielding : Math.Min(yielding, LargestEigenvalue(mobility.Times(springs)));
        double push = load + Math.Sqrt(stiffness * model.ThermalEnergy) + (stiffness * Math.Max(0, depth));
        return (stiffness * yielding) + ((mobility.BlockNorm(3, 0) + (mobility.BlockNorm(3, 3) * lever)) * push);
    }

    /// <summary>Far along the wall the position may be huge, so the gap is found in the lab and in double precision.</summary>
    internal sealed override V[] CoefficientsIn<V>(Model model, ICoefficients<V> kernel) =>
        kernel.Of([.. Coefficients(model), .. Surface?.Numbers ?? [], Range], CoefficientKind.Exact);

    internal sealed override void Act<V>(V[] coefficients, in State<V> state, ref Load<V> load) =>
        load.AddWall(((IWall)this).Bind(coefficients), coefficients[^1], state);

    /// <summary>The body of <see cref="Field.Apply"/>.</summary>
    private protected void Repel<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches)
        where V : unmanaged, IWide<V>
    {
        Barrier<V> barrier = BarrierOf(coefficients.ToArray());
        for (int i = 0; i < poses.Length; i++)
        {
            barrier.Repel(default, poses[i], ref wrenches[i]);
        }
    }

    /// <param name="offset">
    /// Plus <paramref name="shift"/>, that of the reference point from <see cref="Point"/>, in the lab.
    /// </param>
    /// <param name="free">The distance from <see cref="Point"/> at which the wall begins to act on the bead's surface.</param>
    private protected abstract Contact<V> Touch<V>(
        in Vector3Wide<V> offset,
        in Vector3Wide<V> shift,
        in Vector3Wide<V> direction,
        in QuaternionWide<V> orientation,
        in BeadWide<V> bead,
        V free
    )
        where V : unmanaged, IWide<V>;

    /// <summary>How much of a step a hard wall of this shape asks for, given the diffusion and the speed.</summary>
    private protected virtual double CrossingRate(double room, double diffusion, double speed) => 0;

    /// <summary>How hard a force in the lab can press a particle into the wall.</summary>
    internal abstract double Pressing(Vec3 force);

    /// <summary>At most 3% too large, for a 6×6 matrix whose eigenvalues are not negative: the 64th root of tr M⁶⁴.</summary>
    private static double LargestEigenvalue(double[,] matrix)
    {
        const int Squarings = 6;
        static double Trace(double[,] m) => Enumerable.Range(0, 6).Sum(i => m[i, i]);
        double scale = Trace(matrix);
        double[,] power = matrix.Times(1 / scale);
        for (int n = 0; n < Squarings; n++)
        {
            power = power.Times(power);
        }

        return scale * Enumerable.Range(0, Squarings).Aggregate(Trace(power), (root, _) => Math.Sqrt(root));
    }

    private Barrier<V> BarrierOf<V>(V[] coefficients)
        where V : unmanaged, IWide<V>
    {
        Vector3Wide<V> point = Vector3Wide<V>.At(coefficients, PointAt),
            direction = Vector3Wide<V>.At(coefficients, DirectionAt);
        return new(
            (_, pose, bead) =>
                Touch(pose.Anchor - point, pose.Shift, direction, pose.Pose.Orientation, bead, coefficients[FreeAt]),
            coefficients[StiffnessAt],
            coefficients[FirstBead..],
            isFlat: this is not TubeWall
        );
    }

    /// <summary>An estimate of the steady push on the wall: the force that stalls the drive, and the constant forces.</summary>
    private double Load(Model model)
    {
        double speed = Vec3.From(model.DriveVelocity()).Length;
        return (model.Viscosity * model.Particle.SpatialResistance.BlockNorm(0, 0) * speed) + Pressing(model.ConstantForce);
    }
}
