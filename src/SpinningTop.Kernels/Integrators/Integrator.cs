using SpinningTop.Kernels.Integrators.Platen;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Integrators;

/// <summary>A numerical scheme.</summary>
public abstract class Integrator
{
    private protected Integrator() { }

    /// <summary>The default: stochastic Runge–Kutta–Munthe-Kaas, weak order 2.</summary>
    public static Integrator Srk2 { get; } = new Srk2Integrator();

    public static Integrator Euler { get; } = new EulerIntegrator();

    /// <summary>What every point at T = 0 uses.</summary>
    public static Integrator RungeKutta4 { get; } = new RungeKutta4Integrator();

    /// <summary>The schemes that a job can name.</summary>
    public static IReadOnlyList<Integrator> All { get; } = [Srk2, Euler, new PlatenIntegrator(), new EulerAngleIntegrator()];

    public abstract string Name { get; }

    /// <summary>What users must be told on screen and in the file whenever the scheme runs, or null.</summary>
    public virtual string? Caveat => null;

    /// <summary>The power of the step with which the bias of an average falls.</summary>
    internal abstract int Order { get; }

    /// <summary>The automatic step is this over <see cref="Rate"/>.</summary>
    internal abstract double AutomaticStepTimesRate { get; }

    /// <summary>A step longer than this over <see cref="Rate"/> earns a warning.</summary>
    internal abstract double LongStepTimesRate { get; }

    /// <summary>Why the scheme cannot integrate this model, with the remedy, or null if it can.</summary>
    public virtual string? Objection(Model model) =>
        model.NoSlipWall is null || this == Srk2 || this == RungeKutta4
            ? null
            : $"{Name} has no thermal drift for a mobility that changes near a no-slip wall. Use srk2, the default.";

    public override string ToString() => Name;

    /// <summary>The inverse of the shortest time that this scheme's step must resolve, in a run of this length.</summary>
    internal virtual double Rate(Model model, double duration) => model.FastestRate(duration);

    /// <summary>
    /// Explicit schemes of order 1 and 2 amplify what should relax once the step exceeds twice the relaxation time.
    /// </summary>
    internal virtual bool CanStep(Model model, double step) => model.Fields.All(field => step * field.Rate(model) < 2);

    /// <summary>Binds the scheme to a point. D and S are the double- and single-precision lanes of one width.</summary>
    internal virtual Stepper CreateStepper<D, S>(Simulation simulation, NoiseSource noise, Scratch scratch)
        where D : unmanaged, ILanes<D>
        where S : unmanaged, ILanes<S> => new TracedStepper(Program(simulation, LaneUse.Ensemble), 64 * D.Count, noise, scratch);

    internal StepProgram Program(Simulation simulation, LaneUse lanes) =>
        new(simulation, CreateScheme(simulation), PrecisionOf(simulation), lanes);

    internal virtual Precision PrecisionOf(Simulation simulation) => Precision.Double;

    internal abstract Scheme CreateScheme(Simulation simulation);
}
