using SpinningTop.Jobs;
using SpinningTop.Jobs.Relations;
using SpinningTop.Physics;

namespace SpinningTop.Cluster.Outputs;

/// <summary>Says why some stored work is not that of the job at hand.</summary>
internal static class JobDifference
{
    /// <summary>Such as "part 1/4 of this job"; null if the two are the same.</summary>
    public static string? Describe(string storedJson, Part? storedPart, string json, Part? part) =>
        storedJson != json ? $"another job ({FirstKey(storedJson, json)})"
        : storedPart == part ? null
        : storedPart is null ? "the whole of this job"
        : $"part {storedPart} of this job";

    /// <summary>
    /// A stored job as this version resolves it, with the defaults of the keys added since; as it is, if it cannot be read.
    /// </summary>
    public static string Current(string storedJson, byte[] particles)
    {
        try
        {
            return Job.FromResolved(storedJson, ParticleCache.Import(particles)).ResolvedJson;
        }
        catch (Exception failure) when (failure is BadInputException or InvalidDataException)
        {
            return storedJson;
        }
    }

    /// <summary>Names the first key in which two resolved jobs differ, as in "its drive.force.2 is 3, not 4".</summary>
    public static string FirstKey(string stored, string own) =>
        KeyDifference.Between(stored, own).FirstOrDefault()?.Clause ?? "written by another version of spintop";
}
