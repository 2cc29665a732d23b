namespace SpinningTop.Kernels;

/// <summary>A trajectory's state, or a formula of it, is no longer finite.</summary>
public sealed class DivergedException : Exception
{
    public DivergedException(long point, double time)
        : this(point, time, null) { }

    /// <param name="message">Null if no formula is known to be the cause.</param>
    internal DivergedException(long point, double time, string? message)
        : base(
            message
                ?? $"the state is no longer finite at t = {time:G6}; lower time.step, or check the sizes of the forces and fields"
        ) => (Point, Time) = (point, time);

    public long Point { get; }

    public double Time { get; }
}
