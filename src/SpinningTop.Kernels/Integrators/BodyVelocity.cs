using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// The equation's drift, f = μ (drive + Qᵀ external + fields), in the body frame. It works in short passes over several
/// registers: their chains of arithmetic overlap, and the cost of calling a field is shared. A flow's stream is left out:
/// the stepper adds it in the lab, from <see cref="Flow"/>.
/// </summary>
internal sealed unsafe class BodyVelocity<V>
    where V : unmanaged, ILanes<V>
{
    private const int Drive = 0,
        Mobility = 6,
        Force = 42,
        Torque = 45,
        Origin = 48,
        Coefficients = 51;

    private readonly LaneTable<V> table;
    private readonly (FieldPass Apply, LaneTable<V> Table)[] fields;
    private readonly PoseWide<V>* shifted;
    private bool hasExternal;
    private bool hasOrigin;

    /// <param name="model">The model of every lane, until <see cref="Assign"/> changes one.</param>
    /// <param name="scratch">Where the coefficients live.</param>
    /// <param name="registers">The most poses of one call.</param>
    public BodyVelocity(Model model, Scratch scratch, int registers)
    {
        table = new(scratch, Coefficients);
        Flow = FlowVelocity<V>.Of(model, scratch);
        Field[] forces = LinearFlow.OtherFields(model);
        fields = new (FieldPass, LaneTable<V>)[forces.Length];
        for (int n = 0; n < fields.Length; n++)
        {
            fields[n] = (forces[n].Apply, new(scratch, forces[n].Coefficients(model).Length));
            DependsOnPosition |= forces[n].DependsOnPosition;
        }

        shifted = scratch.Take<PoseWide<V>>(registers);
        Assign(model, lane: null);
    }

    private delegate void FieldPass(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches);

    public bool DependsOnPosition { get; }

    public FlowVelocity<V>? Flow { get; }

    /// <summary>Gives one lane, or all, a model with the same kinds of field.</summary>
    public void Assign(Model model, int? lane)
    {
        table.Set(
            [
                .. model.DriveVelocity(),
                .. model.Mobility().Flattened(),
                .. model.External.ToArray(),
                .. model.InitialPosition.ToArray(),
            ],
            lane
        );
        Flow?.Assign(model, lane);
        Field[] forces = LinearFlow.OtherFields(model);
        for (int n = 0; n < fields.Length; n++)
        {
            fields[n].Table.Set(forces[n].Coefficients(model), lane);
        }

        // These only skip adding zeros, so a lane's result does not depend on its neighbours.
        hasExternal |= !model.External.IsZero;
        hasOrigin |= DependsOnPosition && !model.InitialPosition.IsZero;
    }

    /// <summary>The velocity at each pose, whose position is measured from the model's start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(PoseWide<V>* poses, TwistWide<V>* velocities, int count)
    {
        var wrenches = new Span<TwistWide<V>>(velocities, count);
        if (hasExternal)
        {
            TurnExternal(table.Entries, poses, velocities, count);
        }
        else
        {
            Clear(velocities, count);
        }

        var placed = new ReadOnlySpan<PoseWide<V>>(hasOrigin ? Shift(poses, count) : poses, count);
        foreach (ref readonly var field in fields.AsSpan())
        {
            field.Apply(field.Table.Span, placed, wrenches);
        }

        Respond(table.Entries, velocities, count);
        Flow?.AddLocal(placed, new(velocities, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clear(TwistWide<V>* wrenches, int count)
    {
        for (V* entry = (V*)wrenches; entry < wrenches + count; entry += 2)
        {
            entry[0] = entry[1] = default;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void TurnExternal(V* table, PoseWide<V>* poses, TwistWide<V>* wrenches, int count)
    {
        for (; count > 0; count--, poses++, wrenches++)
        {
            QuaternionWide<V> orientation = poses->Orientation;
            wrenches->Linear = orientation.ToBody(*(Vector3Wide<V>*)(table + Force));
            wrenches->Angular = orientation.ToBody(*(Vector3Wide<V>*)(table + Torque));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Respond(V* table, TwistWide<V>* twists, int count)
    {
        for (; count > 0; count--, twists++)
        {
            Vector3Wide<V> force = twists->Linear,
                torque = twists->Angular;
            TwistWide<V>* drive = (TwistWide<V>*)(table + Drive);
            twists->Linear = MatrixBlock<V>.AddTimes(
                MatrixBlock<V>.AddTimes(drive->Linear, table + Mobility, force),
                table + Mobility + Entry.TR,
                torque
            );
            twists->Angular = MatrixBlock<V>.AddTimes(
                MatrixBlock<V>.AddTimes(drive->Angular, table + Mobility + Entry.RT, force),
                table + Mobility + Entry.RR,
                torque
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private PoseWide<V>* Shift(PoseWide<V>* poses, int count)
    {
        for (int i = 0; i < count; i++)
        {
            shifted[i].Position = poses[i].Position + *(Vector3Wide<V>*)(table.Entries + Origin);
            shifted[i].Orientation = poses[i].Orientation;
        }

        return shifted;
    }
}
