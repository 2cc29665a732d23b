using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Integrators;

/// <summary>A scheme on a model: its numbers, and the three routines that begin a burst, take a step and end the burst.</summary>
internal sealed class StepProgram
{
    public const int Begin = 0,
        Step = 1,
        End = 2;

    private readonly Model model;
    private readonly Equation equation;
    private readonly (int, int) beforeStep;

    /// <param name="isPacked">Whether the lanes hold different points.</param>
    public StepProgram(Model model, Scheme scheme, Precision precision, bool isPacked = false)
    {
        (this.model, Scheme, Coefficients) = (model, scheme, new(precision, dropsZeros: !isPacked));
        equation = new(model, Coefficients, precision);
        Tumbles = model.Tumbling is null ? null : new(model, Coefficients, firstRow: scheme.Variates + scheme.Signs);
        beforeStep = Coefficients.Mark;
        IEnumerable<string> fields = model.Fields.Select(field => $"{field.GetType()} {field.Identifier}");
        Structure =
            $"{scheme} {model.Dimensions} {(int)precision} {PoseRows.IsPlanar(model)} {Tumbles?.Structure} {string.Join(' ', fields)}";
    }

    public Scheme Scheme { get; }

    public Tumbles? Tumbles { get; }

    public Coefficients Coefficients { get; }

    /// <summary>With the coefficients' pattern, all that the trace depends on.</summary>
    public string Structure { get; }

    public void SetStep(double step)
    {
        Coefficients.Mark = beforeStep;
        Scheme.SetStep(step, Coefficients);
    }

    public void Trace(Graph graph)
    {
        var block = PoseRows.OfBlock(model);
        PoseRows pose = Scheme.SumsChanges ? PoseRows.InWork(model, equation.Precision) : block;
        PoseRows? change = Scheme.SumsChanges ? PoseRows.InWork(model, equation.Precision) : null;
        Row elapsed = graph.NewWorkRow(Precision.Double);

        graph.BeginRoutine();
        pose.Store(block.Load());
        change?.Store(default);
        graph.Store(elapsed, 0);

        graph.BeginRoutine();
        Term step = graph.Read(Input.Step),
            taken = Tumbles is null ? graph.Read(Input.Taken) : graph.Load(elapsed);
        var span = new StepSpan(Term.AddProduct(graph.Read(Input.Start), taken, step), Share: 1, step);
        var walker = new Walker(pose.Load(), change?.Load() ?? default);
        (walker, Term share) = Tumbles?.Step(Scheme, walker, equation, span) ?? (Scheme.Step(walker, equation, span), span.Share);
        pose.Store(walker.Pose);
        change?.Store(walker.Change);
        graph.Store(elapsed, taken + share);

        graph.BeginRoutine();
        if (change is not null)
        {
            (PoseTerm start, PoseTerm total) = (block.Load(), PoseRows.Widen(change.Load()));
            block.Store(Walker.At(start.Position + total.Position, (start.Orientation + total.Orientation).Normalized()).Pose);
        }
    }
}
