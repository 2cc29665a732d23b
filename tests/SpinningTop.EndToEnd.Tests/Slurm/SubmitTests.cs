using System.Text;
using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Slurm.LocalRuns;

namespace SpinningTop.EndToEnd.Tests.Slurm;

/// <summary>What submit does before it needs a cluster.</summary>
public sealed class SubmitTests : IDisposable
{
    private readonly Workspace workspace = new();

    /// <summary>No test here can reach an sbatch that this machine may have.</summary>
    public SubmitTests() => workspace.Variables["PATH"] = workspace.Folder;

    [Fact]
    public void A_dry_run_prints_the_profile_under_the_flags_and_writes_nothing()
    {
        File.WriteAllText(
            workspace["site.json"],
            """
            // Größe: as Windows saves it
            { "slurm": { "partition": "cpu", "account": "0042", "threads": 64,
              "modules": ["hdf5/1.14", "open mpi"], "variables": ["A=$b c"], }, }
            """.ReplaceLineEndings("\r\n"),
            Encoding.Unicode
        );

        Outcome outcome = workspace
            .Spintop("submit", Job, "--dry-run", "--profile", "site.json", "--partition", "long", "--nodes", "3")
            .Succeeds();

        Assert.Superset(
            new HashSet<string>
            {
                "#SBATCH --partition=long",
                "#SBATCH --account=0042",
                "#SBATCH --nodes=3",
                "#SBATCH --cpus-per-task=64",
                "#SBATCH --signal=USR1@75",
                "module load hdf5/1.14 || exit 1",
                "module load 'open mpi' || exit 1",
                "export 'A=$b c'",
            },
            outcome.Output.Split('\n').ToHashSet()
        );
        Assert.Contains("on 192 cores", outcome.Error);
        Assert.Equal([workspace["site.json"]], Directory.GetFileSystemEntries(workspace.Folder));
    }

    [Fact]
    public void The_example_profile_holds_the_defaults() =>
        Assert.Equal(
            workspace.Spintop(["submit", Job, "--dry-run", .. Brief]).Succeeds().Output,
            workspace.Spintop(["submit", Job, "--dry-run", "--profile", "example", .. Brief]).Succeeds().Output
        );

    [Fact]
    public void A_job_longer_than_the_site_allows_is_planned_in_legs()
    {
        Outcome outcome = workspace
            .Spintop(["submit", Job, "--dry-run", "--set", "slurm.longestTime=00:10:00", .. Endless])
            .Succeeds();

        Assert.Contains("#SBATCH --time=00:10:00\n", outcome.Output);
        Assert.Contains("--max-time 00:08:00", outcome.Output);
        Assert.Contains(" legs", outcome.Error);
    }

    [Fact]
    public void The_faults_of_the_job_and_of_the_request_are_listed_together()
    {
        Outcome outcome = workspace
            .Spintop(
                "submit",
                Job,
                "--set",
                "fluid.viscosity=-1",
                "--nodes",
                "0",
                "--time",
                "30",
                "--account",
                "a\nb",
                "--set",
                "slurm.partiton=x"
            )
            .Exits(2);

        string[] named = ["fluid.viscosity", "slurm.nodes", "slurm.time", "slurm.account", "partition?"];
        Assert.All(named, key => Assert.Contains(key, outcome.Error));
        Assert.Empty(Directory.GetFileSystemEntries(workspace.Folder));
    }

    [Theory]
    [InlineData("taken.h5")]
    [InlineData("no/such/folder.h5")]
    [InlineData("")]
    public void An_output_that_the_run_would_refuse_is_refused_before_queueing(string output)
    {
        workspace.Write("taken.h5", "notes");

        workspace.Spintop("submit", Job, "-o", output).Exits(2);

        Assert.Equal([workspace["taken.h5"]], Directory.GetFileSystemEntries(workspace.Folder));
    }

    [Fact]
    public void Without_Slurm_it_says_where_to_run_it()
    {
        Assert.Contains("no sbatch on PATH", workspace.Spintop("submit", Job).Exits(1).Error);
        Assert.Empty(Directory.GetFileSystemEntries(workspace.Folder));
    }

    public void Dispose() => workspace.Dispose();
}
