using System.Reflection.Emit;

namespace SpinningTop.Kernels.Tracing;

/// <summary>One pass over the first lanes of a group. Each pointer is to the group's first lane.</summary>
internal unsafe delegate void PassCode(byte* table, double* block, byte* work, float* noise, nint lanes);

/// <summary>
/// Writes a pass as a method that the JIT compiler turns into vector instructions, one for each operation. Where a pass mixes
/// precisions, a double-precision value takes two registers.
/// </summary>
internal sealed class PassEmitter
{
    private const short TableArgument = 0,
        LanesArgument = 4;

    private readonly IReadOnlyList<Node> nodes;
    private readonly Dictionary<int, int> slots;
    private readonly VectorMethods vectors;
    private readonly Pass pass;
    private readonly ILGenerator code;
    private readonly LocalBuilder lane;
    private readonly Dictionary<int, LocalBuilder[]> locals = [];
    private readonly bool isMixed;

    private PassEmitter(IReadOnlyList<Node> nodes, Dictionary<int, int> slots, VectorMethods vectors, Pass pass, ILGenerator code)
    {
        (this.nodes, this.slots, this.vectors, this.pass, this.code) = (nodes, slots, vectors, pass, code);
        lane = code.DeclareLocal(typeof(nint));
        isMixed =
            pass.Level == Level.Lane
            && pass.Operations.Exists(each => nodes[each.Node] is { Precision: Precision.Single } or { Op: Op.Widen });
    }

    /// <param name="slots">The place of each uniform node in the table, in bytes.</param>
    public static PassCode Emit(IReadOnlyList<Node> nodes, Dictionary<int, int> slots, VectorMethods vectors, Pass pass)
    {
        Type[] parameters = [typeof(byte*), typeof(double*), typeof(byte*), typeof(float*), typeof(nint)];
        var method = new DynamicMethod(nameof(Pass), null, parameters, typeof(PassEmitter).Module) { InitLocals = false };
        new PassEmitter(nodes, slots, vectors, pass, method.GetILGenerator()).Loop();
        return method.CreateDelegate<PassCode>();
    }

    private static string NameOf(Op op) =>
        op switch
        {
            Op.Negate => "op_UnaryNegation",
            Op.ShiftLeft => "op_LeftShift",
            Op.ShiftRight => "op_UnsignedRightShift",
            Op.Add => "op_Addition",
            Op.Subtract => "op_Subtraction",
            Op.Multiply => "op_Multiply",
            Op.Divide => "op_Division",
            Op.And => "op_BitwiseAnd",
            Op.Xor => "op_ExclusiveOr",
            Op.Sqrt => "Sqrt",
            Op.Round => "Round",
            Op.IfLess => "LessThan",
            Op.IfAtMost => "LessThanOrEqual",
            _ => "FusedMultiplyAdd",
        };

    private void Loop()
    {
        Label top = code.DefineLabel();
        Constant(0);
        code.Emit(OpCodes.Stloc, lane);
        code.MarkLabel(top);
        foreach ((int id, List<Row> stores) in pass.Operations)
        {
            if (!pass.Earlier.ContainsKey(id) && !locals.ContainsKey(id))
            {
                Define(id);
            }

            stores.ForEach(row => Store(id, row));
        }

        if (pass.Level == Level.Lane)
        {
            code.Emit(OpCodes.Ldloc, lane);
            Constant(vectors.Bytes / (isMixed ? sizeof(float) : sizeof(double)));
            code.Emit(OpCodes.Add);
            code.Emit(OpCodes.Stloc, lane);
            code.Emit(OpCodes.Ldloc, lane);
            code.Emit(OpCodes.Ldarg, LanesArgument);
            code.Emit(OpCodes.Blt, top);
        }

        code.Emit(OpCodes.Ret);
    }

    private int Halves(int id) => isMixed && nodes[id].Precision == Precision.Double ? 2 : 1;

    /// <summary>Computes a value, or fetches it from a row, into a register or into the table.</summary>
    private void Define(int id)
    {
        Node node = nodes[id];
        Type type = vectors.TypeOf(node.Precision);
        if (pass.Level != Level.Lane)
        {
            Slot(id);
            Compute(node, half: 0);
            code.Emit(OpCodes.Stobj, type);
            return;
        }

        Row? source =
            node.Op == Op.Load ? node.Row
            : pass.Earlier.TryGetValue(id, out Row earlier) ? earlier
            : null;
        foreach (int operand in source is null ? node.Operands : [])
        {
            Fetch(operand);
        }

        LocalBuilder[] halves = locals[id] = new LocalBuilder[Halves(id)];
        for (int half = 0; half < halves.Length; half++)
        {
            if (source is { } row)
            {
                Load(row, node.Precision, half);
            }
            else
            {
                Compute(node, half);
            }

            code.Emit(OpCodes.Stloc, halves[half] = code.DeclareLocal(type));
        }
    }

