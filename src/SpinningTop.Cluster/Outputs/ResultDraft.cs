using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Outputs;

/// <summary>The result file of a whole job.</summary>
internal sealed class ResultDraft(string path, Job job) : Draft(job)
{
    private readonly ResultWriter writer = ResultWriter.Create(path, job);

    public override void Write(long point, double[] values)
    {
        base.Write(point, values);
        writer.Write(point, values);
    }

    public override void Dispose() => writer.Dispose();

    protected override void Complete(Ledger ledger, IReadOnlyList<Leg> legs, IReadOnlyList<string> allWarnings) =>
        writer.Complete(legs, allWarnings);
}
