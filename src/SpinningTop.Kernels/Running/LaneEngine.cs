using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Sampling;
using SpinningTop.Kernels.Streams;

namespace SpinningTop.Kernels.Running;

/// <summary>The engine at one vector width: D, S and W are its lanes of doubles, singles and words.</summary>
internal sealed class LaneEngine<D, S, W>
    where D : unmanaged, ILanes<D>
    where S : unmanaged, ILanes<S>
    where W : unmanaged, IWords<W>
{
    private readonly Scratch pointMemory = new();
    private readonly Swarm swarm = new(new Scratch());
    private Sampler<D>? sampler;
    private PreparedPoint? prepared;

    public void Run(ILeafSource source)
    {
        var pulse = new Pulse(source);
        for (LeafTask? task = source.Next(); task is not null;)
        {
            if (PathLane.Suits(task.Simulation))
            {
                prepared = null;
                pointMemory.Reset();
                task = new PointPack<D>(task, swarm, pointMemory, source, pulse).Run();
            }
            else
            {
                new LeafRun(task, Prepare(task.Simulation), swarm).Run(source, pulse);
                task = null;
            }

            task ??= pulse.Pausing ? null : source.Next();
        }
    }

    private PreparedPoint Prepare(Simulation simulation)
    {
        if (!ReferenceEquals(prepared?.Simulation, simulation))
        {
            pointMemory.Reset();
            sampler ??= new Sampler<D>(new Scratch());
            Stepper stepper = simulation.Scheme.CreateStepper<D, S>(simulation, new VectorNoise<S, W>(simulation.Noise), pointMemory);
            prepared = new PreparedPoint(simulation, stepper, sampler.Sample);
        }

        return prepared;
    }
}
