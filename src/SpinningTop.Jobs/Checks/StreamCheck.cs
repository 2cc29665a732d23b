using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Scouting;

namespace SpinningTop.Jobs.Checks;

/// <summary>
/// Foresees a flow that carries the particle further than double precision can follow. The estimate is that of a sphere
/// with ṙ = (Γ − μK) r, where K is the stiffness of the traps, slits and tubes.
/// </summary>
internal static class StreamCheck
{
    private const double Rounding = 1.1e-16;

    /// <summary>What stands for the error bar at T = 0, as a fraction of the path's own scale.</summary>
    private const double NoiselessTolerance = 1e-6;

    /// <summary>Stands for every larger stretch. Its square is finite.</summary>
    private const double Saturated = 1e150;

    /// <summary>A warning, or null if there is no flow or positions keep their digits.</summary>
    public static Diagnostic? Warning(Simulation simulation, double step)
    {
        Model model = simulation.Model;
        FormulaSurvey? survey = FormulaSurvey.Of(model, simulation.Time.End);
        if ((LinearFlow.Of(model) ?? AsLinear(model, survey)) is not { } flow || model.Fields.Any(MayHold))
        {
            return null;
        }

        double[,] mobility = model.Mobility();
        double meanMobility = (mobility[0, 0] + mobility[1, 1] + mobility[2, 2]) / model.Dimensions;

        // A hard wall holds against any flow, as a spring of this stiffness does.
        double hard = 2 * flow.Gradient.BlockNorm(0, 0) / meanMobility;
        double[,] holding = SmallMatrix.Create(3, 3, (i, j) =>
            Math.Max(i, j) < model.Dimensions ? meanMobility * model.Fields.Sum(field => Stiffness(field, hard, i, j)) : 0
        );
        double[,] drift = SmallMatrix.Create(3, 3, (i, j) => flow.Gradient[i, j] - holding[i, j]);
        double end = model.Equilibration + simulation.Time.End,
            rate = flow.Gradient.BlockNorm(0, 0),
            memory = Math.Min(end, 1 / rate);

        // The flow stretches the start, and what the particle has moved by itself before the flow takes over.
        double diffusion = model.ThermalEnergy * model.TranslationNoise * meanMobility;
        double ownMotion = Math.Sqrt(6 * diffusion * memory) + (OwnSpeed(model, flow, meanMobility) * memory);
        ownMotion += ((survey?.SwimSpeed ?? 0) * memory) + (model.InitialSpread.Length / 2);
        double[,] forward = Stretch(drift, end),
            backward = Stretch(drift, -end);
        double farthest = 0,
            blur = 0;
        for (int i = 0; i < model.Dimensions; i++)
        {
            double size = Math.Abs(model.InitialPosition[i]),
                undone = 0,
                held = 0;
            for (int j = 0; j < model.Dimensions; j++)
            {
                size += Math.Abs(forward[i, j]) * (Math.Abs(model.InitialPosition[j]) + ownMotion);
                undone += Math.Abs(backward[j, i]);
                held += Math.Abs(holding[j, i]) * memory;
            }

            // Rounding a coordinate is harmless as far as the flow run backwards shrinks it, for then the ensemble is that much
            // wider. But a force passes through the body frame, which mixes the coordinates.
            double share = Math.Min(1, undone + held);
            farthest = Math.Max(farthest, size);
            blur = Math.Max(blur, Rounding * size * share * Math.Sqrt(memory / step));
        }

        if (farthest > JobLimits.Distance)
        {
            string overflow =
                $"by then the flow could carry the particle beyond {JobLimits.Distance:g2}, "
                + "where its moments overflow. Shorten the run.";
            return new Diagnostic("time.end", overflow, IsFault: false);
        }

        double narrowest = Math.Sqrt(diffusion * Math.Min(end, 1 / drift.BlockNorm(0, 0)));
        double tolerance =
            diffusion > 0
                ? narrowest / Math.Sqrt(simulation.Trajectories)
                : NoiselessTolerance * (model.InitialPosition.Length + ownMotion);
        string message =
            $"the particle could get {farthest:g2} from the origin, where rounding blurs its position across the "
            + $"stream by about {blur:g2}, more than the {tolerance:g2} that the run should resolve. Shorten time.end, "
            + "start nearer to the origin, or turn the job so that the flow stretches along x, y or z.";
        string key = model.Fields.Any(field => field is FormulaFlow { UsesSlopes: true }) ? "flow.velocity" : "flow.gradient";
        return blur > tolerance ? new Diagnostic(key, message, IsFault: false) : null;
    }

