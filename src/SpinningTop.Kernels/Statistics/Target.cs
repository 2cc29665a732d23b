using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Statistics;

/// <summary>The height above a target, and its gradient with respect to a twist of the body.</summary>
internal delegate (V Height, TwistWide<V> Gradient) Altimeter<V>(State<V> state)
    where V : unmanaged, IReal<V>;

/// <summary>What a <see cref="FirstPassage"/> waits for: the surface on which a height is 0.</summary>
internal abstract record Target
{
    /// <inheritdoc cref="Integrators.IWatch.Structure"/>
    public virtual string Structure => GetType().Name;

    public abstract Altimeter<V> Bind<V>(ICoefficients<V> coefficients)
        where V : unmanaged, IReal<V>;

    public virtual double Height(in Snapshot snapshot) => Bind(Drift.Plain)(snapshot.State).Height.Value;

    /// <summary>The coefficient with which the height diffuses, given the 6×6 D of the body frame.</summary>
    public virtual double Diffusion(in Snapshot snapshot, double[,] diffusion) =>
        MatrixBlock<Real>.Square(Real.Of(diffusion.Flattened()), Bind(Drift.Plain)(snapshot.State).Gradient).Value;

    /// <summary>The height at t = 0, or null if the trajectories may differ in it.</summary>
    public virtual double? StartingHeight(Model model) => model.StartsAtOnePoint ? Height(Snapshot.Initial(model)) : null;
}

/// <summary>One whose height is the distance of the reference point from a fixed surface.</summary>
internal abstract record RigidTarget : Target
{
    /// <summary>The height of every trajectory of a block.</summary>
    /// <param name="origin">The model's initial position, from which the block measures displacements.</param>
    public abstract unsafe void Heights<D>(TrajectoryBlock block, Vec3 origin, double* heights)
        where D : unmanaged, ILanes<D>;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector3Wide<D> InLanes<D>(Vec3 vector)
        where D : unmanaged, ILanes<D> => new(D.All(vector.X), D.All(vector.Y), D.All(vector.Z));
}

internal sealed record PlaneTarget(Vec3 Point, Vec3 Normal) : RigidTarget
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe void Heights<D>(TrajectoryBlock block, Vec3 origin, double* heights)
    {
        (Vector3Wide<D> start, Vector3Wide<D> normal) = (InLanes<D>(origin - Point), InLanes<D>(Normal));
        for (int column = 0; column < block.Count; column += D.Count)
        {
            D.Store(normal.Dot(start + block.LoadVector<D>(TrajectoryBlock.PositionRow, column)), heights + column);
        }
    }

    public override Altimeter<V> Bind<V>(ICoefficients<V> coefficients)
    {
        V[] numbers = coefficients.Of([.. Point.ToArray(), .. Normal.ToArray()], CoefficientKind.Exact);
        (Vector3Wide<V> point, Vector3Wide<V> normal) = (Vector3Wide<V>.At(numbers, 0), Vector3Wide<V>.At(numbers, 3));
        return state =>
            (
                normal.Dot(state.Anchored.Anchor - point) + normal.Dot(state.Anchored.Shift),
                new() { Linear = state.Pose.Orientation.ToBody(normal) }
            );
    }
}

