using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
using SpinningTop.Physics.Theory;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>What srk2 needs for one step length h, in lanes.</summary>
internal sealed unsafe class StepCoefficients<V>
    where V : unmanaged, ILanes<V>
{
    public readonly V* Step;

    /// <summary>m = h (I + h S/6) f for the drive alone.</summary>
    public readonly TwistWide<V>* MeanTwist;

    /// <summary>B, 6×6 and lower triangular.</summary>
    public readonly V* NoiseFactor;

    /// <summary>h² S/6, 6×6 with a zero block at the lower left.</summary>
    public readonly V* DriftCorrection;

    private readonly LaneTable<V> table;
    private readonly StepMoments moments;
    private readonly double[] driveVelocity;
    private readonly double rate;

    public StepCoefficients(Model model, Scratch scratch)
    {
        table = new(scratch, 1 + 6 + Entry.Count + Entry.Count);
        Step = table.Entries;
        MeanTwist = (TwistWide<V>*)(Step + 1);
        NoiseFactor = (V*)(MeanTwist + 1);
        DriftCorrection = NoiseFactor + Entry.Count;
        moments = new StepMoments(model);
        driveVelocity = model.DriveVelocity();
        rate = model.FastestRate();
    }

    /// <summary>See <see cref="Screw{V}"/>.</summary>
    public int Doublings { get; private set; }

    public void SetStep(double step)
    {
        double[,] factor = moments.NoiseFactor(step);
        double[,] correction = moments.DriftCorrection(step);
        double[] mean = correction.Times(driveVelocity);
        double turnVariance = 0;
        for (int i = 0; i < 6; i++)
        {
            mean[i] += step * driveVelocity[i];
            turnVariance += (factor[3, i] * factor[3, i]) + (factor[4, i] * factor[4, i]) + (factor[5, i] * factor[5, i]);
        }

        table.Set([step, .. mean, .. factor.Flattened(), .. correction.Flattened()]);
        Doublings = Screw<V>.Doublings((step * rate) + (3 * Math.Sqrt(turnVariance)));
    }
}
