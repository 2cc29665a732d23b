namespace SpinningTop.Kernels.Integrators;

/// <summary>A scheme bound to one model and one vector width. It keeps no state of a trajectory between calls.</summary>
internal abstract class Stepper
{
    /// <summary>The most steps of one call. It is part of the numerics: a burst is what single precision may compose.</summary>
    public const int LongestBurst = 32;

    public abstract void SetStep(double step);

    /// <summary>Takes up to <see cref="LongestBurst"/> steps with every trajectory, and leaves unit quaternions.</summary>
    public abstract void Advance(TrajectoryBlock block, int steps);
}
