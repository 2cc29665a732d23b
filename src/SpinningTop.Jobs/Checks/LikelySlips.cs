using SpinningTop.Jobs.Points;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Checks;

/// <summary>Warns of jobs that are valid, but whose numbers suggest that a key was forgotten or a unit mistaken.</summary>
internal static class LikelySlips
{
    /// <summary>In kelvin.</summary>
    private const double WaterFreezes = 273.15,
        WaterBoils = 373.15;

    /// <summary>In kelvin. No common solvent is an ordinary liquid below it, and few temperatures in °C are above it.</summary>
    private const double ColdestSolvent = 150;

    /// <summary>In Pa s. Gases at room temperature have about 10⁻⁵.</summary>
    private const double ThinnestFluid = 5e-6;

    /// <summary>In metres: well below an atom, and far above any particle that diffuses or swims without inertia.</summary>
    private const double SmallestParticle = 1e-11,
        LargestParticle = 0.05;

    /// <summary>In kg/m³.</summary>
    private const double WaterDensity = 1000;

    private const double LargestReynoldsNumber = 10;

    public static void InFluid(JobSection job, JobSection fluid, double temperature, double viscosity)
    {
        if (job.Units.Metres is not null)
        {
            InRealFluid(fluid, temperature, viscosity);
            return;
        }

        // Water has from 0.0018 Pa s at 0 °C to 0.0003 Pa s at 100 °C.
        bool isKelvin = temperature is >= 273 and <= WaterBoils;
        bool isCelsiusInWater = temperature is >= 4 and <= 100 && viscosity is >= 2e-4 and <= 2e-3;
        if ((isKelvin || isCelsiusInWater) && !job.Has("units"))
        {
            string scale = isKelvin ? "kelvin" : "degrees Celsius";
            fluid.Warn(
                "temperature",
                $"{temperature} looks like {scale}, but is taken as kT. "
                    + "Is \"units\" missing? Set it to \"micro\" or \"SI\", which take kelvin, or to \"reduced\" if kT is meant."
            );
        }
    }

    /// <summary>For a job in which no point has noise or a random start.</summary>
    public static void InDeterministicEnsemble(JobSection job, long trajectories)
    {
        // A resolved job spells out both defaults, and is no more a slip than the job that left them out.
        JobSection ensemble = job.Section("ensemble");
        bool mayBeResolved = trajectories == SettingsReader.UsualTrajectories(job) && job.Section("fluid").Has("temperature");
        if (trajectories > 1 && ensemble.Has("trajectories") && !mayBeResolved)
        {
            ensemble.Warn(
                "trajectories",
                $"is {trajectories:N0}, but nothing is random, so one path is computed for each point. "
                    + "Give fluid.temperature above 0 or initial.randomOrientation, or set ensemble.trajectories to 1."
            );
        }
    }

    /// <summary>A size or a force that suits the other system of physical units. Null if there is none.</summary>
    /// <param name="speed">That which the forces and torques can give, in the job's units.</param>
    public static Diagnostic? InScales(Model model, double speed, UnitSystem units)
    {
        if (units.Metres is not { } metres)
        {
            return null;
        }

        double[,] mobility = model.Particle.InverseResistance;
        double radius = model.Dimensions / (6 * Math.PI * (mobility[0, 0] + mobility[1, 1] + mobility[2, 2]));
        if (radius * metres is < SmallestParticle or > LargestParticle)
        {
            string message =
                $"has a hydrodynamic radius of about {radius:g2} {units.Length}. Check its size and \"units\": "
                + "\"micro\" takes micrometres, and \"SI\" metres.";
            return new Diagnostic("particle", message, IsFault: false);
        }

        double reynolds = WaterDensity * speed * metres * radius * metres / model.Viscosity;
        if (reynolds > LargestReynoldsNumber)
        {
            string message =
                $"the forces and torques give a speed of up to {speed:g2} {units.Label(length: 1, time: -1)}. "
                + $"At the density of water that is a Reynolds number of {reynolds:g2}, and the model needs one below 1. "
                + $"Check that forces are in {units.Force} and the viscosity in {units.Viscosity}.";
            return new Diagnostic("", message, IsFault: false);
        }

        return null;
    }

    private static void InRealFluid(JobSection fluid, double temperature, double viscosity)
    {
        if (temperature is > 0 and < ColdestSolvent)
        {
            string remedy =
                temperature > 1
                    ? $"For {temperature} degrees Celsius, write {temperature + WaterFreezes:g6}."
                    : "Give the temperature in kelvin, not kT, or set \"units\" to \"reduced\".";
            fluid.Warn("temperature", $"is {temperature} K, at which water and other solvents are frozen. {remedy}");
        }

        if (!fluid.Has("viscosity"))
        {
            fluid.Warn("viscosity", "is not given, so it is 1 Pa s, a thousand times that of water.");
        }
        else if (viscosity is (>= 0.89 and <= 0.891) or (>= 1.001 and <= 1.003))
        {
            // The tabulated values at 25 °C and 20 °C. Others near 1 may well be glycerol.
            fluid.Warn("viscosity", $"is {viscosity} Pa s, but looks like water's in mPa s. If so, write {viscosity / 1000:g6}.");
        }
        else if (viscosity < ThinnestFluid)
        {
            fluid.Warn("viscosity", $"is {viscosity} Pa s, less than air's. Give the dynamic viscosity: water has 0.001 Pa s.");
        }
    }
}
