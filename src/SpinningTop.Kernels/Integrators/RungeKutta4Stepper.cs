using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>The classical Runge–Kutta scheme on ṙ = Γr + Q v, q̇ = q (0, ω)/2, with q normalised after each step.</summary>
internal sealed unsafe class RungeKutta4Stepper<D>(Model model, Scratch scratch) : Stepper
    where D : unmanaged, ILanes<D>
{
    private const int Registers = 4;

    private readonly BodyVelocity<D> velocity = new(model, scratch, Registers);
    private readonly LaneTable<D> fractions = new(scratch, 4);
    private readonly PoseWide<D>* poses = scratch.Take<PoseWide<D>>(Registers);
    private readonly PoseWide<D>* trials = scratch.Take<PoseWide<D>>(Registers);
    private readonly PoseWide<D>* sums = scratch.Take<PoseWide<D>>(Registers);
    private readonly TwistWide<D>* velocities = scratch.Take<TwistWide<D>>(Registers);

    /// <summary>Gives one lane a point of its own, which must have the same kinds of field.</summary>
    public void Assign(Model point, int lane) => velocity.Assign(point, lane);

    public override void SetStep(double step) => SetStep(step, lane: null);

    public void SetStep(double step, int? lane) => fractions.Set([step, step / 2, step / 3, step / 6], lane);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(TrajectoryBlock block, int steps)
    {
        D* whole = fractions.Entries,
            half = whole + 1,
            third = whole + 2,
            sixth = whole + 3;
        for (int first = 0; first < block.Count; first += Registers * D.Count)
        {
            int count = Math.Min(Registers, (block.Count - first + D.Count - 1) / D.Count);
            block.LoadPoses(first, new Span<PoseWide<D>>(poses, count));
            for (int step = 0; step < steps; step++)
            {
                Stage(poses, sixth, half, count);
                Stage(trials, third, half, count);
                Stage(trials, third, whole, count);
                Stage(trials, sixth, null, count);
            }

            block.StorePoses(first, new ReadOnlySpan<PoseWide<D>>(poses, count));
        }
    }

    /// <summary>
    /// Adds weight × the slope at these poses to the sums, and looks ahead along it; the last stage, with no reach, ends the
    /// step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Stage(PoseWide<D>* at, D* weight, D* reach, int count)
    {
        FlowVelocity<D>? flow = velocity.Flow;
        if (flow is not null && velocity.DependsOnPosition && at == trials)
        {
            NormalizeTrials(count);
        }

        velocity.Evaluate(at, velocities, count);
        PoseWide<D>* pose = poses,
            trial = trials,
            sum = sums;
        for (TwistWide<D>* f = velocities; count > 0; count--, f++, at++, pose++, trial++, sum++)
        {
            QuaternionWide<D> q = at->Orientation,
                turning = q * new QuaternionWide<D>(default, D.All(0.5) * f->Angular);
            Vector3Wide<D> moving = q.ToLab(f->Linear);
            if (flow is not null)
            {
                moving += flow.Stream(at->Position);
            }

            Vector3Wide<D> shift = sum->Position.Plus(*weight, moving);
            QuaternionWide<D> turn = sum->Orientation.Plus(*weight, turning);
            if (reach is null)
            {
                pose->Position += shift;
                pose->Orientation = (pose->Orientation + turn).Normalized();
                (shift, turn) = (default, default);
            }
            else
            {
                trial->Position = pose->Position.Plus(*reach, moving);
                trial->Orientation = pose->Orientation.Plus(*reach, turning);
            }

            sum->Position = shift;
            sum->Orientation = turn;
        }
    }

    /// <summary>A force that resists the stream grows with it. Only a unit quaternion takes it back to the lab intact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void NormalizeTrials(int count)
    {
        for (PoseWide<D>* trial = trials; count > 0; count--, trial++)
        {
            trial->Orientation = trial->Orientation.Normalized();
        }
    }
}
