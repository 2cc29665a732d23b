namespace SpinningTop.Cluster.Outputs;

/// <summary>Says why some stored work is not that of the job at hand.</summary>
internal static class JobDifference
{
    private const int Shown = 60;

    /// <summary>Such as "part 1/4 of this job"; null if the two are the same.</summary>
    public static string? Describe(string storedJson, Part? storedPart, string json, Part? part) =>
        storedJson != json ? $"another job ({FirstLine(storedJson, json)})"
        : storedPart == part ? null
        : storedPart is null ? "the whole of this job"
        : $"part {storedPart} of this job";

    public static string FirstLine(string stored, string own)
    {
        int at = stored.AsSpan().CommonPrefixLength(own), start = Math.Max(stored.AsSpan(0, at).LastIndexOf('\n') + 1, at - (Shown / 2));
        string Line(string text) => text[start..Math.Min(text.Length, start + Shown)].Split('\n')[0].Trim().TrimEnd(',');
        return $"it has {Line(stored)} in place of {Line(own)}";
    }
}
