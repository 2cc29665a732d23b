using System.Reflection.Emit;

namespace SpinningTop.Kernels.Tracing;

/// <summary>Passes over some lanes of a group. Each pointer is to the group's first lane.</summary>
/// <param name="lanes">Their end, and in the upper half their start. A further argument would not fit in a register.</param>
internal unsafe delegate void PassCode(byte* table, double* block, byte* work, float* noise, nint lanes);

/// <summary>
/// Writes a pass as a method that the JIT compiler turns into vector instructions, one for each operation. Where a pass mixes
/// precisions, a double-precision value takes twice as many registers. The registers of one value are its parts.
/// </summary>
internal sealed class PassEmitter
{
    private const short TableArgument = 1,
        LanesArgument = 5;

    private readonly IReadOnlyList<Node> nodes;
    private readonly Dictionary<int, int> slots;
    private readonly VectorMethods vectors;
    private readonly Pass pass;
    private readonly ILGenerator code;
    private readonly LocalBuilder lane;
    private readonly Dictionary<int, LocalBuilder[]> locals = [];

    private PassEmitter(IReadOnlyList<Node> nodes, Dictionary<int, int> slots, VectorMethods vectors, Pass pass, ILGenerator code)
    {
        (this.nodes, this.slots, this.vectors, this.pass, this.code) = (nodes, slots, vectors, pass, code);
        lane = code.DeclareLocal(typeof(nint));
    }

    /// <param name="slots">The place of each uniform node in the table, in bytes.</param>
    /// <returns>What runs them in turn, or null if there are none.</returns>
    public static PassCode? Emit(IReadOnlyList<Node> nodes, Dictionary<int, int> slots, VectorMethods vectors, Pass[] passes)
    {
        DynamicMethod[] methods = Array.ConvertAll(passes, _ => NewMethod());
        for (int n = 0; n < passes.Length; n++)
        {
            new PassEmitter(nodes, slots, vectors, passes[n], methods[n].GetILGenerator()).Loop();
        }

        return methods is [] ? null : (methods is [var only] ? only : InTurn(methods)).CreateDelegate<PassCode>(vectors);
    }

    /// <summary>A delegate with a target is called directly. One without would first shuffle its arguments.</summary>
    private static DynamicMethod NewMethod()
    {
        Type[] parameters = [typeof(object), typeof(byte*), typeof(double*), typeof(byte*), typeof(float*), typeof(nint)];
        return new(nameof(Pass), null, parameters, typeof(PassEmitter).Module) { InitLocals = false };
    }

    /// <summary>Each has a call of its own, whose target the processor predicts better than that of one call in a loop.</summary>
    private static DynamicMethod InTurn(DynamicMethod[] methods)
    {
        DynamicMethod all = NewMethod();
        ILGenerator code = all.GetILGenerator();
        foreach (DynamicMethod method in methods)
        {
            for (short argument = 0; argument <= LanesArgument; argument++)
            {
                code.Emit(OpCodes.Ldarg, argument);
            }

            code.Emit(OpCodes.Call, method);
        }

        code.Emit(OpCodes.Ret);
        return all;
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
        code.Emit(OpCodes.Ldarg, LanesArgument);
        code.Emit(OpCodes.Ldc_I4, 32);
        code.Emit(OpCodes.Shr);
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
            Constant(vectors.Abreast * LanesOf(pass.IsMixed ? Precision.Single : Precision.Double));
            code.Emit(OpCodes.Add);
            code.Emit(OpCodes.Stloc, lane);
            code.Emit(OpCodes.Ldloc, lane);
            code.Emit(OpCodes.Conv_I4);
            code.Emit(OpCodes.Ldarg, LanesArgument);
            code.Emit(OpCodes.Conv_I4);
            code.Emit(OpCodes.Blt, top);
        }

