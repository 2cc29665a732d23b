using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;

namespace SpinningTop.EndToEnd.Tests.Installation;

/// <summary>The three installations, built once from a clone of the last commit. The clone is gone before any of them runs.</summary>
public sealed class Installations : IDisposable
{
    public Installations()
    {
        if (!Path.Exists(Path.Combine(Workspace.Repository, ".git")))
        {
            return;
        }

        // A make that runs these tests would pass its own variables on.
        Home.Variables["MAKEFLAGS"] = Home.Variables["DESTDIR"] = null;
        Home.Run("git", "clone", "--quiet", "--depth=1", $"file://{Workspace.Repository}", Clone).Succeeds();
        Commit = Home.Run("git", "-C", Clone, "rev-parse", "HEAD").Succeeds().Output.Trim();
        Home.Run("make", "-C", Clone, "install", "dist", "tool", $"PREFIX={Home["my prefix"]}").Succeeds();
        Changes = Home.Run("git", "-C", Clone, "status", "--porcelain").Succeeds().Output;

        string dist = Path.Combine(Clone, "dist");
        Home.Run("dotnet", "tool", "install", "spintop", "--source", dist, "--tool-path", Home["tool/bin"]).Succeeds();
        Home.Run("tar", "-xzf", Directory.GetFiles(dist, "*.tar.gz").Single()).Succeeds();
        Directory.Move(Directory.GetDirectories(Home.Folder, "spintop-*").Single(), Home["moved tarball"]);
        Directory.Delete(Clone, recursive: true);
    }

    public Workspace Home { get; } = new();

    public string Clone => Home["a clone"];

    /// <summary>Null if the sources are not under git.</summary>
    public string? Commit { get; }

    /// <summary>What git finds new or changed after the build.</summary>
    public string? Changes { get; }

    public void Dispose() => Home.Dispose();
}

public sealed class PackagingTests(Installations installations) : IClassFixture<Installations>
{
    [SkippableTheory]
    [InlineData("my prefix")]
    [InlineData("moved tarball")]
    [InlineData("tool")]
    public void Each_installation_runs_the_main_job_on_its_own(string folder)
    {
        Skip.If(installations.Commit is null, "These sources are not a git repository.");
        using var elsewhere = new Workspace();
        string prefix = installations.Home[folder],
            spintop = Path.Combine(prefix, "bin", "spintop");

        string examples = elsewhere.Run(spintop, "doctor").Succeeds().Output.Split("config in ")[1].Trim();
        Assert.StartsWith(prefix, examples);
        string[] shipped = ["slurm/requeue.sbatch", "slurm/array-and-merge.sh", "docs/cluster.md"];
        Assert.All(shipped, file => Assert.True(File.Exists(Path.Combine(examples, file))));

        string job = Path.Combine(examples, "jobs", "concho-spiral.json");
        elsewhere.Run(spintop, "run", job, "-o", "out.h5").Succeeds();
        using (ResultFile result = ResultFile.Open(elsewhere["out.h5"]))
        {
            Assert.Equal(installations.Commit, result.Provenance.GitCommit);
            Assert.Equal([20000], result.Read("trajectory_count", 3));
        }

        Assert.Contains(prefix, elsewhere.Run(spintop, "submit", job, "--profile", "mpich", "--dry-run").Succeeds().Output);

        // The loader names each library that it starts: the runtime must be the installation's own.
        string[] loaded = elsewhere.Run("env", "LD_DEBUG=libs", spintop, "--version").Succeeds().Error.Split('\n');
        Assert.Contains(prefix, Assert.Single(loaded, line => line.Contains("calling init") && line.Contains("libcoreclr.so")));
    }

    [SkippableFact]
    public void The_installed_Python_package_calls_the_installed_program()
    {
        Skip.If(installations.Commit is null, "These sources are not a git repository.");
        using var elsewhere = new Workspace();
        string prefix = installations.Home["my prefix"];
        elsewhere.Variables["PYTHONPATH"] = Path.Combine(
            Directory.GetDirectories($"{prefix}/lib", "python3.*").Single(),
            "site-packages"
        );

        string found = elsewhere.Python("import spintop; print(spintop._program.find())").Succeeds().Output;

        Assert.Equal(Path.Combine(prefix, "bin", "spintop"), found.Trim());
    }

    [SkippableTheory]
    [InlineData("microsoft.netcore.app.runtime.*", ".NET Foundation", "Permission is hereby granted")]
    [InlineData("mathnet.numerics", "Math.NET Project", "Permission is hereby granted")]
    [InlineData("scottplot", "Scott Harden", "Permission is hereby granted")]
    [InlineData("skiasharp.nativeassets.*", "Google Inc.", "Redistribution and use in source and binary forms")]
    [InlineData("harfbuzzsharp.nativeassets.*", "Behdad Esfahbod", "without written agreement")]
    [InlineData("spectre.console", "Patrik Svensson", "Permission is hereby granted")]
    [InlineData("system.commandline", "Microsoft Corporation", "Permission is hereby granted")]
    [InlineData("pidgin", "Benjamin Hodgson", "Permission is hereby granted")]
    [InlineData("mpi.net", "Indiana University", "Boost Software License - Version 1.0")]
    [InlineData("csvhelper", "Josh Close", "TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION")]
    [InlineData("inter", "The Inter Project Authors", "SIL OPEN FONT LICENSE Version 1.1")]
    public void The_prefix_and_the_tarball_carry_the_licence_of_each_part(string package, string holder, string terms)
    {
        Skip.If(installations.Commit is null, "These sources are not a git repository.");

        foreach (string prefix in (string[])["my prefix", "moved tarball"])
        {
            string licences = installations.Home[$"{prefix}/share/spintop/licences"];
            string folder = Assert.Single(Directory.GetDirectories(licences, package));
            string texts = string.Concat(Directory.GetFiles(folder).Select(File.ReadAllText));
            Assert.Contains(holder, texts);
            Assert.Contains(terms, texts);
        }
    }

    [SkippableFact]
    public void A_build_leaves_the_clone_clean_and_records_none_of_its_paths()
    {
        Skip.If(installations.Commit is null, "These sources are not a git repository.");

        Assert.Equal("", installations.Changes);
        installations
            .Home.Run("grep", "--recursive", "--files-with-matches", "--fixed-strings", installations.Clone, "moved tarball")
            .Exits(1);
    }
}
