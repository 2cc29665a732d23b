using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tallies;
using SpinningTop.Physics;

namespace SpinningTop.Benchmarks;

/// <summary>The inner parts at the widest native width. Times are for one step, or one sample, of one trajectory.</summary>
[MemoryDiagnoser]
public unsafe class KernelParts
{
    private const int Leaf = EnsembleTree.LargestLeaf,
        Steps = Stepper.LongestBurst;

    private static readonly Scratch Memory = new();

    private readonly SampleMoments moments = new(times: 1);
    private readonly TrajectoryBlock block;
    private readonly float* normals;
    private readonly Parts parts;

    public KernelParts()
    {
        block = new TrajectoryBlock(Memory) { Count = Leaf };
        normals = Memory.Take<float>(Steps * 6 * EnsembleTree.Bundle);
        for (int column = 0; column < Leaf; column++)
        {
            new StreamKey(1, 0).Start(block, column, column);
            block.Start(column, Examples.Coupled.InitialOrientation!.Value);
        }

        parts = SimdWidth.Best.Bits switch
        {
            512 => Build<Lanes512<double>, Lanes512<float>, Lanes512<uint>>(),
            256 => Build<Lanes256<double>, Lanes256<float>, Lanes256<uint>>(),
            _ => Build<Lanes128<double>, Lanes128<float>, Lanes128<uint>>(),
        };
    }

    internal static void Run() =>
        BenchmarkRunner.Run<KernelParts>(
            DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
        );

    [Benchmark(OperationsPerInvoke = EnsembleTree.Bundle * Steps)]
    public void GaussianNoise() => parts.Gaussian.Draw(block, 0, Steps, 6, normals);

    [Benchmark(OperationsPerInvoke = EnsembleTree.Bundle * Steps)]
    public void ThreePointNoise() => parts.ThreePoint.Draw(block, 0, Steps, 6, normals);

    [Benchmark(OperationsPerInvoke = Leaf * Steps, Baseline = true)]
    public void FreeStep() => parts.Free.Advance(block, Steps);

    [Benchmark(OperationsPerInvoke = Leaf * Steps)]
    public void FreeStepAllDouble() => parts.FreeDouble.Advance(block, Steps);

    [Benchmark(OperationsPerInvoke = Leaf * Steps)]
    public void TwoStageStep() => parts.Forced.Advance(block, Steps);

    [Benchmark(OperationsPerInvoke = Leaf * Steps)]
    public void TwoStageStepAllDouble() => parts.ForcedDouble.Advance(block, Steps);

    [Benchmark(OperationsPerInvoke = Leaf * Steps)]
    public void RungeKutta4Step() => parts.Deterministic.Advance(block, Steps);

    [Benchmark(OperationsPerInvoke = Leaf)]
    public bool Sample() => parts.Sample(block, moments, 0);

    private static Parts Build<D, S, W>()
        where D : unmanaged, ILanes<D>
        where S : unmanaged, ILanes<S>
        where W : unmanaged, IWords<W>
    {
        var noise = new VectorNoise<S, W>(NoiseKind.Gaussian);
        Model free = Examples.Coupled;
        var forced = new Simulation(Examples.Forced, TimeGrid.Linear(1, 1));
        return new Parts(
            noise,
            new VectorNoise<S, W>(NoiseKind.ThreePoint),
            Ready(new FreeStepper<D, S>(free, noise, Memory)),
            Ready(new FreeStepper<D, D>(free, noise, Memory)),
            Ready(Srk2Integrator.CreateStepperIn<D, S>(forced, noise, Memory)),
            Ready(Srk2Integrator.CreateStepperIn<D, D>(forced, noise, Memory)),
            Ready(Integrator.RungeKutta4.CreateStepper<D, S>(forced, noise, Memory)),
            new Sampler<D>(Memory).Sample
        );

        static Stepper Ready(Stepper stepper)
        {
            stepper.SetStep(0.01);
            return stepper;
        }
    }

    private sealed record Parts(
        NoiseSource Gaussian,
        NoiseSource ThreePoint,
        Stepper Free,
        Stepper FreeDouble,
        Stepper Forced,
        Stepper ForcedDouble,
        Stepper Deterministic,
        Func<TrajectoryBlock, SampleMoments, int, bool> Sample
    );
}
