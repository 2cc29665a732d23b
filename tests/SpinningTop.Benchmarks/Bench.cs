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
    private static readonly TimeSpan SpareTime = TimeSpan.FromMinutes(8);

    private readonly Stopwatch furtherRounds = new();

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

    public T[] Repeat<T>(Func<T> measure) => [.. Enumerable.Range(0, pairs).Select(_ => measure())];

    /// <summary>
    /// A shared machine's speed varies by more than some margins. So where the rounds disagree about a target, whichever side
    /// their median is on, there are three times as many, as long as the spare time lasts.
    /// </summary>
    public T[] Repeat<T>(Func<T> measure, double target, Func<T, IEnumerable<double>> ratios)
    {
        List<T> rounds = [.. Repeat(measure)];
        IEnumerable<bool> Verdicts(T round) => ratios(round).Select(ratio => ratio >= target);
        bool isOpen = rounds.Any(round => !Verdicts(round).SequenceEqual(Verdicts(rounds[0])));
        furtherRounds.Start();
        while (isOpen && rounds.Count < 3 * pairs && furtherRounds.Elapsed < SpareTime)
        {
            rounds.AddRange(measure(), measure());
        }

        furtherRounds.Stop();
        return [.. rounds];
    }

    /// <summary>Measures two things in turn, so that a slow spell of the machine falls on both.</summary>
    public (T First, T Second)[] Alternate<T>(Func<T> first, Func<T> second) => Repeat(() => (first(), second()));

    /// <summary>How many times less the second costs than the first.</summary>
    public void Speedup(string name, double target, string unit, Func<double> reference, Func<double> ours) =>
        Ratio(name, Repeat(() => (reference(), ours()), target, pair => [pair.Item1 / pair.Item2]), unit, target);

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
            $"{name,-50} {median,6:G3}{unit,-2} {verdict,-13} [{values.Min():G3}, {values.Max():G3}] of {values.Length}  {detail}"
        );
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
