namespace SpinningTop.Jobs.Reading;

/// <summary>Finds the keys of a job that no reader knows or used.</summary>
internal static class UnknownKeys
{
    /// <param name="root">The job.</param>
    /// <param name="record">What the readers asked for so far. Sections that none has opened are passed over.</param>
    /// <param name="unusedToo">
    /// Also reports known keys that nothing read, which means something only if all readers finished.
    /// </param>
    public static List<Diagnostic> In(JobNode root, JobRecord record, bool unusedToo)
    {
        List<Diagnostic> faults = [];
        Visit(root, "");
        return faults;

        void Visit(JobNode node, string path)
        {
            List<string>? known = record.KnownKeys.GetValueOrDefault(path);
            for (int at = 0; at < node.Count; at++)
            {
                JobNode child = node[at];
                if (known is null && child.Kind != NodeKind.Section)
                {
                    continue;
                }

                string key = node.Kind == NodeKind.Section ? node.Keys[at] : $"{at}";
                string? proper = known?.Find(name => string.Equals(name, key, StringComparison.OrdinalIgnoreCase));
                string childPath = Join(path, proper ?? Spelling.Excerpt(key));
                if (known is not null && proper is null)
                {
                    faults.Add(new Diagnostic(childPath, $"unknown key. {Advice(key, path, record)}", child.Origin));
                }
                else if (unusedToo && known is not null && !child.IsRead && child.Kind != NodeKind.Null)
                {
                    faults.Add(
                        new Diagnostic(
                            childPath,
                            "has no effect beside the other keys here; remove it, or set it to null.",
                            child.Origin
                        )
                    );
                }
                else
                {
                    Visit(child, childPath);
                }
            }
        }
    }

    private static string Join(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";

    private static string Advice(string key, string path, JobRecord record)
    {
        List<string> known = record.KnownKeys[path];
        string[] elsewhere =
        [
            .. record
                .KnownKeys.Where(section => !section.Key.StartsWith("sweep.", StringComparison.Ordinal))
                .SelectMany(section =>
                    section
                        .Value.Where(name => name.Equals(key, StringComparison.OrdinalIgnoreCase))
                        .Select(name => Join(section.Key, name))
                ),
        ];
        string[] meant = elsewhere.Length == 0 && Spelling.Nearest(key, known) is { } nearest ? [Join(path, nearest)] : elsewhere;
        return meant.Length > 0 ? $"Did you mean {Spelling.List(meant)}?" : $"The keys here are {Spelling.List(known, "and")}.";
    }
}
