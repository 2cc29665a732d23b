using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>A sphere that swims in the plane from a uniform orientation. Its answers are <see cref="PlanarModes"/>.</summary>
internal static class PlanarSwimmer
{
    /// <summary>The speed is v (1 + ε cos qx), as under stripes of light.</summary>
    public static void DrawInPattern(Trial trial)
    {
        double q = trial.LogUniform(0.2, 1.5),
            contrast = trial.Uniform(0.2, 0.8);
        PlanarModes swimmer = Draw(trial, trial.LogUniform(1.5, 15) / q);
        trial.Define("q", q / trial.Length);
        trial.Define("epsilon", contrast);
        trial.SetFormulas("drive.force", "F*(1 + epsilon*cos(q*x))", "0");
        trial.Set("initial.spread", trial.Axis(0, 2 * PI / q * trial.Length));

        // A wave of density fades by diffusion, and by swimming at the least speed, but not faster than the direction does.
        double turning = swimmer.RotationalDiffusion,
            swimming = Min(turning, Pow(q * swimmer.Speed * (1 - contrast), 2) / turning) / 2,
            slowest = (q * q * swimmer.Diffusion) + swimming;
        trial.Equilibrate(slowest);
        trial.RunFor(trial.LogUniform(0.5, 10) / slowest);

        Vector modes = swimmer.InPattern(q, contrast);
        trial.ExpectSteady("density", "cos(q*x)", modes[0]);
        trial.ExpectSteady("polarity", "sin(q*x)*e1x", modes[1]);
        trial.Expect("average_velocity", 0, 0, trial.Length / trial.Time);
    }

    /// <summary>The scattering function of a free swimmer, for a wave in any direction.</summary>
    public static void DrawScattering(Trial trial)
    {
        double k = trial.LogUniform(0.05, 3);
        PlanarModes swimmer = Draw(trial, trial.LogUniform(0.1, 50) / k);
        trial.SetFormulas("drive.force", "F", "0");
        double rate = (k * swimmer.Speed) + (k * k * swimmer.Diffusion);
        trial.RunFor(trial.LogUniform(1, 30) / rate);
        if (trial.Chance(0.5))
        {
            trial.Set("initial.spread", trial.Axis(1, trial.LogUniform(1, 100) * trial.Length));
            trial.Set("initial.equilibrate", trial.Uniform(0.1, 1) * trial.End * trial.Time);
        }

        Vector wave = trial.Direction(2) * k / trial.Length;
        trial.Define("kx", wave[0]);
        trial.Define("ky", wave[1]);
        trial.Observe("isf", "cos(kx*(x - x0) + ky*(y - y0))");
        trial.Observe("current", "sin(kx*(x - x0) + ky*(y - y0))*(kx*e1x + ky*e1y)/sqrt(kx^2 + ky^2)");
        LinearSystem modes = swimmer.Scattering(k, trial.End);
        trial.Expect("average_isf", 0, modes.LateMean()[0]);
        trial.Expect("average_current", 0, modes.LateMean()[1]);
        foreach ((int sample, double time) in trial.Times())
        {
            trial.ExpectAt(sample, "msd", 0, swimmer.MeanSquareDisplacement(time), trial.Length * trial.Length);
            trial.ExpectAt(sample, "observable_isf", 0, modes.AtSample[sample][0]);
            trial.ExpectAt(sample, "observable_current", 0, modes.AtSample[sample][1]);
        }
    }

    /// <summary>It gathers at the walls of a hard slit across y, in layers of the width D/v.</summary>
    public static void DrawInHardSlit(Trial trial)
    {
        const int Bins = 10;
        double half = trial.LogUniform(1, 5);
        PlanarModes swimmer = Draw(trial, trial.LogUniform(1, 8), mayLackDiffusion: false);
        trial.SetFormulas("drive.force", "F", "0");
        trial.Define("w", half * trial.Length);
        trial.SetHardWall("slit", new { normal = trial.Axis(1), width = "2*w" }, "w - abs(y)");

        // The start is even. Such modes fade by diffusion and swimming across the slit, but not faster than the direction does.
        double spreading = swimmer.Diffusion + (Pow(swimmer.Speed, 2) / (2 * swimmer.RotationalDiffusion)),
            slowest = Min(swimmer.RotationalDiffusion, spreading * Pow(PI / half, 2)) / 2;
        trial.Equilibrate(slowest);
        trial.RunFor(trial.LogUniform(0.5, 5) / slowest);

        var height = new Equilibrium(swimmer.InSlit(half), -half, half);
        trial.ExpectSteady("across", "y^2/w^2", height.Mean(y => Pow(y / half, 2)));
        trial.SetHistogram("y/w", -1, 1, Bins);
        for (int bin = 0; bin < Bins; bin++)
        {
            double left = half * ((2.0 * bin / Bins) - 1);
            trial.Expect("histogram_formula", bin, height.Probability(left, left + (2 * half / Bins)), Bins / 2.0);
        }
    }

    /// <summary>Defines F, the force that gives the speed. Some swimmers have no translational noise.</summary>
    private static PlanarModes Draw(Trial trial, double speed, bool mayLackDiffusion = true)
    {
        trial.Dimensions = 2;
        Spheroid body = trial.Shape(aspect: 1);
        double translation = trial.NoiseFactor("translation", mayLackDiffusion),
            rotation = trial.NoiseFactor("rotation", mayVanish: false);
        trial.Define("F", speed / body.Along * trial.Force);
        trial.Set("initial.randomOrientation", true);
        return new(speed, translation * body.Along, rotation * body.Tumbling);
    }
}
