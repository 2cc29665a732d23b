using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Kernels.Running;

/// <summary>The engine at one vector width: D, S and W are its lanes of doubles, singles and words.</summary>
internal static class LaneEngine<D, S, W>
    where D : unmanaged, ILanes<D>
    where S : unmanaged, ILanes<S>
    where W : unmanaged, IWords<W>
{
    public static void Run(ILeafSource source)
    {
        using Scratch memory = new(),
            pointMemory = new();
        var block = new TrajectoryBlock(memory);
        var poller = new ProgressPoller(source);
        Sampler<D>? sampler = null;
        PreparedPoint? prepared = null;
        for (LeafTask? task = source.Next(); task is not null; task ??= poller.Pausing ? null : source.Next())
        {
            Simulation simulation = task.Simulation;
            if (PathLane.Suits(simulation))
            {
                prepared = null;
                pointMemory.Reset();
                task = new PointPack(task, D.Count, block, pointMemory, source, poller).Run();
                continue;
            }

            if (!ReferenceEquals(prepared?.Own.Simulation, simulation))
            {
                pointMemory.Reset();
                sampler ??= new Sampler<D>(memory);
                var noise = new VectorNoise<S, W>(simulation.Noise);
                Stepper stepper = simulation.Scheme.CreateStepper<D, S>(simulation, noise, pointMemory);
                TracedStepper Lookahead() =>
                    new(simulation.Scheme.Program(simulation, LaneUse.Copies), 64 * D.Count, noise, pointMemory);
                prepared = new PreparedPoint(simulation, stepper, Lookahead, sampler.Sample, pointMemory);
            }

            var leaf = new LeafIntegration(task, prepared, block);
            task = null;
            leaf.Run(source, poller);
        }
    }
}
