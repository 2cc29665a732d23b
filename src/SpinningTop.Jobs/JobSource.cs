namespace SpinningTop.Jobs;

/// <summary>Where a job comes from, besides the SPINTOP_ variables.</summary>
/// <param name="Path">The job file.</param>
/// <param name="Sets">KEY=VALUE assignments; later ones win.</param>
/// <param name="Profile">A site profile: a name that <see cref="ProfileLocator"/> finds, or a path.</param>
public sealed record JobSource(string Path, IReadOnlyList<string> Sets, string? Profile);
