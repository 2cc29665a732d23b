using SpinningTop.Jobs.Tests;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Tests.Support;

/// <summary>Points that are given as a job gives them, on a coupled particle that can feel a flow.</summary>
internal static class Written
{
    private static readonly string Matrix = string.Join(
        ", ",
        Examples.CoupledResistance.Flattened().Chunk(6).Select(row => $"[{string.Join(", ", row)}]")
    );

    /// <param name="sets">Assignments, with ' for a quotation mark.</param>
    public static Simulation Spatial(params string[] sets) =>
        Point(
            $$"""
            {
              "particle": { "resistance": { "matrix": [{{Matrix}}] }, "strain": { "bretherton": 0.6, "axis": [0.3, 0.5, 0.8] } },
              "fluid": { "temperature": 0.35, "viscosity": 1.7 },
              "drive": { "force": [0.7, -1.1, 2.3], "torque": [0.9, 0.4, -1.3] },
              "initial": { "position": [0.4, -0.7, 0.5], "euler": [0.4, 1.1, -0.7] },
              "time": { "end": 3, "samples": 3, "check": false }
            }
            """,
            sets
        );

    /// <inheritdoc cref="Spatial"/>
    public static Simulation Planar(params string[] sets) =>
        Point(
            """
            {
              "dimensions": 2,
              "particle": {
                "planar": { "parallel": 1.2, "mixed": 0.2, "perpendicular": 0.8, "couplingParallel": 0.4, "couplingPerpendicular": -0.3, "rotation": 0.9 },
                "strain": { "bretherton": 0.6, "axis": [0.6, 0.8] }
              },
              "fluid": { "temperature": 0.3, "viscosity": 1.4 },
              "drive": { "force": [1.5, 0.4], "torque": 2.1 },
              "initial": { "position": [0.3, -0.8], "angle": 0.6 },
              "time": { "end": 3, "samples": 3, "check": false }
            }
            """,
            sets
        );

    private static Simulation Point(string job, string[] sets) =>
        TestJob.Load(job, Array.ConvertAll(sets, set => set.Replace('\'', '"'))).Point(0);
}
