using System.Text.Json.Nodes;
using SpinningTop.Jobs;

namespace SpinningTop.Cli.Summaries;

/// <summary>What <c>check --json</c> prints.</summary>
internal static class JobJsonSummary
{
    public static JsonObject Of(Job job, JobCost cost, int cores) =>
        new()
        {
            ["description"] = job.Description,
            ["job"] = JsonNode.Parse(job.ResolvedJson),
            ["point_count"] = job.PointCount,
            ["axes"] = Axes(job),
            ["shortest_step"] = job.Workloads.Min(workload => workload.ShortestStep),
            ["longest_step"] = job.Workloads.Max(workload => workload.LongestStep),
            ["trajectory_steps"] = job.TotalSteps,
            ["core_seconds"] = JsonText.Number(cost.CoreSeconds),
            ["cores"] = cores,
            ["wall_seconds"] = JsonText.Number(cost.Seconds(cores)),
            ["memory_bytes"] = Math.Round(JobCost.Memory(job, cores)),
            ["output_bytes"] = job.ResultBytes,
            ["warnings"] = JsonText.List(job.Warnings),
        };

    public static JsonArray Axes(Job job) =>
        JsonText.List(
            job.Axes.Select(axis => new JsonObject
            {
                ["name"] = axis.Name,
                ["units"] = axis.Coordinate.Units,
                ["values"] = JsonText.List(axis.Coordinate.Values),
            })
        );
}
