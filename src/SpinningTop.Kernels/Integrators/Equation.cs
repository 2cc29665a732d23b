using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>A model as a scheme sees it: the drift at a walker's pose, and the random numbers of the step.</summary>
internal sealed class Equation(Model model, Coefficients coefficients, Precision precision)
{
    private readonly Term[] origin = coefficients.Of(model.InitialPosition.ToArray()),
        exactOrigin = coefficients.Of(model.InitialPosition.ToArray(), CoefficientKind.Exact),
        diffusion = model.HasNoise ? coefficients.Of(model.Diffusion().Flattened()) : new Term[Entry.Count],
        thermalEnergy = model.NoSlipWall is null ? [] : coefficients.Of([model.ThermalEnergy]);

    public Drift<Term> Drift { get; } = new(model, coefficients);

    public Precision Precision => precision;

    /// <summary>Where trajectories start, and positions in the block are measured from.</summary>
    public VectorTerm Origin => VectorTerm.At(origin, 0);

    /// <summary>The pose that each trajectory had at t = 0, in the lab.</summary>
    public PoseTerm Start
    {
        get
        {
            PoseTerm start = PoseRows.OfStart(model).Load();
            return start with { Position = start.Position + VectorTerm.At(exactOrigin, 0) };
        }
    }

    public HardWalls? Walls { private get; set; }

    /// <summary>A trial pose, brought back into the fluid if a field would otherwise be evaluated behind a hard wall.</summary>
    public Walker Confined(in Walker start, in Walker trial, StepSpan span) =>
        Walls is not null
        && model.Fields.Any(field => field.DependsOnPosition && field is not (IWall { IsHard: true } or NoSlipWall))
            ? Walls.Settle(Walls.Reflect(start, trial, this, span), this, span.Last, HardWalls.GentleRounds, DragAt(start))
            : trial;

    /// <summary>In the precision of the step.</summary>
    public Term Rounded(Term value) => Graph.Current.Convert(value, precision);

    public Term Random(int row) => Rounded(Graph.Current.Load(Row.OfNoise(row)));

    /// <summary>The coefficient with which a function of the pose diffuses, given its gradient with respect to a twist.</summary>
    public Term Diffusion(in TwistTerm gradient, DragTerm? drag) =>
        drag is not null ? thermalEnergy[0] * gradient.Dot(drag.Yield(gradient)) : MatrixBlock<Term>.Square(diffusion, gradient);

    /// <summary>Null without a no-slip wall.</summary>
    public DragTerm? DragAt(in Walker walker) => model.NoSlipWall is null ? null : Drift.DragAt(PoseOf(walker));

    /// <param name="drag">By default that at the walker.</param>
    public Velocity<Term> Velocity(in Walker walker, Term time, DragTerm? drag = null) =>
        Drift.At(StateOf(walker, time), walker.Position + Origin, drag ?? DragAt(walker));

    /// <summary>In single precision, its position is the exact one at the start of the burst plus the change since.</summary>
    public State<Term> StateOf(in Walker walker, Term time)
    {
        if (precision != Precision.Single)
        {
            return new(time, walker.Pose with { Position = walker.Position + Origin });
        }

        VectorTerm anchor = PoseRows.OfBlock(model).Load().Position + VectorTerm.At(exactOrigin, 0);
        return new(time, walker.Pose with { Position = anchor + PoseRows.Widen(walker.Change).Position })
        {
            Parts = (anchor, walker.Change.Position),
        };
    }

    public AnchoredPose<Term> PoseOf(in Walker walker) => StateOf(walker, default).Anchored;
}
