using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Results;

[Collection(SampleResults.Collection)]
public sealed class ResultFileTests(SampleResults results) : IDisposable
{
    private readonly Workspace work = new();

    [Fact]
    public void The_examples_of_the_manual_run()
    {
        File.Copy(results.Spiral, work["out.h5"]);
        string[] examples = SampleResults.Examples("result-file.md");
        Assert.Equal(2, examples.Length);
        Assert.InRange(double.Parse(work.Python(examples[0]).Succeeds().Output.Split('\n')[1]), 0.1, 4.5);
        Assert.Contains("paper 1.", work.Python(examples[1]).Succeeds().Output);
    }

    [Fact]
    public void Both_xarray_engines_see_names_units_and_times_in_seconds()
    {
        work.Spintop(
                "run",
                work.Write(
                    "one.json",
                    """
                    { "units": "SI", "particle": { "sphere": { "radius": 1e-6 } }, "fluid": { "temperature": 300, "viscosity": 1e-3 },
                      "time": { "end": 2, "samples": 4 }, "ensemble": { "trajectories": 40, "keep": 0 } }
                    """
                ),
                "-o",
                "one.h5"
            )
            .Succeeds();
        work.Python(
                """
                import sys, numpy as np, xarray as xr
                for engine in "h5netcdf", "netcdf4":
                    with xr.open_dataset(sys.argv[1], engine=engine) as result:
                        assert result.mean_position.dims == ("force", "time_step", "time", "component"), result.mean_position.dims
                        assert result.mean_orientation.shape == (2, 3, 9, 2, 2)
                        assert all(own.dtype == (np.int64 if name == "trajectory_count" else np.float64) for name, own in result.variables.items())
                        assert all(own.attrs["units"] and own.attrs["long_name"] for own in result.variables.values())
                        assert (result.time.units, result.msd.units, result.force.units) == ("s", "um2", "pN")
                        assert result.drive_torque.sel(force=0.04) == 0.03
                        assert result.step_taken.sel(force=0.02, time_step=0.025) == 0.025
                        assert result.msd.sel(force=0.04, time_step=0.02, time=1.5) == result.msd[1, 1, 3] > 0
                        assert result.format_version == 1 and result.ranks == 1 and result.threads >= 1
                        for name in ("job spintop_version git_commit command_line started_utc finished_utc hosts simd "
                                     "mpi_library hdf5_library random_generator").split():
                            assert isinstance(result.attrs[name], str) and result.attrs[name], name
                    with xr.open_dataset("one.h5", engine=engine) as result:
                        assert result.trajectory_count.shape == () and result.trajectory_count == 40
                        assert result.msd.dims == ("time",) and result.path_position.shape == (0, 5, 3)
                """,
                results.Planar
            )
            .Succeeds();
    }

    [Fact]
    public void H5dump_reads_all_of_it()
    {
        Outcome dump = work.Run("h5dump", results.Planar).Succeeds();
        Assert.Contains("DIMENSION_SCALE", dump.Output);
        Assert.Equal("", dump.Error);
    }

    [Fact]
    public void The_job_from_show_remakes_the_file_with_no_other_file()
    {
        work.Write("beads.csv", "0,0,0,0.6\n1.1,0,0,0.5\n1.1,1.2,0.3,0.7\n");
        work.Spintop(
                "run",
                work.Write(
                    "job.json",
                    """
                    { "particle": { "file": "beads.csv" }, "drive": { "force": [0.3, 1, 0] }, "time": { "end": 3, "samples": 7, "spacing": "log" },
                      "sweep": [{ "parameter": "fluid.temperature", "from": 0.01, "to": 0.7, "count": 3, "scale": "log" }] }
                    """
                ),
                "--set",
                "ensemble.trajectories=37",
                "-o",
                "first.h5"
            )
            .Succeeds();
        File.Delete(work["beads.csv"]);
        work.Spintop(
                "run",
                work.Write("again.json", work.Spintop("show", "first.h5", "--job").Succeeds().Output),
                "-o",
                "second.h5"
            )
            .Succeeds();
        RootDatasets.AssertSameBits(work["first.h5"], work["second.h5"]);
    }

