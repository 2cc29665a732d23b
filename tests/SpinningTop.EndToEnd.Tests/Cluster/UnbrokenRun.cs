using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Cluster;

/// <summary>The result of a job on one thread and in one go, made once for all the tests of a class.</summary>
public abstract class UnbrokenRun : IDisposable
{
    private readonly Workspace workspace;

    protected UnbrokenRun(string job)
    {
        workspace = ClusterJobs.With(job);
        workspace.Spintop("run", "job.json", "--threads", "1", "--quiet").Succeeds();
    }

    public void AssertSameBits(string path) => RootDatasets.AssertSameBits(workspace["job.h5"], path);

    public void Dispose()
    {
        workspace.Dispose();
        GC.SuppressFinalize(this);
    }
}

public sealed class UnbrokenMixedRun() : UnbrokenRun(ClusterJobs.Mixed);

public sealed class UnbrokenLongRun() : UnbrokenRun(ClusterJobs.Long);

public sealed class UnbrokenFormulaRun() : UnbrokenRun(ClusterJobs.Formulas);
