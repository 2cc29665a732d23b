using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Scouting;
using SpinningTop.Physics.Theory;

namespace SpinningTop.Kernels.Integrators;

/// <summary>The two-stage stochastic Runge–Kutta–Munthe-Kaas scheme, of weak order 2. Each step is g ← g·exp(twist).</summary>
internal sealed class Srk2Integrator : Integrator
{
    public override string Name => "srk2";

    internal override int Order => 2;

    internal override double AutomaticStepTimesRate => 0.05;

    internal override double LongStepTimesRate => 0.35;

    /// <summary>The state has the lanes D, and the increments the lanes V.</summary>
    internal static Stepper CreateStepperIn<D, V>(Simulation simulation, NoiseSource noise, Scratch scratch)
        where D : unmanaged, ILanes<D>
        where V : unmanaged, ILanes<V>
    {
        Precision precision = V.IsSingle ? Precision.Single : Precision.Double;
        TracedStepper Traced(LaneUse lanes) =>
            new(new(simulation, Srk2.CreateScheme(simulation), precision, lanes), 64 * D.Count, noise, scratch);
        return (simulation.Model.IsFree, simulation.Watches().OfType<IWatch>().ToArray()) switch
        {
            (true, []) => new FreeStepper<D, V>(simulation.Model, noise, scratch),
            (true, [FirstPassage { Target: RigidTarget target }]) => new FreePassageStepper<D, V>(
                simulation.Model,
                target,
                Traced(LaneUse.Few),
                noise,
                scratch
            ),
            _ => Traced(LaneUse.Ensemble),
        };
    }

    internal override Precision PrecisionOf(Simulation simulation) =>
        SinglePrecision.IsSafe(simulation) ? Precision.Single : Precision.Double;

    internal override Scheme CreateScheme(Simulation simulation) =>
        new Srk2Scheme(simulation.Model, simulation.Model.TurningRate(simulation.Time.End));

    /// <summary>
    /// The scheme works in the body frame, where a fast fall of speed U turns with the particle. What it misses of that
    /// turning acts as noise: relative to the true D, at most about h³ U² λ tr D^RR / (500 D) for the rate λ. The rate returned
    /// keeps this under 10⁻⁴ at the automatic step. A linear flow's stream does not leak, but still counts in U: stored parts
    /// rely on the step.
    /// </summary>
    internal override double Rate(Model model, double duration)
    {
        double rate = model.FastestRate(duration);
        if (model.IsFree)
        {
            return rate;
        }

        double[,] mobility = model.Mobility();
        double speed =
            (mobility.BlockNorm(0, 0) * model.External.Force.Length) + model.Fields.Sum(field => field.Speed(model, duration));
        speed = Math.Max(speed, FormulaSurvey.Of(model, duration)?.Speed ?? 0);
        double slowest = model.Particle.Freedoms.Where(i => i < 3).Min(i => mobility[i, i]);
        double leak = speed * speed * rate * (mobility[3, 3] + mobility[4, 4] + mobility[5, 5]) / (500 * slowest);
        return Math.Max(rate, AutomaticStepTimesRate * PortableMath.Exp(PortableMath.Log(leak / 1e-4) / 3));
    }

    internal override bool CanStep(Model model, double step) => base.CanStep(model, step) && new StepMoments(model).Allows(step);

    internal override Stepper CreateStepper<D, S>(Simulation simulation, NoiseSource noise, Scratch scratch) =>
        SinglePrecision.IsSafe(simulation)
            ? CreateStepperIn<D, S>(simulation, noise, scratch)
            : CreateStepperIn<D, D>(simulation, noise, scratch);
}
