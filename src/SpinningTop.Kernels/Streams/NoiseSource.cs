namespace SpinningTop.Kernels.Streams;

/// <summary>
/// Draws from the streams of one bundle of trajectories into rows of <see cref="EnsembleTree.Bundle"/> numbers.
/// </summary>
internal abstract unsafe class NoiseSource
{
    /// <summary>The rows that a step needs: six in space, and in the plane three and a spare.</summary>
    public static int RowsPerStep(int dimensions) => dimensions == 2 ? 4 : 6;

    /// <summary>
    /// Whether each two rows are the Box–Muller transform of the streams' next two words, so that a kernel may draw them itself.
    /// </summary>
    public virtual bool IsBoxMuller => false;

    /// <summary>The same streams, for variates that must be Gaussian whatever the job's noise is.</summary>
    public virtual NoiseSource Gaussian => this;

    /// <summary>
    /// Independent variates of mean 0 and variance 1. A stream gives the same ones however its steps are split among calls.
    /// </summary>
    /// <param name="block">The streams.</param>
    /// <param name="column">The first column of the bundle.</param>
    /// <param name="steps">How many steps to draw for.</param>
    /// <param name="rowsPerStep">An even number. Noise that is not Gaussian has at most 6.</param>
    /// <param name="target">Room for steps × rowsPerStep rows.</param>
    public abstract void Draw(TrajectoryBlock block, int column, int steps, int rowsPerStep, float* target);

    /// <summary>Up to 32 rows of independent signs, ±1, from one word of every stream.</summary>
    public abstract void DrawSigns(TrajectoryBlock block, int column, int rows, float* target);
}