internal sealed record SphereTarget(Vec3 Center, double Radius) : RigidTarget
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe void Heights<D>(TrajectoryBlock block, Vec3 origin, double* heights)
    {
        Vector3Wide<D> start = InLanes<D>(origin - Center);
        for (int column = 0; column < block.Count; column += D.Count)
        {
            Vector3Wide<D> offset = start + block.LoadVector<D>(TrajectoryBlock.PositionRow, column);
            D.Store(D.Sqrt(offset.Dot(offset)) - D.All(Radius), heights + column);
        }
    }

    public override Altimeter<V> Bind<V>(ICoefficients<V> coefficients)
    {
        V[] numbers = coefficients.Of([.. Center.ToArray(), Radius], CoefficientKind.Exact);
        return state =>
        {
            (PoseWide<V> pose, Vector3Wide<V> anchor, Vector3Wide<V> shift) = state.Anchored;
            Vector3Wide<V> far = anchor - Vector3Wide<V>.At(numbers, 0),
                offset = far + shift;

            // As a difference of squares, the height keeps its digits in single precision however large the sphere is.
            V excess = far.Dot(far) - (numbers[3] * numbers[3]) + (far + offset).Dot(shift),
                distance = V.Sqrt(offset.Dot(offset));
            V scale = V.IfLess(default, distance, V.All(1) / distance, default);
            return (excess / (distance + numbers[3]), new() { Linear = scale * pose.Orientation.ToBody(offset) });
        };
    }

    /// <summary>About how fast the drive, the forces and a flow move the particle near the sphere. Walls only stop it.</summary>
    public double SpeedNear(Model model, double end)
    {
        double mobility = model.Mobility().BlockNorm(0, 0);
        return Vec3.From(model.DriveVelocity()).Length
            + (mobility * model.External.Force.Length)
            + model.Fields.Sum(field =>
                field switch
                {
                    Wall or FormulaWall => 0,
                    PointForce weight => mobility * weight.Force.Length,
                    HarmonicTrap trap => mobility * trap.Stiffness.Length * ((Center - trap.Center).Length + Radius),
                    LinearFlow flow => Vec3.From(flow.Gradient.Times(Center.ToArray())).Length
                        + (flow.Gradient.BlockNorm(0, 0) * Radius),
                    _ => FastestOnSurface(model with { Drive = default, External = default, Fields = [field] }, end),
                }
            );
    }

    /// <summary>The greatest speed among some poses and times.</summary>
    private double FastestOnSurface(Model model, double end)
    {
        const int Trials = 8;
        Drift<Real> drift = Drift.Of(model);
        double fastest = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            double angle = Math.Tau * trial / Trials;
            Quat orientation =
                model.Dimensions == 2 ? Quat.About(Vec3.UnitZ, angle) : Quat.FromEuler(3 * angle, angle, 5 * angle);
            for (int n = 0; n < 2 * model.Dimensions; n++)
            {
                // Times in the ratio of squares do not all meet a periodic field in the same phase.
                Vec3 position = Center + ((n % 2 == 0 ? Radius : -Radius) * Vec3.Unit(n / 2));
                Velocity<Real> velocity = drift.At(State.Of(end * trial * trial / 53, position, orientation));
                Vec3 inLab = orientation.Rotate(Real.ToVec3(velocity.Body.Linear)) + Real.ToVec3(velocity.Stream);
                fastest = double.MaxNumber(fastest, inLab.Length);
            }
        }

        return fastest;
    }
}

/// <summary>The surface on which a formula changes sign. It may move, and may depend on the orientation.</summary>
internal sealed record FormulaTarget(Gauge Gauge) : Target
{
    public override string Structure => Gauge.Formula.Expression.Identifier;

    public override double Height(in Snapshot snapshot) => Gauge.At(snapshot);

    public override double Diffusion(in Snapshot snapshot, double[,] diffusion) =>
        Gauge.Checked(base.Diffusion(snapshot, diffusion), "the gradient of the formula", snapshot);

    public override Altimeter<V> Bind<V>(ICoefficients<V> coefficients)
    {
        var formula = new Evaluator<V>(
            Gauge.Formula.Expression,
            coefficients.Of(Gauge.Formula.Constants, CoefficientKind.Parameter)
        );
        return state =>
        {
            V value = formula.Value(state);
            TwistWide<V> gradient = new()
            {
                Linear = state.Pose.Orientation.ToBody(formula.Gradient(state)),
                Angular = formula.TurningGradient(state),
            };
            return (V.IfLess(Elementary<V>.Abs(value), V.All(double.PositiveInfinity), value, V.All(double.NaN)), gradient);
        };
    }

    public override double? StartingHeight(Model model)
    {
        bool seesOrientation = (Gauge.Formula.DependsOn & (Dependence.Orientation | Dependence.Start)) != 0;
        return model.StartsAtOnePoint && (model.InitialOrientation is not null || !seesOrientation)
            ? Gauge.Formula.At(Snapshot.Initial(model).State)
            : null;
    }
}