    private void Fetch(int id)
    {
        if (nodes[id].Level == Level.Lane && !locals.ContainsKey(id))
        {
            Define(id);
        }
    }

    private void Compute(Node node, int half)
    {
        switch (node.Op)
        {
            case Op.Copy:
                Push(node.A, half);
                break;
            case Op.Widen:
                Push(node.A, half: 0);
                Call(half == 0 ? "WidenLower" : "WidenUpper", Precision.Single);
                break;
            case Op.Narrow:
                Push(node.A, half: 0);
                Push(node.A, half: 1);
                Call("Narrow", Precision.Double);
                break;
            case Op.ShiftLeft or Op.ShiftRight:
                Push(node.A, half);
                code.Emit(OpCodes.Ldc_I4, (int)node.Detail);
                Call(NameOf(node.Op), node.Precision);
                break;
            case Op.SubtractProduct when vectors.FindSubtractProduct(node.Precision) is { } native:
                Array.ForEach(node.Operands, operand => Push(operand, half));
                code.Emit(OpCodes.Call, native);
                break;
            case Op.SubtractProduct:
                Push(node.A, half);
                Call(NameOf(Op.Negate), node.Precision);
                Push(node.B, half);
                Push(node.C, half);
                Call(NameOf(Op.AddProduct), node.Precision);
                break;
            case Op.IfLess or Op.IfAtMost:
                Push(node.A, half);
                Push(node.B, half);
                Call(NameOf(node.Op), node.Precision);
                Push(node.C, half);
                Push(node.D, half);
                Call("ConditionalSelect", node.Precision);
                break;
            default:
                Array.ForEach(node.Operands, operand => Push(operand, half));
                Call(NameOf(node.Op), node.Precision);
                break;
        }
    }

    /// <summary>A uniform is read anew at each use, as part of the instruction, and so takes no register.</summary>
    private void Push(int id, int half)
    {
        if (nodes[id].Level == Level.Lane)
        {
            code.Emit(OpCodes.Ldloc, locals[id][half]);
            return;
        }

        Slot(id);
        code.Emit(OpCodes.Ldobj, vectors.TypeOf(nodes[id].Precision));
    }

    private void Load(Row row, Precision precision, int half)
    {
        Address(row, half);
        code.Emit(OpCodes.Ldobj, vectors.TypeOf(row.Precision));
        if (precision != row.Precision)
        {
            Call("WidenLower", Precision.Single);
        }
    }

    private void Store(int id, Row row)
    {
        Fetch(id);
        for (int half = 0; half < Halves(id); half++)
        {
            Address(row, half);
            Push(id, half);
            code.Emit(OpCodes.Stobj, vectors.TypeOf(row.Precision));
        }
    }

    private void Address(Row row, int half)
    {
        int size = row.Precision == Precision.Single ? sizeof(float) : sizeof(double);
        code.Emit(OpCodes.Ldarg, (short)(1 + (int)row.Area));
        Scaled(size);
        if (row.Area == Area.Noise)
        {
            // Each whole bundle before this lane adds its further rows.
            code.Emit(OpCodes.Ldloc, lane);
            Constant(-EnsembleTree.Bundle);
            code.Emit(OpCodes.And);
            Constant((Kernel.NoiseRows - 1) * size);
            code.Emit(OpCodes.Mul);
            code.Emit(OpCodes.Add);
        }

        Constant(row.Offset + (half * size * vectors.Bytes / sizeof(double)));
        code.Emit(OpCodes.Add);
    }

    private void Scaled(int size)
    {
        code.Emit(OpCodes.Ldloc, lane);
        Constant(size);
        code.Emit(OpCodes.Mul);
        code.Emit(OpCodes.Add);
    }

    private void Slot(int id)
    {
        code.Emit(OpCodes.Ldarg, TableArgument);
        Constant(slots[id]);
        code.Emit(OpCodes.Add);
    }

    private void Constant(int value)
    {
        code.Emit(OpCodes.Ldc_I4, value);
        code.Emit(OpCodes.Conv_I);
    }

    private void Call(string name, Precision precision) => code.Emit(OpCodes.Call, vectors.Find(name, precision));
}