    [Fact]
    public void Every_command_refuses_a_damaged_or_foreign_file_in_one_line()
    {
        work.Python(
                """
                import shutil, sys, h5py
                good = open(sys.argv[1], "rb").read()
                open("cut.h5", "wb").write(good[:len(good) // 2])
                open("text.h5", "w").write("time,msd")
                with h5py.File("foreign.h5", "w") as file:
                    file["msd"], file.attrs["format_version"] = [1.0], ["1", "2"]
                for name in "changed", "lacking", "newer":
                    with h5py.File(shutil.copy(sys.argv[1], name + ".h5"), "r+") as file:
                        if name == "changed":
                            file["mean_orientation"][1, 2, 5, 0, 0] += 1e-9
                        elif name == "lacking":
                            del file["msd_sem"]
                        else:
                            file.attrs["format_version"] = 2
                """,
                results.Planar
            )
            .Succeeds();
        string[][] commands =
        [
            ["show"],
            ["analyze"],
            ["report", "-o", "out"],
            ["export", "--format", "csv", "-o", "out"],
            ["merge", "-o", "out"],
        ];
        (string File, string Reason)[] cases =
        [
            ("cut.h5", "is damaged"),
            ("text.h5", "not a spintop result"),
            ("foreign.h5", "not a spintop result"),
            ("newer.h5", "newer spintop"),
            ("lacking.h5", "msd_sem is missing"),
            ("absent.h5", "does not exist"),
            ("changed.h5", "mean_orientation fails its checksum at point 5"),
        ];
        foreach ((string file, string reason) in cases)
        {
            // To merge, a result with changed data is first of all no part.
            foreach (string[] command in file == "changed.h5" ? commands[..^1] : commands)
            {
                Outcome outcome = work.Spintop([.. command, file]).Exits(2);
                Assert.Contains(reason, Assert.Single(outcome.Error.TrimEnd().Split('\n')));
                Assert.Equal("", outcome.Output);
            }
        }

        Assert.Empty(Directory.GetFiles(work.Folder, "out*"));
        Assert.Contains("\"micro\"", work.Spintop("show", "changed.h5", "--job").Succeeds().Output);
    }

    [Fact]
    public void A_missing_library_is_named_with_the_remedy()
    {
        string result = results.Planar;
        work.Variables["SPINTOP_HDF5"] = work.Folder;
        Assert.Contains("no usable HDF5 library", work.Spintop("show", result).Exits(1).Error);
    }

    [SkippableTheory]
    [InlineData("export result.h5 --format csv")]
    [InlineData("export result.h5 --format h5md")]
    [InlineData("report result.h5")]
    [InlineData("run job.json")]
    public void A_full_disk_gives_a_message_and_leaves_no_file(string command)
    {
        Directory.CreateDirectory(work["small"]);
        Skip.If(
            work.Run("unshare", "-rm", "mount", "-t", "tmpfs", "none", "small").ExitCode != 0,
            "This user cannot mount a small file system."
        );
        File.Copy(results.Spiral, work["result.h5"]);
        File.Copy(Path.ChangeExtension(results.Spiral, ".json"), work["job.json"]);
        string script =
            $"mount -t tmpfs -o size=48k none small; \"$0\" {command} -o small/out; status=$?; ls -A small; exit $status";
        Outcome outcome = work.Run("unshare", "-rm", "sh", "-c", script, Workspace.Executable).Exits(1);
        Assert.Contains(
            "small/out could not be written: No space left on device",
            Assert.Single(outcome.Error.TrimEnd().Split('\n'))
        );
        Assert.Equal("", outcome.Output);
    }

    public void Dispose() => work.Dispose();
}
