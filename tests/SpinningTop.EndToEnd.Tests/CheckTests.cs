using System.Text;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests;

public sealed class CheckTests : IDisposable
{
    private static readonly string Example = Path.Combine(Workspace.Repository, "jobs", "concho-spiral.json");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Check_shows_the_points_work_cost_and_sizes_and_writes_nothing()
    {
        Outcome check = workspace.Spintop("check", Example).Succeeds();

        Assert.Contains("temperature = 0, 0.05, 0.1, 0.3", check.Output);
        Assert.Contains("2.4e+08 steps in all", check.Output);
        Assert.Matches(@"cost +about [\d.]+ (s|min) on one core", check.Output);
        Assert.Matches(@"memory +about [\d.]+ [MG]B.*\noutput +about [\d.]+ MB", check.Output);
        Assert.Empty(check.Error);
        Assert.Empty(Directory.GetFileSystemEntries(workspace.Folder));
    }

    [Fact]
    public void A_job_resolves_alike_however_it_was_saved_and_in_any_locale()
    {
        string resolved = workspace.Spintop("check", Example, "--job").Succeeds().Output;
        string text = $"// Löwen, µm\n{File.ReadAllText(Example)}".Replace("\n", "\r\n");
        workspace.Variables["LC_ALL"] = "de_DE.UTF-8";
        foreach (Encoding encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode, Encoding.Latin1])
        {
            File.WriteAllText(workspace["job.json"], text, encoding);
            Assert.Equal(resolved, workspace.Spintop("check", "job.json", "--job").Succeeds().Output);
        }
    }

    [Fact]
    public void A_profile_a_variable_and_an_assignment_all_apply()
    {
        Directory.CreateDirectory(workspace["config"]);
        workspace.Write("config/site.json", """{ "ensemble": { "keep": 5, "seed": 6 } }""");
        workspace.Variables["SPINTOP_PROFILE"] = "site";
        workspace.Variables["SPINTOP_ENSEMBLE__TRAJECTORIES"] = "77";

        Assert.Contains(
            """{ "trajectories": 77, "seed": 1, "keep": 5, "noise": "three-point" }""",
            workspace
                .Spintop("check", "--set", "ensemble.noise=three-point", "--set", "sweep=null", Example, "--job")
                .Succeeds()
                .Output
        );
        Assert.Contains("site", workspace.Spintop("check", Example, "--profile", "other").Exits(2).Error);
    }

    [Fact]
    public void Faults_and_warnings_go_to_standard_error()
    {
        Outcome refused = workspace.Spintop("check", Example, "--set", "time.edn=3", "--set", "fluid.viscosity=0").Exits(2);

        Assert.Empty(refused.Output);
        Assert.Matches(@"^error: time\.edn .*\nerror: fluid\.viscosity .*\n$", refused.Error);
        Assert.StartsWith(
            "warning: time.step",
            workspace.Spintop("check", Example, "--set", "drive.torque.0=30", "--job").Succeeds().Error
        );
    }
}
