using SpinningTop.EndToEnd.Tests.Cluster;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Promises;

public sealed class StoredFileTests
{
    public static TheoryData<string> Results => ["free", "fields", "planar", "shape"];

    [Theory]
    [MemberData(nameof(Results))]
    public void Every_command_opens_a_released_result(string name)
    {
        using Workspace workspace = Release.With($"{name}.*");
        string file = $"{name}.h5";

        Assert.Contains("commit e594997", workspace.Spintop("show", file, "--verify").Succeeds().Output);
        Assert.Contains("\"points\"", workspace.Spintop("analyze", file, "--json").Succeeds().Output);
        workspace.Spintop("report", file).Succeeds();
        workspace.Spintop("export", file, "-o", "points.csv", "--table", "points").Succeeds();
        workspace.Spintop("export", file, "-o", "paths.csv", "--table", "paths").Succeeds();
        workspace.Spintop("export", file, "-o", "paths.xyz", "--format", "xyz", "--point", "0").Succeeds();
        workspace.Spintop("export", file, "-o", "paths.h5md", "--format", "h5md", "--point", "0").Succeeds();
        workspace.Write("shown.json", workspace.Spintop("show", file, "--job").Succeeds().Output);
        Assert.Contains("resistance", workspace.Spintop("tensor", "shown.json", "--json").Succeeds().Output);
        Assert.Equal(
            workspace.Spintop("check", $"{name}.json", "--job").Succeeds().Output,
            workspace.Spintop("check", "shown.json", "--job").Succeeds().Output
        );
    }

    [Theory]
    [InlineData("moments", "msd")]
    [InlineData("histograms", "density")]
    public void The_tables_of_a_released_result_are_exported(string table, string column)
    {
        using Workspace workspace = Release.With("fields.h5");

        workspace.Spintop("export", "fields.h5", "-o", "out.csv", "--table", table).Succeeds();

        Assert.Contains(column, File.ReadLines(workspace["out.csv"]).First());
    }

    [Theory]
    [MemberData(nameof(Results))]
    public void A_released_result_counts_as_finished_and_its_job_gives_the_same_datasets(string name)
    {
        using Workspace workspace = Release.With($"{name}.*");
        string stored = Path.Combine(Release.Folder, $"{name}.h5");
        List<long> changed = Release.ChangedPoints($"{name}.h5");

        Outcome again = workspace.Spintop("run", $"{name}.json").Succeeds();
        workspace.Spintop("run", $"{name}.json", "-o", "new.h5").Succeeds();

        Assert.Equal(File.ReadAllBytes(stored), File.ReadAllBytes(workspace[$"{name}.h5"]));
        Assert.Equal(changed.Count > 0, again.Error.Contains("kept as an earlier spintop left", StringComparison.Ordinal));
        Release.AssertSameBits(stored, workspace["new.h5"], except: changed);
        workspace
            .Python(
                """
                import sys, xarray
                old, new = (xarray.open_dataset(path) for path in sys.argv[1:])
                assert set(old.attrs) <= set(new.attrs), set(old.attrs) - set(new.attrs)
                for name, was in old.variables.items():
                    now = new.variables[name]
                    assert (was.dims, was.shape, was.dtype, was.attrs["units"]) == (now.dims, now.shape, now.dtype, now.attrs["units"]), name
                """,
                stored,
                "new.h5"
            )
            .Succeeds();
    }

    /// <summary>
    /// Points 0 and 1 are finished. Point 2 has a finished leaf and paused ones, 3 is paused, and so is 4, at T = 0.
    /// </summary>
    [Fact]
    public void A_released_checkpoint_resumes_and_only_its_changed_unfinished_points_start_again()
    {
        using Workspace workspace = Release.With("stopped.json", "stopped.h5.*");
        List<long> restarted = [.. Release.ChangedPoints("unbroken.h5").Where(point => point >= 2)];
        Assert.Contains("2 of 5 points finished", workspace.Spintop("show", "stopped.h5").Succeeds().Output);

        // The first leg leaves a journal and a checkpoint that two versions have written.
        using RunningJob leg = new Layout("local", 1, Simd: "scalar").Start(
            workspace,
            "stopped.json",
            "--checkpoint-every",
            "0.05"
        );
        Assert.True(leg.WaitForWrite(workspace["stopped.h5.checkpoint"]) && leg.Send(Signal.User1));
        Outcome first = leg.Finish().Exits(75);
        Outcome second = workspace.Spintop("run", "stopped.json").Succeeds();
        workspace.Spintop("run", "stopped.json", "-o", "fresh.h5").Succeeds();

        Assert.Equal(restarted.Count, first.Error.Occurrences("starts again"));
        Assert.All(restarted, point => Assert.Contains($"point {point} (case = {point + 2}) starts again", first.Error));
        Assert.DoesNotContain("starts again", second.Error);
        Release.AssertSameBits(Path.Combine(Release.Folder, "unbroken.h5"), workspace["stopped.h5"], except: restarted);
        Release.AssertSameBits(workspace["fresh.h5"], workspace["stopped.h5"], except: [0, 1]);
    }

    [Fact]
    public void Released_parts_merge_to_the_released_result()
    {
        using Workspace workspace = Release.With("fields.part-*");
        Assert.Contains("part 1/3", workspace.Spintop("show", "fields.part-1-of-3.h5").Succeeds().Output);

        workspace.Spintop(["merge", .. workspace.Files(), "-o", "merged.h5"]).Succeeds();

        Release.AssertSameBits(Path.Combine(Release.Folder, "fields.h5"), workspace["merged.h5"], except: []);
    }

    [Theory]
    [InlineData("free", "free.h5")]
    [InlineData("stopped", "unbroken.h5")]
    public void A_released_part_merges_with_one_that_is_made_or_continued_now(string name, string whole)
    {
        using Workspace workspace = Release.With($"{name}.json", $"{name}.part-*");

        workspace.Spintop("run", $"{name}.json", "--part", "1/2").Succeeds();
        workspace.Spintop("merge", $"{name}.part-0-of-2.h5", $"{name}.part-1-of-2.h5", "-o", "merged.h5").Succeeds();

        // The stored part holds the first two points whole.
        List<long> changed = [.. Release.ChangedPoints(whole).Where(point => point >= 2)];
        Release.AssertSameBits(Path.Combine(Release.Folder, whole), workspace["merged.h5"], except: changed);
    }
}
