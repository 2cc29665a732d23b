using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SpinningTop.Jobs.Relations;

/// <summary>A key in which two resolved jobs differ. A value is null where a job lacks the key.</summary>
/// <param name="Key">Its path, as in drive.force.2.</param>
internal sealed record KeyDifference(string Key, JsonNode? First, JsonNode? Second)
{
    private const int Shown = 40;

    /// <summary>As in "its drive.force.2 is 3, not 4".</summary>
    public string Clause => $"its {Key} is {Quote(First)}, not {Quote(Second)}";

    /// <summary>A resolved job holds the first value of each swept key, which says nothing that its sweep does not.</summary>
    public static IEnumerable<KeyDifference> Between(Job first, Job second) =>
        Between(first.ResolvedJson, second.ResolvedJson)
            .Select(found =>
                (first.SweptSlots.ContainsKey(found.Key), second.SweptSlots.ContainsKey(found.Key)) switch
                {
                    (true, true) => null,
                    (true, false) => found with { First = "swept" },
                    (false, true) => found with { Second = "swept" },
                    _ => found,
                }
            )
            .OfType<KeyDifference>();

    public static IEnumerable<KeyDifference> Between(string firstJson, string secondJson) =>
        Between(JsonNode.Parse(firstJson), JsonNode.Parse(secondJson));

    public static IEnumerable<KeyDifference> Between(JsonNode? first, JsonNode? second, string path = "") =>
        (first, second) switch
        {
            (JsonObject a, JsonObject b) => a.Concat(b)
                .Select(entry => entry.Key)
                .Distinct()
                .SelectMany(key => Between(a[key], b[key], $"{path}.{key}")),
            (JsonArray a, JsonArray b) when a.Count == b.Count => a.SelectMany((item, n) => Between(item, b[n], $"{path}.{n}")),
            _ => first?.ToJsonString() == second?.ToJsonString() ? [] : [new(path[1..], first, second)],
        };

    /// <summary>A value, cut short.</summary>
    public static string Quote(JsonNode? value) =>
        (value?.ToJsonString(Plain) ?? "unset") is var text && text.Length <= Shown ? text : $"{text[..Shown]}…";

    /// <summary>Whether it is this key, or lies under it.</summary>
    public bool IsUnder(string key) => $"{Key}.".StartsWith($"{key}.", StringComparison.Ordinal);

    private static JsonSerializerOptions Plain => field ??= new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
}
