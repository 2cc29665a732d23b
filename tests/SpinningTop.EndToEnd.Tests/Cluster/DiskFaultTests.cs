using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

/// <summary>A failed write, sync, close or rename exits 1 and leaves the file that was there.</summary>
public sealed class DiskFaultTests
{
    private const string Earlier = "the earlier file",
        Quota = "could not be written: Disk quota exceeded";

    private static readonly string[] Run = ["run", "job.json", "-o", Output, "--quiet"];
    private static readonly string[] RunBriefly = [.. Run, "--max-time", "00:00:01"];

    [Theory]
    [InlineData("run job.json --part 0/1 -o in.h5", "merge in.h5 -o new.h5")]
    [InlineData("run job.json -o in.h5", "export in.h5 -o new.csv")]
    [InlineData("run job.json -o in.h5", "export in.h5 -o new.h5md")]
    public void Every_kind_of_call_on_the_way_to_a_file_is_checked(string preparation, string command)
    {
        using Workspace workspace = With(Small);
        workspace.Spintop(preparation.Split(' ')).Succeeds();
        string[] arguments = [.. command.Split(' '), "--overwrite"];

        foreach (string call in (string[])["pwrite64", "fsync", "close", Strace.Rename])
        {
            string[] calls = workspace.Trace(call, arguments).Calls;
            int[] numbers = [.. Enumerable.Range(1, calls.Length).Where(number => calls[number - 1].Contains(".writing"))];
            Assert.NotEmpty(numbers);
            foreach (int number in numbers.Take(1).Union(numbers.TakeLast(2)))
            {
                AssertKept(workspace, arguments[^2], Quota, () => workspace.Trace(call, arguments, failing: number).Outcome);
            }
        }
    }

    [Theory]
    [InlineData("run job.json --part 1/2 -o part.h5", "part.h5")]
    [InlineData("export out.h5 -o out.xyz", "out.xyz")]
    [InlineData("report out.h5 --no-fits", "out.html")]
    [InlineData("report out.h5 --no-fits --figures . --figure msd --format svg", "msd-0.svg")]
    [InlineData("submit job.json -o new.h5", "new.h5.sbatch")]
    public void A_failed_sync_keeps_the_earlier_file(string command, string name)
    {
        using Workspace workspace = With(Small);
        workspace.Spintop(Run).Succeeds();
        workspace.Mock("sbatch", "exit 0");

        AssertKept(workspace, name, Quota, () => workspace.Inject("fsync:error=EDQUOT", [.. command.Split(' '), "--overwrite"]));
    }

    [Theory]
    [InlineData("fsync")]
    [InlineData(Strace.Rename)]
    public void A_result_that_fails_at_the_last_moment_is_saved_in_a_checkpoint(string call)
    {
        using Workspace workspace = With(Small);
        workspace.Write(Output, Earlier);

        Outcome outcome = workspace.Inject($"{call}:error=EDQUOT:when=1", [.. Run, "--overwrite"]).Exits(1);

        Assert.Contains($"{Output} {Quota}", outcome.Error);
        Assert.Equal(Earlier, File.ReadAllText(workspace[Output]));
        Assert.Contains("with 100.0% done", workspace.Spintop("run", "job.json", "-o", Output, "--overwrite").Succeeds().Error);
    }

    [Theory]
    [InlineData("fsync")]
    [InlineData(Strace.Rename)]
    public void A_checkpoint_that_fails_does_not_replace_the_good_one(string call)
    {
        using Workspace workspace = Stopped();
        byte[] good = File.ReadAllBytes(workspace[Checkpoint]);

        Assert.Contains(Quota, workspace.Inject($"{call}:error=EDQUOT", RunBriefly).Exits(1).Error);

        Assert.Equal(good, File.ReadAllBytes(workspace[Checkpoint]));
        Assert.Equal(["job.json", Checkpoint, Journal], workspace.Files());
    }

    /// <summary>A write can be repeated. A second sync says nothing of the data that the first lost.</summary>
    [Theory]
    [InlineData("pwrite64", 1)]
    [InlineData("ftruncate", 1)]
    [InlineData("fsync", 0)]
    public void No_checkpoint_vouches_for_a_journal_that_failed(string call, int finishedPoints)
    {
        using Workspace workspace = With(Endless);
        string[] run = [.. Run, "--checkpoint-every", "0.05", "--max-time", "00:01:00"];

        Assert.Contains($"{Journal} {Quota}", workspace.Inject($"{call}:error=EDQUOT:when=1", run, Journal).Exits(1).Error);

        Assert.Equal(finishedPoints, workspace.Spintop("show", Output).Output.Occurrences("with 1 of 3 points finished"));
    }

    [Fact]
    public void A_folder_must_be_synced_where_the_file_system_can()
    {
        using Workspace workspace = With(Small);
        string[] export = ["export", Output, "-o", "out.csv", "--overwrite"];
        workspace.Inject("fsync:error=EINVAL", Run, path: ".").Succeeds();

        AssertKept(workspace, "out.csv", "Input/output error", () => workspace.Inject("fsync:error=EIO", export, path: "."));

        Assert.Contains("out.csv is whole, but", workspace.Inject("fsync:error=EIO:when=2", export, path: ".").Exits(1).Error);
    }

    [Theory]
    [InlineData("run job.json -o new.h5")]
    [InlineData("export out.h5 -o new.csv")]
    public void A_limit_on_the_size_of_files_is_named(string command)
    {
        using Workspace workspace = With(Small);
        workspace.Spintop(Run).Succeeds();
        string[] arguments = [.. command.Split(' '), "--overwrite"];

        AssertKept(workspace, arguments[^2], "File too large. Raise the limit that 'ulimit -f' shows", () =>
            workspace.Run("prlimit", ["--fsize=1000", Workspace.Executable, .. arguments])
        );
    }

    private static void AssertKept(Workspace workspace, string name, string message, Func<Outcome> attempt)
    {
        workspace.Write(name, Earlier);

        string error = attempt().Exits(1).Error;

        Assert.Contains($"{name} could not be written", error);
        Assert.Contains(message, error);
        Assert.Equal(Earlier, File.ReadAllText(workspace[name]));
        Assert.Empty(Directory.GetFiles(workspace.Folder, "*.writing"));
    }
}
