using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// Steps g ← g·exp(m + B z) for a particle on which nothing acts from outside. The increments do not depend on the
/// state, so a burst of them is composed from the identity in the lanes V and then applied to the state in the lanes D.
/// </summary>
internal sealed unsafe class FreeStepper<D, V>(Model model, NoiseSource noise, Scratch scratch) : Stepper
    where D : unmanaged, ILanes<D>
    where V : unmanaged, ILanes<V>
{
    private const int Bundle = EnsembleTree.Bundle,
        BurstLength = (LongestBurst + 2) * TrajectoryBlock.PoseLength * Bundle;

    private readonly StepCoefficients<V> coefficients = new(model, scratch);
    private readonly int rowsPerStep = NoiseSource.RowsPerStep(model.Dimensions);
    private readonly float* twoBursts = scratch.Take<float>((2 * BurstLength) + (6 * Bundle)) + (6 * Bundle);
    private readonly TrajectoryBlock motions = new(scratch),
        copiedMotions = new(scratch);

    private readonly PoseWide<V>* ownTrail = scratch.Take<PoseWide<V>>(LongestBurst + 1) + LongestBurst;

    /// <summary>
    /// Backwards from here lie the products of the last 0, 1, 2, … steps of one register of trajectories. Steps are alike and
    /// independent, so each product is distributed as the motion in that many first steps.
    /// </summary>
    private PoseWide<V>* trail;

    public override bool HasInterludes => true;

    /// <summary>If set, a burst leaves here the square of how far each trajectory ever was from where it ends.</summary>
    public double* SquaredExcursions { private get; init; }

    public override void SetStep(double step) => coefficients.SetStep(step);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(TrajectoryBlock block, int steps, Interlude? interlude = null)
    {
        // Narrower vectors come with too few registers to overlap.
        bool overlaps = typeof(V) == typeof(Lanes512<float>) && rowsPerStep == 6 && noise.IsBoxMuller;
        int stride = interlude is null && SquaredExcursions is null ? 0 : -1;
        float* normals = twoBursts,
            spare = twoBursts + BurstLength;
        for (int bundle = 0; bundle < block.Count; bundle += Bundle)
        {
            if (bundle == 0 || !overlaps)
            {
                noise.Draw(block, bundle, steps, rowsPerStep, normals);
            }

            for (int lane = 0, lanes = Math.Min(Bundle, block.Count - bundle); lane < lanes; lane += V.Count)
            {
                // The cache is tight, so a whole bundle's trail overwrites the noise that it has used.
                trail = V.Count == Bundle ? (PoseWide<V>*)normals + steps + 1 : ownTrail;
                trail->Position = new(default, default, default);
                trail->Orientation = new(V.All(1), new(default, default, default));
                if (overlaps && bundle + Bundle < block.Count)
                {
                    uint* nextStreams = block.Streams + bundle + Bundle;
                    OverlappedBurst<V, Lanes512<uint>>.Take(coefficients, normals, steps, trail, stride, nextStreams, spare);
                    float* used = normals;
                    normals = spare;
                    spare = used;
                }
                else if (rowsPerStep == 6)
                {
                    Compose(coefficients, normals + lane, steps, trail, stride);
                }
                else
                {
                    ComposeInPlane(coefficients, normals + lane, steps, trail, stride);
                }

                motions.StorePoses(bundle + lane, new ReadOnlySpan<PoseWide<V>>(trail + (stride * steps), 1));
                interlude?.Invoke((bundle + lane) / V.Count);
                if (SquaredExcursions is not null)
                {
                    V.Store(Farthest(trail, steps), SquaredExcursions + bundle + lane);
                }
            }
        }

        Apply(block, motions);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int TurnOf(int column, int step) => column / V.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int CopyNow(TrajectoryBlock block, int column, int step, TrajectoryBlock copies, int copy)
    {
        copies.CopyPresent(copy, block, column);
        V* motion = (V*)(trail - step);
        double* target = copiedMotions.Row(TrajectoryBlock.PositionRow) + copy;
        for (int row = 0, lane = column & (V.Count - 1); row < TrajectoryBlock.PoseLength; row++)
        {
            target[row * TrajectoryBlock.Stride] = V.IsSingle ? ((float*)(motion + row))[lane] : ((double*)(motion + row))[lane];
        }

        return step;
    }

    public override void CompleteCopies(TrajectoryBlock copies) => Apply(copies, copiedMotions);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static V Farthest(PoseWide<V>* trail, int steps)
    {
        V farthest = default;
        for (PoseWide<V>* motion = trail - steps; motion < trail; motion++)
        {
            farthest = V.Max(farthest, motion->Position.Dot(motion->Position));
        }

        return farthest;
    }

    /// <summary>
    /// The product exp(x₁)⋯exp(xₙ), built from the right as in Horner's rule. That way the displacement p is turned by
    /// each small step instead of each step by the whole quaternion: exp(u, w) takes p to p + V(w) (u + w×p).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Compose(StepCoefficients<V> coefficients, float* normals, int steps, PoseWide<V>* trail, int stride)
    {
        TwistWide<V>* mean = coefficients.MeanTwist;
        V* factor = coefficients.NoiseFactor;
        int doublings = coefficients.Doublings;
        Vector3Wide<V> p = default;
        QuaternionWide<V> q = new(V.All(1), default);
        for (float* z = normals + ((steps - 1) * 6 * Bundle); z >= normals; z -= 6 * Bundle)
        {
            Vector3Wide<V> u = mean->Linear,
                w = mean->Angular;
            StepCoefficients<V>.AddNoise(ref u, ref w, factor, z);
            var screw = new Screw<V>(w.Dot(w), doublings, V.IsSingle);
            p += screw.Displacement(u.PlusCross(w, p), w);
            q = q.PlusProduct(screw.TurnMinusOne(w), q);
            trail += stride;
            trail->Position = p;
            trail->Orientation = q;
        }
    }

    /// <summary>The same where u lies in the plane and w along z, so that the cross products are quarter turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ComposeInPlane(
        StepCoefficients<V> coefficients,
        float* normals,
        int steps,
        PoseWide<V>* trail,
        int stride
    )
    {
        TwistWide<V>* mean = coefficients.MeanTwist;
        V* factor = coefficients.NoiseFactor;
        int doublings = coefficients.Doublings;
        V x = default,
            y = default,
            cos = V.All(1),
            sin = default;
        for (float* z = normals + ((steps - 1) * 4 * Bundle); z >= normals; z -= 4 * Bundle)
        {
            V z0 = V.Load(z),
                z1 = V.Load(z + Bundle),
                z2 = V.Load(z + (2 * Bundle));
            V w = V.AddProduct(
                V.AddProduct(V.AddProduct(mean->Angular.Z, z0, factor[Entry.TurnX]), z1, factor[Entry.TurnY]),
                z2,
                factor[Entry.TurnTurn]
            );
            V ux = V.SubtractProduct(V.AddProduct(mean->Linear.X, z0, factor[Entry.XX]), w, y);
            V uy = V.AddProduct(V.AddProduct(V.AddProduct(mean->Linear.Y, z0, factor[Entry.YX]), z1, factor[Entry.YY]), w, x);
            var screw = new Screw<V>(w * w, doublings, V.IsSingle);
            x += V.SubtractProduct(ux, w, V.AddProduct(screw.A * uy, screw.B * w, ux));
            y += V.AddProduct(uy, w, V.SubtractProduct(screw.A * ux, screw.B * w, uy));
            (cos, sin) = (
                V.SubtractProduct(V.AddProduct(cos, screw.Cosine, cos), screw.Sine * w, sin),
                V.AddProduct(V.AddProduct(sin, screw.Cosine, sin), screw.Sine * w, cos)
            );
            trail += stride;
            trail->Position = new(x, y, default);
            trail->Orientation = new(cos, new(default, default, sin));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Apply(TrajectoryBlock block, TrajectoryBlock motions)
    {
        for (int column = 0; column < block.Count; column += D.Count)
        {
            QuaternionWide<D> orientation = block.LoadQuaternion<D>(TrajectoryBlock.OrientationRow, column);
            Vector3Wide<D> shift = orientation.ToLab(motions.LoadVector<D>(TrajectoryBlock.PositionRow, column));
            block.Store(TrajectoryBlock.PositionRow, column, block.LoadVector<D>(TrajectoryBlock.PositionRow, column) + shift);
            block.Store(
                TrajectoryBlock.OrientationRow,
                column,
                (orientation * motions.LoadQuaternion<D>(TrajectoryBlock.OrientationRow, column)).Normalized()
            );
        }
    }
}
