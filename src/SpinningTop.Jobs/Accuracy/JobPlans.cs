using System.Collections.Concurrent;
using SpinningTop.Jobs.Loading;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Accuracy;

/// <summary>The plans of a job's points. They travel with the solved shapes, so no worker or later leg runs pilots.</summary>
/// <param name="ResolvedJson">The job that they are for.</param>
/// <param name="Points">By the index of the point.</param>
internal sealed record JobPlans(string ResolvedJson, IReadOnlyList<PointPlan> Points)
{
    public PointPlan this[long point] => Points[(int)point];

    /// <summary>The plans in the cache if they are this job's; otherwise new ones, which take their place.</summary>
    /// <remarks>Null if the job asks for no accuracy. Its points must be free of faults.</remarks>
    public static JobPlans? Of(PointReader reader, string resolvedJson, ParticleCache cache) =>
        cache.Plans =
            reader.FirstRequest is null ? null
            : cache.Plans is { } stored && stored.AreFor(resolvedJson, cache) ? stored with { ResolvedJson = resolvedJson }
            : new(resolvedJson, Pilot(reader));

    public static JobPlans Read(BinaryReader reader)
    {
        string resolvedJson = reader.ReadString();
        List<PointPlan> points = [];
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            points.Add(PointPlan.Read(reader));
        }

        return new(resolvedJson, points);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(ResolvedJson);
        writer.Write(Points.Count);
        foreach (PointPlan plan in Points)
        {
            plan.Write(writer);
        }
    }

    private static PointPlan[] Pilot(PointReader reader)
    {
        var plans = new PointPlan[(long)reader.Sweep.PointCount];
        using var progress = Progress.Begin("Choosing steps and ensembles by pilot runs", plans.Length);

        // Points differ widely in cost, so they are handed out singly.
        Parallel.ForEach(Partitioner.Create(0, plans.Length, 1), range =>
        {
            int point = range.Item1;
            plans[point] = new Planner(reader.Read(point, plans: null, out _)!, reader.Request(point)!).Plan();
            progress.Advance();
        });
        return plans;
    }

    /// <summary>A job that an earlier version stored lacks the defaults of newer keys, so it is resolved again.</summary>
    private bool AreFor(string resolvedJson, ParticleCache cache)
    {
        try
        {
            return ResolvedJson == resolvedJson || Job.FromResolved(ResolvedJson, cache).ResolvedJson == resolvedJson;
        }
        catch (BadInputException)
        {
            return false;
        }
    }
}
