using System.Diagnostics;
using SpinningTop.EndToEnd.Tests.Slurm;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Installation;

/// <summary>
/// A machine that lacks a library, and then gets it from a module. A private mount namespace hides the system's copy.
/// </summary>
public sealed class LibraryTests : IDisposable
{
    private const string HideAndRun = """for file in $0; do mount --bind /dev/null "$file"; done; exec "$@";""";

    private static readonly string[] Run = [Workspace.Executable, "run", LocalRuns.Job, "-o", "out.h5", .. LocalRuns.Brief];
    private static readonly string[] Doctor = [Workspace.Executable, "doctor"];
    private readonly Workspace workspace = new();

    [SkippableFact]
    public void Missing_HDF5_is_named_before_any_computing_and_a_module_supplies_it()
    {
        Dictionary<string, string> libraries = SystemLibraries("libhdf5");

        Assert.Contains("module avail hdf5", Without(libraries, Run).Exits(1).Error);
        Assert.Empty(Directory.GetFiles(workspace.Folder));
        Outcome diagnosis = Without(libraries, Doctor).Exits(1);
        Assert.Contains("SPINTOP_HDF5", diagnosis.Error);
        Assert.Contains("vector unit", diagnosis.Output);

        string module = LoadModule(libraries);
        Assert.Contains($"({module}/libhdf5", Without(libraries, Doctor).Succeeds().Output);
        Without(libraries, Run).Succeeds();
    }

    [SkippableFact]
    public void MPI_is_needed_only_under_a_launcher_and_a_module_supplies_it()
    {
        Dictionary<string, string> libraries = SystemLibraries("libmpich.so", "libmpi.so");
        string[] launcher = ["mpiexec.mpich", "-iface", "lo", "-hosts", "localhost", "-genv", "UCX_TLS", "self,sm", "-n", "2"];

        Assert.Equal(2, Without(libraries, Doctor).Succeeds().Output.AsSpan().Count("not found; only runs on several ranks"));
        Assert.Equal(1, Without(libraries, [.. launcher, .. Run]).Exits(1).Error.AsSpan().Count("install the package mpich"));
        Assert.Empty(Directory.GetFiles(workspace.Folder));
        Without(libraries, Run).Succeeds();

        string module = LoadModule(libraries);
        string diagnosis = Without(libraries, [.. launcher, .. Doctor]).Succeeds().Output;
        Assert.Contains($"({module}/libmpich", diagnosis);
        Assert.Equal(1, diagnosis.AsSpan().Count("2 ranks answered"));
    }

    [Fact]
    public void Doctor_finds_what_the_tests_have_installed()
    {
        string diagnosis = workspace.Spintop("doctor").Succeeds().Output;

        Assert.Matches(@"(?m)^HDF5 +\d+\.\d+\.\d+ \(/.*libhdf5", diagnosis);
        Assert.Matches(@"(?m)^MPICH +MPICH \d", diagnosis);
        Assert.Matches(@"(?m)^Open MPI +Open MPI v\d", diagnosis);
    }

    [Fact]
    public void A_killed_run_leaves_nothing_in_the_temporary_folder()
    {
        string temporary = Directory.CreateDirectory(workspace["tmp"]).FullName;
        workspace.Variables["TMPDIR"] = temporary;
        workspace.Variables["DOTNET_EnableDiagnostics"] = null;

        using Process run = workspace.Start(Workspace.Executable, ["run", LocalRuns.Job, "--threads", "1", .. LocalRuns.Endless]);
        string? firstLine = run.StandardError.ReadLine();
        run.Kill();
        run.WaitForExit();

        Assert.StartsWith("Running", firstLine);
        Assert.Empty(Directory.GetFileSystemEntries(temporary));
    }

    public void Dispose() => workspace.Dispose();

    /// <summary>The paths of the system's libraries whose names start so, by name.</summary>
    private Dictionary<string, string> SystemLibraries(params string[] starts)
    {
        Skip.IfNot(Environment.IsPrivilegedProcess, "Hiding a library needs root.");
        return workspace
            .Run("/sbin/ldconfig", "-p")
            .Succeeds()
            .Output.Split('\n')
            .Select(line => line.Split(" => ")[^1])
            .Where(path => starts.Any(start => Path.GetFileName(path).StartsWith(start, StringComparison.Ordinal)))
            .DistinctBy(Path.GetFileName)
            .ToDictionary(path => Path.GetFileName(path));
    }

    private Outcome Without(Dictionary<string, string> libraries, string[] command) =>
        workspace.Run("unshare", ["--mount", "sh", "-ec", HideAndRun, string.Join(' ', libraries.Values), .. command]);

    private string LoadModule(Dictionary<string, string> libraries)
    {
        string folder = Directory.CreateDirectory(workspace["module/lib"]).FullName;
        foreach ((string name, string path) in libraries)
        {
            File.Copy(path, Path.Combine(folder, name));
        }

        workspace.Variables["LD_LIBRARY_PATH"] = folder;
        return folder;
    }
}
