using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>A field that the job gives by formulas. It sees the time too, and computes in double precision.</summary>
internal abstract record FormulaField(IReadOnlyList<Formula> Formulas) : Field
{
    public Dependence DependsOn => Formulas.Aggregate(Dependence.None, (all, formula) => all | formula.DependsOn);

    public override bool DependsOnPosition => DependsOn.HasFlag(Dependence.Position);

    /// <summary>Whether it acts through the derivatives of its formulas.</summary>
    public virtual bool UsesSlopes => false;

    internal sealed override string Identifier =>
        $"{Kind}({string.Join('|', Formulas.Select(each => each.Expression.Identifier))})";

    /// <summary>The start of <see cref="Identifier"/>.</summary>
    private protected abstract string Kind { get; }

    /// <summary>The constants of each formula, and then the field's own numbers.</summary>
    public sealed override double[] Coefficients(Model model) =>
        [.. Formulas.SelectMany(each => each.Constants), .. Numbers(model)];

    /// <summary>A formula has no bound. <see cref="Scouting.FormulaSurvey"/> measures its rate.</summary>
    public sealed override double Rate(Model model) => 0;

    public override bool ToleratesSinglePrecision(Model model) => true;

    public sealed override void Apply<V>(
        ReadOnlySpan<V> coefficients,
        ReadOnlySpan<PoseWide<V>> poses,
        Span<TwistWide<V>> wrenches
    ) => throw new NotSupportedException($"A formula needs the time. Call {nameof(Act)}.");

    internal sealed override V[] CoefficientsIn<V>(Model model, ICoefficients<V> kernel) =>
        [
            .. kernel.Of([.. Formulas.SelectMany(each => each.Constants)], CoefficientKind.Parameter),
            .. kernel.Of(Numbers(model), CoefficientKind.Exact),
        ];

    internal sealed override void Act<V>(V[] coefficients, in State<V> state, ref Load<V> load)
    {
        var formulas = new Evaluator<V>[Formulas.Count];
        int used = 0;
        for (int n = 0; n < formulas.Length; used += Formulas[n++].Constants.Length)
        {
            formulas[n] = new(Formulas[n].Expression, coefficients[used..(used + Formulas[n].Constants.Length)]);
        }

        Act(formulas, coefficients.AsSpan(used), state, ref load);
    }

    /// <summary>Three formulas from this index on.</summary>
    private protected static Vector3Wide<V> Vector<V>(Evaluator<V>[] formulas, int first, in State<V> state)
        where V : unmanaged, IReal<V> =>
        new(formulas[first].Value(state), formulas[first + 1].Value(state), formulas[first + 2].Value(state));

    private protected virtual double[] Numbers(Model model) => [];

    private protected abstract void Act<V>(Evaluator<V>[] formulas, ReadOnlySpan<V> numbers, in State<V> state, ref Load<V> load)
        where V : unmanaged, IReal<V>;
}
