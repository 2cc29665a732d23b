using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics;

/// <summary>Turns numbers of a model into those that a kernel computes with.</summary>
internal interface ICoefficients<V>
{
    V[] Of(double[] numbers, CoefficientKind kind = CoefficientKind.Rounded);
}

internal enum CoefficientKind
{
    /// <summary>In the precision of the step.</summary>
    Rounded,

    /// <summary>In double precision.</summary>
    Exact,

    /// <summary>A formula's: exact, and of no influence on the kernel, which is therefore made once for a job.</summary>
    Parameter,
}

/// <summary>The velocity without noise, in two parts.</summary>
/// <param name="Body">In the body frame: all but the stream.</param>
/// <param name="Stream">
/// The fluid's own, in the lab. It can grow without bound, and on a way through H, μ and the body frame its errors would swamp
/// the other components.
/// </param>
internal readonly record struct Velocity<V>(TwistWide<V> Body, Vector3Wide<V> Stream)
    where V : unmanaged, IWide<V>;

/// <summary>The equation's drift: f = μ (drive + Qᵀ external + fields), and what a flow adds.</summary>
/// <remarks>
/// Near a no-slip wall μ depends on the pose, except for the drive: a swimmer exerts no net force on the fluid.
/// </remarks>
internal sealed class Drift<V>
    where V : unmanaged, IReal<V>
{
    private readonly V[] drive,
        mobility,
        external;
    private readonly (Field Field, V[] Coefficients)[] fields;
    private readonly (V[] Gradient, V[] Local)? linearFlow;
    private readonly WallDrag<V>? wallDrag;

    public Drift(Model model, ICoefficients<V> coefficients)
    {
        drive = coefficients.Of(model.DriveVelocity());
        mobility = coefficients.Of(model.Mobility().Flattened());
        external = coefficients.Of(model.External.ToArray());
        fields = Array.ConvertAll(LinearFlow.OtherFields(model), field => (field, field.CoefficientsIn(model, coefficients)));
        if (LinearFlow.Of(model) is { } flow)
        {
            linearFlow = (
                coefficients.Of(flow.CarryingGradient(model).Flattened()),
                coefficients.Of(flow.LocalCoefficients(model))
            );
        }

        wallDrag = model.NoSlipWall is { } wall ? new(model, wall, coefficients) : null;
    }

    /// <summary>The velocity that the constant drive gives, in the body frame.</summary>
    public TwistWide<V> Drive => new() { Linear = Vector3Wide<V>.At(drive, 0), Angular = Vector3Wide<V>.At(drive, 3) };

    public IEnumerable<Barrier<V>> HardWalls =>
        fields.Where(each => each.Field is IWall { IsHard: true }).Select(each => ((IWall)each.Field).Bind(each.Coefficients));

    /// <summary>Null without a no-slip wall.</summary>
    public WallDrag<V>.Local? DragAt(in AnchoredPose<V> pose) => wallDrag?.At(pose);

    /// <summary>μ times a wrench.</summary>
    public TwistWide<V> Yield(in TwistWide<V> wrench, WallDrag<V>.Local? drag) =>
        drag?.Yield(wrench) ?? MatrixBlock<V>.AddProduct(default, mobility, wrench);

    /// <summary>The least gap to any wall of a model that has one.</summary>
    public V Gap(in State<V> state)
    {
        Load<V> load = default;
        Act(state, state.Pose.Position, ref load);
        return load.Gap!.Value;
    }

    public Velocity<V> At(in State<V> state) => At(state, state.Pose.Position, DragAt(state.Anchored));

    /// <param name="rounded">The position in the precision of the step, for the fields that are no formulas or walls.</param>
    public Velocity<V> At(in State<V> state, in Vector3Wide<V> rounded, WallDrag<V>.Local? drag)
    {
        Load<V> load = default;
        load.Wrench.Linear = state.Pose.Orientation.ToBody(Vector3Wide<V>.At(external, 0));
        load.Wrench.Angular = state.Pose.Orientation.ToBody(Vector3Wide<V>.At(external, 3));
        Act(state, rounded, ref load);
        TwistWide<V> body = drag is null ? Respond(load.Wrench) : Driven(state);
        if (drag is not null)
        {
            body = body.Plus(drag.Image(body.Linear)).Plus(drag.Yield(load.Wrench));
            body = (linearFlow?.Gradient ?? load.Gradient) is { } gradient ? body.Plus(drag.Slip(gradient)) : body;
        }

        AddFlow(state.Pose with { Position = rounded }, ref body, ref load);
        return new(body, load.Stream);
    }

    /// <summary>The velocity that the whole drive gives, with its formulas, in the body frame.</summary>
    public Vector3Wide<V> Swimming(in State<V> state) => Driven(state).Linear;

    /// <summary>Adds every field but a linear flow, and near a no-slip wall but the drive.</summary>
    public void Act(in State<V> state, in Vector3Wide<V> rounded, ref Load<V> load)
    {
        State<V> plain = state with { Pose = state.Pose with { Position = rounded } };
        foreach ((Field field, V[] coefficients) in fields)
        {
            if (wallDrag is null || field is not FormulaWrench { IsDrive: true })
            {
                field.Act(coefficients, field is FormulaField or Wall ? state : plain, ref load);
            }
        }
    }

    /// <summary>After <see cref="Act"/>, adds the flow's part to a velocity and completes the load's stream.</summary>
    public void AddFlow(in PoseWide<V> pose, ref TwistWide<V> velocity, ref Load<V> load)
    {
        velocity.Linear += load.Slip.Linear;
        velocity.Angular += load.Slip.Angular;
        if (linearFlow is var (gradient, local))
        {
            LinearFlow.AddLocalVelocity<V>(local, [pose], new(ref velocity));
            load.Stream += MatrixBlock<V>.Times(gradient, pose.Position);
        }
    }

    private TwistWide<V> Driven(in State<V> state)
    {
        Load<V> load = default;
        foreach ((Field field, V[] coefficients) in fields.Where(each => each.Field is FormulaWrench { IsDrive: true }))
        {
            field.Act(coefficients, state, ref load);
        }

        return Respond(load.Wrench);
    }

    private TwistWide<V> Respond(in TwistWide<V> wrench) => MatrixBlock<V>.AddProduct(Drive, mobility, wrench);
}

internal static class Drift
{
    /// <summary>For evaluating single states.</summary>
    public static Drift<Real> Of(Model model) => new(model, Plain);

    /// <summary>Leaves numbers as they are.</summary>
    public static ICoefficients<Real> Plain { get; } = new PlainCoefficients();

    private sealed class PlainCoefficients : ICoefficients<Real>
    {
        public Real[] Of(double[] numbers, CoefficientKind kind) => Real.Of(numbers);
    }
}
