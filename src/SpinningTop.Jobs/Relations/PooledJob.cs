using System.Text.Json.Nodes;
using SpinningTop.Jobs.Accuracy;

namespace SpinningTop.Jobs.Relations;

/// <summary>The job that stands for several runs which differ only in seed and ensemble size.</summary>
internal static class PooledJob
{
    /// <summary>The first other key in which two jobs differ, or null.</summary>
    public static KeyDifference? Obstacle(Job job, Job other) =>
        KeyDifference
            .Between(job, other)
            .FirstOrDefault(difference => difference.Key is not ("ensemble.seed" or "ensemble.trajectories"));

    /// <summary>Those of a resolved job.</summary>
    public static (ulong Seed, long Trajectories) EnsembleOf(string json)
    {
        JsonNode ensemble = JsonNode.Parse(json)!["ensemble"]!;
        return (ulong.Parse(ensemble["seed"]!.ToString()), long.Parse(ensemble["trajectories"]!.ToString()));
    }

    /// <summary>The first job, with the trajectories of all. Where pilots chose the steps, it has the longest.</summary>
    public static Job Of(IReadOnlyList<Job> jobs)
    {
        JsonNode tree = JsonNode.Parse(jobs[0].ResolvedJson)!;
        tree["ensemble"]!["trajectories"] = jobs.Sum(job => EnsembleOf(job.ResolvedJson).Trajectories);
        Job pooled = Job.FromResolved(tree.ToJsonString(), ParticleCache.Import(jobs[0].Particles.Export()));
        pooled.Description = string.Join('\n', jobs.Select(job => job.Description).Where(text => text.Length > 0).Distinct());
        if (jobs[0].Plans is { } plans)
        {
            PointPlan Joined(PointPlan first, int point) =>
                first with
                {
                    Step = jobs.Max(job => job.Plans![point].Step),
                    Trajectories = jobs.Sum(job => job.Plans![point].Trajectories),
                };
            pooled.Particles.Plans = new(pooled.ResolvedJson, [.. plans.Points.Select(Joined)]);
        }

        return pooled;
    }
}
