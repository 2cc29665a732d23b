using SpinningTop.Physics.Formulas;

namespace SpinningTop.Physics.Tests.Formulas;

/// <summary>A formula written in C#, since the parser belongs to a later project.</summary>
internal sealed record Sketch(Instruction Head, params Sketch[] Operands)
{
    public static implicit operator Sketch(double number) => new(new Instruction(Operation.Number, Number: number));

    public static implicit operator Sketch(Variable variable) => new(new Instruction(Operation.Variable, (int)variable));

    public static implicit operator Formula(Sketch sketch)
    {
        List<Instruction> instructions = [];
        sketch.AddTo(instructions);
        return new(new([.. instructions]), [], "key", "text");
    }

    public static Sketch operator +(Sketch a, Sketch b) => Of(Operation.Add, a, b);

    public static Sketch operator -(Sketch a, Sketch b) => Of(Operation.Subtract, a, b);

    public static Sketch operator *(Sketch a, Sketch b) => Of(Operation.Multiply, a, b);

    public static Sketch operator /(Sketch a, Sketch b) => Of(Operation.Divide, a, b);

    public static Sketch Of(Operation operation, params Sketch[] operands) => new(new Instruction(operation), operands);

    private int AddTo(List<Instruction> instructions)
    {
        int[] places = [.. Operands.Select(each => each.AddTo(instructions)), 0, 0];
        instructions.Add(Operands.Length == 0 ? Head : Head with { A = places[0], B = places[1], C = places[2] });
        return instructions.Count - 1;
    }
}
