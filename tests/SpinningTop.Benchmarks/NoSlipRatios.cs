namespace SpinningTop.Benchmarks;

/// <summary>A heavy body above a no-slip wall: its steps on one thread, and the time that its table takes on all cores.</summary>
internal sealed class NoSlipRatios(Bench bench)
{
    private const long Steps = 4000;
    private const string Soft = """, "range": 1, "stiffness": 22, "on": "surface" """,
        Sphere = """ "sphere": { "radius": 1.1 } """;

    /// <summary>A boomerang with arms of 2.1, and a ball whose every bead can touch the wall.</summary>
    private static readonly string Boomerang = Beads(15, n => (Math.Max(0, 0.3 * (7 - n)), Math.Max(0, 0.3 * (n - 7)), 0), 0.325),
        Ball = Beads(60, n => OnSphere(1 - ((n + 0.5) / 30), 2.39996 * n), 0.25);

    private readonly Baseline baseline = new(bench);

    public void Stepping()
    {
        (string Name, string Particle, double Target, long Trajectories)[] bodies =
        [
            ("a sphere", Sphere, 0.4, 250_000),
            ("15 beads", Boomerang, 0.1, 100_000),
            ("60 beads", Ball, 0.1, 100_000),
        ];
        foreach ((string name, string particle, double target, long trajectories) in bodies)
        {
            // The timed runs take the table from this one.
            string table = Path.Combine(bench.Folder, "table.h5");
            Tabulate(particle);
            File.Move(Path.Combine(bench.Folder, "result.h5"), table, overwrite: true);
            foreach ((string contact, string keys) in new[] { ("soft", Soft), ("hard", "") })
            {
                string[] more = ["--reuse", table, .. Workloads.Unchecked];
                double Ours() =>
                    bench.Simulate(Job(particle, keys, trajectories), more: more).Seconds * 1e9 / (trajectories * Steps);
                bench.Speedup(
                    $"{name} on a {contact} no-slip wall, against fields slit",
                    target,
                    "ns a step",
                    () => baseline.Fields("slit"),
                    Ours
                );
            }
        }
    }

    public void Tables()
    {
        (string Name, string Particle, double Seconds)[] bodies =
        [
            ("15 beads", Boomerang, 60),
            ("an ellipsoid", """ "ellipsoid": { "semiAxes": [0.5, 0.8, 1.5] } """, 300),
        ];
        foreach ((string name, string particle, double most) in bodies)
        {
            Cost cost = Tabulate(particle);
            bench.Print($"the wall's table for {name}", [cost.Seconds], " s", most, atMost: true, $"{cost.PeakMegabytes:0} MB");
        }
    }

    private static (double, double, double) OnSphere(double z, double angle) =>
        (Math.Sqrt(1 - (z * z)) * Math.Cos(angle), Math.Sqrt(1 - (z * z)) * Math.Sin(angle), z);

    private static string Beads(int count, Func<int, (double X, double Y, double Z)> center, double radius) =>
        $"\"beads\": [{string.Join(", ", Enumerable.Range(0, count).Select(center).Select(at => $"[{at.X}, {at.Y}, {at.Z}, {radius}]"))}]";

    /// <summary>The wall is tilted, so that no vector has a zero. The body settles to about its own size above it.</summary>
    private static string Job(string particle, string contact, long trajectories) =>
        $$"""
            {
              "particle": { {{particle}} },
              "drive": { "force": [0.07, -0.11, 0.23], "torque": [0.09, 0.04, -0.13] },
              "fluid": { "temperature": 0.35, "viscosity": 0.17 },
              "external": {
                "force": [-0.18, -0.4, -0.24],
                "walls": [{ "plane": { "normal": [0.36, 0.8, 0.48] }, "hydrodynamic": true {{contact}} }]
              },
              "initial": { "position": [1.08, 2.4, 1.44], "randomOrientation": true },
              "time": { "end": {{Steps * 0.004}}, "samples": {{Steps / 100}}, "step": 0.004 },
              "ensemble": { "trajectories": {{trajectories}} }
            }
            """;

    private Cost Tabulate(string particle) => bench.Simulate(Job(particle, "", 16), Environment.ProcessorCount);
}
