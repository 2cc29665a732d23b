namespace SpinningTop.Jobs.Costs;

/// <summary>The points of a job that one scheme integrates: those at T = 0, or the others.</summary>
/// <param name="Points">How many there are.</param>
/// <param name="Steps">The steps of all their trajectories.</param>
/// <param name="Heaviest">The point with the most steps.</param>
/// <param name="HeaviestSteps">Its steps.</param>
/// <param name="Stiffest">The point whose step is longest for its rates.</param>
/// <param name="StepTimesRate">Its step times its fastest rate.</param>
/// <param name="ShortestStep">The least, over these points, of the longest step that is taken.</param>
/// <param name="LongestStep">The greatest.</param>
/// <param name="FewestTrajectories">The smallest ensemble. They differ only where an accuracy is requested.</param>
/// <param name="MostTrajectories">The largest.</param>
/// <param name="LeafSteps">The most steps in one leaf, which cannot be divided.</param>
internal readonly record struct Workload(
    long Points,
    double Steps,
    long Heaviest,
    double HeaviestSteps,
    long Stiffest,
    double StepTimesRate,
    double ShortestStep,
    double LongestStep,
    long FewestTrajectories,
    long MostTrajectories,
    double LeafSteps
)
{
    /// <summary>These points and some later ones. The default value has no points.</summary>
    public Workload And(in Workload later) =>
        Points == 0 ? later
        : later.Points == 0 ? this
        : new(
            Points + later.Points,
            Steps + later.Steps,
            later.HeaviestSteps > HeaviestSteps ? later.Heaviest : Heaviest,
            Math.Max(HeaviestSteps, later.HeaviestSteps),
            later.StepTimesRate > StepTimesRate ? later.Stiffest : Stiffest,
            Math.Max(StepTimesRate, later.StepTimesRate),
            Math.Min(ShortestStep, later.ShortestStep),
            Math.Max(LongestStep, later.LongestStep),
            Math.Min(FewestTrajectories, later.FewestTrajectories),
            Math.Max(MostTrajectories, later.MostTrajectories),
            Math.Max(LeafSteps, later.LeafSteps)
        );
}
