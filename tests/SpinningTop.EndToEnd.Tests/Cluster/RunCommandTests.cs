using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

public sealed class RunCommandTests
{
    [Fact]
    public void A_finished_file_is_kept_and_another_is_replaced_only_on_request()
    {
        using Workspace workspace = With(Small);
        Outcome first = workspace.Spintop("run", "job.json").Succeeds();
        byte[] bytes = File.ReadAllBytes(workspace["job.h5"]);

        Outcome again = workspace.Spintop("run", "job.json").Succeeds();
        Outcome other = workspace.Spintop("run", "job.json", "--set", "ensemble.seed=8").Exits(2);

        Assert.NotEmpty(first.Output);
        Assert.Equal(first.Output, again.Output);
        Assert.Contains("job.h5 already holds this job, finished", again.Error);
        Assert.Contains("job.h5 already holds another job", other.Error);
        Assert.Equal(bytes, File.ReadAllBytes(workspace["job.h5"]));

        Outcome quiet = workspace.Spintop("run", "job.json", "--set", "ensemble.seed=8", "--overwrite", "--quiet").Succeeds();
        Assert.Equal("", quiet.Output + quiet.Error + quiet.Progress);
        using ResultFile result = ResultFile.Open(workspace["job.h5"]);
        Assert.Equal(8UL, result.Job.Point(0).Seed);
    }

    [Theory]
    [InlineData("nowhere/out.h5", "its folder does not exist")]
    [InlineData(".", "is not the name of a file")]
    [InlineData("", "is not the name of a file")]
    [InlineData("notes.txt", "notes.txt exists")]
    [InlineData("job.json", "is the file being read")]
    public void An_unusable_output_is_listed_with_the_faults_of_the_job(string output, string expected)
    {
        using Workspace workspace = With(Endless);
        workspace.Write("notes.txt", "mine");

        string error = workspace.Spintop("run", "job.json", "-o", output, "--set", "fluid.viscosity=-2").Exits(2).Error;

        Assert.Contains("fluid.viscosity", error);
        Assert.Contains(expected, error);
        Assert.Contains(expected, workspace.Spintop("run", "job.json", "-o", output).Exits(2).Error);
        Assert.Equal(["job.json", "notes.txt"], workspace.Files());
        Assert.Equal("mine", File.ReadAllText(workspace["notes.txt"]));
    }

    [Fact]
    public void Every_bad_option_is_listed()
    {
        using Workspace workspace = With(Small);
        string[][] options =
        [
            ["--threads", "0"],
            ["--simd", "1024"],
            ["--max-time", "30"],
            ["--checkpoint-every", "0,5"],
            ["--part", "4/4"],
        ];

        string error = workspace.Spintop(["run", "job.json", .. options.SelectMany(option => option)]).Exits(2).Error;

        Assert.All(options, option => Assert.Contains($"{option[0]} is '{option[1]}', but must be", error));
        Assert.Equal(["job.json"], workspace.Files());
    }

    [Fact]
    public void The_recorded_command_can_be_pasted_into_a_shell()
    {
        using Workspace workspace = With(Small);
        const string Name = "it's $HOME; *.h5";
        workspace.Spintop("run", "job.json", "-o", Name, "--set", "drive.force=[0,0,3]").Succeeds();
        using ResultFile result = ResultFile.Open(workspace[Name]);

        Outcome pasted = workspace.Run(
            "sh",
            "-c",
            $"spintop() {{ \"$0\" \"$@\"; }}; {result.Legs[0].CommandLine}",
            Workspace.Executable
        );

        Assert.Contains($"{Name} already holds this job", pasted.Succeeds().Error);
    }

    [Fact]
    public void Warnings_reach_the_screen_and_the_file_even_with_quiet()
    {
        using Workspace workspace = With(Small);

        string error = workspace
            .Spintop("run", "job.json", "--set", "time.step=0.4", "--set", "drive.torque.0=40", "--quiet")
            .Succeeds()
            .Error;

        using ResultFile result = ResultFile.Open(workspace["job.h5"]);
        Assert.Contains(result.Warnings, warning => warning.Contains("time.step"));
        Assert.Equal(string.Concat(result.Warnings.Select(warning => $"warning: {warning}\n")), error);
    }

    [Theory]
    [InlineData("xterm", @"\r\[[#.]+\] +0\.0%  \d\.\d\de\d+ steps/s  [\d-]+:\d\d:\d\d left")]
    [InlineData("dumb", @"\n\d\d:\d\d:\d\d +0\.0%  \d\.\d\de\d+ steps/s  [\d-]+:\d\d:\d\d left\r\n")]
    public void Progress_is_a_bar_on_a_terminal_and_lines_elsewhere(string terminal, string pattern)
    {
        using Workspace workspace = With(Endless);
        workspace.Variables["TERM"] = terminal;

        Outcome outcome = workspace
            .Python(
                """
                import os, pty, signal, sys
                child, terminal = pty.fork()
                if child == 0:
                    signal.signal(signal.SIGINT, signal.SIG_DFL)
                    os.execv(sys.argv[1], [sys.argv[1], "run", "job.json", "--threads", "1"])
                seen = b""
                while b" left" not in seen:
                    seen += os.read(terminal, 4096)
                os.write(terminal, b"\x03")
                while b"to continue" not in seen:
                    seen += os.read(terminal, 4096)
                sys.stdout.buffer.write(seen)
                sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
                """,
                Workspace.Executable
            )
            .Exits(75);

        Assert.Matches(pattern, outcome.Output);
    }
}
