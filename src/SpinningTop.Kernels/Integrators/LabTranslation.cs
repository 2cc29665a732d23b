using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// The part of an srk2 step in a flow that is taken in the lab. Let c = Q (v − v_drive) be the velocity that forces and the
/// strain give, c₀ at the start and c₁ at the trial pose. The screw keeps the drive and the noise, and moves the particle by Δ:
///     r ← r + Φ (Γr + c₀) + exp(Γh/2) (Δ + h (c₁ − c₀)/2),    Φ = ∫₀ʰ exp(Γt) dt.
/// Where c = 0 this is Strang's splitting. Splitting c off with the screw would displace a particle that a trap or a wall
/// holds against the stream; here the two velocities cancel before anything moves.
/// </summary>
internal sealed unsafe class LabTranslation<V>(Model model, FlowVelocity<V> flow, Scratch scratch, int registers)
    where V : unmanaged, ILanes<V>
{
    private const int Drive = 0,
        HalfStep = 3,
        Integral = 4,
        HalfStretch = 13,
        Coefficients = 22;

    private readonly LaneTable<V> table = new(scratch, Coefficients);

    /// <summary>Φ (Γr + c₀).</summary>
    private readonly Vector3Wide<V>* carried = scratch.Take<Vector3Wide<V>>(registers);

    /// <summary>c₀, and after the second stage h (c₁ − c₀)/2.</summary>
    private readonly Vector3Wide<V>* slips = scratch.Take<Vector3Wide<V>>(registers);

    public void SetStep(double step)
    {
        double[,] exponent = LinearFlow.Of(model)!.CarryingGradient(model).Times(step);
        double size = exponent.BlockNorm(0, 0);

        // Φ is the upper right block of the exponential of [[Γ, I], [0, 0]] h.
        double[,] blocks = SmallMatrix.ExpMinusIdentity(SmallMatrix.Create(6, 6, (i, j) => i >= 3 ? 0
                : j < 3 ? exponent[i, j]
                : j == i + 3 ? step
                : 0), size);
        double[,] integral = SmallMatrix.Create(3, 3, (i, j) => blocks[i, j + 3]);
        double[,] halfStretch = SmallMatrix.ExpMinusIdentity(exponent.Times(0.5), size / 2);
        table.Set([.. model.DriveVelocity().AsSpan(0, 3), step / 2, .. integral.Flattened(), .. halfStretch.Flattened()]);
    }

    /// <summary>Takes c₀ out of the velocities at the start of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void TakeFirstStage(PoseWide<V>* poses, TwistWide<V>* velocities, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Vector3Wide<V> slip = TakeSlip(poses + i, velocities + i);
            slips[i] = slip;
            carried[i] = MatrixBlock<V>.Times(table.Entries + Integral, flow.Stream(poses[i].Position) + slip);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Carry(PoseWide<V>* trials, int count)
    {
        for (int i = 0; i < count; i++)
        {
            trials[i].Position += carried[i];
        }
    }

    /// <summary>Takes c₁ out of the velocities at the trial poses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void TakeSecondStage(PoseWide<V>* trials, TwistWide<V>* velocities, int count)
    {
        for (int i = 0; i < count; i++)
        {
            slips[i] = table.Entries[HalfStep] * (TakeSlip(trials + i, velocities + i) - slips[i]);
        }
    }

    /// <summary>Adds all but Δ, the linear part of the moves, to the poses and to their changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Finish(TwistWide<V>* moves, PoseWide<V>* poses, PoseWide<V>* changes, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Vector3Wide<V> rest =
                carried[i] + slips[i] + MatrixBlock<V>.Times(table.Entries + HalfStretch, moves[i].Linear + slips[i]);
            poses[i].Position += rest;
            changes[i].Position += rest;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3Wide<V> TakeSlip(PoseWide<V>* pose, TwistWide<V>* velocity)
    {
        Vector3Wide<V> drive = *(Vector3Wide<V>*)(table.Entries + Drive),
            slip = velocity->Linear - drive;
        velocity->Linear = drive;
        return pose->Orientation.ToLab(slip);
    }
}
