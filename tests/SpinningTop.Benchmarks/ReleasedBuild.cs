using System.Diagnostics;

namespace SpinningTop.Benchmarks;

/// <summary>The release that some rows are measured against, built once from the checkout's own history.</summary>
internal static class ReleasedBuild
{
    public const string Commit = "e594997";

    /// <summary>A clone, since the build asks git for its commit.</summary>
    public static string Checkout { get; } = Path.GetFullPath($"artifacts/released-{Commit}");

    /// <returns>The path of its program.</returns>
    public static string Make()
    {
        string program = Path.Combine(Checkout, "bin", "spintop");

        // The build writes this stamp last, so one that was interrupted is made again.
        if (File.Exists(Path.Combine(Checkout, "bin", ".sources")))
        {
            return program;
        }

        if (!Succeeds("git", "cat-file", "-e", $"{Commit}^{{commit}}"))
        {
            throw new BenchException(
                $"this row compares with commit {Commit}, which the history of this checkout lacks. "
                    + "Run it in a full git clone; `git fetch --unshallow` completes a shallow one."
            );
        }

        if (Directory.Exists(Checkout))
        {
            Directory.Delete(Checkout, recursive: true);
        }

        Console.Error.WriteLine($"Building commit {Commit} in {Checkout}");
        return
            Succeeds("git", "clone", "--quiet", "--no-checkout", ".", Checkout)
            && Succeeds("git", "-C", Checkout, "checkout", "--quiet", "--detach", Commit)
            && Succeeds("make", "--no-print-directory", "-C", Checkout, "build")
            ? program
            : throw new BenchException($"commit {Commit} could not be built in {Checkout}; the reason stands above.");
    }

    private static bool Succeeds(string program, params string[] arguments)
    {
        using Process process = Process.Start(program, arguments);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
