using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Jobs.Formulas;

/// <summary>
/// Turns the nodes of one formula into instructions, each of which is written once. A definition that depends on the state is
/// copied in. Any other becomes a constant, numbered by its first use, so that neither its name nor a sweep over it shows.
/// </summary>
/// <param name="link">Gives the formula of a definition that the node names, or null if it is a plain number.</param>
internal sealed class Linker(FormulaScope scope, Func<Definition, Syntax, LinkedFormula?> link)
{
    private readonly List<Instruction> instructions = [];
    private readonly Dictionary<Instruction, int> places = [];
    private readonly Dictionary<Definition, int> copies = [];
    private readonly List<Definition> constants = [];
    private readonly HashSet<Definition> uses = [];
    private readonly List<(Syntax, Dependence)> mentions = [];
    private Diagnostic? inheritedFault;

    /// <exception cref="FormulaException">A name or a call is at fault, or the formula is too large.</exception>
    public LinkedFormula Link(Syntax formula)
    {
        Stack<int> values = [];
        foreach (Syntax node in formula.InOrderOfEvaluation())
        {
            var arguments = new int[node.Arguments?.Length ?? 0];
            for (int n = arguments.Length - 1; n >= 0; n--)
            {
                arguments[n] = values.Pop();
            }

            values.Push(
                node.Number is { } number ? Number(node, number)
                : node.Arguments is null ? Name(node)
                : Operator(node.Symbol, arguments) ?? Call(node, arguments)
            );
            if (inheritedFault is not null)
            {
                return LinkedFormula.Failed(inheritedFault);
            }

            if (instructions.Count > JobLimits.FormulaOperations)
            {
                throw node.Fault(
                    $"with its parameters written out, the formula passes the limit of {JobLimits.FormulaOperations:N0} "
                        + "operations here. Use fewer terms."
                );
            }
        }

        return new(new([.. instructions]), [.. constants], [.. uses], [.. mentions]);
    }

    private int Place(Instruction instruction)
    {
        if (places.TryAdd(instruction, instructions.Count))
        {
            instructions.Add(instruction);
        }

        return places[instruction];
    }

    private int Number(Syntax node, double number) =>
        double.IsFinite(number) ? Place(new(Operation.Number, Number: number)) : throw node.Fault("this number is too large.");

    private int? Operator(string symbol, int[] arguments) =>
        (symbol, arguments) switch
        {
            ("-", [int a]) => Place(new(Operation.Negate, a)),
            ("+", [int a, int b]) => Place(new(Operation.Add, a, b)),
            ("-", [int a, int b]) => Place(new(Operation.Subtract, a, b)),
            ("*", [int a, int b]) => Place(new(Operation.Multiply, a, b)),
            ("/", [int a, int b]) => Place(new(Operation.Divide, a, b)),
            ("^", [int a, int b]) => Place(new(Operation.Power, a, b)),
            ("<", [int a, int b]) => Place(new(Operation.Less, a, b)),
            (">", [int a, int b]) => Place(new(Operation.Less, b, a)),
            ("<=", [int a, int b]) => Place(new(Operation.AtMost, a, b)),
            (">=", [int a, int b]) => Place(new(Operation.AtMost, b, a)),
            ("==", [int a, int b]) => Place(new(Operation.Equal, a, b)),
            ("!=", [int a, int b]) => Place(new(Operation.Unequal, a, b)),
            _ => null,
        };

    private int Call(Syntax call, int[] arguments)
    {
        string name = call.Symbol;
        if (Vocabulary.Function(name) is not { } operation)
        {
            bool isValue = name == Vocabulary.Pi || Vocabulary.Variable(name) is not null || scope.Find(name) is not null;
            throw call.Fault(
                isValue
                    ? $"{name} is no function. Write it alone, or a product as {name}*(...)."
                    : NameAdvice.UnknownFunction(name)
            );
        }

        int needed = new Instruction(operation).Operands;
        bool takesMore = operation is Operation.Min or Operation.Max;
        if (takesMore ? arguments.Length < needed : arguments.Length != needed)
        {
            string count = needed == 1 ? "1 argument" : $"{needed}{(takesMore ? " or more" : "")} arguments";
            string hint = arguments.Length > needed && call.Arguments!.Any(IsDigits) ? " Decimals take a point." : "";
            throw call.Fault($"{name} takes {count}, but has {arguments.Length}.{hint}");
        }

        return takesMore
            ? arguments.Aggregate((a, b) => Place(new(operation, a, b)))
            : Place(new(operation, arguments[0], arguments.ElementAtOrDefault(1), arguments.ElementAtOrDefault(2)));

        static bool IsDigits(Syntax node) => node.Symbol.All(char.IsAsciiDigit);
    }

    private int Name(Syntax node)
    {
        string name = node.Symbol;
        if (Vocabulary.Variable(name) is { } variable)
        {
            mentions.Add((node, new Expression([variable]).DependsOn));
            return Vocabulary.Exists(name, scope.Dimensions)
                ? Place(variable)
                : throw node.Fault(NameAdvice.OtherDimension(name, scope.Dimensions));
        }

        return name == Vocabulary.Pi ? Number(node, Math.PI)
            : scope.Find(name) is { } definition ? Defined(node, definition)
            : throw node.Fault(
                Vocabulary.Function(name) is not null ? $"a function needs brackets, as in {name}(x)."
                : scope.Definitions.Count == 0
                    ? $"must be a number. A formula may stand here, but {Spelling.Excerpt(name)} may not: it can name only pi."
                : NameAdvice.UnknownName(name, scope.Definitions.Select(each => each.Name), scope.Dimensions)
            );
    }

    private int Defined(Syntax name, Definition definition)
    {
        if (copies.TryGetValue(definition, out int place))
        {
            return place;
        }

        LinkedFormula? inner = link(definition, name);
        inheritedFault = inner?.Fault;
        uses.UnionWith([definition, .. inner?.Uses ?? []]);
        if (inner is null || inner.Expression.DependsOn == Dependence.None)
        {
            return copies[definition] = Constant(definition);
        }

        mentions.Add((name, inner.Expression.DependsOn));
        List<int> moved = [];
        foreach (Instruction step in inner.Expression.Instructions)
        {
            int Moved(int operand, int from) => operand < step.Operands ? moved[from] : from;
            moved.Add(
                step.Operation == Operation.Constant
                    ? Constant(inner.Constants[step.A])
                    : Place(step with { A = Moved(0, step.A), B = Moved(1, step.B), C = Moved(2, step.C) })
            );
        }

        return copies[definition] = moved[^1];
    }

    private int Constant(Definition definition)
    {
        if (!constants.Contains(definition))
        {
            constants.Add(definition);
        }

        return Place(new(Operation.Constant, constants.IndexOf(definition)));
    }
}
