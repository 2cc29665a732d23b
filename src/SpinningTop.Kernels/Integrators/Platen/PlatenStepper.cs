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
    where TChart : struct, IChart<TChart, V>
{
    private const int Bundle = EnsembleTree.Bundle;

    private readonly ItoEquation<V> equation = new(model, scratch);
    private readonly int rowsPerStep = NoiseSource.RowsPerStep(model.Dimensions);
    private readonly float* variates = scratch.Take<float>(6 * Bundle);
    private readonly float* signs = scratch.Take<float>(15 * Bundle);
    private double step;

    public override void SetStep(double step)
    {
        this.step = step;
        equation.SetStep(step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(Swarm swarm, int steps)
    {
        for (int first = 0; first < swarm.Count; first += Bundle)
        {
            for (int n = 0; n < steps; n++)
            {
                noise.Draw(swarm, first, 1, rowsPerStep, variates);
                noise.DrawSigns(swarm, first, equation.Noises * (equation.Noises - 1) / 2, signs);
                for (int lane = 0; lane < Math.Min(Bundle, swarm.Count - first); lane += V.Count)
                {
                    Step(swarm, first + lane, variates + lane, signs + lane);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TwistWide<V> Sum(in TwistWide<V> twist, V scale, in TwistWide<V> other) =>
        new() { Linear = twist.Linear.Plus(scale, other.Linear), Angular = twist.Angular.Plus(scale, other.Angular) };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(Swarm swarm, int column, float* z, float* v)
    {
        Vector3Wide<V> position = swarm.LoadVector<V>(Swarm.PositionRow, column);
        TChart chart = TChart.At(swarm.LoadQuaternion<V>(Swarm.OrientationRow, column));
        TwistWide<V> kick = default;
        for (int j = 0; j < equation.Noises; j++)
        {
            kick = Sum(kick, V.Load(z + (j * Bundle)), equation.Kicks[j]);
        }

        Increment<V> drift = Drift(ref chart, position, default), shake = chart.Move(default, kick);
        Increment<V> change = default(Increment<V>)
            .Plus(V.All(0.5), drift)
            .Plus(V.All(0.5), Drift(ref chart, position, drift.Plus(V.All(1), shake)))
            .Plus(V.All((2 - equation.Noises) / 2.0), shake);
        for (int r = 0; r < equation.Noises; r++)
        {
            change = change.Plus(V.All(0.25), AlongNoise(ref chart, r, drift, kick, z, v));
        }

        swarm.Store(Swarm.PositionRow, column, position + change.Position);
        swarm.Store(Swarm.OrientationRow, column, chart.Orientation(change.Turn));
    }

    /// <summary>a h at a supporting point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Increment<V> Drift(ref TChart chart, in Vector3Wide<V> position, in Increment<V> shift)
    {
        TwistWide<V> velocity = equation.Velocity(position + shift.Position, chart.Orientation(shift.Turn));
        return new Increment<V>(default, chart.OwnDrift(shift.Turn, V.All(step * equation.RotationalTrace)))
            .Plus(V.All(step), chart.Move(shift.Turn, velocity));
    }

    /// <summary>The terms at the four supporting points Rʳ± and Uʳ±. The kick is Σ σʲ √h zⱼ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Increment<V> AlongNoise(ref TChart chart, int r, in Increment<V> drift, in TwistWide<V> kick, float* z, float* v)
    {
        ref readonly TwistWide<V> own = ref equation.Kicks[r];
        V one = V.All(1), variate = V.Load(z + (r * Bundle)), excess = V.AddProduct(-one, variate, variate);
        TwistWide<V> others = Sum(kick, -variate, own), areas = Sum(default, variate, others);
        for (int j = 0; j < equation.Noises; j++)
        {
            if (j != r)
            {
                int larger = Math.Max(r, j);
                V sign = V.Load(v + (((larger * (larger - 1) / 2) + Math.Min(r, j)) * Bundle));
                areas = Sum(areas, j < r ? sign : -sign, equation.Kicks[j]);
            }
        }

        Increment<V> reach = chart.Move(default, own), sum = default;
        for (int side = -1; side <= 1; side += 2)
        {
            V sign = V.All(side);
            sum = sum.Plus(V.AddProduct(variate, sign, excess), chart.Move(drift.Plus(sign, reach).Turn, own));
            sum = sum.Plus(one, chart.Move(default(Increment<V>).Plus(sign, reach).Turn, Sum(others, sign, areas)));
        }

        return sum;
    }
}
