using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Scouting;

namespace SpinningTop.Kernels;

/// <summary>One point of a sweep: a model and how to integrate it. Its results depend on this and on nothing else.</summary>
public sealed record Simulation(Model Model, TimeGrid Time)
{
    /// <summary>The longest step, or null to choose it from the model's rates.</summary>
    public double? RequestedStep { get; init; }

    /// <summary>The scheme for T &gt; 0.</summary>
    public Integrator Integrator { get; init; } = Integrator.Srk2;

    public NoiseKind Noise { get; init; }

    public long Trajectories { get; init; } = 1000;

    public ulong Seed { get; init; }

    /// <summary>How many trajectories are stored whole.</summary>
    public int Keep { get; init; } = 1;

    /// <summary>What is measured besides the moments.</summary>
    public IReadOnlyList<Observable> Observables { get; init; } = [];

    /// <summary>Whether a control run measures the bias of the step. It changes no other dataset.</summary>
    internal bool ChecksStep { get; init; }

    /// <summary>
    /// The version that made the tally to be concluded. Whatever is integrated now has this version's numerics.
    /// </summary>
    internal int Numerics { get; init; } = Engine.NumericsVersion;

    /// <summary>The scheme that really runs.</summary>
    public Integrator Scheme => Model.HasNoise ? Integrator : Integrator.RungeKutta4;

    /// <summary>The trajectories that are really integrated, and how they are grouped.</summary>
    public EnsembleTree Tree => new(Model.IsDeterministic ? 1 : Trajectories);

    /// <summary>
    /// The power of the step with which the bias falls. Jumps, tumbles and walls can hold it below the scheme's own.
    /// </summary>
    internal int Order =>
        Model.HasHardWall
        || (Model.NoSlipWall is not null && Model.HasNoise)
        || Model.Fields.Any(each => each is Wall { Surface: not null, Beads.Count: > 1 })
            ? 1
            : Math.Min(Model.NoSlipWall is null ? Scheme.Order : 2, FormulaSurvey.Of(Model, Time.End)?.Order ?? int.MaxValue);

    /// <summary>The inverse of the shortest time that the step must resolve.</summary>
    public double Rate() => Scheme.Rate(NumericsHistory.AsRatedIn(Numerics, Model), Time.End);

    /// <summary>The bound on the step: the requested one, or else the automatic one.</summary>
    public double StepLimit() => RequestedStep ?? AutomaticStep();

    public double AutomaticStep() =>
        Math.Min(StepForFirstSample(), Scheme.AutomaticStepTimesRate / (Rate() + ContactRate.Of(Model, Time.End)));

    /// <summary>The longest step that is really taken.</summary>
    public double Step() => Time.LongestStep(StepLimit());

    /// <summary>The steps of all trajectories together.</summary>
    public double TotalSteps() => Tree.Trajectories * TrajectorySteps(StepLimit());

    public StepVerdict JudgeStep()
    {
        double step = Step();
        bool shakesWall = FormulaSurvey.Of(Model, Time.End)?.Walls.Any(wall => step * wall.Rate >= 2) ?? false;
        return shakesWall || !Scheme.CanStep(Model, step) ? StepVerdict.Impossible
            : step * Rate() > Scheme.LongStepTimesRate ? StepVerdict.Coarse
            : StepVerdict.Fine;
    }

    /// <summary>
    /// For each observable, its part in the kernel. It is null if it has none, or the block has no rows left for it.
    /// </summary>
    internal IWatch?[] Watches()
    {
        var watches = new IWatch?[Observables.Count];
        for (int n = 0, rows = 0; n < watches.Length; n++)
        {
            watches[n] =
                Observables[n].Watch(Model) is { } watch && (rows += watch.Entries.Length) <= TrajectoryBlock.WatchRows
                    ? watch
                    : null;
        }

        return watches;
    }

    /// <summary>The steps of one trajectory, its equilibration included, under a bound on their length.</summary>
    internal double TrajectorySteps(double limit) => Time.TotalSteps(limit) + EquilibrationCount(limit);

    /// <summary>The steps before t = 0. They are no longer than those after it, so the step check holds for them too.</summary>
    internal (long Count, double Length) EquilibrationSteps(double limit) =>
        EquilibrationCount(limit) is > 0 and var count ? ((long)count, Model.Equilibration / count) : (0, 0);

    /// <summary>
    /// With little noise of translation, a swimmer's early MSD has almost no scatter. After n steps of any length its bias is
    /// about 25/n² standard errors of 1,000 trajectories. So take eight to the first sample, but at most 800 in all for this.
    /// </summary>
    private double StepForFirstSample() =>
        Model.TranslationNoise < 1 && Model.ThermalEnergy * Model.RotationNoise > 0
            ? Math.Max(Time.Times[1] / 8, Time.End / 800)
            : Time.End;

    private double EquilibrationCount(double limit) =>
        Model.Equilibration > 0 ? TimeGrid.StepCount(Model.Equilibration, Time.LongestStep(limit)) : 0;
}

public enum NoiseKind
{
    Gaussian,

    /// <summary>
    /// ±√3 with probability 1/6 each, else 0: the Gaussian's first five moments, which is all that weak order 2 needs.
    /// </summary>
    ThreePoint,
}

public enum StepVerdict
{
    Fine,

    /// <summary>The bias may exceed a few parts in a thousand.</summary>
    Coarse,

    /// <summary>
    /// The scheme has no such step: its noise covariance is not positive definite, or it is unstable in a field.
    /// </summary>
    Impossible,
}
