using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Study;

public class PythonTests
{
    private const string Start = """
        import glob, json, os, signal, sys, unittest
        import h5py, numpy as np, spintop
        test, job = unittest.TestCase(), json.load(open("job.json"))
        mpich = ["mpiexec.mpich", "-iface", "lo", "-hosts", "localhost"]

        """;

    [Fact]
    public void A_study_runs_on_ranks_and_gives_labelled_datasets_JSON_warnings_and_exceptions()
    {
        const string Script = """
            job["sweep"][0]["values"] = np.array([0, 0.3])
            first = spintop.run(job, ranks=2, launcher=mpich)
            stored = h5py.File(first.encoding["source"])
            assert first.attrs["ranks"] == 2
            assert first.mean_orientation.sel(fluid_temperature=0.3, time=2, component="y", body_axis="e3") == stored["mean_orientation"][1, -1, 1, 2]
            assert spintop.run(job).attrs["finished_utc"] == first.attrs["finished_utc"] and spintop.open(stored.filename).equals(first)

            job["ensemble"]["seed"] = np.int64(8)
            second = spintop.run(job, "-second.h5", progress=False)
            assert spintop.compare(first, second)["verdict"] == "within_chance"
            assert spintop.pool([first, second]).trajectory_count.values.tolist() == [1, 1402]
            assert spintop.analyze(second, point=1)["points"][0]["coordinates"] == {"fluid_temperature": 0.3}
            sphere = spintop.tensor({"particle": {"sphere": {"radius": 0.7}}}, viscosity=1.3, temperature=0.2)
            assert abs(sphere["resistance"][0][0] - 6 * np.pi * 0.7) < 1e-12

            with test.assertWarnsRegex(spintop.SpintopWarning, "is long for the job") as caught:
                spintop.run({**job, "integrator": "euler", "time": {"end": 2, "samples": 2, "step": 0.5}}, "coarse.h5")
            assert caught.filename == "<string>"
            with test.assertWarnsRegex(spintop.SpintopWarning, "is long for the job"):
                spintop.open("coarse.h5")
            with test.assertRaisesRegex(spintop.BadInput, "tiem.*time"):
                spintop.run({**job, "tiem": {}})
            with test.assertRaisesRegex(spintop.BadInput, "nowhere.h5 does not exist"):
                spintop.compare(first, "nowhere.h5")
            """;
        using Workspace workspace = WithPackage(Small);

        Assert.Contains("Running 2 points", workspace.Python(Start + Script).Succeeds().Error);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void An_interrupt_leaves_a_checkpoint_from_which_the_same_call_goes_on(int ranks)
    {
        const string Script = """
            class Impatient:
                def write(self, text):
                    sys.__stderr__.write(text)
                    if text.startswith("Running"):
                        os.kill(os.getpid(), signal.SIGINT)
                def flush(self):
                    pass
            signal.signal(signal.SIGINT, signal.default_int_handler)
            sys.stderr = Impatient()
            for leg in range(2):
                with test.assertRaises(KeyboardInterrupt):
                    spintop.run(job, ranks=int(sys.argv[1]), launcher=mpich)
                (checkpoint,) = glob.glob("spintop-results/*.checkpoint")
            with test.assertRaisesRegex(spintop.BadInput, "its run is stopped"):
                spintop.open(checkpoint.removesuffix(".checkpoint"))
            """;
        using Workspace workspace = WithPackage(Endless);

        string said = workspace.Python(Start + Script, $"{ranks}").Succeeds().Error;

        Assert.Equal(2, said.Occurrences("Stopped by SIGUSR1"));
        string checkpoint = Directory.GetFiles(workspace["spintop-results"], "*.checkpoint").Single();
        Assert.Contains("leg 2:", workspace.Spintop("show", checkpoint).Succeeds().Output);
    }

    [Fact]
    public void Pip_installs_it_from_a_checkout_whose_program_it_then_finds()
    {
        using Workspace workspace = With(Small);
        Directory.CreateDirectory(workspace["a checkout"]);
        workspace.Run("cp", "-r", Path.Combine(Workspace.Repository, "python"), "a checkout").Succeeds();
        Directory.CreateSymbolicLink(workspace["a checkout/bin"], Path.GetDirectoryName(Workspace.Executable)!);
        workspace
            .Run(
                "/usr/bin/python3",
                "-m",
                "pip",
                "install",
                "--no-index",
                "--no-deps",
                "--no-build-isolation",
                "--no-cache-dir",
                "--target",
                "site",
                "./a checkout/python"
            )
            .Succeeds();
        workspace.Variables["PYTHONPATH"] = workspace["site"];

        string found = workspace.Python("import spintop; print(spintop._program.find())").Succeeds().Output;

        Assert.Equal(workspace["a checkout/bin/spintop"], found.Trim());
        Assert.True(File.Exists(workspace["site/spintop/py.typed"]));
    }

    private static Workspace WithPackage(string job)
    {
        Workspace workspace = With(job);
        workspace.UsePythonPackage();
        workspace.Variables["UCX_TLS"] = "self,sm";
        return workspace;
    }
}
