using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Results;

[Collection(SampleResults.Collection)]
public sealed class ExportTests(SampleResults results) : IDisposable
{
    private readonly Workspace work = new();

    [Fact]
    public void Each_table_holds_the_very_numbers_of_the_file()
    {
        foreach (string table in new[] { "moments", "paths", "points", "histograms" })
        {
            work.Spintop("export", results.Planar, "--format", "csv", "--table", table, "-o", table).Succeeds();
        }

        work.Python(
                """
                import csv, sys, h5py
                file = h5py.File(sys.argv[1])
                tables = {name: list(csv.DictReader(open(name), strict=True)) for name in ("moments", "paths", "points", "histograms")}
                def check(table, column, values):
                    assert [float(row[column]) for row in tables[table]] == list(values.flat), (table, column)
                check("moments", "mean_position_y_sem", file["mean_position_sem"][..., 1])
                check("moments", "mean_orientation_x_e2", file["mean_orientation"][..., 0, 1])
                check("moments", "first_passage_survival", file["first_passage_survival"][()])
                check("paths", "path_position_x", file["path_position"][..., 0])
                check("paths", "path_quaternion_z", file["path_quaternion"][..., 3])
                check("points", "resistance_2_2", file["resistance"][..., 2, 2])
                check("points", "average_velocity_y", file["average_velocity"][..., 1])
                check("histograms", "density_sem", file["histogram_x_sem"][()])
                check("histograms", "effective_count", file["effective_count_histogram_x"][()])
                check("histograms", "density_upper_bound", file["upper_bound_histogram_x"][()])
                assert list(tables["paths"][4 * 27 + 9 + 2].items())[:6] == [
                    ("point", "4"), ("force", "0.04"), ("drive_torque", "0.03"), ("time_step", "0.02"), ("path", "1"), ("time", "1")]
                assert {row["exact_msd"] for row in tables["moments"]} == {""}
                assert all(None not in row and None not in row.values() for rows in tables.values() for row in rows)
                """,
                results.Planar
            )
            .Succeeds();
    }

    [Fact]
    public void MDAnalysis_reads_h5md_in_its_own_units()
    {
        work.Spintop("export", results.Spiral, "-o", "out.h5md").Succeeds();
        work.Spintop("export", results.Planar, "--format", "h5md", "--point", "4", "-o", "planar.h5md").Succeeds();
        work.Python(
                Assert.Single(SampleResults.Examples("report.md"))
                    + """
                    import sys, h5py, numpy as np
                    spiral, planar = h5py.File(sys.argv[1]), h5py.File(sys.argv[2])
                    assert len(universe.trajectory) == 401 and universe.trajectory[-1].time == 80
                    assert np.allclose(universe.atoms.positions, spiral["path_position"][:, 0, -1], rtol=1e-6)
                    frame = mda.Universe("planar.h5md").trajectory[3]
                    assert np.isclose(frame.time, 1.5e12) and not frame.positions[:, 2].any()
                    assert np.allclose(frame.positions[:, :2], 1e4 * planar["path_position"][1, 1, :, 3], rtol=1e-6)
                    exported = h5py.File("planar.h5md")
                    assert list(exported["h5md"].attrs["version"]) == [1, 1]
                    assert (exported["particles/trajectory/orientation/value"][3] == planar["path_quaternion"][1, 1, :, 3]).all()
                    """,
                results.Spiral,
                results.Planar
            )
            .Succeeds();
    }

    [Fact]
    public void Ase_reads_xyz_with_the_quaternions_scalar_last()
    {
        work.Spintop("export", results.Spiral, "--point", "1-3", "-o", "out.xyz").Succeeds();
        work.Python(
                """
                import sys, ase.io, h5py, numpy as np
                file, frames = h5py.File(sys.argv[1]), ase.io.read("out.xyz", ":")
                assert [frame.info["Time"] for frame in frames] == list(file["time"])
                assert (frames[7].positions == file["path_position"][1:, 0, 7]).all()
                assert (frames[7].arrays["orientation"] == np.roll(file["path_quaternion"][1:, 0, 7], -1, axis=1)).all()
                assert list(frames[7].arrays["point"]) == [1, 2, 3] and not frames[7].pbc.any()
                """,
                results.Spiral
            )
            .Succeeds();
    }

    [Fact]
    public void Nothing_is_replaced_unasked_and_the_input_never()
    {
        File.Copy(results.Planar, work["in.h5"]);
        work.Write("out.csv", "mine");
        Assert.Contains("--overwrite", work.Spintop("export", "in.h5", "-o", "out.csv").Exits(2).Error);
        Assert.Contains("--overwrite", work.Spintop("report", "in.h5", "-o", "out.csv").Exits(2).Error);
        Assert.Equal("mine", File.ReadAllText(work["out.csv"]));
        Assert.Contains(
            "being read",
            work.Spintop("export", "in.h5", "--format", "h5md", "-o", "./in.h5", "--overwrite").Exits(2).Error
        );
        work.Spintop("export", "in.h5", "-o", "out.csv", "--overwrite").Succeeds();
        Assert.StartsWith("point,force,", File.ReadAllText(work["out.csv"]));
    }

    [Fact]
    public void A_table_that_the_file_lacks_is_refused() =>
        Assert.Contains(
            "--table paths",
            work.Spintop("export", results.Many, "--table", "moments", "-o", "out.csv").Exits(2).Error
        );

    public void Dispose() => work.Dispose();
}
