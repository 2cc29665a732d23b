using System.Diagnostics;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Slurm;

/// <summary>Runs a user's commands inside the network namespace of the test cluster.</summary>
public sealed class LoginNode : IDisposable
{
    private readonly string network;

    public LoginNode(string network, string configuration)
    {
        this.network = network;
        Home.Variables["SLURM_CONF"] = configuration;
        Home.Variables["SPINTOP"] = Workspace.Executable;
        Home.Variables["UCX_TLS"] = "self,sm";
        Home.Variables["OMPI_MCA_pml"] = "ob1";
        Home.Variables["OMPI_MCA_btl"] = "self,tcp";
        Home.Variables["OMPI_MCA_btl_tcp_if_include"] = Home.Variables["OMPI_MCA_oob_tcp_if_include"] = "lo";
        Home.Variables["OMPI_ALLOW_RUN_AS_ROOT"] = Home.Variables["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1";
    }

    public Workspace Home { get; } = new();

    public string Logs => string.Concat(Directory.GetFiles(Home.Folder, "slurm-*.out").Order().Select(File.ReadAllText));

    public static string Shipped(string script) => Path.Combine(Workspace.Repository, "slurm", script);

    public Outcome Run(params string[] command) => Home.Run("nsenter", [$"--net={network}", .. command]);

    /// <summary>Runs a command that submits jobs, and gives their ids.</summary>
    public string[] Submit(params string[] command) =>
        [
            .. Run(command)
                .Succeeds()
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Replace("Submitted batch job ", "")),
        ];

    /// <summary>One field of a job, by its name in squeue's --Format; a line for each task of an array.</summary>
    public string Field(string job, string name) =>
        Run("squeue", "--noheader", "--states=all", "--array", $"--jobs={job}", $"--Format={name}:0")
            .Succeeds()
            .Output.TrimEnd('\n');

    /// <summary>Waits until a job has left the queue, and checks how it ended.</summary>
    public void AwaitEnd(string job, string expected = "COMPLETED")
    {
        Await(() =>
        {
            // A requeued job would wait two minutes. Within the second of its requeue, slurmd would refuse its credential.
            string[] queue = Run("squeue", "--noheader", "--array", "--format=%i %T %r").Succeeds().Output.Split('\n');
            foreach (string held in queue.Where(line => line.EndsWith(" PENDING BeginTime", StringComparison.Ordinal)))
            {
                Thread.Sleep(1500);
                Run("scontrol", "update", $"JobId={held.Split(' ')[0]}", "StartTime=now");
            }

            return !queue.Any(line => line.Split(' ', '_')[0] == job);
        });
        string[] states = Field(job, "State").Split('\n');
        Assert.True(states.All(state => state == expected), $"job {job} is {string.Join(", ", states)}\n{Logs}");
    }

    /// <summary>The limit only turns a hang into a failure.</summary>
    private void Await(Func<bool> state, int pollMilliseconds = 200)
    {
        for (var clock = Stopwatch.StartNew(); !state(); Thread.Sleep(pollMilliseconds))
        {
            if (clock.Elapsed > TimeSpan.FromMinutes(4))
            {
                Assert.Fail($"The awaited state never came.\n{Run("squeue").Output}{Logs}");
            }
        }
    }

    /// <summary>Waits until a run says that it is computing, by which time every rank listens for signals.</summary>
    public void AwaitStart(string announcement = "Running")
    {
        Await(() => Logs.Contains(announcement) || IsQueueEmpty(), pollMilliseconds: 50);
        Assert.False(IsQueueEmpty(), Logs);
    }

    public void Dispose()
    {
        Run("scancel", "--user=root");
        Await(IsQueueEmpty);
        Home.Dispose();
    }

    private bool IsQueueEmpty() => Run("squeue", "--noheader").Output.Length == 0;
}
