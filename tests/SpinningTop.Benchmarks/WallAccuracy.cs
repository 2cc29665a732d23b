using SpinningTop.Storage;

namespace SpinningTop.Benchmarks;

/// <summary>
/// The time to 0.5% in the steady ⟨y²⟩ of a planar swimmer in a slit: the hard wall against the release's soft one.
/// The units are µm, s and pN. docs/performance.md says how the settings were chosen.
/// </summary>
internal sealed class WallAccuracy(Bench bench)
{
    private const double Tolerance = 0.005,
        Radius = 0.5,
        Speed = 10,
        HalfWidth = 25,
        Viscosity = 0.001,
        Kelvin = 298,
        ThermalEnergy = 1.380649e-5 * Kelvin,
        Drag = 6 * Math.PI * Viscosity * Radius,
        RotationalDrag = 8 * Math.PI * Viscosity * Radius * Radius * Radius;

    /// <summary>Longer than any overlap, so that nothing gets behind the soft wall's surface.</summary>
    private const double Range = 20;

    private static readonly Lazy<double> Exact = new(() =>
        SlitDensity.MeanSquare(Speed, ThermalEnergy / Drag, ThermalEnergy / RotationalDrag, HalfWidth)
    );

    public void TimeToAccuracy()
    {
        Setting hard = Hard(stepsPerSecond: 8),
            tuned = Tuned("euler", rate: 12, stepsPerSecond: 6),
            cautious = Cautious(rate: 40);
        const double Target = 30;
        int seed = 0;
        var rounds = bench.Repeat(
            () =>
                (
                    Tuned: Measure(tuned, 65_536, ++seed),
                    Hard: Measure(hard, 131_072, seed),
                    Cautious: Measure(cautious, 12_288, seed)
                ),
            Target,
            round => [round.Cautious.Milliseconds / round.Hard.Milliseconds]
        );
        Console.WriteLine($"⟨y²⟩ in the slit, by the Fokker–Planck equation: {Exact.Value:F3} µm²");
        CheckBias("hard wall", [.. rounds.Select(round => round.Hard)]);
        CheckBias("tuned soft wall", [.. rounds.Select(round => round.Tuned)]);
        CheckBias("cautious soft wall", [.. rounds.Select(round => round.Cautious)]);
        bench.Ratio(
            "time to 0.5%, against the tuned soft wall",
            [.. rounds.Select(round => (round.Tuned.Milliseconds, round.Hard.Milliseconds))],
            "ms",
            target: null
        );
        bench.Ratio(
            "time to 0.5%, against the cautious soft wall",
            [.. rounds.Select(round => (round.Cautious.Milliseconds, round.Hard.Milliseconds))],
            "ms",
            Target
        );
    }

    /// <summary>The bias and the time of the chosen settings and their neighbours.</summary>
    public void Scan()
    {
        Setting[] settings =
        [
            .. ((int[])[4, 5, 6, 8, 10, 20]).Select(Hard),
            .. from integrator in (string[])["euler", "srk2"]
            from rate in (int[])[8, 12, 16, 24]
            from stepsPerSecond in (int[])[rate / 2, rate]
            select Tuned(integrator, rate, stepsPerSecond),
            .. ((int[])[28, 40, 56]).Select(Cautious),
        ];
        foreach (Setting setting in settings)
        {
            Outcome outcome = Measure(setting, 24_576, seed: 0);
            Console.WriteLine($"{setting.Name}: bias {outcome.Bias:P2} ± {outcome.Error:P2}, {outcome.Milliseconds:F1} ms");
        }
    }

    private static Setting Hard(int stepsPerSecond) =>
        new(
            $"hard, srk2, h = 1/{stepsPerSecond} s",
            $$"""{ "slit": { "normal": [0, 1], "width": {{2 * HalfWidth}} }, "hard": true }""",
            "srk2",
            stepsPerSecond,
            IsReleased: false
        );

    /// <summary>Moved in by the mean overlap of swimmers that arrive from all directions: ⟨cos θ⟩ = π/4 in their flux.</summary>
    private static Setting Tuned(string integrator, int rate, int stepsPerSecond) =>
        Soft("tuned", integrator, rate, stepsPerSecond, overlap: Math.PI / 4 * Speed / rate);

    /// <summary>Moved in by ∫ exp(−U/kT), its effective width in equilibrium. The step is about the longest without a warning.</summary>
    private static Setting Cautious(int rate) =>
        Soft("cautious", "srk2", rate, (3 * rate) + 2, overlap: Math.Sqrt(Math.PI * ThermalEnergy / (2 * rate * Drag)));

    /// <param name="rate">The mobility times the stiffness.</param>
    private static Setting Soft(string name, string integrator, int rate, int stepsPerSecond, double overlap) =>
        new(
            $"{name}, {integrator}, μk = {rate}/s, h = 1/{stepsPerSecond} s",
            $$"""
            { "slit": { "normal": [0, 1], "width": {{2
                * (HalfWidth - overlap + Range)}} }, "range": {{Range}}, "stiffness": {{rate * Drag}} }
            """,
            integrator,
            stepsPerSecond,
            IsReleased: true
        );

    /// <summary>The release averages over its samples, so it takes one a second. Today's averages need none.</summary>
    private Outcome Measure(Setting setting, int trajectories, int seed)
    {
        string job = $$"""
            {
              "units": "micro",
              "dimensions": 2,
              "particle": { "sphere": { "radius": {{Radius}} } },
              "fluid": { "temperature": {{Kelvin}}, "viscosity": {{Viscosity}} },
              "drive": { "force": [{{Speed * Drag}}, 0] },
              "external": { "walls": [{{setting.Wall}}] },
              "initial": { "randomOrientation": true },
              "time": { "end": 240, "samples": {{(setting.IsReleased ? 240 : 1)}}, "step": {{1.0 / setting.StepsPerSecond}} },
              "integrator": "{{setting.Integrator}}",
              "ensemble": { "trajectories": {{trajectories}}, "seed": {{seed}} },
              "statistics": { "averages": true, "burnIn": 20 }
            }
            """;
        Cost cost = setting.IsReleased
            ? bench.Simulate(job, program: Bench.Released)
            : bench.Simulate(job, more: Workloads.Unchecked);
        using ResultFile result = ResultFile.Open(Path.Combine(bench.Folder, "result.h5"));
        double Relative(string dataset) => result.Read(dataset, 0)[^1] / Exact.Value;
        return new Outcome(Relative("average_position_product") - 1, Relative("average_position_product_sem"), cost.Seconds);
    }

    /// <summary>The rounds have different seeds, so they are pooled. Two standard errors are allowed for chance.</summary>
    private void CheckBias(string name, Outcome[] outcomes)
    {
        double bias = outcomes.Average(outcome => outcome.Bias),
            error = Math.Sqrt(outcomes.Sum(outcome => outcome.Error * outcome.Error)) / outcomes.Length;
        bench.Print(
            $"bias of ⟨y²⟩, {name}",
            [100 * Math.Abs(bias)],
            " %",
            Math.Round(100 * (Tolerance + (2 * error)), 2),
            atMost: true,
            $"{bias:P2} ± {error:P2}"
        );
    }

    private sealed record Setting(string Name, string Wall, string Integrator, int StepsPerSecond, bool IsReleased);

    /// <summary>The bias and the standard error are relative to the exact value.</summary>
    private sealed record Outcome(double Bias, double Error, double Seconds)
    {
        /// <summary>The time for as many trajectories as bring the standard error to the tolerance.</summary>
        public double Milliseconds => 1000 * Seconds * Math.Pow(Error / Tolerance, 2);
    }
}
