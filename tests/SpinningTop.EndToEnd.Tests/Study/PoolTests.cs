using SpinningTop.EndToEnd.Tests.Promises;
using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Study;

public class PoolTests
{
    /// <summary>Every trajectory is kept, so that all statistics can be worked out again from them.</summary>
    private const string AllKept = """
        {
          "particle": { "ellipsoid": { "semiAxes": [0.4, 0.6, 0.9] } },
          "fluid": { "temperature": 0.9, "viscosity": 0.3 },
          "drive": { "force": [0.5, 0.2, 3], "torque": [0.4, 0, 0] },
          "initial": { "position": [40, -2, 0.5], "spread": [0, 1.5, 0] },
          "time": { "end": 3, "samples": 3 },
          "ensemble": { "keep": 10000 },
          "statistics": { "histograms": [{ "name": "z", "of": "formula", "formula": "z", "from": -1, "to": 4, "bins": 5, "at": [3] }] }
        }
        """;

    [Fact]
    public void A_pool_of_unequal_runs_has_the_statistics_of_all_their_trajectories_and_can_be_remade()
    {
        using Workspace workspace = With(AllKept);
        foreach ((int seed, int size) in ((int, int)[])[(3, 1), (5, 45), (8, 2100)])
        {
            workspace
                .Spintop(
                    "run",
                    "job.json",
                    "-o",
                    $"{seed}.h5",
                    "--set",
                    $"ensemble.seed={seed}",
                    "--set",
                    $"ensemble.trajectories={size}"
                )
                .Succeeds();
        }

        workspace.Spintop("merge", "8.h5", "3.h5", "5.h5", "-o", Output).Succeeds();

        const string Check = """
            import h5py, numpy as np
            file = h5py.File("out.h5")
            r = np.concatenate([h5py.File(f"{seed}.h5")["path_position"] for seed in (3, 5, 8)])
            n = len(r)
            assert n == file["trajectory_count"][()] == 2146 and (file["path_position"][()] == r).all()
            def check(name, each):
                np.testing.assert_allclose(file[name], each.mean(0), 1e-10, 1e-12, err_msg=name)
                np.testing.assert_allclose(file[name + "_sem"], each.std(0, ddof=1) / n**0.5, 1e-9, 1e-12, err_msg=name)
            squares = ((r - r[:, :1])**2).sum(-1)
            inside = np.floor(r[:, -1:, 2:] + 1) == np.arange(5)
            check("mean_position", r), check("msd", squares), check("histogram_z", inside)
            np.testing.assert_allclose(file["effective_count_histogram_z"], inside.sum(0), 1e-9)
            d = r - r.mean(0)
            products = d[..., :, None] * d[..., None, :]
            np.testing.assert_allclose(file["position_covariance"], products.sum(0) / (n - 1), 1e-9, 1e-12)

            # Runs take their fourth moments about the means of leaves of about 130, which changes them by a few parts in that many.
            np.testing.assert_allclose(file["position_covariance_sem"], products.std(0) / n**0.5, 0.05, 1e-12)
            sizes = file["batch_size"][()]
            assert sizes.sum() == n and sizes.min() > 0.6 * sizes.max()
            np.testing.assert_allclose(np.average(file["batch_msd"], 0, sizes), squares.mean(0), 1e-10)
            np.testing.assert_allclose(np.average(file["batch_mean_position"], 0, sizes), r.mean(0), 1e-10)
            print(file.attrs["remake"].replace("FILE", "out.h5"))
            """;
        string recipe = workspace.Python(Check).Succeeds().Output;
        workspace.Variables["PATH"] =
            $"{Path.GetDirectoryName(Workspace.Executable)}:{Environment.GetEnvironmentVariable("PATH")}";
        Assert.Contains("pools several runs", workspace.Run("bash", "-ec", recipe).Succeeds().Error);
        RootDatasets.AssertSameBits(workspace[Output], workspace["remade.h5"]);
        Assert.Contains("already holds a pool", workspace.Spintop("run", "job.json", "-o", Output).Exits(2).Error);
        Assert.Contains(
            "as it pools several runs",
            workspace.Spintop("run", "job.json", "-o", "b.h5", "--reuse", Output).Succeeds().Error
        );
        Assert.Contains("both have the seed 5", workspace.Spintop("merge", Output, "5.h5", "-o", "c.h5").Exits(2).Error);
    }

    [Fact]
    public void A_released_result_pools_with_a_new_one_and_other_jobs_are_refused()
    {
        using Workspace workspace = Release.With("fields.h5", "fields.json", "free.h5");
        workspace
            .Spintop("run", "fields.json", "-o", "new.h5", "--set", "ensemble.seed=9", "--set", "ensemble.trajectories=130")
            .Succeeds();

        Outcome pooling = workspace.Spintop("merge", "fields.h5", "new.h5", "-o", Output).Succeeds();

        using ResultFile old = ResultFile.Open(workspace["fields.h5"]),
            fresh = ResultFile.Open(workspace["new.h5"]),
            pool = ResultFile.Open(workspace[Output]);
        foreach (string name in (string[])["msd", "histogram_y", "first_passage_survival", "average_position"])
        {
            Assert.Equal(((70 * old.Read(name, 1)[2]) + (130 * fresh.Read(name, 1)[2])) / 200, pool.Read(name, 1)[2], 1e-12);
        }

        Assert.True(pool.Read("position_covariance_sem", 1)[^1] > 0 && pool.Read("effective_count_histogram_y", 1)[2] > 70);
        Assert.Contains("in fields.h5, point 1 (shear = 0.3) is kept as an earlier spintop left it", pooling.Error);
        workspace.Spintop("analyze", Output).Succeeds();
        Assert.Contains(
            "cannot be pooled with new.h5: its particle",
            workspace.Spintop("merge", "new.h5", "free.h5", "-o", "b.h5").Exits(2).Error
        );
    }

    [Fact]
    public void The_bias_of_the_step_grows_in_the_pools_smaller_errors()
    {
        using Workspace workspace = With(Small);
        foreach (string seed in (string[])["1", "2"])
        {
            workspace
                .Spintop(
                    "run",
                    "job.json",
                    "-o",
                    $"{seed}.h5",
                    "--set",
                    $"ensemble.seed={seed}",
                    "--set",
                    "integrator=euler",
                    "--set",
                    "time.step=0.1",
                    "--set",
                    "ensemble.trajectories=20000"
                )
                .Succeeds();
        }

        Assert.Contains("the step biases", workspace.Spintop("merge", "1.h5", "2.h5", "-o", Output).Succeeds().Error);

        double Read(string path, string dataset, int point)
        {
            using ResultFile file = ResultFile.Open(workspace[path]);
            return file.Read(dataset, point)[^1];
        }

        Assert.Contains(
            Read(Output, "step_bias", 1),
            (double[])[Math.Sqrt(2) * Read("1.h5", "step_bias", 1), Math.Sqrt(2) * Read("2.h5", "step_bias", 1)]
        );
        Assert.Equal((Read("1.h5", "step_bias", 0), 1), (Read(Output, "step_bias", 0), Read(Output, "trajectory_count", 0)));
    }
}
