using System.Diagnostics;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Slurm;

/// <summary>The real Slurm that cluster.sh starts, for the tests of one class. It exists only if they run as root.</summary>
public sealed class SlurmCluster : IDisposable
{
    private readonly Workspace state = new();
    private readonly Process? daemons;

    public SlurmCluster()
    {
        if (!Environment.IsPrivilegedProcess)
        {
            return;
        }

        string script = Path.Combine(Workspace.Repository, "tests", "SpinningTop.EndToEnd.Tests", "Slurm", "cluster.sh");
        string[] namespaces = ["--net", "--pid", "--fork", "--kill-child", "--mount-proc"];

        // Standard input stays open, so the cluster ends with this process however that ends.
        daemons = Process.Start(
            new ProcessStartInfo("unshare", [.. namespaces, "bash", script, state.Folder])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        if (daemons.StandardOutput.ReadLine() != "ready")
        {
            Assert.Fail($"Slurm did not start:\n{daemons.StandardError.ReadToEnd()}");
        }
    }

    /// <summary>A user's folder on the login node. This skips the test if there is no cluster.</summary>
    public LoginNode LogIn()
    {
        Skip.If(daemons is null, "Starting a Slurm cluster needs root.");
        return new LoginNode($"/proc/{daemons.Id}/ns/net", state["slurm.conf"]);
    }

    public void Dispose()
    {
        daemons?.StandardInput.Close();
        daemons?.WaitForExit();
        daemons?.Dispose();
        state.Dispose();
    }
}
