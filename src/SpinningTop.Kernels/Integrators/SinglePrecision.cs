using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Scouting;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// Decides whether a point's increments may be composed in single precision. Rounding is harmless while the noise
/// scrambles the last bits, for then it errs as often up as down. Each condition below keeps out a regime where it would
/// be systematic enough to add 10⁻⁶ of relative bias. The answer depends on the point alone, so it cannot change the bits.
/// </summary>
internal static class SinglePrecision
{
    public static bool IsSafe(Simulation simulation)
    {
        Model model = simulation.Model;
        double step = simulation.Step();
        double[,] mobility = model.Mobility();
        double[] drive = model.DriveVelocity();
        double turnVariance = Variance(3),
            turning = model.TurningRate(simulation.Time.End) - (turnVariance / step);

        // The series in Screw must cover the turn, and the turn must stir the last bits of a quaternion near 1.
        bool turnFits = turnVariance >= 1e-5 && turnVariance + (turning * step * turning * step) <= 0.12;

        // A rate of turning rounded by 6·10⁻⁸ shifts the phase for as long as the mean remembers it; t exp(−γt) peaks at 1/(eγ).
        bool phaseHolds =
            (turning - WallRate(simulation))
                * Math.Min(simulation.Time.End, 1 / (Math.E * PhaseDecay(model, mobility, Vec3.From(drive.AsSpan(3)))))
            <= 12;
        return turnFits && phaseHolds && DriftShows(0) && DriftShows(3) && RangeFits(model, mobility, step);

        double Variance(int first) =>
            2
            * step
            * model.ThermalEnergy
            * (first == 0 ? model.TranslationNoise : model.RotationNoise)
            * (mobility[first, first] + mobility[first + 1, first + 1] + mobility[first + 2, first + 2]);

        // Neither drift nor noise may vanish beside the other. Only a Gaussian added in one fused operation scrambles a faint
        // drift.
        bool DriftShows(int first)
        {
            double faintest = simulation.Noise == NoiseKind.Gaussian && Srk2Scheme.AddsNoiseLast(model) ? 2e-3 : 0.03;
            double perVelocity = step / Math.Sqrt(Variance(first)),
                stream = 0;
            double own = Vec3.From(drive.AsSpan(first)).Length * perVelocity;
            double external =
                perVelocity
                * (
                    (mobility.BlockNorm(first, 0) * model.External.Force.Length)
                    + (mobility.BlockNorm(first, 3) * model.External.Torque.Length)
                );
            if (first == 0 && FormulaSurvey.Of(model, simulation.Time.End) is { } survey)
            {
                (own, external) = (Math.Max(own, perVelocity * survey.SwimSpeed), Math.Max(external, perVelocity * survey.Speed));
            }

            if (first == 0 && LinearFlow.Of(model) is { } shear)
            {
                double end = simulation.Time.End + model.Equilibration;
                double reach = model.InitialSpread.Length + ((own + external) / perVelocity * end);
                stream = perVelocity * (shear.Speed(model, end) + (shear.Gradient.BlockNorm(0, 0) * reach));
            }

            // A no-slip wall makes that of an external load vary with the pose, which scrambles it too.
            bool externalShows = external == 0 || external >= faintest || model.NoSlipWall is not null;
            return (own == 0 || own >= faintest) && externalShows && own + external + stream <= 300;
        }
    }

    /// <summary>A wall acts only in contact, where it damps the phase rather than winding it up.</summary>
    private static double WallRate(Simulation simulation) =>
        simulation.Model.Fields.OfType<Wall>().Sum(wall => wall.Rate(simulation.Model))
        + (simulation.Model.NoSlipWall?.ChangeRate(simulation.Model) ?? 0)
        + (FormulaSurvey.Of(simulation.Model, simulation.Time.End)?.Walls.Sum(wall => wall.Rate) ?? 0);

    /// <summary>
    /// γ = (tr D + n·D n)/2 for turning about the body axis n, with D the rotational diffusion. In a field n is unknown.
    /// </summary>
    private static double PhaseDecay(Model model, double[,] mobility, Vec3 spin)
    {
        Vec3 axis =
            model.Dimensions == 2 ? Vec3.UnitZ
            : model.IsFree && !spin.IsZero ? spin.Normalized()
            : default;
        double along = axis.Dot(Vec3.From(mobility.Times([0, 0, 0, axis.X, axis.Y, axis.Z]).AsSpan(3)));
        return model.ThermalEnergy * model.RotationNoise * (mobility[3, 3] + mobility[4, 4] + mobility[5, 5] + along) / 2;
    }

    /// <summary>
    /// Every scale must lie well inside single precision's exponents, and no direction may be far stiffer than another.
    /// </summary>
    private static bool RangeFits(Model model, double[,] mobility, double step)
    {
        bool fits =
            InRange(step)
            && InRange(model.ThermalEnergy)
            && InRange(model.External.Force.Length)
            && InRange(model.External.Torque.Length);
        foreach (int i in model.Particle.Freedoms)
        {
            fits &=
                InRange(mobility[i, i])
                && InRange(Math.Sqrt(model.ThermalEnergy * mobility[i, i] * step))
                && mobility.BlockNorm(i / 3 * 3, i / 3 * 3) <= 1e3 * mobility[i, i];
        }

        foreach (Field field in model.Fields)
        {
            double[] rounded = field switch
            {
                // A surface's extremes are worked out, and so may hold a speck of rounding in place of 0.
                FormulaField or Wall { Surface: not null } => [],
                LinearFlow flow => [.. flow.Gradient.Flattened()],
                _ => field.Coefficients(model),
            };
            fits &= field.ToleratesSinglePrecision(model) && Array.TrueForAll(rounded, InRange);
        }

        return fits;
    }

    private static bool InRange(double value) => value == 0 || Math.Abs(value) is > 1e-25 and < 1e30;
}
