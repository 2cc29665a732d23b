namespace SpinningTop.Kernels;

/// <summary>A trajectory's state is no longer finite.</summary>
public sealed class DivergedException(long point, double time)
    : Exception($"the state is no longer finite at t = {time:G6}; lower time.step, or check the sizes of the forces and fields")
{
    public long Point { get; } = point;

    public double Time { get; } = time;
}
