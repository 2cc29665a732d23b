using System.ComponentModel;
using System.Text;
using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Costs;
using SpinningTop.Jobs.Particles;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Jobs.Points;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs;

/// <summary>Describes a job to someone who is about to run it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JobSummary
{
    private const int LongestLine = 160;
    private const int MostRows = 12;
    private const int MostParticles = 200;

    /// <summary>
    /// The resolved job, with long lists cut short, and then a table of what running it on so many cores takes.
    /// </summary>
    public static string Of(Job job, JobCost cost, int cores)
    {
        double wall = cost.Seconds(cores);
        string shared = cores > 1 ? $", {Duration(wall)} on the {cores} here" : "";
        (string Label, IEnumerable<string> Lines)[] rows =
        [
            ("particle", [.. job.ParticleFile is { } file ? FileAccount.Lines(file) : [], .. Particle(job)]),
            .. ModelAccount.Rows(job),
            ("points", [$"{job.PointCount:N0}", .. job.Axes.Select(Axis)]),
            ("step", job.Workloads.SelectMany(workload => Step(job, workload))),
            ("work", [$"{job.TotalSteps:g3} steps in all", .. Pilots(job)]),
            ("cost", [$"about {Duration(cost.CoreSeconds)} on one core{shared}, from a short trial"]),
            ("memory", [$"about {ByteSize.Format(JobCost.Memory(job, cores))} for a rank with {Counted(cores, "thread")}"]),
            ("output", [$"about {ByteSize.Format(job.ResultBytes)}"]),
        ];
        StringBuilder text = Abridged(job.ResolvedJson).Append('\n');
        foreach ((string label, IEnumerable<string> lines) in rows)
        {
            // csharpier-ignore
            text.Append($"{label,-10}").AppendJoin($"\n{"",-10}", lines).Append('\n');
        }

        return text.ToString();
    }

    private static string Counted(long count, string thing) => $"{count:N0} {thing}{(count == 1 ? "" : "s")}";

    private static string Duration(double seconds) =>
        seconds switch
        {
            < 0.01 => "0.01 s",
            < 99.5 => $"{seconds:g2} s",
            < 99.5 * 60 => $"{seconds / 60:g2} min",
            < 48 * 3600 => $"{seconds / 3600:g2} h",
            _ => $"{seconds / 86400:N0} days",
        };

    /// <summary>Inlined meshes and long sweeps would scroll the rest away.</summary>
    private static StringBuilder Abridged(string json)
    {
        var text = new StringBuilder();
        int rows = 0;
        foreach (string line in json.TrimEnd().Split('\n'))
        {
            bool isRow = line.TrimStart().StartsWith('[');
            if (!isRow && rows > MostRows)
            {
                text.Append($"      // {Counted(rows - MostRows, "more row")}; --job prints all\n");
            }

            rows = isRow ? rows + 1 : 0;
            int cut = line.Length > LongestLine ? line.LastIndexOf(' ', LongestLine) : -1;
            text.Append(
                rows > MostRows ? ""
                : cut > 0 ? $"{line[..cut]} // and more; --job prints all\n"
                : $"{line}\n"
            );
        }

        return text;
    }

    private static IEnumerable<string> Particle(Job job)
    {
        bool isSwept = job.IsParticleSwept;
        int count = isSwept ? (int)Math.Min(job.PointCount, MostParticles) : 1;
        Particle[] particles = [.. Enumerable.Range(0, count).Select(n => job.Point(n * job.PointCount / count).Model.Particle)];
        foreach (
            IGrouping<string, Particle> symmetry in particles.GroupBy(particle =>
                job.Dimensions == 2 ? PlanarSymmetry.Of(particle) : BodySymmetry.Of(particle.Resistance).Description
            )
        )
        {
            string share =
                count < job.PointCount
                    ? $" ({symmetry.Count()} of {count} points looked at)"
                    : $" ({Counted(symmetry.Count(), "point")})";
            yield return symmetry.Key + (isSwept ? share : "");
        }

        if (particles[0].Body is { Method: var method })
        {
            double? error = particles.Max(particle => particle.Body?.Error);
            yield return $"resistance: {method}{(error > 0 ? $", good to about {100 * error:g2}%" : "")}";
        }
    }

    private static IEnumerable<string> Pilots(Job job) =>
        job.Plans is { } plans
            ? [$"and {plans.Points.Sum(plan => plan.PilotSteps):g3} in the pilots, which one rank runs before the others start"]
            : [];

    private static string Axis(SweepAxis axis)
    {
        double[] values = axis.Coordinate.Values;
        string listed =
            values.Length <= 8
                ? string.Join(", ", values.Select(value => $"{value:g6}"))
                : $"{values[0]:g6}, {values[1]:g6}, ..., {values[^1]:g6} ({values.Length:N0} values)";
        string others =
            axis.Others.Count == 0 ? "" : $", with {string.Join(", ", axis.Others.Select(variable => variable.Parameter))}";
        return $"{axis.Name} = {listed}{(axis.Coordinate.Units is "1" or "mixed" ? "" : $" {axis.Coordinate.Units}")}{others}";
    }

    private static IEnumerable<string> Step(Job job, Workload workload)
    {
        Simulation point = job.Point(workload.Stiffest);
        string shortest = $"{workload.ShortestStep:g3}",
            longest = $"{workload.LongestStep:g3}";
        string steps =
            (shortest == longest ? longest : $"{shortest} to {longest}") + (job.Units.Time == "1" ? "" : $" {job.Units.Time}");
        (long fewest, long most) = (workload.FewestTrajectories, workload.MostTrajectories);
        yield return $"{point.Scheme.Name} with {(point.RequestedStep is null ? "automatic " : "")}steps of {steps}, "
            + $"for {Counted(workload.Points, "point")} at T {(point.Model.ThermalEnergy == 0 ? "=" : ">")} 0 "
            + $"with {(fewest < most ? $"{fewest:N0} to " : "")}{most:N0} {(most == 1 ? "trajectory" : "trajectories")}";

        double rate = point.Rate(),
            automatic = point.AutomaticStep();
        string where = workload.Points > 1 ? $"at {job.Describe(workload.Stiffest)}, " : "";
        string advice =
            point.JudgeStep() != StepVerdict.Fine ? $"too long for accuracy; the automatic step is {automatic:g2}"
            : job.Accuracy is { } request ? $"chosen for the accuracy of {request.Of}"
            : point.TrajectorySteps(point.StepLimit()) / point.TrajectorySteps(automatic) is > 2 and double saving
                ? $"shorter than needed; the automatic step, {automatic:g2}, takes {saving:N0} times fewer"
            : point.ChecksStep ? "fine for the rates; the run measures what bias accumulates"
            : "fine for the rates, but a bias can accumulate unseen without time.check";
        yield return rate == 0
            ? "  nothing turns and no field acts, so any step is exact"
            : $"  {where}{workload.StepTimesRate:g2} of the fastest time scale, {1 / rate:g3}: {advice}";
        if (PointCheck.SoftWallAdvice(point.Model, rate, point.Time.End) is { Length: > 0 } walls)
        {
            yield return $" {walls}";
        }
    }
}
