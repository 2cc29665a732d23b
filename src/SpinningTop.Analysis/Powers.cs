using SpinningTop.Kernels.Results;

namespace SpinningTop.Analysis;

/// <summary>The dimensions that measures have.</summary>
internal static class Powers
{
    public static UnitPowers None => default;

    public static UnitPowers Length => new(Length: 1);

    public static UnitPowers Time => new(Time: 1);

    public static UnitPowers Rate => new(Time: -1);

    public static UnitPowers Velocity => new(Length: 1, Time: -1);

    public static UnitPowers Diffusivity => new(Length: 2, Time: -1);
}
