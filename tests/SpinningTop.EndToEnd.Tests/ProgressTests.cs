using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests;

public sealed class ProgressTests : IDisposable
{
    private readonly Workspace workspace = new();

    /// <summary>One core needs far longer than two seconds to check this job.</summary>
    public ProgressTests()
    {
        workspace.Variables["DOTNET_PROCESSOR_COUNT"] = "1";
        workspace.Write(
            "job.json",
            """
            {
              "particle": { "sphere": { "radius": 1.3 } },
              "time": { "end": 2, "samples": 1 },
              "output": { "pathsOnly": true },
              "sweep": [
                { "parameter": "drive.force.0", "from": 1, "to": 2, "count": 10000 },
                { "parameter": "particle.sphere.radius", "from": 1, "to": 2, "count": 1000 }
              ]
            }
            """
        );
    }

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("xterm", @"\r\[[#.]+\] Checking the points: \d+\.\d%\e\[K")]
    [InlineData("dumb", @"\d\d:\d\d:\d\d Checking the points: \d+\.\d%")]
    public void A_long_check_shows_a_bar_on_a_terminal_and_lines_elsewhere(string terminal, string pattern)
    {
        workspace.Variables["TERM"] = terminal;

        Outcome outcome = workspace
            .Python(
                """
                import os, pty, signal, sys
                child, terminal = pty.fork()
                if child == 0:
                    os.execv(sys.argv[1], [sys.argv[1], "check", "job.json"])
                seen = b""
                while not seen.partition(b"%")[2]:
                    seen += os.read(terminal, 4096)
                os.kill(child, signal.SIGKILL)
                sys.stdout.buffer.write(seen)
                """,
                Workspace.Executable
            )
            .Succeeds();

        Assert.Matches(pattern, outcome.Output);
    }

    [Fact]
    public void A_quiet_run_shows_none()
    {
        using RunningJob job = Layout.Local.Start(workspace, "job.json", "--quiet");
        Assert.True(job.WaitForWrite(workspace["job.h5.lock"]));

        // The run goes on checking for two seconds after the signal.
        Thread.Sleep(TimeSpan.FromSeconds(1));
        job.Send(Signal.User1);

        Assert.Empty(job.Finish().Exits(75).Progress);
    }
}
