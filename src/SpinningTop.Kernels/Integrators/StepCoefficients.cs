using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
using SpinningTop.Physics.Theory;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>What <see cref="FreeStepper{D, V}"/> needs for one step length h, in lanes.</summary>
internal sealed unsafe class StepCoefficients<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>m = h (I + h S/6) f for the drive alone.</summary>
    public readonly TwistWide<V>* MeanTwist;

    /// <summary>B, 6×6 and lower triangular.</summary>
    public readonly V* NoiseFactor;

    private readonly LaneTable<V> table;
    private readonly StepMoments moments;
    private readonly double[] driveVelocity;
    private readonly double rate;

    public StepCoefficients(Model model, Scratch scratch)
    {
        table = new(scratch, 6 + Entry.Count);
        MeanTwist = (TwistWide<V>*)table.Entries;
        NoiseFactor = (V*)(MeanTwist + 1);
        moments = new StepMoments(model);
        driveVelocity = model.DriveVelocity();
        rate = model.FastestRate();
    }

    /// <summary>See <see cref="Screw{V}"/>.</summary>
    public int Doublings { get; private set; }

    /// <summary>(u, w) += B z, for one step's six rows of noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddNoise(ref Vector3Wide<V> u, ref Vector3Wide<V> w, V* factor, float* z)
    {
        const int Row = EnsembleTree.Bundle;
        Vector3Wide<V> first = new(V.Load(z), V.Load(z + Row), V.Load(z + (2 * Row)));
        Vector3Wide<V> second = new(V.Load(z + (3 * Row)), V.Load(z + (4 * Row)), V.Load(z + (5 * Row)));
        MatrixBlock<V>.AddNoise(ref u, ref w, new(factor, Entry.Count), first, second);
    }

    public void SetStep(double step)
    {
        double[,] factor = moments.NoiseFactor(step);
        double[] mean = moments.DriftCorrection(step).Times(driveVelocity);
        for (int i = 0; i < 6; i++)
        {
            mean[i] += step * driveVelocity[i];
        }

        table.Set([.. mean, .. factor.Flattened()]);
        Doublings = Screw<V>.Doublings(step * rate, factor);
    }
}
