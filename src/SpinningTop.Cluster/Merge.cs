using System.ComponentModel;
using SpinningTop.Cluster.Hosts;
using SpinningTop.Cluster.Outputs;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster;

/// <summary>
/// Joins the parts of a job array. Their tallies meet in the same tree as those of one run, so the bits are the same.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Merge
{
    public static RunOutcome Execute(IReadOnlyList<string> paths, string outputPath, bool overwrite, Action<string> warn)
    {
        double start = Clock.Now;
        (Job job, IReadOnlyList<string> parts) = PartList.Check(paths);
        foreach (string part in parts)
        {
            PendingFile.CheckReplaceable(outputPath, overwrite: true, part);
        }

        using var output = new RunOutput(outputPath, overwrite);
        if (output.Holds(job, part: null))
        {
            return new RunOutcome.AlreadyFinished();
        }

        using var writer = ResultWriter.Create(outputPath, job);
        var joint = new PartJoint(job, writer);
        List<Leg> legs = [];
        List<Source> sources = [];
        foreach (string path in Progress.Over("Merging the parts", parts.Count, parts))
        {
            using PartFile part = PartFile.Open(path);
            legs.AddRange(part.Legs);
            sources.AddRange(part.Sources);
            joint.Add(part);
        }

        if (joint.Ledger.Gaps(LeafRange.OfPoints(0, job.PointCount)) is [LeafRange gap, ..])
        {
            throw new BadInputException(
                $"the parts leave out some of point {gap.From.Point}. Make them all with one version of spintop."
            );
        }

        output.Lock.Confirm();
        writer.Sources =
        [
            .. sources.GroupBy(source => source.Path, (_, same) => same.First() with { Points = same.Sum(each => each.Points) }),
        ];
        List<string> warnings = [.. job.Warnings, .. joint.Warnings.Lines()];
        using (Progress.Begin("Bringing the output to the disk"))
        {
            writer.Complete(legs, warnings);
        }

        warnings.ForEach(warn);
        return new RunOutcome.Finished(0, Clock.Now - start);
    }
}
