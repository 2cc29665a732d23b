namespace SpinningTop.Jobs.Formulas;

/// <summary>A part of a formula as it was written: a number, a name, or an operator or function with its arguments.</summary>
/// <param name="At">Where its symbol starts in the text.</param>
/// <param name="Arguments">Null for a number or a name.</param>
internal sealed record Syntax(int At, string Symbol, Syntax[]? Arguments = null, double? Number = null)
{
    /// <summary>It and all its parts, each after its arguments. A long sum is a deep tree, so this does not recurse.</summary>
    public Stack<Syntax> InOrderOfEvaluation()
    {
        Stack<Syntax> ordered = [],
            waiting = new([this]);
        while (waiting.TryPop(out Syntax? node))
        {
            ordered.Push(node);
            Array.ForEach(node.Arguments ?? [], waiting.Push);
        }

        return ordered;
    }

    public FormulaException Fault(string message) => new(message, At, Symbol.Length);
}