    /// <summary>A flow of formulas that has the same gradient wherever the scouts went.</summary>
    private static LinearFlow? AsLinear(Model model, FormulaSurvey? survey)
    {
        if (model.Fields.OfType<FormulaFlow>().FirstOrDefault() is not { } flow || survey is not { Visited: [Spot first, ..] })
        {
            return null;
        }

        double[,] gradient = flow.Gradient(first.State);
        bool IsSame(Spot spot) => flow.Gradient(spot.State).Entries().SequenceEqual(gradient.Entries());
        return gradient.BlockNorm(0, 0) > 0 && survey.Visited.All(IsSame) ? new(gradient) : null;
    }

    /// <summary>Such a formula has no K, and without one the estimate would be a false alarm.</summary>
    private static bool MayHold(Field field) =>
        field is FormulaField { DependsOnPosition: true } and not (FormulaFlow or FormulaWrench { IsDrive: true });

    /// <summary>One entry of K. A single plane leaves a way out, so it does not count.</summary>
    private static double Stiffness(Field field, double hard, int i, int j) =>
        field switch
        {
            HarmonicTrap trap => i == j ? trap.Stiffness[i] : 0,
            SlitWall slit => (slit.IsHard ? hard : slit.Stiffness) * slit.Direction[i] * slit.Direction[j],
            TubeWall tube => (tube.IsHard ? hard : tube.Stiffness) * ((i == j ? 1 : 0) - (tube.Direction[i] * tube.Direction[j])),
            _ => 0,
        };

    /// <summary>About the speed of the particle at the origin, where the fluid is at rest.</summary>
    private static double OwnSpeed(Model model, LinearFlow flow, double mobility)
    {
        double force =
            model.External.Force.Length
            + model.Fields.Sum(field =>
                field switch
                {
                    PointForce gravity => gravity.Force.Length,
                    HarmonicTrap trap => Enumerable.Range(0, 3).Sum(i => Math.Abs(trap.Stiffness[i] * trap.Center[i])),
                    _ => 0,
                }
            );
        double slip = LinearFlow.StrainResponse(model).Flattened().Take(3 * 5).Max(Math.Abs) * flow.Gradient.BlockNorm(0, 0);
        return Vec3.From(model.DriveVelocity()).Length + (mobility * force) + slip;
    }

    /// <summary>exp(drift × time). Squaring it with its identity keeps the digits of entries that decay.</summary>
    private static double[,] Stretch(double[,] drift, double time)
    {
        double size = drift.BlockNorm(0, 0) * Math.Abs(time);
        int squarings = size > 1 ? Math.Min(Math.ILogB(size), 1024) + 1 : 0;
        double[,] change = SmallMatrix.ExpMinusIdentity(drift.Times(Math.ScaleB(time, -squarings)), rate: 1);
        double[,] stretch = SmallMatrix.Create(3, 3, (i, j) => change[i, j] + (i == j ? 1 : 0));
        for (int n = 0; n < squarings; n++)
        {
            stretch = stretch.Times(stretch);
            foreach (ref double entry in stretch.Entries())
            {
                entry = Math.Abs(entry) < Saturated ? entry : Saturated;
            }
        }

        return stretch;
    }
}
