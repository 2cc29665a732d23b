using SpinningTop.Kernels;

namespace SpinningTop.Jobs.Tests.Checks;

/// <summary>A sphere with the mobilities μ = 0.8 and μ_R = 2.4 at kT = 0.02, so that D = 0.016 and D_R = 0.048.</summary>
internal static class FormulaJob
{
    private const string Plain = """
        {
          "dimensions": 2,
          "particle": { "sphere": { "radius": 0.5 } },
          "fluid": { "temperature": 0.02, "viscosity": "1/(3*pi*0.8)" },
          "time": { "end": 200 }
        }
        """;

    /// <param name="settings">Assignments, with semicolons between them and single quotes for double ones.</param>
    public static Job Load(string settings) => TestJob.Load(Plain, Assignments(settings));

    public static Simulation Point(string settings) => Load(settings).Point(0);

    public static string Fault(string settings) => TestJob.Fault(Plain, Assignments(settings));

    private static string[] Assignments(string settings) =>
        settings.Replace('\'', '"').Split(';', StringSplitOptions.TrimEntries);
}
