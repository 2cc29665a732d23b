using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;

namespace SpinningTop.Cli;

/// <summary>What --json prints.</summary>
internal static class JsonText
{
    private static readonly JsonSerializerOptions Options = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static string Of(JsonNode node) => node.ToJsonString(Options);

    /// <summary>JSON has no NaN, so what is unknown is null.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    public static JsonArray List(IEnumerable<double> values) => new([.. values.Select(Number)]);

    public static JsonArray List(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    public static JsonArray List(IEnumerable<JsonObject> entries) => new([.. entries]);
}
