namespace SpinningTop.Jobs.Reading;

/// <summary>Follows dotted paths, such as drive.force.2, through a job.</summary>
internal static class JobPath
{
    /// <summary>The most keys in a path.</summary>
    public const int Longest = 12;

    public static JobNode? Find(JobNode root, string path)
    {
        JobNode? value = root;
        foreach (string key in path.Split('.'))
        {
            value = value?.Find(key);
        }

        return value;
    }

    /// <summary>
    /// Sets a value, adding the sections on the way to it. Gives the reason if there can be no such place, else null.
    /// </summary>
    public static string? Set(JobNode root, string path, JobNode value)
    {
        JobNode parent = root;
        string[] keys = path.Split('.');
        for (int depth = 0; depth < keys.Length; depth++)
        {
            if (parent.Kind != NodeKind.Section && !parent.Holds(keys[depth]))
            {
                return NoSuchEntry(parent, string.Join('.', keys[..depth]));
            }

            JobNode child =
                depth == keys.Length - 1 ? value : parent.Find(keys[depth]) ?? new JobNode(NodeKind.Section, value.Origin);
            parent.Set(keys[depth], child);
            parent = child;
        }

        return null;
    }

    public static string NoSuchEntry(JobNode parent, string name = "the key before it") =>
        parent.Kind == NodeKind.List
            ? $"there is no such entry: {name} is {parent}, and indices count from 0."
            : $"there is no such entry: {name} is the single value {parent}.";
}
