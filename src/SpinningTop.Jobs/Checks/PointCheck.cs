using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Scouting;

namespace SpinningTop.Jobs.Checks;

/// <summary>The steps of one trajectory, the longest of them, and the fastest rate that they must resolve.</summary>
internal sealed record Stepping(double Count, double Longest, double Rate);

/// <summary>
/// Judges a point whose keys are each in order: whether its numbers together can be integrated, and with this step.
/// </summary>
internal static class PointCheck
{
    private const string Rescale = "Check the units, the viscosity and the size of the particle.";

    /// <summary>How the point is stepped, or null if it is at fault.</summary>
    public static Stepping? Run(Simulation simulation, JobPass pass)
    {
        Model model = simulation.Model;
        foreach (Formula formula in pass.Formulas)
        {
            if (AngleCheck.Warning(formula, model, simulation.Time.End) is { } wrapped)
            {
                pass.Add(wrapped);
            }
        }

        if (!FormulaCheck.Run(model, simulation.Time.End, pass))
        {
            return null;
        }

        double rate = simulation.Rate();
        if (ScaleFault(model, rate, simulation.Time.End, pass) is { } fault)
        {
            pass.Add(fault);
            return null;
        }

        if (simulation.Scheme.Objection(model) is { } objection)
        {
            pass.Add(new Diagnostic("integrator", objection));
            return null;
        }

        if (simulation.Scheme.Caveat is { } caveat)
        {
            pass.Add(new Diagnostic("", caveat, IsFault: false));
        }

        double limit = simulation.StepLimit(),
            steps = simulation.TrajectorySteps(limit);
        if (!(steps <= JobLimits.StepsInTrajectory))
        {
            string cause = simulation.RequestedStep is null
                ? $"The step of {limit:g3} follows from the fastest time scale, {1 / rate:g3}. "
                    + $"Shorten time.end, or check the units.{SoftWallAdvice(model, rate, simulation.Time.End)}"
                : "Lengthen the step, or shorten time.end.";
            pass.Add(
                new Diagnostic(
                    "time.step",
                    $"a trajectory would take {steps:g3} steps, and the limit is {JobLimits.StepsInTrajectory:g3}. {cause}"
                )
            );
            return null;
        }

        double step = simulation.Time.LongestStep(limit);
        StepVerdict verdict = (simulation with { RequestedStep = limit }).JudgeStep();
        if (verdict != StepVerdict.Fine)
        {
            string effect =
                verdict == StepVerdict.Coarse
                    ? "is long for the job's rates, and may bias the results"
                    : $"is too long for {simulation.Scheme.Name}, which would be unstable or have no valid noise";
            string remedy = simulation.RequestedStep is null
                ? "Give a shorter one."
                : $"Leave it out to get {simulation.AutomaticStep():g2}.";
            string advice = SoftWallAdvice(model, rate, simulation.Time.End);
            string message = $"a step of {step:g3} {effect}: the fastest time scale is {1 / rate:g3}.{advice} {remedy}";
            pass.Add(new Diagnostic("time.step", message, IsFault: verdict == StepVerdict.Impossible));
        }

        if (StreamCheck.Warning(simulation, step) is { } outrun)
        {
            pass.Add(outrun);
        }

        return verdict == StepVerdict.Impossible ? null : new Stepping(steps, step, rate);
    }

    /// <summary>A sentence to add if soft walls make up most of the rate, or else nothing.</summary>
    public static string SoftWallAdvice(Model model, double rate, double end)
    {
        double soft =
            model.Fields.OfType<Wall>().Where(wall => !wall.IsHard).Sum(wall => wall.Rate(model))
            + (FormulaSurvey.Of(model, end)?.Walls.Sum(wall => wall.Rate) ?? 0);
        return soft > 0.8 * rate ? " A soft wall sets that time scale; one with \"hard\": true has none so short." : "";
    }

    /// <summary>
    /// Finds numbers that are each finite, but whose products overflow, underflow or drown the motion in rounding.
    /// </summary>
    private static Diagnostic? ScaleFault(Model model, double rate, double end, JobPass pass)
    {
        double[,] mobility = model.Mobility();
        double force = model.Drive.Force.Length + model.External.Force.Length;
        double torque = model.Drive.Torque.Length + model.External.Torque.Length;
        double speed = (mobility.BlockNorm(0, 0) * force) + (mobility.BlockNorm(0, 3) * torque);
        speed = FormulaSurvey.Of(model, end) is { } survey ? Math.Max(speed, survey.Speed + survey.SwimSpeed) : speed;
        double duration = model.Equilibration + end,
            diffusion = model.ThermalEnergy * model.TranslationNoise * mobility.BlockNorm(0, 0);
        double reach = (speed * duration) + Math.Sqrt(6 * diffusion * duration);
        double start = model.InitialPosition.Length + (model.InitialSpread.Length / 2);
        string startKey = model.InitialSpread.Length > 2 * model.InitialPosition.Length ? "initial.spread" : "initial.position";
        if (!double.IsFinite(rate) || !(reach <= JobLimits.Distance))
        {
            return new Diagnostic(
                "time.end",
                $"the motion would overflow: it could reach {reach:g2} and turn by {rate * end:g2}. {Rescale}"
            );
        }

        if (reach is > 0 and < 1 / JobLimits.Distance)
        {
            return new Diagnostic(
                "time.end",
                $"by then the particle would have moved by only {reach:g2}, too little to compute with. {Rescale}"
            );
        }

        if (start > JobLimits.Distance)
        {
            return new Diagnostic(startKey, $"must lie within {JobLimits.Distance:g2} of the origin, but is {start:g3} away.");
        }

        if (LikelySlips.InScales(model, speed, pass.Units) is { } slip)
        {
            pass.Add(slip);
        }

        if (reach > 0 && start > 1e9 * reach && model.Fields.Count == 0)
        {
            string message =
                $"is {start:g3} from the origin, so rounding will blur a motion of about {reach:g2}. Start nearer to it.";
            pass.Add(new Diagnostic(startKey, message, IsFault: false));
        }

        return null;
    }
}
