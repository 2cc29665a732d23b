using SpinningTop.Kernels;
using SpinningTop.Physics;

namespace SpinningTop.Analysis.Paths;

/// <summary>
/// Names the class of a noise-free path from its samples. The model is asked only whether the samples can be trusted, which
/// they cannot tell themselves: a fast helix seen too rarely is a perfect slow one.
/// </summary>
internal static class PathClassifier
{
    public const string Unresolved = "unresolved";

    /// <summary>Just under π, the sampling theorem's limit on the turn between samples.</summary>
    private const double LargestTurn = 3;

    public static Finding Classify(Simulation simulation, SampledPath? path)
    {
        if (path is null)
        {
            return Finding.Failed(Unresolved, "no path was stored; set ensemble.keep to 1 or more");
        }

        Model model = simulation.Model;
        Finding finding = Objection(model, path) is string objection ? Finding.Failed(Unresolved, objection) : Classify(path);
        string random = model.InitialOrientation is null ? "orientation" : "position";
        return model.IsDeterministic
            ? finding.WithExact(ExactPath.Measures(model))
            : finding with
            {
                Notes = [$"The initial {random} is random, and this is the class of the first trajectory."],
            };
    }

    public static Finding Classify(SampledPath path)
    {
        if (SteadyMotion.Find(path) is Motion steady)
        {
            return steady.ToFinding(path.Dimensions);
        }

        if (!path.IsEvenlySpaced || path.Intervals < CycleSearch.FewestIntervals)
        {
            string remedy = $"set time.samples to {CycleSearch.FewestIntervals} or more, with linear spacing";
            return Finding.Failed(Unresolved, $"not steady, and these samples cannot show a period; {remedy}");
        }

        var search = new CycleSearch(path);
        return search.Find() is Cycle cycle ? new RepeatingMotion(path, cycle).Describe().ToFinding(path.Dimensions)
            : search.IsTooCoarse
                ? Finding.Failed(Unresolved, "not steady, and too coarsely sampled to find a period; raise time.samples")
            : Finding.Failed(
                Unresolved,
                "neither steady nor repeating by the end; raise time.end, though some paths never settle"
            );
    }

    private static string? Objection(Model model, SampledPath path)
    {
        double rate = model.FastestRate(path.End),
            turn = rate * path.LongestInterval;
        if (turn > LargestTurn || path.Intervals < Settling.FewestIntervals)
        {
            double needed = Math.Max(Settling.FewestIntervals, Math.Ceiling(rate * path.End / LargestTurn));
            return "the samples are too few to follow the particle's turning; "
                + $"set time.samples to {needed} or more, with linear spacing";
        }

        // Any path is straight at first. One that has come far counts as such, even if a faint coupling will bend it some day.
        double[,] mobility = model.Mobility();
        double size = Math.Sqrt(mobility.BlockNorm(0, 0) / mobility.BlockNorm(3, 3));
        bool hasComeFar = (path.Poses[^1].Position - path.Poses[0].Position).Length >= size;
        return rate * path.End is > 1e-9 and < 1 && !hasComeFar
            ? $"the run ends before the particle can turn; raise time.end well above {1 / rate:G3}"
            : null;
    }
}
