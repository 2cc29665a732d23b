using System.Text;

namespace SpinningTop.Jobs.Tests.Fuzzing;

/// <summary>Sound jobs that between them have every section and kind of sweep, and no shape that is slow to solve.</summary>
internal static class JobSamples
{
    private const string Fields = """
        {
          "units": "micro", // a comment
          "particle": { "beads": [[0, 0, -1, 0.5], [0, 0, 1, 0.75]], "scale": 1.5, "reference": "mass" },
          "fluid": { "temperature": 298, "viscosity": 0.001 },
          "drive": { "force": [0, 0, 0.03], "torque": [0.01, 0, 0] },
          "external": {
            "trap": { "stiffness": [0.1, 0.2, 0], "center": [1, 0, 0] },
            "dipole": { "moment": [0, 0, 1], "field": [0.01, 0, 0] },
            "gravity": { "force": [0, 0, -0.03], "point": [0, 0, -0.1] },
            "walls": [{ "slit": { "normal": [0, 0, 1], "width": 12 }, "range": 0.75, "stiffness": 0.8, "on": "beads" }]
          },
          "initial": { "position": [0, 1, 0], "euler": [0.1, 0.2, 0.3] },
          "time": { "end": 6, "samples": 30, "step": 0.0008 },
          "ensemble": { "trajectories": 768, "seed": 1, "keep": 4, "noise": "three-point" },
          "statistics": {
            "burnIn": 3,
            "averages": true,
            "histograms": [{ "name": "height", "of": "position", "direction": [0, 0, 1], "from": -4, "to": 4, "bins": 40 }]
          },
          "sweep": [{ "parameter": "drive.force.2", "values": [0, 0.03], "axis": "force" }]
        }
        """;

    private const string Flow = """
        {
          "particle": { "ellipsoid": { "semiAxes": [3, 2, 0.5] }, "reference": [0.1, 0, 0] },
          "flow": { "gradient": [[0, 2, 0], [0, 0, 0], [0, 0, 0]] },
          "initial": { "quaternion": [1, 0, 0, 0] },
          "time": { "end": 10, "samples": 8, "spacing": "log", "first": 0.1 },
          "output": { "pathsOnly": true },
          "sweep": [
            { "parameter": "particle.ellipsoid.semiAxes.0", "from": 2.5, "to": 4, "count": 3, "scale": "log" },
            { "parameter": "drive.force", "values": [[0, 0, 1], [0, 1, 0]] }
          ]
        }
        """;

    private const string Planar = """
        {
          "dimensions": 2,
          "units": "paper",
          "particle": { "planar": { "parallel": 1.2, "mixed": 0.2, "perpendicular": 0.8,
              "couplingParallel": 0.1, "rotation": 0.9 } },
          "fluid": { "temperature": 0.3 },
          "initial": { "angle": 0.6 },
          "time": { "end": 2 },
          "accuracy": { "of": "msd", "relative": 0.01, "absolute": 0.002, "maxSteps": 1e9 },
          "sweep": [{ "parameter": "fluid.viscosity", "random": "uniform", "from": 0.5, "to": 2, "count": 3 }]
        }
        """;

    private const string Matrix = """
        {
          "particle": {
            "resistance": { "translation": [1.5, 2, 3], "rotation": [1.25, 3, 4],
                "coupling": [[0.1, 0, 0], [0, 0, 0.2], [0, 0, 0]] },
            "strain": { "bretherton": 0.5, "axis": [0, 0, 1] }
          },
          "fluid": { "temperature": 0.7 },
          "integrator": "platen",
          "time": { "end": 2, "samples": 4 },
          "sweep": [{ "parameter": "drive.force", "random": "direction", "length": 2, "count": 2 }]
        }
        """;

    private const string Formulas = """
        {
          "dimensions": 2,
          "parameters": { "a": 0.5, "w": "10*a", "r": "sqrt(x^2 + y^2)" },
          "particle": { "sphere": { "radius": "a" } },
          "fluid": { "temperature": "a/5", "noise": { "translation": 0, "rotation": 2 } },
          "drive": { "force": ["4*(1 + 0.5*sin(x))", 0], "tumble": { "rate": "1 - 0.5*e1x", "angle": "pi/3" } },
          "external": {
            "potential": "3*kT*cos(2*x)",
            "trap": { "stiffness": 0.5, "center": ["sin(omega*t)", 0] },
            "walls": [{ "gap": "w - r", "range": 1, "stiffness": 50 }]
          },
          "flow": { "velocity": ["2*(1 - y^2/w^2)", 0] },
          "initial": { "spread": [0, 6], "equilibrate": 2 },
          "time": { "end": "4*a" },
          "sweep": [{ "parameter": "parameters.omega", "values": [1, "pi"] }]
        }
        """;

    public static IReadOnlyDictionary<string, byte[]> All { get; } =
        new Dictionary<string, byte[]>
        {
            ["fields.json"] = Encoding.UTF8.GetBytes(Fields),
            ["flow.json"] = Encoding.UTF8.GetBytes(Flow),
            ["formulas.json"] = Encoding.UTF8.GetBytes(Formulas),
            ["planar.json"] = Encoding.UTF8.GetBytes(Planar),
            ["matrix.json"] = Encoding.UTF8.GetBytes(Matrix),
        };
}
