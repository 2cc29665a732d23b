using SpinningTop.Jobs;

namespace SpinningTop.Cluster.Tests;

internal static class TestJob
{
    /// <summary>A sweep over temperatures, and within each over steps that differ up to a hundredfold.</summary>
    public static Job Of(long trajectories, double[] temperatures, int steps, double end = 0.6) =>
        Job.FromResolved(
            $$"""
            {
              "particle": { "resistance": { "translation": [1.3, 2.1, 3.2], "rotation": [1.7, 2.9, 4.3] } },
              "drive": { "force": [-0.5, 0.2, 3], "torque": [-0.9, 0, 0.3] },
              "time": { "end": {{end}}, "samples": 3, "step": 0.1 },
              "ensemble": { "trajectories": {{trajectories}}, "seed": 7, "keep": 20 },
              "sweep": [
                { "parameter": "fluid.temperature", "values": [{{string.Join(',', temperatures)}}] },
                { "parameter": "time.step", "values": [{{string.Join(
                ',',
                Enumerable.Range(0, steps).Select(n => 0.1 * Math.Pow(0.01, (double)n / steps))
            )}}] }
              ]
            }
            """
        );
}
