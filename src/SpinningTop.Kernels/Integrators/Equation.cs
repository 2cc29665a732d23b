using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Kernels.Integrators;

/// <summary>A model as a scheme sees it: the drift at a walker's pose, and the random numbers of the step.</summary>
internal sealed class Equation(Model model, Coefficients coefficients, Precision precision)
{
    private readonly Term[] origin = coefficients.Of(model.InitialPosition.ToArray()),
        exactOrigin = coefficients.Of(model.InitialPosition.ToArray(), CoefficientKind.Exact);

    public Drift<Term> Drift { get; } = new(model, coefficients);

    public Precision Precision => precision;

    /// <summary>Where trajectories start, and positions in the block are measured from.</summary>
    public VectorTerm Origin => VectorTerm.At(origin, 0);

    public Term Random(int row) => Graph.Current.Convert(Graph.Current.Load(Row.OfNoise(row)), precision);

    public Velocity<Term> Velocity(in Walker walker, Term time) => Drift.At(StateOf(walker, time), walker.Position + Origin);

    /// <summary>In single precision, the position is the exact one at the start of the burst plus the change since.</summary>
    public State<Term> StateOf(in Walker walker, Term time)
    {
        VectorTerm position =
            precision == Precision.Single
                ? PoseRows.OfBlock(model).Load().Position + VectorTerm.At(exactOrigin, 0) + PoseRows.Widen(walker.Change).Position
                : walker.Position + Origin;
        return new(time, walker.Pose with { Position = position });
    }
}
