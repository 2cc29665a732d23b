namespace SpinningTop.Kernels.Running;

/// <summary>Talks to the source often enough to pause within milliseconds, and seldom enough to cost nothing.</summary>
internal sealed class ProgressPoller(ILeafSource source)
{
    private const int LaneStepsPerPoll = 1 << 15;

    private long steps;
    private long laneSteps;

    /// <summary>Once true, it stays true.</summary>
    public bool Pausing { get; private set; }

    /// <param name="credit">What the steps count for: see <see cref="StepCredit"/>.</param>
    public void Count(long credit, int trajectories, int stepsEach)
    {
        steps += credit;
        laneSteps += Math.Max(trajectories, EnsembleTree.Bundle) * stepsEach;
        if (laneSteps >= LaneStepsPerPoll)
        {
            Poll();
        }
    }

    public void Poll()
    {
        source.Advanced(steps);
        (steps, laneSteps) = (0, 0);
        Pausing |= source.ShouldPause;
    }
}
