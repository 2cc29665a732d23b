namespace SpinningTop.Kernels.Running;

/// <summary>Talks to the source often enough to pause within milliseconds, and seldom enough to cost nothing.</summary>
internal sealed class Pulse(ILeafSource source)
{
    private const int LaneStepsPerBeat = 1 << 15;

    private long steps;
    private long laneSteps;

    /// <summary>Once true, it stays true.</summary>
    public bool Pausing { get; private set; }

    /// <param name="credit">What the steps count for: see <see cref="StepCredit"/>.</param>
    public void Count(long credit, int trajectories, int stepsEach)
    {
        steps += credit;
        laneSteps += Math.Max(trajectories, EnsembleTree.Bundle) * stepsEach;
        if (laneSteps >= LaneStepsPerBeat)
        {
            Beat();
        }
    }

    public void Beat()
    {
        source.Advanced(steps);
        (steps, laneSteps) = (0, 0);
        Pausing |= source.ShouldPause;
    }
}
