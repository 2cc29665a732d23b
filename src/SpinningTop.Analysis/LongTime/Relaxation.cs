using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.LongTime;

/// <summary>A process by which the particle forgets its start.</summary>
/// <param name="Cause">The subject of a sentence, as in "diffusion across the slit".</param>
/// <param name="Duration">The time until it no longer shows, or infinity if the motion never becomes diffusive.</param>
internal sealed record Relaxation(string Cause, double Duration)
{
    /// <summary>Directions in the lab along which the particle neither drifts nor spreads afterwards.</summary>
    public IReadOnlyList<Vec3> Held { get; init; } = [];

    public static Relaxation Never(string cause) => new(cause, double.PositiveInfinity);
}
