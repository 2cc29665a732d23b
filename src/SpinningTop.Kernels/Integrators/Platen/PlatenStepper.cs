using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>
/// Kloeden and Platen's explicit scheme of weak order 2.0 for dY = a dt + Σ bʲ dWʲ. With cʲ = bʲ √h, unit variates zⱼ
/// and random signs vᵣⱼ = −vⱼᵣ in place of the Lévy areas:
///     Ȳ = Y + a h + Σ cʲ zⱼ,    Rʲ± = Y + a h ± cʲ,    Uʳ± = Y ± cʳ,
///     Y ← Y + (a(Ȳ) + a) h/2
///         + ¼ Σⱼ [(cʲ(Rʲ₊) + cʲ(Rʲ₋) + 2cʲ) zⱼ + (cʲ(Rʲ₊) − cʲ(Rʲ₋)) (zⱼ² − 1)]
///         + ¼ Σⱼ Σᵣ≠ⱼ [(cʲ(Uʳ₊) + cʲ(Uʳ₋) − 2cʲ) zⱼ + (cʲ(Uʳ₊) − cʲ(Uʳ₋)) (zⱼ zᵣ + vᵣⱼ)].
/// Each cʲ is a constant twist seen through the chart, so the sum over j is taken first, once for each supporting point.
/// </summary>
internal sealed unsafe class PlatenStepper<V, TChart>(Model model, NoiseSource noise, Scratch scratch) : Stepper
    where V : unmanaged, ILanes<V>
    where TChart : unmanaged, IChart<TChart, V>
{
    private const int Bundle = EnsembleTree.Bundle;

    private readonly ItoEquation<V> equation = new(model, scratch);
    private readonly int rowsPerStep = NoiseSource.RowsPerStep(model.Dimensions);
    private readonly float* variates = scratch.Take<float>(6 * Bundle);
    private readonly float* signs = scratch.Take<float>(15 * Bundle);
    private readonly Work* work = scratch.Take<Work>(1);
    private double step;

    public override void SetStep(double step)
    {
        this.step = step;
        equation.SetStep(step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(TrajectoryBlock block, int steps)
    {
        for (int first = 0; first < block.Count; first += Bundle)
        {
            for (int n = 0; n < steps; n++)
            {
                noise.Draw(block, first, 1, rowsPerStep, variates);
                noise.DrawSigns(block, first, equation.Noises * (equation.Noises - 1) / 2, signs);
                for (int lane = 0; lane < Math.Min(Bundle, block.Count - first); lane += V.Count)
                {
                    Step(block, first + lane, variates + lane, signs + lane);
                }
            }
        }
    }

    /// <summary>result = first + scale second, for a twist, a turn or a change of pose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine<T>(T* result, T* first, V scale, T* second)
        where T : unmanaged
    {
        for (int i = 0; i < sizeof(T) / sizeof(V); i++)
        {
            ((V*)result)[i] = V.AddProduct(((V*)first)[i], scale, ((V*)second)[i]);
        }
    }

    /// <summary>result = scale value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale<T>(T* result, V scale, T* value)
        where T : unmanaged
    {
        for (int i = 0; i < sizeof(T) / sizeof(V); i++)
        {
            ((V*)result)[i] = scale * ((V*)value)[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(TrajectoryBlock block, int column, float* z, float* v)
    {
        Work* w = work;
        w->Position = block.LoadVector<V>(TrajectoryBlock.PositionRow, column);
        w->Chart = TChart.At(block.LoadQuaternion<V>(TrajectoryBlock.OrientationRow, column));
        Scale(&w->Kick, V.Load(z), equation.Kicks);
        for (int j = 1; j < equation.Noises; j++)
        {
            Combine(&w->Kick, &w->Kick, V.Load(z + (j * Bundle)), equation.Kicks + j);
        }

        // The terms at Y itself, and the drift at Ȳ.
        Drift(&w->Nothing, &w->Drift);
        Reach(&w->Kick);
        Combine(&w->Support, &w->Drift, V.All(1), &w->Reach);
        Drift(&w->Support, &w->Change);
        Combine(&w->Change, &w->Change, V.All(1), &w->Drift);
        Combine(&w->Change, &w->Change, V.All(2 - equation.Noises), &w->Reach);
        Scale(&w->Change, V.All(0.5), &w->Change);
        for (int r = 0; r < equation.Noises; r++)
        {
            AddSupportingPoints(r, V.Load(z + (r * Bundle)), v);
        }

        block.Store(TrajectoryBlock.PositionRow, column, w->Position + w->Change.Position);
        block.Store(TrajectoryBlock.OrientationRow, column, w->Chart.Orientation(w->Change.Orientation));
    }

    /// <summary>a h at Y + shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Drift(PoseWide<V>* shift, PoseWide<V>* drift)
    {
        Work* w = work;
        w->Pose.Position = equation.Origin + w->Position + shift->Position;
        w->Pose.Orientation = w->Chart.Orientation(shift->Orientation);
        equation.Travel(w->Pose, step, &w->Twist);
        drift->Position = default;
        drift->Orientation = w->Chart.OwnDrift(shift->Orientation, V.All(step * equation.RotationalTrace));
        w->Chart.Move(shift->Orientation, w->Twist, ref *drift);
        if (equation.Flow is { } flow)
        {
            DriftInStream(flow, shift, drift);
        }
    }

    /// <summary>
    /// Replaces the drift of the position. A force that resists the stream grows with it, so it returns to the lab through
    /// the unit quaternion that took it to the body, and not through the chart's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void DriftInStream(FlowVelocity<V> flow, PoseWide<V>* shift, PoseWide<V>* drift)
    {
        Work* w = work;
        Vector3Wide<V> stream = flow.Stream(w->Position + shift->Position);
        drift->Position = w->Pose.Orientation.ToLab(w->Twist.Linear).Plus(V.All(step), stream);
    }

    /// <summary>What a twist does at Y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(TwistWide<V>* twist)
    {
        work->Reach.Position = default;
        work->Reach.Orientation = default;
        work->Chart.Move(work->Nothing.Orientation, *twist, ref work->Reach);
    }

    /// <summary>Adds the terms at Rʳ± and Uʳ±.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddSupportingPoints(int r, V variate, float* v)
    {
        Work* w = work;
        TwistWide<V>* own = equation.Kicks + r;
        Reach(own);
        Combine(&w->Others, &w->Kick, -variate, own);
        Scale(&w->Areas, variate, &w->Others);
        for (int j = 0; j < equation.Noises; j++)
        {
            if (j != r)
            {
                int larger = Math.Max(r, j);
                V sign = V.Load(v + (((larger * (larger - 1) / 2) + Math.Min(r, j)) * Bundle));
                Combine(&w->Areas, &w->Areas, j < r ? sign : -sign, equation.Kicks + j);
            }
        }

        for (int side = -1; side <= 1; side += 2)
        {
            Combine(&w->Support.Orientation, &w->Drift.Orientation, V.All(side), &w->Reach.Orientation);
            Scale(&w->Twist, V.All(0.25) * V.AddProduct(variate, V.All(side), V.AddProduct(V.All(-1), variate, variate)), own);
            w->Chart.Move(w->Support.Orientation, w->Twist, ref w->Change);

            Scale(&w->Support.Orientation, V.All(side), &w->Reach.Orientation);
            Combine(&w->Twist, &w->Others, V.All(side), &w->Areas);
            Scale(&w->Twist, V.All(0.25), &w->Twist);
            w->Chart.Move(w->Support.Orientation, w->Twist, ref w->Change);
        }
    }

    /// <summary>The values of one step. They are too many for the registers, and the stack is not aligned for vectors.</summary>
    private struct Work
    {
        public TChart Chart;
        public Vector3Wide<V> Position;

        /// <summary>A supporting point as the fields see it.</summary>
        public PoseWide<V> Pose;

        /// <summary>Changes from Y, with the orientation in the chart's coordinates. The first stays zero.</summary>
        public PoseWide<V> Nothing,
            Drift,
            Reach,
            Support,
            Change;

        /// <summary>Σ σʲ √h zⱼ; the same without j = r; Σ σʲ √h (zⱼ zᵣ + vᵣⱼ) without j = r; and a spare.</summary>
        public TwistWide<V> Kick,
            Others,
            Areas,
            Twist;
    }
}
