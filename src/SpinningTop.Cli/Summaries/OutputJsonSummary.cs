using System.Text.Json.Nodes;
using SpinningTop.Cluster;
using SpinningTop.Jobs;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Summaries;

/// <summary>What <c>show --json</c> prints. It has the same keys for any output, with null for what is not known yet.</summary>
internal static class OutputJsonSummary
{
    /// <param name="file">Null for a run that has finished no point.</param>
    /// <param name="points">Null for all.</param>
    public static JsonObject Of(string path, UnfinishedRun? run, OutputFile? file, IReadOnlyList<long>? points) =>
        new()
        {
            ["file"] = path,
            ["state"] = run is not null ? (run.IsRunning ? "running" : "stopped") : (file is PartFile ? "part" : "finished"),
            ["partial"] = run is not null || file is PartFile,
            ["fraction_done"] = run?.Fraction ?? 1,
            ["part"] = file is PartFile part ? $"{part.Part}/{part.Parts}" : null,
            ["description"] = file?.Description,
            ["job"] = (file?.JobJson ?? run?.JobJson) is { } job ? JsonNode.Parse(job) : null,
            ["spintop_version"] = file?.Provenance.SpintopVersion,
            ["git_commit"] = file?.Provenance.GitCommit,
            ["legs"] = file is null ? null : JsonNode.Parse(file.Provenance.LegsAsJson()),
            ["sources"] = JsonText.List(file?.Sources.Select(source => source.ToJson()) ?? []),
            ["remake"] = file?.IsPooled == true ? Source.Recipe(file.Sources) : null,
            ["warnings"] = JsonText.List(file?.Warnings ?? []),
            ["point_count"] = file?.Job.PointCount,
            ["axes"] = file is null ? null : JobJsonSummary.Axes(file.Job),
            ["points"] = JsonText.List(
                file is ResultFile result ? (points ?? result.Points).Select(point => Point(result, point)) : []
            ),
        };

    /// <summary>At the last time.</summary>
    private static JsonObject Point(ResultFile file, long point)
    {
        Job job = file.Job;
        FinalState state = FinalState.Of(file, point);
        JsonNode? Last(string dataset) => file.Has(dataset) ? JsonText.Number(file.Read(dataset, point)[^1]) : null;
        JsonObject json = new()
        {
            ["point"] = point,
            ["coordinates"] = new JsonObject(
                job.Axes.Select((axis, n) => KeyValuePair.Create(axis.Name, JsonText.Number(job.ValueOn(n, point))))
            ),
            [file.Has("msd") ? "mean_position" : "path_position"] = JsonText.List(state.Values[..^1]),
            ["mean_position_sem"] = file.Has("msd") ? JsonText.List(state.Errors[..^1]) : null,
            ["sigmas_from_theory"] = JsonText.Number(state.Sigmas),
        };
        IEnumerable<string> estimates = StoredObservable
            .All(job.Layout)
            .SelectMany(each => (string[])[each.Series.Name, each.Average]);
        foreach (string name in estimates.Prepend("msd").Append(StepBias.Name))
        {
            (json[name], json[$"{name}_sem"]) = (Last(name), Last($"{name}_sem"));
        }

        (json["step_taken"], json["trajectory_count"]) = (Last("step_taken"), Last("trajectory_count"));
        return json;
    }
}
