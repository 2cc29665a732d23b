using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Running;

namespace SpinningTop.Kernels;

/// <summary>Integrates leaves on one thread.</summary>
public sealed class Engine(SimdWidth width)
{
    /// <summary>Rises with every change to the bits that a job gives, to its datasets, or to a tally or paused state.</summary>
    public const int NumericsVersion = 4;

    // One method for each width, so that only the chosen one's types are ever loaded.
    private readonly Action<ILeafSource> run = width.Bits switch
    {
        512 => For512(),
        256 => For256(),
        128 => For128(),
        _ => ForScalar(),
    };

    public static string RandomGenerator =>
        "xoshiro128++, each trajectory's state from Philox4x32-10 of the seed, the parameters and its index";

    /// <summary>The whole ensemble of a point, on this thread.</summary>
    public static Tally RunAll(Simulation simulation, SimdWidth width)
    {
        var source = new WholePoint(simulation);
        new Engine(width).Run(source);
        return source.Root!;
    }

    /// <summary>The trajectory-steps that a paused state has behind it.</summary>
    public static double PausedSteps(byte[] state) => BitConverter.ToDouble(state);

    /// <summary>Works until the source is empty or asks for a pause.</summary>
    /// <exception cref="DivergedException">A state turned non-finite.</exception>
    public void Run(ILeafSource source) => run(source);

    private static Action<ILeafSource> For512() => LaneEngine<Lanes512<double>, Lanes512<float>, Lanes512<uint>>.Run;

    private static Action<ILeafSource> For256() => LaneEngine<Lanes256<double>, Lanes256<float>, Lanes256<uint>>.Run;

    private static Action<ILeafSource> For128() => LaneEngine<Lanes128<double>, Lanes128<float>, Lanes128<uint>>.Run;

    private static Action<ILeafSource> ForScalar() => LaneEngine<Lane<double>, Lane<float>, Lane<uint>>.Run;
}
