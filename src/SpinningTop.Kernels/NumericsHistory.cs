using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Kernels;

/// <summary>
/// Which points each rise of <see cref="Engine.NumericsVersion"/> gave other bits. Stored work of any other point is as good
/// as this version's own, and is continued.
/// </summary>
internal static class NumericsHistory
{
    public const int FirstVersion = 1;

    private static readonly Change[] Changes =
    [
        new(2, "a flow's stream is now integrated in the lab frame", simulation => LinearFlow.Of(simulation.Model) is not null),
        new(2, "its histograms and averages now cover all of their window, and not only the samples", simulation =>
            simulation.Observables.Any(observable => observable.SpansTime(simulation.Time))
        ),
        new(3, "walls are now computed in the lab frame, and may be in single precision", simulation =>
            simulation.Model.Fields.Any(field => field is Wall)
        ),
        new(3, "a flow is now computed in fewer operations, and a shear in single precision", simulation =>
            LinearFlow.Of(simulation.Model) is not null
        ),
        new(3, "its first passage is now watched inside the kernel", simulation =>
            simulation.Observables.OfType<FirstPassage>().Any()
        ),
        new(3, "its histograms and averages now take a shorter last step to each observation", simulation =>
            !simulation.Model.IsDeterministic && simulation.Observables.Any(observable => observable.SpansTime(simulation.Time))
        ),
        // A shape that comes from a stored file keeps its method and its bits, so its work is continued.
        new(3, "the resistance of so large a shape is now found by iteration, with other last digits", simulation =>
            simulation.Model.Particle.Body?.Method.Contains(Solution.ByIteration, StringComparison.Ordinal) == true
        ),
        new(4, "its histograms and averages now find and add their observations in another way", simulation =>
            !simulation.Model.IsDeterministic && simulation.Observables.Any(observable => observable.SpansTime(simulation.Time))
        ),
        new(4, "its first passage is now watched only near the target", simulation =>
            simulation.Model.IsFree
            && simulation.Observables.Any(observable => observable is FirstPassage { Target: RigidTarget })
        ),
    ];

    /// <summary>
    /// What has changed for a point since a version, as a clause; null if its datasets of then have kept their bits.
    /// </summary>
    public static string? ChangeSince(int version, Simulation simulation) =>
        Array.Find(Changes, change => change.Version > version && change.Affects(simulation))?.Clause;

    /// <summary>The model with the rates, and so the automatic step, that a version gave it.</summary>
    public static Model AsRatedIn(int version, Model model) =>
        version >= 3 || !model.Fields.Any(field => field is Wall { Beads.Count: > 1 })
            ? model
            : model with
            {
                Fields = [.. model.Fields.Select(field => field is Wall wall ? wall with { SumsBeads = true } : field)],
            };

    /// <param name="Version">The first that has the change.</param>
    private sealed record Change(int Version, string Clause, Func<Simulation, bool> Affects);
}
