using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Tallies;
using SpinningTop.Storage;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

/// <summary>Results that are large enough to take the ways that spare memory.</summary>
public sealed class ManySamplesTests
{
    private static readonly string[] Command = ["job.json", "-o", Output, "--set", "time.samples=60000", "--set", "time.end=70"];

    [Fact]
    public void A_run_that_is_stopped_and_continued_on_other_ranks_has_the_bits_of_one_thread()
    {
        using Workspace workspace = With(Small);
        string[] command = [.. Command, "--set", "ensemble.trajectories=83"];
        using (RunningJob job = Layout.Local.Start(workspace, [.. command, "--checkpoint-every", "0.05"]))
        {
            Assert.True(job.WaitForWrite(workspace[Checkpoint]));
            job.Send(Signal.User1);
            job.Finish().Exits(75);
        }

        new Layout("mpich", 2).Run(workspace, command).Succeeds();

        using ResultFile file = ResultFile.Open(workspace[Output]);
        Assert.True(file.Job.ResultBytes / file.Job.PointCount > LargeArrays.LeastBytes);
        for (long point = 0; point < file.Job.PointCount; point++)
        {
            Simulation simulation = file.Job.Point(point);
            double[] expected = PointResult.From(simulation, file.Job.Layout, Engine.RunAll(simulation, SimdWidth.Best));
            Assert.All(file.Job.Layout.Quantities, quantity =>
                Assert.True(file.Job.Layout.Slice(expected, quantity.Name).SequenceEqual(file.Read(quantity.Name, point)))
            );
        }
    }

    [Fact]
    public void The_peak_memory_is_within_the_estimate_and_five_times_the_result()
    {
        using Workspace workspace = With(Small);
        string[] onePoint = ["--set", "sweep=null", "--set", "fluid.temperature=0.3", "--set", "ensemble.trajectories=256"];

        Outcome outcome = workspace.Python(
            """
            import resource, subprocess, sys
            subprocess.run(sys.argv[1:], check=True)
            print(1024 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
            """,
            [Workspace.Executable, "run", .. Command, .. onePoint, "--set", "time.samples=1e5", "--threads", "2", "-q"]
        );

        double peak = double.Parse(outcome.Succeeds().Output);
        using ResultFile file = ResultFile.Open(workspace[Output]);
        Assert.InRange(peak, file.Job.ResultBytes, Math.Min(5 * file.Job.ResultBytes, JobCost.Memory(file.Job, threads: 2)));
    }

    [Fact]
    public void A_run_that_may_exceed_its_memory_says_so_even_with_quiet_but_not_in_the_file()
    {
        using Workspace workspace = With(Small);
        workspace.Variables["SLURM_MEM_PER_NODE"] = "50";

        string error = workspace.Spintop("run", "job.json", "--quiet").Succeeds().Error;

        Assert.Matches(@"^warning: this run may need [\d.]+ MB of memory, but Slurm's allocation allows 52.4 MB", error);
        using ResultFile file = ResultFile.Open(workspace["job.h5"]);
        Assert.Empty(file.Warnings);
    }
}
