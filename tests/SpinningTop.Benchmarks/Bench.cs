using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace SpinningTop.Benchmarks;

internal readonly record struct Cost(double Seconds, double PeakMegabytes, string Output);

/// <summary>Times whole processes in a scratch folder, and prints medians beside their targets.</summary>
internal sealed class Bench(int pairs) : IDisposable
{
    /// <summary>Keeps MPI on this machine, and lets it run in a container as root.</summary>
    private static readonly string[] LocalMpi =
    [
        "UCX_TLS=self,sm",
        "OMPI_MCA_btl=self,vader",
        "OMPI_MCA_oob_tcp_if_include=lo",
        "OMPI_ALLOW_RUN_AS_ROOT=1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
    ];

    private static readonly Lazy<string> ReleasedProgram = new(ReleasedBuild.Make);

    /// <summary>The program of commit e594997. The first use builds it, so take it before starting a clock.</summary>
    public static string Released => ReleasedProgram.Value;

    /// <summary>make runs the benchmarks from the top of the checkout.</summary>
    public static string Spintop { get; } = Path.GetFullPath("bin/spintop");

    public string Folder { get; } = Directory.CreateTempSubdirectory("spintop-bench-").FullName;

    public int Misses { get; private set; }

    public Cost Run(params string[] command)
    {
        string memoryFile = Path.Combine(Folder, "memory");
        var start = new ProcessStartInfo("/usr/bin/time", ["-f", "%M", "-o", memoryFile, "env", .. LocalMpi, .. command])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
        };
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? new Cost(clock.Elapsed.TotalSeconds, double.Parse(File.ReadAllText(memoryFile)) / 1024, output)
            : throw new BenchException($"{string.Join(' ', command)} exited with {process.ExitCode}");
    }

    /// <summary>One whole run of spintop, from starting the process to its finished file.</summary>
    public Cost Simulate(
        string job,
        int threads = 1,
        string simd = "auto",
        int ranks = 0,
        string[]? more = null,
        string? program = null
    )
    {
        File.WriteAllText(Path.Combine(Folder, "job.json"), job);
        File.Delete(Path.Combine(Folder, "result.h5"));
        string[] launcher = ranks == 0 ? [] : ["mpiexec.mpich", "-iface", "lo", "-hosts", "localhost", "-n", $"{ranks}"];
        return Run([
            .. launcher,
            program ?? Spintop,
            "run",
            "job.json",
            "-o",
            "result.h5",
            "--quiet",
            "--threads",
            $"{threads}",
            "--simd",
            simd,
            .. more ?? [],
        ]);
    }

    /// <param name="isClose">
    /// The margin to the target is less than a shared machine's speed varies, so it needs more repeats.
    /// </param>
    public T[] Repeat<T>(Func<T> measure, bool isClose = false) =>
        [.. Enumerable.Range(0, isClose ? (2 * pairs) - 1 : pairs).Select(_ => measure())];

    /// <summary>Measures two things in turn, so that a slow spell of the machine falls on both.</summary>
    public (T First, T Second)[] Alternate<T>(Func<T> first, Func<T> second, bool isClose = false) =>
        Repeat(() => (first(), second()), isClose);

    /// <summary>How many times less the second costs than the first.</summary>
    public void Speedup(
        string name,
        double target,
        string unit,
        Func<double> reference,
        Func<double> ours,
        bool isClose = false
    ) => Ratio(name, Alternate(reference, ours, isClose), unit, target);

    public void Ratio(string name, (double First, double Second)[] costs, string unit, double? target, bool atMost = false)
    {
        double[] ratios = [.. costs.Select(pair => pair.First / pair.Second)];
        string detail =
            $"{costs.Select(pair => pair.First).Median():G3} / {costs.Select(pair => pair.Second).Median():G3} {unit}";
        Print(name, ratios, "×", target, atMost, detail);
    }

    public void Print(string name, double[] values, string unit, double? target, bool atMost, string detail = "")
    {
        double median = values.Median();
        bool met = target is null || (atMost ? median <= target : median >= target);
        Misses += met ? 0 : 1;
        string verdict = target is null ? "" : $"{(atMost ? "≤" : "≥")} {$"{target}".PadRight(4)} {(met ? "ok" : "MISSED")}";
        // csharpier-ignore
        Console.WriteLine(
            $"{name,-50} {median,6:G3}{unit,-2} {verdict,-13} [{values.Min():G3}, {values.Max():G3}]  {detail}"
        );
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
