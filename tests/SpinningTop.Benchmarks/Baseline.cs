using System.Runtime.InteropServices;

namespace SpinningTop.Benchmarks;

/// <summary>The programs in Baselines. Each reports the nanoseconds of a step in its inner loop alone.</summary>
internal sealed class Baseline(Bench bench)
{
    /// <summary>They run one block after another, so the number of trajectories does not change their rate.</summary>
    private const string Trajectories = "32768";

    private static readonly string Sources = Path.GetFullPath("tests/SpinningTop.Benchmarks/Baselines");

    public double Euler() => Euler("native");

    public double Euler(string architecture) => Reported(Compiled("euler", architecture), Trajectories);

    public double Fields(string kind) => Reported(Compiled("fields", "native"), kind, Trajectories);

    public double Numba() => Reported("/usr/bin/python3", $"{Sources}/euler_numba.py");

    /// <summary>Built with the flags that stand in its source.</summary>
    private string Compiled(string name, string architecture)
    {
        string program = Path.Combine(bench.Folder, $"{name}-{architecture}");
        if (!File.Exists(program))
        {
            string[] width = RuntimeInformation.ProcessArchitecture == Architecture.X64 ? ["-mprefer-vector-width=512"] : [];
            string[] flags = ["-O3", $"-march={architecture}", .. width, "-ffast-math", "-fopenmp-simd"];
            bench.Run(["g++", .. flags, $"{Sources}/{name}.cpp", "-o", program, "-lmvec", "-lm"]);
        }

        return program;
    }

    private double Reported(params string[] command) => double.Parse(bench.Run(command).Output.Split("ns_per_step")[1]);
}
