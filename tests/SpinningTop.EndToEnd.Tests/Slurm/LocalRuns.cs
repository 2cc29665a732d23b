using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;

namespace SpinningTop.EndToEnd.Tests.Slurm;

/// <summary>The example job at several lengths, and what a run of each without Slurm gives.</summary>
public sealed class LocalRuns : IDisposable
{
    public static readonly string Job = Path.Combine(Workspace.Repository, "jobs", "concho-spiral.json");

    public static readonly string[] Brief = ["--set", "ensemble.trajectories=1003", "--set", "time.samples=20"];

    /// <summary>Several seconds on two cores, so that a signal sent at its start finds it running.</summary>
    public static readonly string[] Lengthy = [.. Brief, "--set", "time.step=0.0001"];

    public static readonly string[] Endless = [.. Brief, "--set", "time.step=1e-8"];

    private readonly Workspace workspace = new();

    /// <summary>Gives the legs of a result, once it has been found to have the bits of the local run.</summary>
    public IReadOnlyList<Leg> AssertSameBits(string[] settings, string path)
    {
        string local = workspace[string.Concat(settings) + "local.h5"];
        if (!File.Exists(local))
        {
            workspace.Spintop(["run", Job, "-o", local, .. settings]).Succeeds();
        }

        RootDatasets.AssertSameBits(local, path);
        using ResultFile result = ResultFile.Open(path);
        return result.Legs;
    }

    public void Dispose() => workspace.Dispose();
}
