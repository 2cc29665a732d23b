namespace SpinningTop.Kernels.Tracing;

internal enum Op
{
    Literal,
    Coefficient,
    Input,
    Load,
    Copy,

    /// <summary>One of the results of a lookup.</summary>
    Entry,
    Widen,
    Narrow,
    Negate,
    Sqrt,
    Round,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    And,
    Xor,
    AddProduct,
    SubtractProduct,
    Lookup,
    IfLess,
    IfAtMost,
}

/// <summary>An operation is single if any operand is. A literal takes the precision of what it meets.</summary>
internal enum Precision
{
    Any,
    Double,
    Single,
}

/// <summary>How often a value changes, and so how often it is computed.</summary>
internal enum Level
{
    Point,
    Step,
    Lane,
}

/// <summary>The numbers that a stepper writes into a kernel's table itself, in double precision.</summary>
internal enum Input
{
    /// <summary>The length of a step.</summary>
    Step,

    /// <summary>The time from which steps are counted.</summary>
    Start,

    /// <summary>The steps that were taken since then.</summary>
    Taken,
}

internal enum Area
{
    /// <summary>The rows of a <see cref="TrajectoryBlock"/>.</summary>
    Block,

    /// <summary>Rows that last from one routine of a kernel to the next.</summary>
    Work,

    /// <summary>Rows of random numbers, bundle after bundle.</summary>
    Noise,
}

/// <summary>A row in memory, with one number for each lane.</summary>
/// <param name="Offset">In bytes from the start of the area.</param>
/// <remarks>The runtime's collections come compiled for classes. For a struct they would be compiled when a run starts.</remarks>
internal sealed record Row(Area Area, int Offset, Precision Precision)
{
    /// <summary>The work row that follows this one.</summary>
    public Row Next =>
        this with
        {
            Offset = Offset + (Kernel.Group * (Precision == Precision.Single ? sizeof(float) : sizeof(double))),
        };

    public override int GetHashCode() => (4 * Offset) + (int)Area;

    public bool Equals(Row? other) => other is not null && Area == other.Area && Offset == other.Offset;

    public static Row OfBlock(int row) => new(Area.Block, row * TrajectoryBlock.Stride * sizeof(double), Precision.Double);

    public static Row OfNoise(int row) => new(Area.Noise, row * EnsembleTree.Bundle * sizeof(float), Precision.Single);
}

/// <summary>One operation of a <see cref="Graph"/>.</summary>
/// <param name="A">With B, C and D, the earlier nodes that are its operands.</param>
/// <param name="Detail">
/// A literal's bits, the index of a coefficient, an input, a lookup or an entry, or the length of a shift.
/// </param>
/// <param name="Row">Where a load reads.</param>
internal readonly record struct Node(
    Op Op,
    Precision Precision,
    Level Level,
    int A = 0,
    int B = 0,
    int C = 0,
    int D = 0,
    long Detail = 0,
    Row? Row = null
)
{
    public int[] Operands =>
        Op switch
        {
            <= Op.Load => [],
            < Op.Add => [A],
            < Op.AddProduct => [A, B],
            < Op.IfLess => [A, B, C],
            _ => [A, B, C, D],
        };

    public double Number => BitConverter.Int64BitsToDouble(Detail);

    /// <summary>The generated code would make a comparer for each type of member when a run starts, as would Equals.</summary>
    public override int GetHashCode() =>
        ((((((A * 8191) + B) * 127) + C + (Row?.Offset ?? 0)) * 31) + (int)Op) ^ Detail.GetHashCode();

    public bool Equals(Node other) =>
        (Op, Precision, A, B, C, D, Detail) == (other.Op, other.Precision, other.A, other.B, other.C, other.D, other.Detail)
        && Row == other.Row;
}

internal sealed record Store(Row Row, int Value);
