using SpinningTop.Jobs.Formulas;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Jobs.Reading;

/// <summary>
/// The getters of what may depend on the state. A formula of constants comes back as its value, just as that number would, and
/// only then is it held to the bound. The placeholder is the constant NaN.
/// </summary>
internal sealed partial class JobSection
{
    /// <summary>All that a field can depend on.</summary>
    public const Dependence AnyState = Dependence.Time | Dependence.Position | Dependence.Orientation;

    public Formula Formula(
        string key,
        Dependence allowed,
        double? fallback = null,
        Bound bound = Bound.Any,
        NumberUnit unit = default
    ) => AsFormula(Number(key, fallback, bound, unit, allowed), key, -1, -1);

    public Formula[] Formulas(
        string key,
        int length,
        Dependence allowed,
        double[]? fallback = null,
        Bound bound = Bound.Any,
        NumberUnit unit = default
    ) => [.. Numbers(key, length, fallback, bound, unit, allowed).Select((number, i) => AsFormula(number, key, i, -1))];

    /// <summary>A square table, 0 by default.</summary>
    public Formula[,] FormulaTable(string key, int size, Dependence allowed, NumberUnit unit)
    {
        double[,] numbers = Table(key, size, size, new double[size, size], unit, allowed);
        var formulas = new Formula[size, size];
        for (int n = 0; n < formulas.Length; n++)
        {
            formulas[n / size, n % size] = AsFormula(numbers[n / size, n % size], key, n / size, n % size);
        }

        return formulas;
    }

    /// <summary>Whether a key holds a formula that depends on the state. If not, the getters of numbers can read it.</summary>
    public bool Varies(string key) => Look(key) is { } value && Varies(value, key);

    /// <summary>Checks a parameter and records it, without counting it as used.</summary>
    public void Parameter(Definition parameter)
    {
        JobNode value = parameter.Value;
        if (value.IsFormula && pass.Scope.Link(value, parameter.Key).Fault is { } fault)
        {
            Fault(fault);
        }
        else if (!value.IsFormula && (value.Kind != NodeKind.Number || !double.IsFinite(value.Number)))
        {
            Entry(value, parameter.Name, -1, -1, Bound.Any, default);
        }

        resolved?.Set(parameter.Name, Recorded(value, value.Number + 0.0));
    }

    /// <summary>The resolved job keeps a formula's text.</summary>
    private static JobNode Recorded(JobNode? value, double number) =>
        value is { IsFormula: true } ? JobNode.Of(value.Text!) : JobNode.Of(number);

    /// <summary>A list or table of the numbers that were read, with the text of each formula put back.</summary>
    private static JobNode Recorded(JobNode? given, JobNode numbers)
    {
        for (int at = 0; given is { Kind: NodeKind.List } or { IsPatch: true } && at < given.Count; at++)
        {
            if (given[at].IsFormula)
            {
                numbers.Set($"{IndexAt(given, at)}", JobNode.Of(given[at].Text!));
            }
            else if (given[at].Count > 0 && numbers.Find($"{IndexAt(given, at)}") is { Kind: NodeKind.List } row)
            {
                Recorded(given[at], row);
            }
        }

        return numbers;
    }

    private bool Varies(JobNode value, string key)
    {
        for (int at = 0; at < value.Count; at++)
        {
            bool mayHoldText = value[at].Kind != NodeKind.Number;
            if (mayHoldText && Varies(value[at], $"{key}.{(value.Kind == NodeKind.List ? $"{at}" : value.Keys[at])}"))
            {
                return true;
            }
        }

        return value.IsFormula && pass.Scope.Link(value, PathOf(key)).Expression.DependsOn != Dependence.None;
    }

    private Formula AsFormula(double number, string key, int row, int column)
    {
        key = EntryKey(key, row, column);
        JobNode? value = node is null ? null : JobPath.Find(node, key);
        if (double.IsNaN(number) || value is not { IsFormula: true })
        {
            return Physics.Formulas.Formula.Of(number, PathOf(key));
        }

        LinkedFormula linked = pass.Scope.Known(value)!;
        if (linked.Expression.DependsOn == Dependence.None)
        {
            return Physics.Formulas.Formula.Of(number, PathOf(key)) with { Text = value.Text! };
        }

        pass.Formulas.Add(Bind(linked, value, PathOf(key))!);
        return pass.Formulas[^1];
    }

    /// <summary>The value of a formula of constants, 0 for one with an allowed dependence, and NaN after a fault.</summary>
    private double Evaluate(JobNode value, string key, NumberUnit unit, Dependence allowed)
    {
        string path = PathOf(key);
        LinkedFormula linked = pass.Scope.Link(value, path);
        pass.Record?.NoteFormula(path, value.Text!, linked, unit);
        Diagnostic? fault = linked.Fault
            ?? (linked.Beyond(allowed) is { } beyond ? new(path, beyond.Marked(value.Text!), value.Origin) : null);
        if (fault is not null)
        {
            Fault(fault);
            return double.NaN;
        }

        Dependence dependsOn = linked.Expression.DependsOn;
        double number =
            dependsOn == Dependence.None ? ValueOf(linked, value, path)
            : Bind(linked, value, path) is null ? double.NaN
            : 0;
        pass.Record?.Formulas.TryAdd(path, new(dependsOn, number, linked.IsSwept));
        return number;
    }

    /// <summary>With the constants of this point, or null after a fault.</summary>
    private Formula? Bind(LinkedFormula linked, JobNode value, string path)
    {
        double[] constants = Array.ConvertAll(linked.Constants, ValueOf);
        return Array.Exists(constants, double.IsNaN) ? null : new(linked.Expression, constants, path, value.Text!);
    }

    private double ValueOf(LinkedFormula linked, JobNode value, string path)
    {
        double? number = Bind(linked, value, path)?.Constant;
        if (number is { } found && !double.IsFinite(found))
        {
            string[] given = [.. linked.Constants.Take(6).Select(constant => $"{constant.Name} = {ValueOf(constant):g6}")];
            string where = given.Length == 0 ? "" : $" where {Spelling.List(given, "and")}";
            Fault(new Diagnostic(path, $"must be a finite number, but the formula {value} gives {found}{where}.", value.Origin));
            return double.NaN;
        }

        return number ?? double.NaN;
    }

    /// <summary>NaN after a fault, which is told where the name is defined.</summary>
    private double ValueOf(Definition constant)
    {
        JobNode value = constant.Value;
        if (!pass.Constants.TryGetValue(constant, out double number))
        {
            number =
                value.IsFormula ? ValueOf(pass.Scope.Known(value)!, value, constant.Key)
                : value.Slot >= 0 ? pass.Swept[value.Slot]
                : value.Number;
            pass.Constants[constant] = number = (constant.Factor * number) + 0.0;
        }

        if (!double.IsFinite(number))
        {
            // A plain number that is not finite has no fault in this pass yet. Equal diagnostics are told once.
            Fault(
                value.IsFormula
                    ? pass.Diagnostics.Last(diagnostic => diagnostic.IsFault)
                    : new(constant.Key, $"must be a finite number, but is {value}.", value.Origin)
            );
            return double.NaN;
        }

        return number;
    }
}
