using SpinningTop.Jobs.Accuracy;
using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Integrators;

namespace SpinningTop.Jobs.Points;

/// <summary>What all points of a job share.</summary>
internal sealed record Settings(
    TimeGrid Time,
    Integrator Integrator,
    NoiseKind Noise,
    long Trajectories,
    ulong Seed,
    int Keep,
    bool PathsOnly,
    bool ChecksStep
);

/// <summary>Reads how a job is integrated and sampled.</summary>
internal static class SettingsReader
{
    private const string Automatic = "auto";

    /// <summary>The default of ensemble.trajectories. Beside a requested accuracy that key is the least ensemble.</summary>
    public static long UsualTrajectories(JobSection job) =>
        job.Has(AccuracyRequest.Key) ? AccuracyRequest.FewestTrajectories : 1000;

    /// <summary>
    /// Null if the times are at fault. Other faults leave placeholders, with which the points can still be checked.
    /// </summary>
    public static Settings? Read(JobSection job)
    {
        TimeGrid? time = ReadTimes(job.Section("time"));
        bool checksStep = job.Section("time").Flag("check", fallback: true);
        JobSection ensemble = job.Section("ensemble"),
            output = job.Section("output");
        long trajectories = ensemble.Integer("trajectories", UsualTrajectories(job), 1, JobLimits.Trajectories);
        ulong seed = ensemble.Seed("seed");
        int keep = (int)ensemble.Integer("keep", 1, 0, JobLimits.Keep);
        NoiseKind noise =
            ensemble.Choice("noise", "gaussian", "gaussian", "three-point") == "gaussian"
                ? NoiseKind.Gaussian
                : NoiseKind.ThreePoint;
        Integrator scheme = ReadIntegrator(job);
        bool pathsOnly = output.Flag("pathsOnly");
        if (pathsOnly && keep == 0 && !ensemble.HasFaults)
        {
            output.Fault("pathsOnly", "would store no motion at all, because ensemble.keep is 0.");
        }

        return time is null ? null : new(time, scheme, noise, trajectories, seed, keep, pathsOnly, checksStep);
    }

    /// <summary>The default after a fault.</summary>
    public static Integrator ReadIntegrator(JobSection job)
    {
        string? name = job.Choice("integrator", Integrator.Srk2.Name, [.. Integrator.All.Select(integrator => integrator.Name)]);
        return Integrator.All.FirstOrDefault(integrator => integrator.Name == name) ?? Integrator.Srk2;
    }

    /// <summary>The longest step, which can be swept; null leaves it to each point's rates.</summary>
    public static double? ReadStep(JobSection time)
    {
        if (time.KindOf("step") == NodeKind.Null || time.IsWord("step", Automatic))
        {
            time.Choice("step", Automatic, Automatic);
            return null;
        }

        return time.Number("step", null, Bound.Positive, new NumberUnit(Time: 1));
    }

    private static TimeGrid? ReadTimes(JobSection time)
    {
        double end = time.Number("end", null, Bound.Positive);
        time.Pin("end");
        bool isLog = time.Choice("spacing", "linear", "linear", "log") == "log";
        int samples = (int)time.Integer("samples", 100, isLog ? 2 : 1, JobLimits.Samples);
        if (!isLog)
        {
            if (time.Has("first") && !time.HasFaults)
            {
                time.Fault("first", "needs \"spacing\": \"log\"; linear samples start at end / samples.");
            }

            return time.HasFaults ? null : TimeGrid.Linear(end, samples);
        }

        double first = time.Number("first", end / 1000, Bound.Positive);
        time.Pin("first");

        // Any closer, and rounding could make two samples coincide.
        if (end <= first * (1 + (1e-12 * samples)))
        {
            time.Fault("first", $"must lie before time.end = {end}, but is {first}.");
        }

        return time.HasFaults ? null : TimeGrid.Logarithmic(first, end, samples);
    }
}
