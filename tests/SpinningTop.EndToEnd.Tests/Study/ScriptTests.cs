using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Study;

public class ScriptTests
{
    [Fact]
    public void A_pipeline_needs_no_file_but_the_result_and_its_JSON_and_table_hold_the_stored_numbers()
    {
        using Workspace workspace = With(Small);
        const string Pipeline = """
            "$0" check - --json <job.json >check.json
            "$0" check - --job <job.json | "$0" run - -q
            cat job.h5 | "$0" show - --json >show.json
            "$0" analyze - --json <job.h5 >analyze.json
            "$0" export - --table points -o - <job.h5 >points.csv
            "$0" report - <job.h5 | grep -c '</html>'
            """;

        workspace.Run("bash", "-eo", "pipefail", "-c", Pipeline, Workspace.Executable).Succeeds();

        const string Check = """
            import csv, h5py, json
            file = h5py.File("job.h5")
            check, show, analysis = (json.load(open(f"{name}.json")) for name in ("check", "show", "analyze"))
            assert check["job"] == show["job"] == json.loads(file.attrs["job"]) and show["state"] == "finished"
            assert check["trajectory_steps"] == show["legs"][0]["trajectory_steps"] == 702 * 200
            point, (cold, warm) = show["points"][1], csv.DictReader(open("points.csv"))
            assert point["coordinates"] == {"fluid_temperature": 0.3}
            assert point["msd_sem"] == float(warm["final_msd_sem"]) == file["msd_sem"][1, -1]
            assert point["mean_position"][1] == float(warm["final_mean_position_y"]) == file["mean_position"][1, -1, 1]
            transport = analysis["points"][1]["transport"]
            assert (warm["transport"], cold["transport"], cold["path"]) == (transport["title"], "", analysis["points"][0]["path"]["class"])
            assert float(warm["transport_diffusion_sem"]) == transport["measures"]["diffusion"]["error"]
            """;
        workspace.Python(Check).Succeeds();
        Assert.Contains("standard output", workspace.Spintop("run", "job.json", "-o", "-").Exits(2).Error);
        Assert.Contains("the standard input is empty", workspace.Spintop("show", "-").Exits(2).Error);
        Assert.DoesNotContain(workspace.Files(), name => name.StartsWith('-'));
    }
}
