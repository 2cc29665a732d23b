using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Integrators;

/// <summary>The mathematics of one step, which <see cref="TracedStepper"/> traces into a kernel.</summary>
internal abstract class Scheme(Model model)
{
    /// <summary>Whether a burst's changes are summed apart from the state, which allows single precision.</summary>
    public virtual bool SumsChanges => false;

    /// <summary>The rows of variates that a step takes.</summary>
    public virtual int Variates => Streams.NoiseSource.RowsPerStep(Model.Dimensions);

    /// <summary>The rows of random signs that follow them.</summary>
    public virtual int Signs => 0;

    protected Model Model => model;

    /// <summary>Takes the numbers that it needs for steps of this length.</summary>
    public abstract void SetStep(double step, Coefficients coefficients);

    public abstract Walker Step(Walker walker, Equation equation, StepSpan span);

    /// <summary>The six variates of a step. In the plane the third row drives the turn about z.</summary>
    protected (VectorTerm First, VectorTerm Second) Noise(Equation equation, Term share)
    {
        Term Variate(int row) => Term.Sqrt(share) * equation.Random(row);
        return Model.Dimensions == 2
            ? (new(Variate(0), Variate(1), default), new(default, default, Variate(2)))
            : (new(Variate(0), Variate(1), Variate(2)), new(Variate(3), Variate(4), Variate(5)));
    }
}

/// <summary>The time that a step covers.</summary>
/// <param name="Share">Of a whole step: 1, unless a tumble cuts it short.</param>
internal readonly record struct StepSpan(Term Start, Term Share, Term Whole)
{
    public Term Length => Share * Whole;

    /// <summary>
    /// The ends lie a few roundings inside the step, so that a field which is switched just there is seen rightly.
    /// </summary>
    public Term First => Start + Margin;

    public Term Middle => Term.AddProduct(Start, 0.5, Length);

    public Term Last => Start + Length - Margin;

    private Term Margin => 1.0 / (1L << 46) * (Physics.Formulas.Elementary<Term>.Abs(Start) + Whole);
}

/// <summary>A trajectory during a burst.</summary>
/// <param name="Pose">With its position measured from the model's start.</param>
/// <param name="Change">What the burst has added to it so far.</param>
internal readonly record struct Walker(PoseTerm Pose, PoseTerm Change)
{
    public VectorTerm Position => Pose.Position;

    public QuaternionTerm Orientation => Pose.Orientation;

    /// <summary>For a scheme that does not sum its changes.</summary>
    public static Walker At(in VectorTerm position, in QuaternionTerm orientation) =>
        new(new() { Position = position, Orientation = orientation }, default);

    public Walker Moved(in VectorTerm shift) =>
        new(Pose with { Position = Position + shift }, Change with { Position = Change.Position + shift });

    /// <param name="turn">What is added to the quaternion.</param>
    public Walker Turned(in QuaternionTerm turn) =>
        new(Pose with { Orientation = Orientation + turn }, Change with { Orientation = Change.Orientation + turn });
}
