using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using SpinningTop.Cli.Slurm;
using SpinningTop.Cluster;
using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cli;

/// <summary>What this node offers a run, and what would stop one. MPI and Slurm are optional; HDF5 is not.</summary>
internal sealed class Diagnosis
{
    private readonly StringBuilder table = new();
    private readonly List<string> faults = [];

    /// <param name="ranks">Those that have answered, this one first.</param>
    public Diagnosis(Launcher launcher, IReadOnlyList<RankInfo> ranks)
    {
        string version = typeof(Diagnosis)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;
        Row("spintop", $"{version} ({Environment.ProcessPath})");
        DescribeAccess(Environment.ProcessPath!);
        Row(
            "system",
            $"{RuntimeInformation.OSDescription}, {RuntimeInformation.RuntimeIdentifier}, "
                + RuntimeInformation.FrameworkDescription
        );
        Row("node", $"{ranks[0].Host}, {Count(ranks[0].Threads, "thread")}");
        Row(
            "vector unit",
            $"--simd {SimdWidth.Best} (native: {string.Join(", ", SimdWidth.All.Where(width => width.IsNative))})"
        );
        Required("HDF5", () => $"{Hdf5Library.Version} ({Hdf5Library.Path})");
        if (launcher.Family is MpiFamily family)
        {
            Required("MPI", () => Library(family, MpiLibrary.Find(launcher)));
            DescribeRanks(launcher, ranks);
        }
        else
        {
            Required("MPICH", () => Library(MpiFamily.Mpich, MpiLibrary.Find(MpiFamily.Mpich)));
            Required("Open MPI", () => Library(MpiFamily.OpenMpi, MpiLibrary.Find(MpiFamily.OpenMpi)));
            Row("launcher", "none. To check that ranks can talk: mpiexec -n 2 spintop doctor, or srun -n 2 spintop doctor");
        }

        Row("Slurm", Executables.Find("sbatch") ?? "no sbatch on PATH; only 'spintop submit' needs it");
        Row(
            "examples",
            Path.GetDirectoryName(ProfileLocator.ShippedFolder) is { } folder
                ? $"jobs, slurm and config in {folder}"
                : "not found"
        );
    }

    public string Table => table.ToString();

    public IReadOnlyList<string> Faults => faults;

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static string Library(MpiFamily family, MpiLibrary? library) =>
        library is not null
            ? $"{library.Version} ({library.Path})"
            : $"not found; only runs on several ranks need an MPI. {MpiLibrary.Remedy(family)}";

    /// <summary><c>dotnet tool install</c> gives every file the mode 0744, whatever the package says.</summary>
    private void DescribeAccess(string program)
    {
        const UnixFileMode Others = UnixFileMode.OtherRead | UnixFileMode.OtherExecute;
        if (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(program) & Others) == UnixFileMode.OtherRead)
        {
            Row("", $"Other users cannot run it. To let them: chmod a+x {Quoting.Word(program)}");
        }
    }

    private void DescribeRanks(Launcher launcher, IReadOnlyList<RankInfo> ranks)
    {
        Row("launcher", launcher.Name);
        Row("ranks", $"{Count(ranks.Count, "rank")} answered, with {Count(ranks.Sum(rank => rank.Threads), "thread")} in all");
        foreach (IGrouping<string, RankInfo> host in ranks.GroupBy(rank => rank.Host))
        {
            Row(
                "",
                $"{host.Key}: {Count(host.Count(), "rank")}, {Count(host.Sum(rank => rank.Threads), "thread")}, "
                    + $"--simd {host.First().Simd}"
            );
        }

        if (ranks.FirstOrDefault(rank => rank.Version != ranks[0].Version) is { } other)
        {
            faults.Add(
                $"a rank on {other.Host} runs another build of spintop than rank 0. Start one installation on every node."
            );
        }
    }

    private void Required(string label, Func<string> describe)
    {
        try
        {
            Row(label, describe());
        }
        catch (RunFailedException failure)
        {
            Row(label, "not usable");
            if (!faults.Contains(failure.Message))
            {
                faults.Add(failure.Message);
            }
        }
    }

    // csharpier-ignore
    private void Row(string label, string text) => table.Append($"{label,-13}{text}\n");
}
