using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// srk2 where the velocity f depends on the pose:
///     y = h f₀ + B z,   f₀ = f(g),   f₁ = f(g·exp(y)),
///     g ← g·exp(y + h (f₁ − f₀)/2 + (h² S/6) (f₀ + f₁)/2 + (h/4) [y, f₁ − f₀]).
/// The changes over a burst of steps are summed in the lanes V and then added to the state in the lanes D.
/// In a flow, <see cref="LabTranslation{V}"/> takes over all translation but that by the drive and the noise.
/// </summary>
internal sealed unsafe class FieldStepper<D, V>(Model model, NoiseSource noise, Scratch scratch) : Stepper
    where D : unmanaged, ILanes<D>
    where V : unmanaged, ILanes<V>
{
    private const int Bundle = EnsembleTree.Bundle;

    // The trajectories stepped together, and the steps of noise drawn ahead: together they fit a 32 kB first-level cache.
    private const int Group = 4 * Bundle;
    private const int StepsDrawn = 4;
    private const int NormalsPerBundle = StepsDrawn * 6 * Bundle;

    private readonly StepCoefficients<V> coefficients = new(model, scratch);
    private readonly BodyVelocity<V> velocity = new(model, scratch, Group / V.Count);
    private readonly int rowsPerStep = NoiseSource.RowsPerStep(model.Dimensions);
    private readonly float* normals = scratch.Take<float>(Group / Bundle * NormalsPerBundle);
    private readonly PoseWide<V>* poses = scratch.Take<PoseWide<V>>(Group / V.Count);
    private readonly PoseWide<V>* trials = scratch.Take<PoseWide<V>>(Group / V.Count);
    private readonly PoseWide<V>* changes = scratch.Take<PoseWide<V>>(Group / V.Count);
    private readonly TwistWide<V>* before = scratch.Take<TwistWide<V>>(Group / V.Count);
    private readonly TwistWide<V>* after = scratch.Take<TwistWide<V>>(Group / V.Count);
    private readonly TwistWide<V>* twists = scratch.Take<TwistWide<V>>(Group / V.Count);
    private readonly TrajectoryBlock burstChanges = new(scratch);
    private LabTranslation<V>? lab;

    public override void SetStep(double step)
    {
        coefficients.SetStep(step);
        lab ??= velocity.Flow is { } flow ? new(model, flow, scratch, Group / V.Count) : null;
        lab?.SetStep(step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(TrajectoryBlock block, int steps)
    {
        for (int first = 0; first < block.Count; first += Group)
        {
            int lanes = Math.Min(Group, block.Count - first),
                count = (lanes + V.Count - 1) / V.Count;
            block.LoadPoses(first, new Span<PoseWide<V>>(poses, count));
            new Span<PoseWide<V>>(changes, count).Clear();
            for (int step = 0; step < steps; step++)
            {
                for (int bundle = 0; step % StepsDrawn == 0 && bundle * Bundle < lanes; bundle++)
                {
                    noise.Draw(
                        block,
                        first + (bundle * Bundle),
                        Math.Min(StepsDrawn, steps - step),
                        rowsPerStep,
                        normals + (bundle * NormalsPerBundle)
                    );
                }

                velocity.Evaluate(poses, before, count);
                lab?.TakeFirstStage(poses, before, count);
                Predict(normals + (step % StepsDrawn * rowsPerStep * Bundle), count);
                Try(count);
                if (velocity.DependsOnPosition)
                {
                    lab?.Carry(trials, count);
                }

                velocity.Evaluate(trials, after, count);
                lab?.TakeSecondStage(trials, after, count);
                Correct(count);
                Move(count);
                lab?.Finish(twists, poses, changes, count);
            }

            burstChanges.StorePoses(first, new ReadOnlySpan<PoseWide<V>>(changes, count));
        }

        Apply(block, burstChanges);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Apply(TrajectoryBlock block, TrajectoryBlock changes)
    {
        const int Position = TrajectoryBlock.PositionRow,
            Orientation = TrajectoryBlock.OrientationRow;
        for (int column = 0; column < block.Count; column += D.Count)
        {
            block.Store(Position, column, block.LoadVector<D>(Position, column) + changes.LoadVector<D>(Position, column));
            block.Store(
                Orientation,
                column,
                (block.LoadQuaternion<D>(Orientation, column) + changes.LoadQuaternion<D>(Orientation, column)).Normalized()
            );
        }
    }

    /// <summary>y = h f₀ + B z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Predict(float* stepNormals, int count)
    {
        V* factor = coefficients.NoiseFactor;
        V h = *coefficients.Step;
        TwistWide<V>* f = before,
            y = twists;
        for (uint lane = 0; count > 0; count--, lane += (uint)V.Count, f++, y++)
        {
            Vector3Wide<V> u = h * f->Linear,
                w = h * f->Angular;
            MatrixBlock<V>.AddNoise(
                ref u,
                ref w,
                factor,
                stepNormals + (lane / Bundle * NormalsPerBundle) + (lane % Bundle),
                rowsPerStep
            );
            y->Linear = u;
            y->Angular = w;
        }
    }

    /// <summary>The trial pose g·exp(y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Try(int count)
    {
        int doublings = coefficients.Doublings;
        bool needsPosition = velocity.DependsOnPosition;
        PoseWide<V>* pose = poses,
            trial = trials;
        for (TwistWide<V>* y = twists; count > 0; count--, y++, pose++, trial++)
        {
            Vector3Wide<V> w = y->Angular;
            QuaternionWide<V> q = pose->Orientation;
            var screw = new Screw<V>(w.Dot(w), doublings);
            trial->Orientation = q.PlusProduct(q, screw.TurnMinusOne(w));
            if (needsPosition)
            {
                trial->Position = pose->Position + q.ToLab(screw.Displacement(y->Linear, w));
            }
        }
    }

    /// <summary>Adds the second-order terms to y. The bracket is [(u, w), (u′, w′)] = (w×u′ + u×w′, w×w′).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Correct(int count)
    {
        V* correction = coefficients.DriftCorrection;
        V half = V.All(0.5),
            quarterStep = *coefficients.Step * V.All(0.25);
        TwistWide<V>* f0 = before,
            f1 = after;
        for (TwistWide<V>* y = twists; count > 0; count--, y++, f0++, f1++)
        {
            Vector3Wide<V> u = y->Linear,
                w = y->Angular,
                dv = f1->Linear - f0->Linear,
                dω = f1->Angular - f0->Angular;
            Vector3Wide<V> v = f0->Linear.Plus(half, dv),
                ω = f0->Angular.Plus(half, dω);
            Vector3Wide<V> linear = u.Plus(quarterStep, (dv + dv).PlusCross(w, dv).PlusCross(u, dω));
            Vector3Wide<V> angular = w.Plus(quarterStep, (dω + dω).PlusCross(w, dω));
            y->Linear = MatrixBlock<V>.AddTimes(MatrixBlock<V>.AddTimes(linear, correction, v), correction + Entry.TR, ω);
            y->Angular = MatrixBlock<V>.AddTimes(angular, correction + Entry.RR, ω);
        }
    }

    /// <summary>g ← g·exp(twist). The displacement in the lab is left in the twist's linear part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Move(int count)
    {
        int doublings = coefficients.Doublings;
        PoseWide<V>* pose = poses,
            change = changes;
        for (TwistWide<V>* x = twists; count > 0; count--, x++, pose++, change++)
        {
            Vector3Wide<V> w = x->Angular;
            QuaternionWide<V> q = pose->Orientation;
            var screw = new Screw<V>(w.Dot(w), doublings);
            QuaternionWide<V> turn = q * screw.TurnMinusOne(w);
            pose->Orientation = q + turn;
            change->Orientation += turn;
            Vector3Wide<V> shift = q.ToLab(screw.Displacement(x->Linear, w));
            pose->Position += shift;
            change->Position += shift;
            x->Linear = shift;
        }
    }
}
