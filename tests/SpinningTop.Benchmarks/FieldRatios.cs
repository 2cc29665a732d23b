namespace SpinningTop.Benchmarks;

/// <summary>
/// One thread in fields, walls and flows, and with statistics. spintop is timed as a whole process, without its step check.
/// The kernel drops a particle's zeros and the C++ does not, so the particle has all 21 parameters and no vector has a zero.
/// </summary>
internal sealed class FieldRatios(Bench bench)
{
    private const long Trajectories = 250_000,
        Steps = 4000;
    private const string PerStep = "ns a step";

    private readonly Baseline baseline = new(bench);

    public void Forced() => AgainstCpp("force and torque", "forced", 1.3, Coupled(Workloads.External));

    public void Trap() => AgainstCpp("trap and dipole", "trap", 1.2, Coupled(Workloads.TrapAndDipole));

    public void Shear() => AgainstCpp("ellipsoid in shear", "shear", 1, Workloads.EllipsoidInShear(Trajectories, Steps));

    public void SoftSlit() => AgainstCpp("soft slit", "slit", 1, Coupled(Workloads.SoftSlit));

    public void HardSlit() => AgainstCpp("hard slit", "slit", 0.8, Coupled(Workloads.HardSlit));

    public void Washboard() => AgainstCpp("washboard as a formula", "washboard", 0.8, Coupled(Workloads.Washboard));

    public void TrapAsFormula() =>
        bench.Speedup(
            "trap as a formula, against the built-in trap",
            0.7,
            PerStep,
            () => Ours(Coupled(Workloads.Trap)),
            () => Ours(Coupled(Workloads.TrapAsFormula))
        );

    /// <summary>Each sphere lies at the edge of the cloud of trajectories. About half of them have reached it by the end.</summary>
    public void Statistics() => WithStatistics("trap", Workloads.TrapAndDipole, reach: 5);

    /// <inheritdoc cref="Statistics"/>
    public void FreeStatistics() => WithStatistics("free", "", reach: 33);

    public void Free()
    {
        string job = Coupled(""),
            released = Bench.Released;
        bench.Speedup(
            $"free particle, against {ReleasedBuild.Commit}",
            1,
            PerStep,
            () => bench.Simulate(job, program: released).Seconds * 1e9 / (Trajectories * Steps),
            () => Ours(job)
        );
    }

    /// <summary>The release's own job, whole, with each program's automatic step.</summary>
    public void Channel()
    {
        string released = Bench.Released;
        string job = File.ReadAllText(Path.Combine(ReleasedBuild.Checkout, "jobs", "swimmer-in-channel.json"));
        string[] automatic = ["--set", "time.step=auto"];
        (double, double)[] pairs = bench.Alternate(
            () => bench.Simulate(job, more: automatic, program: released).Seconds,
            () => bench.Simulate(job, more: [.. automatic, .. Workloads.Unchecked]).Seconds
        );
        bench.Ratio($"swimmer-in-channel, against {ReleasedBuild.Commit}", pairs, "s", 6);
    }

    private static string Coupled(string more) => Workloads.Coupled(Trajectories, Steps, more);

    private void AgainstCpp(string name, string kind, double target, string job) =>
        bench.Speedup($"{name}, against fields {kind}", target, PerStep, () => baseline.Fields(kind), () => Ours(job));

    /// <summary>Each round runs the job without statistics once, and then with each kind.</summary>
    private void WithStatistics(string name, string fields, double reach)
    {
        const double Target = 0.75;
        (string Name, string Section)[] kinds =
        [
            ("time averages", Workloads.Averages),
            ("two histograms", Workloads.Histograms(reach)),
            ("a first passage", Workloads.FirstPassage(reach)),
        ];
        double Time(string section) => Ours(Coupled(fields + section));
        var rounds = bench.Repeat(
            () => (Without: Time(""), With: kinds.Select(kind => Time(kind.Section)).ToArray()),
            Target,
            round => round.With.Select(with => round.Without / with)
        );
        foreach ((int index, (string kind, _)) in kinds.Index())
        {
            bench.Ratio(
                $"{name} with {kind}, against without",
                [.. rounds.Select(round => (round.Without, round.With[index]))],
                PerStep,
                Target
            );
        }
    }

    private double Ours(string job) => bench.Simulate(job, more: Workloads.Unchecked).Seconds * 1e9 / (Trajectories * Steps);
}
