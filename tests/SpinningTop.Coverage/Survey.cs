using System.Collections.Concurrent;
using SpinningTop.Jobs;
using SpinningTop.Jobs.Layers;
using SpinningTop.Kernels;

namespace SpinningTop.Coverage;

/// <summary>Draws jobs from the families in turn, and runs each through the built program.</summary>
/// <param name="mostSteps">A draw whose trajectories take more steps than this in all is replaced by the next.</param>
internal sealed class Survey(ProgramRunner runner, int seed, double mostSteps)
{
    /// <summary>Under a lower limit, some families would seldom draw a job that is cheap enough.</summary>
    public const double LeastSteps = 3e7;

    private const int ScoredNumbers = 6;

    /// <summary>Spares each draw of a shape its table for a no-slip wall.</summary>
    private static readonly ParticleCache Shapes = new();

    /// <summary>With this many times the trajectories, a bias of one standard error becomes a miss: 4.5² ≈ 20.</summary>
    private const int Magnification = 20;

    /// <summary>How many times the limit on steps such a larger run may take.</summary>
    private const int LargerRunAllowance = 2;

    /// <summary>A job depends on the seed, its family and its place in that, so a family run alone has the same jobs.</summary>
    public TrialResult[] Run(IReadOnlyList<Family> families, int count, Action<TrialResult>? finished = null)
    {
        var results = new TrialResult[count];
        var oneByOne = Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, index =>
        {
            results[index] = Run(families[index % families.Count], index / families.Count);
            finished?.Invoke(results[index]);
        });
        return results;
    }

    private TrialResult Run(Family family, int place)
    {
        for (int skipped = 0; ; skipped++)
        {
            var trial = new Trial($"{family.Name} {seed}.{place}.{skipped}");
            family.Draw(trial);
            if (Point(trial).TotalSteps() <= mostSteps)
            {
                return Judge(trial) with { Family = family.Name, Skipped = skipped };
            }
        }
    }

    /// <summary>
    /// A warning is due from a bias of one standard error, which is no miss. So a job that is blamed without a miss is called
    /// sound only if a larger ensemble has none either.
    /// </summary>
    private TrialResult Judge(Trial trial)
    {
        TrialResult result = runner.Run(trial, trial.Choose(ScoredNumbers));
        bool isClean = result.Failure is null && !result.Comparisons.Any(IsPlainMiss);
        if (!isClean || !result.IsBlamed)
        {
            return result with { IsSound = isClean };
        }

        // A dataset that is known only at the end may be biased on the way there.
        string[] known = [.. trial.Probes.Where(probe => probe.Sample is null or 1).Select(probe => probe.Dataset).Distinct()];
        bool canTell = result.Warnings.Any(warning => warning.BlamesStepOrTheory && known.Any(warning.Names));
        trial.Set("ensemble.trajectories", Magnification * Point(trial).Trajectories);
        if (!canTell || Point(trial).TotalSteps() > LargerRunAllowance * mostSteps)
        {
            return result with { IsUndecided = true };
        }

        TrialResult larger = runner.Run(trial, scored: []);
        bool isBiased = larger.Comparisons.Any(number => IsPlainMiss(number with { Tolerance = number.Tolerance / 4 }));
        return result with { IsSound = larger.Failure is null && !isBiased, Failure = larger.Failure };
    }

    private static bool IsPlainMiss(Comparison number) => number.Misses && !number.IsRare;

    private static Simulation Point(Trial trial)
    {
        var layers = new JobLayers();
        layers.AddFile(trial.ToJson(), trial.Name);
        return Job.Load(layers, Shapes).Point(0);
    }
}
