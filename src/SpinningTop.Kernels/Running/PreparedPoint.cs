using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Kernels.Running;

/// <summary>A point's own trajectories, or those of its control run.</summary>
internal sealed class Ensemble(Simulation simulation, StreamKey key)
{
    private double[]? records;

    public Simulation Simulation => simulation;

    public StreamKey Key => key;

    public double StepLimit { get; } = simulation.StepLimit();

    /// <summary>Those of one trajectory.</summary>
    public double Steps => field == 0 ? field = simulation.TrajectorySteps(StepLimit) : field;

    public (long Count, double Length) Equilibration => simulation.EquilibrationSteps(StepLimit);

    /// <summary>Room for the records of any leaf. A new array for each would cost as much as filling it.</summary>
    public double[] Records(int length) =>
        records ??= new double[length * (int)Math.Min(simulation.Tree.Trajectories, EnsembleTree.LargestLeaf)];
}

/// <summary>
/// What the leaves of one point share on one thread. Its control run has the same stepper, and so the same precision.
/// </summary>
internal sealed class PreparedPoint
{
    private readonly ControlRun? controlRun;
    private readonly Scratch scratch;
    private readonly Func<TracedStepper> lookahead;
    private double currentStep;

    public PreparedPoint(
        Simulation simulation,
        Stepper stepper,
        Func<TracedStepper> lookahead,
        Func<TrajectoryBlock, SampleMoments, int, bool> sample,
        Scratch scratch
    )
    {
        (Stepper, Sample, controlRun, this.scratch) = (stepper, sample, ControlRun.Of(simulation), scratch);
        this.lookahead = lookahead;
        Own = new(simulation, StreamKey.Of(simulation.Model, simulation.Seed));
        Control = controlRun is null ? null : new(controlRun.Simulation, Own.Key with { Physics = ~Own.Key.Physics });
    }

    public Ensemble Own { get; }

    public Ensemble? Control { get; }

    public Stepper Stepper { get; }

    /// <summary>Takes the moments at one sample, and returns whether they are finite.</summary>
    public Func<TrajectoryBlock, SampleMoments, int, bool> Sample { get; }

    /// <summary>Room for the copies of trajectories that time averages step ahead.</summary>
    public TrajectoryBlock Copies => field ??= new TrajectoryBlock(scratch);

    /// <summary>Takes each of those copies a distance of its own.</summary>
    public TracedStepper Lookahead => field ??= lookahead();

    public bool HasControl(long leaf) => controlRun?.Follows(leaf) == true;

    public void SetStep(double step)
    {
        if (step != currentStep)
        {
            Stepper.SetStep(currentStep = step);
        }
    }
}
