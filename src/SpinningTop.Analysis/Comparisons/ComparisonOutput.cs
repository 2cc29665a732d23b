using System.Text.Json;
using System.Text.Json.Nodes;
using SpinningTop.Jobs.Relations;
using SpinningTop.Kernels.Tallies;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Comparisons;

/// <summary>A comparison for people, and for programs.</summary>
internal static class ComparisonOutput
{
    private const int MostKeys = 20;

    public static IEnumerable<string> Lines(this Comparison comparison) =>
        [
            $"A is {comparison.First.Path}, and B is {comparison.Second.Path}.",
            comparison.Keys.Count == 0 ? "Their jobs are the same." : "Their jobs differ in:",
            .. comparison
                .Keys.Take(MostKeys)
                .Select(key => $"  {key.Key}: {KeyDifference.Quote(key.First)} in A, {KeyDifference.Quote(key.Second)} in B"),
            .. comparison.Keys.Count > MostKeys ? [$"  and {comparison.Keys.Count - MostKeys:N0} more keys"] : (string[])[],
            "",
            comparison.Sentence(),
            .. comparison.Differences.Select(each =>
                $"  {each.Dataset}, in {each.Count:N0} {(each.Count == 1 ? "value" : "values")}; most {comparison.Describe(each)}"
            ),
            .. comparison.Notes,
        ];

    public static string Sentence(this Comparison comparison) =>
        comparison.Verdict switch
        {
            Verdict.Identical => "The data are identical, where both files have them.",
            Verdict.WithinChance when comparison.Farthest is { } far =>
                $"The data agree within chance. Of {comparison.Values:N0} values, {far.Dataset} differs most, "
                    + $"{comparison.Describe(far)}.",
            Verdict.WithinChance => $"The data agree but for rounding, in {comparison.Values:N0} values.",
            Verdict.Different => $"The data differ by more than chance explains among {comparison.Values:N0} values:",
            _ => "The data are not comparable.",
        };

    public static JsonObject ToJson(this Comparison comparison) =>
        new()
        {
            ["a"] = comparison.First.Path,
            ["b"] = comparison.Second.Path,
            ["verdict"] = JsonNamingPolicy.SnakeCaseLower.ConvertName($"{comparison.Verdict}"),
            ["keys"] = new JsonArray([
                .. comparison.Keys.Select(key => new JsonObject
                {
                    ["key"] = key.Key,
                    ["a"] = key.First?.DeepClone(),
                    ["b"] = key.Second?.DeepClone(),
                }),
            ]),
            ["points"] = comparison.Points.Count,
            ["values"] = comparison.Values,
            ["farthest"] = comparison.Farthest is { } far ? ToJson(far) : null,
            ["differences"] = new JsonArray([.. comparison.Differences.Select(ToJson)]),
            ["notes"] = new JsonArray([.. comparison.Notes.Select(note => JsonValue.Create(note))]),
        };

    private static JsonObject ToJson(Discrepancy each)
    {
        static JsonObject Side(long point, Estimate estimate) =>
            new()
            {
                ["point"] = point,
                ["value"] = estimate.Value,
                ["error"] = double.IsFinite(estimate.Error) ? estimate.Error : null,
            };
        return new()
        {
            ["dataset"] = each.Dataset,
            ["count"] = each.Count,
            ["where"] = each.Where,
            ["a"] = Side(each.FirstPoint, each.First),
            ["b"] = Side(each.SecondPoint, each.Second),
            [each.IsRelative ? "relative" : "sigmas"] = each.Size,
        };
    }

    private static string Describe(this Comparison comparison, Discrepancy each)
    {
        string point = comparison.First.Job.Axes.Count > 0 ? comparison.First.Job.Describe(each.FirstPoint) : "",
            where = string.Join(", ", ((string[])[point, each.Where]).Where(part => part.Length > 0));
        return $"by {(each.IsRelative ? $"{NumberText.Plain(each.Size, 1)} relative" : $"{each.Size:F1} σ")}"
            + $"{(where.Length > 0 ? $" at {where}" : "")}: {NumberText.WithError(each.First.Value, each.First.Error)} in A, "
            + $"{NumberText.WithError(each.Second.Value, each.Second.Error)} in B";
    }
}
