using System.Globalization;

namespace SpinningTop.Physics.Formulas;

/// <summary>
/// A formula without the values of its constants, so that all points of a job share it. It is a list of instructions that can
/// only compute, and the last gives the value.
/// </summary>
internal sealed class Expression(Instruction[] instructions)
{
    public ReadOnlySpan<Instruction> Instructions => instructions;

    public Dependence DependsOn { get; } = instructions.Aggregate(Dependence.None, (all, each) => all | DependenceOf(each));

    /// <summary>Whether it has a function that overflows at an ordinary argument.</summary>
    public bool HasExponential { get; } =
        instructions.Any(each => each.Operation is Operation.Exp or Operation.Sinh or Operation.Cosh);

    /// <summary>Whether it has a function that is NaN for some finite arguments.</summary>
    public bool HasDomain { get; } =
        instructions.Any(each =>
            each.Operation is Operation.Asin or Operation.Acos or Operation.Sqrt or Operation.Log
            || (each.Operation == Operation.Power && !IsWholeNumber(instructions[each.B]))
        );

    /// <summary>The same for formulas that differ only in their spacing and the names of their parameters.</summary>
    public string Identifier =>
        field ??= string.Join(
            ';',
            instructions.Select(each =>
                string.Create(CultureInfo.InvariantCulture, $"{each.Operation},{each.A},{each.B},{each.C},{each.Number:R}")
            )
        );

    private static bool IsWholeNumber(Instruction instruction) =>
        instruction.Operation == Operation.Number && double.IsInteger(instruction.Number);

    private static Dependence DependenceOf(Instruction instruction) =>
        (instruction.Operation, (Variable)instruction.A) switch
        {
            (Operation.StartVariable, _) => Dependence.Start,
            (Operation.Variable, Variable.T) => Dependence.Time,
            (Operation.Variable, <= Variable.Z) => Dependence.Position,
            (Operation.Variable, _) => Dependence.Orientation,
            _ => Dependence.None,
        };
}
