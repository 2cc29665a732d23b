using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Sampling;
using SpinningTop.Kernels.Streams;

namespace SpinningTop.Kernels.Running;

/// <summary>What the leaves of one point share on one thread.</summary>
internal sealed class PreparedPoint(Simulation simulation, Stepper stepper, Func<Swarm, SampleMoments, int, bool> sample)
{
    private double currentStep;

    public Simulation Simulation { get; } = simulation;

    public Stepper Stepper { get; } = stepper;

    /// <summary>Takes the moments at one sample, and returns whether they are finite.</summary>
    public Func<Swarm, SampleMoments, int, bool> Sample { get; } = sample;

    public StreamKey Key { get; } = StreamKey.Of(simulation.Model, simulation.Seed);

    public double StepLimit { get; } = simulation.StepLimit();

    /// <summary>Readies the stepper for the interval that ends at a sample.</summary>
    public (long Count, double Length) Enter(int interval)
    {
        (long Count, double Length) steps = Simulation.Time.Steps(interval, StepLimit);
        if (steps.Length != currentStep)
        {
            Stepper.SetStep(currentStep = steps.Length);
        }

        return steps;
    }
}
