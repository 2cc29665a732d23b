using System.Text.Json;

namespace SpinningTop.Jobs.Tests;

/// <summary>The keys of config/job.schema.json. The entries of a list of sections have the index 0.</summary>
internal static class JobSchema
{
    public static string Repository { get; } = FindRepository();

    public static string Text { get; } = File.ReadAllText(Path.Combine(Repository, "config", "job.schema.json"));

    public static IReadOnlyDictionary<string, JsonElement> Keys { get; } =
        Below(JsonDocument.Parse(Text).RootElement, "").ToDictionary();

    public static IEnumerable<string> Paths => Keys.Keys;

    private static IEnumerable<(string Path, JsonElement Schema)> Below(JsonElement schema, string prefix)
    {
        if (schema.TryGetProperty("items", out JsonElement items))
        {
            return Below(items, $"{prefix}0.");
        }

        if (schema.TryGetProperty("anyOf", out JsonElement alternatives))
        {
            return alternatives.EnumerateArray().SelectMany(alternative => Below(alternative, prefix));
        }

        return schema.TryGetProperty("properties", out JsonElement keys)
            ? keys.EnumerateObject()
                .SelectMany(key => Below(key.Value, $"{prefix}{key.Name}.").Prepend((prefix + key.Name, key.Value)))
            : [];
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SpinningTop.Hpc.sln")))
        {
            folder = folder.Parent!;
        }

        return folder.FullName;
    }
}
