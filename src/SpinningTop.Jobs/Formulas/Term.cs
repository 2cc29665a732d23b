namespace SpinningTop.Jobs.Formulas;

/// <summary>A part of a formula as it was written: a number, a name, or an operator or function with its arguments.</summary>
/// <param name="At">Where its symbol starts in the text.</param>
/// <param name="Arguments">Null for a number or a name.</param>
internal sealed record Term(int At, string Symbol, Term[]? Arguments = null, double? Number = null)
{
    /// <summary>It and all its parts, each after its arguments. A long sum is a deep tree, so this does not recurse.</summary>
    public Stack<Term> InOrderOfEvaluation()
    {
        Stack<Term> ordered = [],
            waiting = new([this]);
        while (waiting.TryPop(out Term? term))
        {
            ordered.Push(term);
            Array.ForEach(term.Arguments ?? [], waiting.Push);
        }

        return ordered;
    }

    public FormulaException Fault(string message) => new(message, At, Symbol.Length);
}
