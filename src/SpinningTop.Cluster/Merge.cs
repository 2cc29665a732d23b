using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Outputs;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster;

/// <summary>Joins the parts of a job array. Their tallies meet in the same tree as those of one run, so the bits are the same.</summary>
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

        using var draft = new ResultDraft(outputPath, job);
        var ledger = new Ledger(job.Layout.Size);
        List<Leg> legs = [];
        foreach (string path in Progress.Over("Merging the parts", parts.Count, parts))
        {
            using PartFile part = PartFile.Open(path);
            legs.AddRange(part.Legs);
            Add(part, job, ledger, draft);
        }

        if (ledger.Gaps(Stretch.OfPoints(0, job.PointCount)) is [Stretch gap, ..])
        {
            throw new BadInputException($"the parts leave out some of point {gap.From.Point}. Make them all with one version of spintop.");
        }

        output.Lock.Confirm();
        draft.Complete(ledger, legs);
        foreach (string warning in job.Warnings.Concat(draft.PointWarnings()))
        {
            warn(warning);
        }

        return new RunOutcome.Finished(0, Clock.Now - start);
    }

    private static void Add(PartFile part, Job job, Ledger ledger, ResultDraft draft)
    {
        void Enter(byte[] message)
        {
            if (ledger.Enter(message) is { } root)
            {
                Enter(ResultBatch.Of(job, root));
            }
            else if (Message.KindOf(message) == MessageKind.Results)
            {
                draft.Write(message);
            }
        }

        try
        {
            using Stream content = part.OpenRead();
            foreach (byte[] message in new FrameChain(content).ReadToEnd())
            {
                Enter(message);
            }
        }
        catch (InvalidDataException damage)
        {
            throw new BadInputException($"{part.Path} {damage.Message}. Run part {part.Part}/{part.Parts} again with --overwrite.");
        }
    }
}
