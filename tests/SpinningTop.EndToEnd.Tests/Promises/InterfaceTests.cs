using System.Text.Json;
using System.Text.RegularExpressions;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Promises;

/// <summary>
/// interface.txt lists what the release accepted: its commands, their flags and choices, and the job's keys and values.
/// </summary>
public sealed class InterfaceTests
{
    private static readonly ILookup<string, string[]> Released = File.ReadLines(Path.Combine(Release.Folder, "interface.txt"))
        .Select(line => line.Split(' '))
        .ToLookup(words => words[0], words => words[1..]);

    [Fact]
    public void Every_released_command_keeps_its_flags_and_their_choices()
    {
        using var workspace = new Workspace();
        Dictionary<string, string> help = Released["command"]
            .ToDictionary(words => words[0], words => workspace.Spintop(words[0], "--help").Succeeds().Output);

        Assert.All(help, command => Assert.Contains($"spintop {command.Key} ", command.Value));
        Assert.All(Released["flag"], words => Assert.Matches($@"(?m)^  (\S+, )?{words[1]}[ ,]", help[words[0]]));
        Assert.All(Released["choice"], words =>
            Assert.Matches($@"{words[1]} <(\S+\|)?{Regex.Escape(words[2])}[|>]", help[words[0]])
        );
    }

    /// <summary>Another test holds the schema to the keys that the readers know.</summary>
    [Fact]
    public void Every_released_key_and_value_is_still_in_the_schema()
    {
        using var schema = JsonDocument.Parse(File.ReadAllText(Path.Combine(Workspace.Repository, "config", "job.schema.json")));
        IEnumerable<JsonElement> At(string path) =>
            path.Split('.')
                .Aggregate(Forms(schema.RootElement), (forms, key) =>
                    forms.SelectMany(form => Below(form, key)).SelectMany(Forms)
                );

        Assert.All(Released["key"], words => Assert.NotEmpty(At(words[0])));
        Assert.All(Released["value"], words =>
            Assert.Contains(words[1], At(words[0]).SelectMany(form => Listed(form, "enum")).Select(value => value.ToString()))
        );
    }

    private static IEnumerable<JsonElement> Forms(JsonElement schema) =>
        Listed(schema, "anyOf").SelectMany(Forms).Prepend(schema);

    private static JsonElement[] Listed(JsonElement schema, string keyword) =>
        schema.TryGetProperty(keyword, out JsonElement list) ? [.. list.EnumerateArray()] : [];

    private static IEnumerable<JsonElement> Below(JsonElement schema, string key)
    {
        JsonElement below = default;
        bool isThere =
            key == "0"
                ? schema.TryGetProperty("items", out below)
                : schema.TryGetProperty("properties", out JsonElement keys) && keys.TryGetProperty(key, out below);
        return isThere ? [below] : [];
    }
}
