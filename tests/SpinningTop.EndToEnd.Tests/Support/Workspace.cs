using System.Diagnostics;
using System.Text.RegularExpressions;

namespace SpinningTop.EndToEnd.Tests.Support;

public sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>The lines of progress. They depend on the machine's speed, so <see cref="Error"/> lacks them.</summary>
    public string Progress { get; init; } = "";

    public Outcome Exits(int expected)
    {
        Assert.True(ExitCode == expected, $"exit {ExitCode}, expected {expected}\n{Output}\n{Error}");
        Assert.DoesNotContain("   at SpinningTop.", Error);
        return this;
    }

    public Outcome Succeeds() => Exits(0);
}

/// <summary>A scratch folder in which a test runs the built program as a user would.</summary>
public sealed class Workspace : IDisposable
{
    public static string Repository { get; } = FindRepository();

    public static string Executable { get; } = Path.Combine(Repository, "bin", "spintop");

    public string Folder { get; } = Directory.CreateTempSubdirectory("spintop-test-").FullName;

    /// <summary>Variables for every process started from here; null removes one.</summary>
    public Dictionary<string, string?> Variables { get; } = [];

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public Outcome Spintop(params string[] arguments) => Run(Executable, arguments);

    /// <summary>Runs a script with the system's Python, for which the distribution installs h5py and xarray.</summary>
    public Outcome Python(string script, params string[] arguments) => Run("/usr/bin/python3", ["-c", script, .. arguments]);

    /// <summary>Lets scripts import the checkout's package, without leaving files in it.</summary>
    public void UsePythonPackage() =>
        (Variables["PYTHONPATH"], Variables["PYTHONDONTWRITEBYTECODE"]) = (Path.Combine(Repository, "python"), "1");

    public Outcome Run(string program, params string[] arguments)
    {
        using Process process = Start(program, arguments);
        return Finish(process);
    }

    public Process Start(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string? value) in Variables)
        {
            start.Environment[name] = value;
        }

        Process process = Process.Start(start)!;
        process.StandardInput.Close();
        return process;
    }

    /// <summary>Waits for a process. The limit only turns a hang into a failure.</summary>
    public static Outcome Finish(Process process)
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(6)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{process.StartInfo.FileName} did not end\n{error.Result}");
        }

        const string ProgressLine = @"(?m)^\d\d:\d\d:\d\d .*\n";
        return new Outcome(process.ExitCode, output.Result, Regex.Replace(error.Result, ProgressLine, ""))
        {
            Progress = string.Concat(Regex.Matches(error.Result, ProgressLine)),
        };
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SpinningTop.Hpc.sln")))
        {
            folder = folder.Parent!;
        }

        return folder.FullName;
    }
}
