namespace SpinningTop.EndToEnd.Tests.Support;

/// <summary>A way to start a run: with "mpich", "openmpi" or no launcher ("local"), and so many ranks and threads.</summary>
public sealed record Layout(string Launcher, int Ranks, int Threads = 1, string Simd = "auto")
{
    /// <summary>These keep both libraries on the loopback interface and in shared memory, and let Open MPI run as root.</summary>
    private static readonly Dictionary<string, string> Variables = new()
    {
        ["UCX_TLS"] = "self,sm",
        ["OMPI_MCA_btl"] = "self,vader",
        ["OMPI_MCA_pml"] = "ob1",
        ["OMPI_MCA_oob_tcp_if_include"] = "lo",
        ["OMPI_ALLOW_RUN_AS_ROOT"] = "1",
        ["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1",
    };

    public static Layout Local { get; } = new("local", 1, Threads: 2);

    public Outcome Run(Workspace workspace, params string[] arguments)
    {
        using RunningJob job = Start(workspace, arguments);
        return job.Finish();
    }

    /// <summary>Starts <c>spintop run</c> with these further arguments.</summary>
    public RunningJob Start(Workspace workspace, params string[] arguments)
    {
        foreach ((string name, string value) in Variables)
        {
            workspace.Variables[name] = value;
        }

        // What killed ranks leave of Open MPI's session and shared memory then goes with the workspace.
        string session = Directory.CreateDirectory(workspace[".mpi"]).FullName;
        workspace.Variables["OMPI_MCA_orte_tmpdir_base"] = workspace.Variables["OMPI_MCA_btl_vader_backing_directory"] = session;
        string[] launcher = Launcher switch
        {
            "mpich" => ["mpiexec.mpich", "-iface", "lo", "-hosts", "localhost", "-n", $"{Ranks}"],
            "openmpi" =>
            [
                "mpiexec.openmpi",
                "--oversubscribe",
                "--bind-to",
                "none",
                "--mca",
                "odls_base_sigkill_timeout",
                "0",
                "-n",
                $"{Ranks}",
            ],
            _ => [],
        };

        // A shell ignores Ctrl-C for what it starts in the background, as it may have started the tests, and children inherit
        // that.
        string[] command =
        [
            "--default-signal",
            .. launcher,
            Workspace.Executable,
            "run",
            .. arguments,
            "--threads",
            $"{Threads}",
            "--simd",
            Simd,
        ];
        return new RunningJob(workspace.Start("env", command), Ranks);
    }
}
