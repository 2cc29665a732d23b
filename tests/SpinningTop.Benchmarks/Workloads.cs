using SpinningTop.Physics;

namespace SpinningTop.Benchmarks;

/// <summary>The job files that are timed.</summary>
internal static class Workloads
{
    public const string External = """ "external": { "force": [0.2, 0.3, -1.9], "torque": [0.5, -0.3, 0.8] }, """;

    public const string TrapAndDipole =
        """ "external": { "trap": { "stiffness": 0.7 }, "dipole": { "moment": [0.2, 0.9, 0.4], "field": [-0.3, 0.6, 1.4] } }, """;

    public const string Trap = """ "external": { "trap": { "stiffness": 0.7 } }, """;

    public const string TrapAsFormula = """ "external": { "potential": "0.7/2*(x^2 + y^2 + z^2)" }, """;

    public const string Washboard = """ "external": { "force": [0.3, 0.2, -0.6], "potential": "2/1.3*cos(1.3*x)" }, """;

    /// <summary>Both slits leave the particle a free width of 4, as the baseline's does.</summary>
    public const string SoftSlit =
        """ "external": { "walls": [{ "slit": { "normal": [0.36, 0.8, 0.48], "width": 7 }, "range": 1.5, "stiffness": 22 }] }, """;

    public const string HardSlit =
        """ "external": { "walls": [{ "slit": { "normal": [0.36, 0.8, 0.48], "width": 4 }, "hard": true }] }, """;

    public const string Averages = """ "statistics": { "averages": true }, """;

    /// <summary>Neither the baselines nor the release check their step.</summary>
    public static readonly string[] Unchecked = ["--set", "time.check=false"];

    public static string Histograms(double reach) =>
        $$"""
            "statistics": { "histograms": [
              { "of": "position", "direction": [0.36, 0.8, 0.48], "from": {{-reach}}, "to": {{reach}} },
              { "of": "orientation", "bodyAxis": [0.48, 0.36, 0.8], "direction": [0.36, 0.8, 0.48] }
            ] },
            """;

    public static string FirstPassage(double radius) =>
        $$""" "statistics": { "firstPassage": { "sphere": { "radius": {{radius}} } } }, """;

    /// <summary>A particle with all 21 parameters, sampled every 100 steps unless told otherwise.</summary>
    public static string Coupled(
        long trajectories,
        long steps,
        string more = "",
        string noise = "gaussian",
        double temperature = 0.35,
        long? samples = null
    ) =>
        $$"""
            {
              "particle": { "resistance": { "matrix": [{{string.Join(
                ", ",
                Examples.CoupledResistance.Flattened().Chunk(6).Select(row => $"[{string.Join(", ", row)}]")
            )}}] } },
              "drive": { "force": [0.7, -1.1, 2.3], "torque": [0.9, 0.4, -1.3] },
              "fluid": { "temperature": {{temperature}}, "viscosity": 1.7 },
              "time": { "end": {{steps * 0.01}}, "samples": {{samples ?? (steps / 100)}}, "step": 0.01 },
              "ensemble": { "trajectories": {{trajectories}}, "noise": "{{noise}}" },
              {{more}}
            }
            """;

    public static string EllipsoidInShear(long trajectories, long steps) =>
        $$"""
            {
              "particle": { "ellipsoid": { "semiAxes": [0.3, 0.5, 0.9] } },
              "drive": { "force": [0.7, -1.1, 2.3], "torque": [0.9, 0.4, -1.3] },
              "fluid": { "temperature": 0.35, "viscosity": 0.17 },
              "flow": { "gradient": [[0, 0.5, 0], [0, 0, 0], [0, 0, 0]] },
              "time": { "end": {{steps * 0.01}}, "samples": {{steps / 100}}, "step": 0.01 },
              "ensemble": { "trajectories": {{trajectories}} }
            }
            """;

    public static string Planar(long trajectories, long steps) =>
        $$"""
            {
              "dimensions": 2,
              "particle": { "planar": { "parallel": 1.2, "mixed": 0.2, "perpendicular": 0.8, "couplingParallel": 0.4, "couplingPerpendicular": -0.3, "rotation": 0.9 } },
              "drive": { "force": [1.5, 0.4], "torque": 2.1 },
              "fluid": { "temperature": 0.3, "viscosity": 1.4 },
              "time": { "end": {{steps * 0.01}}, "samples": {{steps / 100}}, "step": 0.01 },
              "ensemble": { "trajectories": {{trajectories}} }
            }
            """;

    /// <summary>The paper's particle at T′ = 0.3, up to t = 20.</summary>
    public static string Paper(long trajectories, int steps) =>
        $$"""
            {
              "units": "paper",
              "particle": { "resistance": { "translation": [1, 2, 3], "rotation": [1, 3, 4] } },
              "drive": { "force": [-0.5, 0, 3], "torque": [-1, 0, 0] },
              "fluid": { "temperature": 0.3 },
              "time": { "end": 20, "samples": 1, "step": {{20.0 / steps}} },
              "ensemble": { "trajectories": {{trajectories}} }
            }
            """;

    public static string Sweep(params (string Parameter, double From, double To, int Count)[] axes) =>
        $"\"sweep\": [{string.Join(", ", axes.Select(a => $$"""{ "parameter": "{{a.Parameter}}", "from": {{a.From}}, "to": {{a.To}}, "count": {{a.Count}} }"""))}],";
}
