namespace SpinningTop.Physics.Formulas;

/// <summary>One step of an <see cref="Expression"/>.</summary>
/// <param name="A">With B and C, the places of its operands, which come earlier. For a constant or a variable, which one.</param>
internal readonly record struct Instruction(Operation Operation, int A = 0, int B = 0, int C = 0, double Number = 0)
{
    public int Operands =>
        Operation switch
        {
            < Operation.Negate => 0,
            < Operation.Add => 1,
            < Operation.If => 2,
            _ => 3,
        };
}

/// <summary>In the order of their number of operands. The names enter the random streams.</summary>
internal enum Operation
{
    Number,
    Constant,
    Variable,

    /// <summary>A <see cref="Formulas.Variable"/> as it was at t = 0.</summary>
    StartVariable,
    Negate,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Log,
    Sqrt,
    Abs,
    Sign,
    Floor,
    Round,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    AtMost,
    Equal,
    Unequal,
    Atan2,
    Min,
    Max,
    Mod,
    If,
}

/// <summary>What a formula can ask about the state. E1x is the lab's x component of the body's first axis.</summary>
internal enum Variable
{
    T,
    X,
    Y,
    Z,
    E1x,
    E1y,
    E1z,
    E2x,
    E2y,
    E2z,
    E3x,
    E3y,
    E3z,

    /// <summary>From the lab's x axis to the body's first, in (−π, π].</summary>
    Angle,
}

[Flags]
internal enum Dependence
{
    None = 0,
    Time = 1,
    Position = 2,
    Orientation = 4,
    Start = 8,
}
