namespace SpinningTop.Kernels.Integrators;

/// <summary>Is called within a burst, when the trajectories of one turn can be copied. Turns come in rising order.</summary>
internal delegate void Interlude(int turn);

/// <summary>A scheme bound to one model and one vector width. It keeps no state of a trajectory between calls.</summary>
internal abstract class Stepper
{
    /// <summary>The most steps of one call. It is part of the numerics: a burst is what single precision may compose.</summary>
    public const int LongestBurst = 32;

    /// <summary>A burst has no more turns than this.</summary>
    public const int MostTurns = EnsembleTree.LargestLeaf;

    /// <summary>Whether trajectories can be copied from within a burst.</summary>
    public abstract bool HasInterludes { get; }

    public abstract void SetStep(double step);

    /// <summary>Takes up to <see cref="LongestBurst"/> steps with every trajectory, and leaves unit quaternions.</summary>
    /// <param name="interlude">Only if it <see cref="HasInterludes"/>.</param>
    public abstract void Advance(TrajectoryBlock block, int steps, Interlude? interlude = null);

    /// <summary>The turn in which a trajectory is copied for a time within this step of the burst.</summary>
    public abstract int TurnOf(int column, int step);

    /// <summary>During that turn, gives a copy a pose that is distributed as the trajectory's, at or before that step.</summary>
    /// <returns>The steps that lie behind the copy.</returns>
    public abstract int CopyNow(TrajectoryBlock block, int column, int step, TrajectoryBlock copies, int copy);

    /// <summary>Does what is left of <see cref="CopyNow"/>, for all copies together.</summary>
    public virtual void CompleteCopies(TrajectoryBlock copies) { }
}