        code.Emit(OpCodes.Ret);
    }

    private int Parts(int id) => vectors.Abreast * (pass.IsMixed && nodes[id].Precision == Precision.Double ? 2 : 1);

    /// <summary>Computes a value, or fetches it from a row, into a register or into the table.</summary>
    private void Define(int id)
    {
        Node node = nodes[id];
        Type type = vectors.TypeOf(node.Precision);
        if (pass.Level != Level.Lane)
        {
            Slot(id);
            Compute(node, part: 0);
            code.Emit(OpCodes.Stobj, type);
            return;
        }

        Row? source = node.Row ?? pass.Earlier.GetValueOrDefault(id);
        foreach (int operand in source is null ? node.Operands : [])
        {
            Fetch(operand);
        }

        LocalBuilder[] parts = locals[id] = new LocalBuilder[Parts(id)];
        for (int part = 0; part < parts.Length; part++)
        {
            if (source is { } row)
            {
                Load(row, node.Precision, part);
            }
            else
            {
                Compute(node, part);
            }

            code.Emit(OpCodes.Stloc, parts[part] = code.DeclareLocal(type));
        }
    }

    private void Fetch(int id)
    {
        if (nodes[id].Level == Level.Lane && !locals.ContainsKey(id))
        {
            Define(id);
        }
    }

    private void Compute(Node node, int part)
    {
        switch (node.Op)
        {
            case Op.Copy:
                Push(node.A, part);
                break;
            case Op.Widen:
                Push(node.A, part / 2);
                Call(part % 2 == 0 ? "WidenLower" : "WidenUpper", Precision.Single);
                break;
            case Op.Narrow:
                Push(node.A, 2 * part);
                Push(node.A, (2 * part) + 1);
                Call("Narrow", Precision.Double);
                break;
            case Op.ShiftLeft or Op.ShiftRight:
                Push(node.A, part);
                code.Emit(OpCodes.Ldc_I4, (int)node.Detail);
                Call(NameOf(node.Op), node.Precision);
                break;
            case Op.SubtractProduct when vectors.FindSubtractProduct(node.Precision) is { } native:
                Array.ForEach(node.Operands, operand => Push(operand, part));
                code.Emit(OpCodes.Call, native);
                break;
            case Op.SubtractProduct:
                Push(node.A, part);
                Call(NameOf(Op.Negate), node.Precision);
                Push(node.B, part);
                Push(node.C, part);
                Call(NameOf(Op.AddProduct), node.Precision);
                break;
            case Op.IfLess or Op.IfAtMost:
                Push(node.A, part);
                Push(node.B, part);
                Call(NameOf(node.Op), node.Precision);
                Push(node.C, part);
                Push(node.D, part);
                Call("ConditionalSelect", node.Precision);
                break;
            default:
                Array.ForEach(node.Operands, operand => Push(operand, part));
                Call(NameOf(node.Op), node.Precision);
                break;
        }
    }

    /// <summary>A uniform is read anew at each use, as part of the instruction, and so takes no register.</summary>
    private void Push(int id, int part)
    {
        if (nodes[id].Level == Level.Lane)
        {
            code.Emit(OpCodes.Ldloc, locals[id][part]);
            return;
        }

        Slot(id);
        code.Emit(OpCodes.Ldobj, vectors.TypeOf(nodes[id].Precision));
    }

    private void Load(Row row, Precision precision, int part)
    {
        Address(row, part * LanesOf(precision));
        code.Emit(OpCodes.Ldobj, vectors.TypeOf(row.Precision));
        if (precision != row.Precision)
        {
            Call("WidenLower", Precision.Single);
        }
    }

    private void Store(int id, Row row)
    {
        Fetch(id);
        for (int part = 0; part < Parts(id); part++)
        {
            Address(row, part * LanesOf(row.Precision));
            Push(id, part);
            code.Emit(OpCodes.Stobj, vectors.TypeOf(row.Precision));
        }
    }

    private int LanesOf(Precision precision) => vectors.Bytes / (precision == Precision.Single ? sizeof(float) : sizeof(double));

    /// <param name="ahead">In lanes from the first of this turn of the loop.</param>
    private void Address(Row row, int ahead)
    {
        int size = row.Precision == Precision.Single ? sizeof(float) : sizeof(double);
        code.Emit(OpCodes.Ldarg, (short)(TableArgument + 1 + (int)row.Area));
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

        Constant(
            row.Offset + (size * (ahead + (row.Area == Area.Noise ? (ahead & -EnsembleTree.Bundle) * (Kernel.NoiseRows - 1) : 0)))
        );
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
