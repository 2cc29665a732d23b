namespace SpinningTop.Kernels.Integrators;

/// <summary>A scheme bound to one model and one vector width. It keeps no state of a trajectory between calls.</summary>
internal abstract class Stepper
{
    /// <summary>The most steps of one call. It is part of the numerics: a run is what single precision may compose.</summary>
    public const int LongestRun = 32;

    /// <summary>Called once the trajectories stand at their start, for a scheme that uses <see cref="Swarm.SchemeRow"/>.</summary>
    public virtual void Start(Swarm swarm)
    {
    }

    public abstract void SetStep(double step);

    /// <summary>Takes up to <see cref="LongestRun"/> steps with every trajectory, and leaves unit quaternions.</summary>
    public abstract void Advance(Swarm swarm, int steps);
}
