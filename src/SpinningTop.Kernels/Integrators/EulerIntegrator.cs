using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Theory;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// Euler–Maruyama, weak order 1, as most programs have it: with (u, w) = h (f + b) + √(2 D h) z and the Itô drift b,
/// r ← r + h Γr + Q u and q ← q (1, w/2), normalised. It is here for comparison, and all in double precision.
/// </summary>
internal sealed class EulerIntegrator : Integrator
{
    public override string Name => "euler";

    internal override int Order => 1;

    internal override double AutomaticStepTimesRate => 0.002;

    internal override double LongStepTimesRate => 0.035;

    internal override Stepper CreateStepper<D, S>(Simulation simulation, NoiseSource noise, Scratch scratch) =>
        new EulerStepper<D>(simulation.Model, noise, scratch);

    private sealed unsafe class EulerStepper<D>(Model model, NoiseSource noise, Scratch scratch) : Stepper
        where D : unmanaged, ILanes<D>
    {
        private const int Bundle = EnsembleTree.Bundle;
        private const int Step = 0,
            ItoDrift = 1,
            NoiseFactor = 4;

        private readonly LaneTable<D> table = new(scratch, NoiseFactor + Entry.Count);
        private readonly BodyVelocity<D> velocity = new(model, scratch, Bundle / D.Count);
        private readonly int rowsPerStep = NoiseSource.RowsPerStep(model.Dimensions);
        private readonly float* normals = scratch.Take<float>(LongestBurst * 6 * Bundle);
        private readonly PoseWide<D>* poses = scratch.Take<PoseWide<D>>(Bundle / D.Count);
        private readonly TwistWide<D>* velocities = scratch.Take<TwistWide<D>>(Bundle / D.Count);

        public override void SetStep(double step) =>
            table.Set([
                step,
                .. model.ItoDrift().ToArray(),
                .. StepMoments.Factor(model, model.Diffusion().Times(2 * step)).Flattened(),
            ]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Advance(TrajectoryBlock block, int steps)
        {
            for (int first = 0; first < block.Count; first += Bundle)
            {
                int count = (Math.Min(Bundle, block.Count - first) + D.Count - 1) / D.Count;
                noise.Draw(block, first, steps, rowsPerStep, normals);
                block.LoadPoses(first, new Span<PoseWide<D>>(poses, count));
                for (int step = 0; step < steps; step++)
                {
                    velocity.Evaluate(poses, velocities, count);
                    if (velocity.Flow is { } flow)
                    {
                        Carry(flow, count);
                    }

                    Move(normals + (step * rowsPerStep * Bundle), count);
                }

                block.StorePoses(first, new ReadOnlySpan<PoseWide<D>>(poses, count));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private void Carry(FlowVelocity<D> flow, int count)
        {
            for (PoseWide<D>* pose = poses; count > 0; count--, pose++)
            {
                pose->Position = pose->Position.Plus(table.Entries[Step], flow.Stream(pose->Position));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private void Move(float* z, int count)
        {
            D h = table.Entries[0];
            PoseWide<D>* pose = poses;
            for (TwistWide<D>* f = velocities; count > 0; count--, f++, pose++, z += D.Count)
            {
                Vector3Wide<D> u = h * (f->Linear + *(Vector3Wide<D>*)(table.Entries + ItoDrift)),
                    w = h * f->Angular;
                MatrixBlock<D>.AddNoise(ref u, ref w, table.Entries + NoiseFactor, z, rowsPerStep);
                QuaternionWide<D> q = pose->Orientation;
                pose->Position += q.ToLab(u);
                pose->Orientation = (q * new QuaternionWide<D>(D.All(1), D.All(0.5) * w)).Normalized();
            }
        }
    }
}
