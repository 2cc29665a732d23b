using SpinningTop.Jobs.Reading;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Jobs.Formulas;

/// <summary>A formula of a job with its names looked up. All points share it.</summary>
/// <param name="Constants">What each of the expression's constants stands for.</param>
/// <param name="Uses">Every definition that it needs, also through other definitions.</param>
/// <param name="Mentions">The names in its text that depend on the state.</param>
internal sealed record LinkedFormula(
    Expression Expression,
    Definition[] Constants,
    Definition[] Uses,
    (Syntax Name, Dependence DependsOn)[] Mentions
)
{
    /// <summary>If it is not null, this is only a placeholder. The fault may lie in a definition that the formula uses.</summary>
    public Diagnostic? Fault { get; private init; }

    public bool IsSwept => Array.Exists(Uses, used => used.Value.Slot >= 0);

    public static LinkedFormula Failed(Diagnostic fault) => new(new([]), [], [], []) { Fault = fault };

    /// <summary>The fault of the first name that depends on more than is allowed, or null.</summary>
    public FormulaException? Beyond(Dependence allowed) =>
        Array.Find(Mentions, mention => (mention.DependsOn & ~allowed) != 0) is ({ } name, var dependsOn)
            ? name.Fault(NameAdvice.NotAllowed(name.Symbol, dependsOn & ~allowed, allowed))
            : null;
}
