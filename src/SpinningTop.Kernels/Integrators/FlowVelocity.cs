using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// The velocity that a linear flow gives the particle, in two parts. The stream Γr can grow without bound, so it stays in the
/// lab: on a way through H, μ and the body frame, its errors would swamp the other components and the orientation.
/// </summary>
internal sealed unsafe class FlowVelocity<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The stream table holds Γ and then the start.</summary>
    private const int Start = 9;

    private readonly LaneTable<V> stream,
        local;

    private FlowVelocity(Scratch scratch) => (stream, local) = (new(scratch, 9 + 3), new(scratch, LinearFlow.LocalLength));

    /// <summary>Null for a model without a flow.</summary>
    public static FlowVelocity<V>? Of(Model model, Scratch scratch)
    {
        FlowVelocity<V>? flow = LinearFlow.Of(model) is null ? null : new(scratch);
        flow?.Assign(model, lane: null);
        return flow;
    }

    /// <summary>Gives one lane, or all, the flow of a model that has one.</summary>
    public void Assign(Model model, int? lane)
    {
        LinearFlow flow = LinearFlow.Of(model)!;
        stream.Set([.. flow.CarryingGradient(model).Flattened(), .. model.InitialPosition.ToArray()], lane);
        local.Set(flow.LocalCoefficients(model), lane);
    }

    /// <summary>Γr in the lab, at a displacement from the start. A zero in Γ keeps two components apart exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide<V> Stream(in Vector3Wide<V> displacement) =>
        MatrixBlock<V>.Times(stream.Entries, displacement + *(Vector3Wide<V>*)(stream.Entries + Start));

    /// <summary>Adds the rest, in the body frame: the fluid's spin, and the slip and turning by the strain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLocal(ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> velocities) =>
        LinearFlow.AddLocalVelocity(local.Span, poses, velocities);
}
