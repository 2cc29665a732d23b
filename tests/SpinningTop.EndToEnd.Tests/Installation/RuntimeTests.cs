using System.Text;
using System.Text.Json;
using SpinningTop.EndToEnd.Tests.Slurm;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Installation;

/// <summary>The program and its runtime on a machine with limits and modules.</summary>
public sealed class RuntimeTests : IDisposable
{
    private static readonly string Programs = Path.GetDirectoryName(Workspace.Executable)!;
    private readonly Workspace workspace = new();

    /// <summary>The runtime ignores a setting that it does not know, without a word.</summary>
    [Fact]
    public void The_runtime_knows_every_setting_of_its_garbage_collector()
    {
        using JsonDocument configuration = JsonDocument.Parse(File.ReadAllText(Workspace.Executable + ".runtimeconfig.json"));
        byte[] runtime = File.ReadAllBytes(Path.Combine(Programs, "libcoreclr.so"));

        string[] settings =
        [
            .. configuration
                .RootElement.GetProperty("runtimeOptions")
                .GetProperty("configProperties")
                .EnumerateObject()
                .Select(setting => setting.Name)
                .Where(name => name.Contains(".GC.")),
        ];

        Assert.NotEmpty(settings);
        Assert.All(settings, name => Assert.True(runtime.AsSpan().IndexOf(Encoding.ASCII.GetBytes(name + '\0')) >= 0, name));
    }

    [Fact]
    public void A_limit_on_the_address_space_is_named_when_it_is_reached()
    {
        string[] limited =
        [
            $"--as={3L << 30}",
            $"--stack={8 << 20}",
            Workspace.Executable,
            "run",
            LocalRuns.Job,
            .. LocalRuns.Brief,
        ];
        workspace.Run("prlimit", [.. limited, "-o", "few.h5", "--threads", "16"]).Succeeds();

        // Their stacks alone would take 8 GB.
        Assert.Contains("'ulimit -v' limits", workspace.Run("prlimit", [.. limited, "--threads", "1000"]).Exits(1).Error);

        workspace.Variables["SPINTOP_HDF5"] = workspace.Folder;
        Assert.Contains("'ulimit -v' limits", workspace.Run("prlimit", limited).Exits(1).Error);
    }

    /// <summary>The module's library is the system's MPICH, linked anew with or without PMIx.</summary>
    [Theory]
    [InlineData("-l:libpmix.so.2", "MPICH")]
    [InlineData("-l:libmpich.so.12", "Open MPI")]
    public void Under_PMIx_a_module_of_MPICH_is_used_if_it_speaks_that(string dependency, string expected)
    {
        workspace.Run("ld", "-shared", "-o", "libmpi.so.12", "-l:libmpich.so.12", dependency).Succeeds();
        (workspace.Variables["LD_LIBRARY_PATH"], workspace.Variables["UCX_TLS"]) = (workspace.Folder, "self,sm");
        (workspace.Variables["PMIX_RANK"], workspace.Variables["OMPI_MCA_ess_singleton_isolated"]) = ("0", "1");
        (workspace.Variables["OMPI_MCA_btl"], workspace.Variables["OMPI_MCA_pml"]) = ("self", "ob1");

        Assert.Matches($"(?m)^MPI +{expected} ", workspace.Spintop("doctor").Succeeds().Output);
    }

    [Fact]
    public void Doctor_says_how_to_share_a_program_that_only_its_owner_can_run()
    {
        workspace.Run("cp", "--recursive", "--symbolic-link", Programs, "tool").Succeeds();
        workspace.Run("install", "--mode=744", Workspace.Executable, "tool/private").Succeeds();
        string program = workspace["tool/private"];

        Assert.Contains($"chmod a+x {program}\n", workspace.Run(program, "doctor").Succeeds().Output);
        workspace.Run("chmod", "a+x", program).Succeeds();
        Assert.DoesNotContain("chmod", workspace.Run(program, "doctor").Succeeds().Output);
    }

    public void Dispose() => workspace.Dispose();
}
