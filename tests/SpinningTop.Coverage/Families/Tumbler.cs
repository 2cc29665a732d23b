using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>A spheroid that runs along its long axis, and tumbles.</summary>
internal static class Tumbler
{
    private const int Bins = 8;

    /// <summary>At a constant rate λ, tumbles add λ (1 − ⟨cos angle⟩) to the rate at which the direction decays.</summary>
    public static void DrawFree(Trial trial)
    {
        (Spheroid body, double rate, double speed) = Draw(trial);
        (int dimensions, int axis) = (trial.Dimensions, trial.LongAxis);
        double? angle = DrawAngle(trial);
        double turning = trial.Noise * trial.NoiseFactor("rotation", mayVanish: true) * body.Tumbling,
            spreading = trial.Noise * trial.NoiseFactor("translation", mayVanish: true) * body.Translation(dimensions).Sum(),
            decay = ((dimensions - 1) * turning) + (rate * (1 - Cos(angle ?? (PI / 2))));
        trial.Set("drive.tumble.rate", rate / trial.Time);
        trial.RunFor(trial.LogUniform(1, 100) / decay);
        double before = trial.Chance(0.3) ? trial.Uniform(0.2, 2) / decay : 0;
        trial.Set("initial.equilibrate", before * trial.Time);
        trial.Set("initial.spread", trial.Axis(axis, trial.Chance(0.3) ? speed / decay * trial.Length : 0));

        foreach ((int sample, double time) in trial.Times())
        {
            double msd = (2 * spreading * time) + (2 * Pow(speed / decay, 2) * ((decay * time) - 1 + Exp(-decay * time))),
                direction = Exp(-decay * (before + time));
            trial.ExpectAt(sample, "msd", 0, msd, trial.Length * trial.Length, msd);
            trial.ExpectAt(sample, "mean_position", axis, speed * (1 - direction) / decay, trial.Length, Sqrt(msd));
            trial.ExpectAt(sample, "mean_orientation", trial.Entry(axis, axis), direction);

            // A reversal leaves P₂ as it is.
            if (dimensions == 3 && angle != PI)
            {
                double loss = angle is { } turn ? 1.5 * Pow(Sin(turn), 2) : 1;
                trial.ExpectAt(sample, "orientation_correlation_p2", axis, Exp(-((6 * turning) + (rate * loss)) * time));
            }
        }
    }

    /// <summary>The rate is λ (1 + ε sin ωt), and the direction decays with its integral.</summary>
    public static void DrawPulsed(Trial trial)
    {
        (Spheroid body, double rate, double speed) = Draw(trial);
        double loss = 1 - Cos(DrawAngle(trial) ?? (PI / 2)),
            turning = (trial.Dimensions - 1) * trial.Noise * body.Tumbling,
            depth = trial.Uniform(0.3, 1),
            frequency = rate * trial.LogUniform(0.3, 10);
        trial.Define("lambda", rate / trial.Time);
        trial.Define("epsilon", depth);
        trial.Define("omega", frequency / trial.Time);
        trial.Set("drive.tumble.rate", "lambda*(1 + epsilon*sin(omega*t))");
        trial.RunFor(trial.LogUniform(1, 6) / (turning + (rate * loss)));

        double Direction(double time) =>
            Exp(-(turning * time) - (rate * loss * (time + (depth * (1 - Cos(frequency * time)) / frequency))));
        int axis = trial.LongAxis,
            entry = trial.Entry(axis, axis);
        trial.Expect("average_orientation", entry, Quadrature.Of(Direction, trial.End / 2, trial.End) / (trial.End / 2));
        foreach ((int sample, double time) in trial.Times())
        {
            trial.ExpectAt(sample, "mean_orientation", entry, Direction(time));
            trial.ExpectAt(sample, "mean_position", axis, speed * Quadrature.Of(Direction, 0, time), trial.Length, speed / rate);
        }
    }

    /// <summary>
    /// The rate is λ (1 − ε cos θ), where θ is the angle from the lab's y. If only uniform tumbles turn the particle, every
    /// direction is entered equally often, so its density is the inverse of the rate.
    /// </summary>
    public static void DrawChemotaxis(Trial trial)
    {
        (_, double rate, double speed) = Draw(trial);
        double bias = trial.Uniform(0.1, 0.8);
        string cosine = $"e{trial.LongAxis + 1}y";
        trial.Set("fluid.noise.rotation", 0);
        trial.Define("lambda", rate / trial.Time);
        trial.Define("epsilon", bias);
        trial.Set("drive.tumble.rate", $"lambda*(1 - epsilon*{cosine})");
        trial.Equilibrate(rate * (1 - bias));
        trial.RunFor(trial.LogUniform(1, 100) / rate);

        var angle = Equilibrium.OfPolarAngle(trial.Dimensions, theta => Log(1 - (bias * Cos(theta))), PI);
        trial.ExpectSteady("climb", cosine, angle.Mean(Cos));
        trial.Expect("average_velocity", 1, speed * angle.Mean(Cos), trial.Length / trial.Time, speed);
        trial.SetHistogram(cosine, -1, 1, Bins);
        for (int bin = 0; bin < Bins; bin++)
        {
            double probability = angle.Probability(Acos((2.0 * (bin + 1) / Bins) - 1), Acos((2.0 * bin / Bins) - 1));
            trial.Expect("histogram_formula", bin, probability * Bins / 2);
        }
    }

    private static (Spheroid Body, double Rate, double Speed) Draw(Trial trial)
    {
        trial.SometimesCool();
        Spheroid body = trial.Shape(trial.Uniform(1.2, 4));
        double rate = trial.LogUniform(1, 1e4),
            speed = rate * trial.LogUniform(0.3, 30);
        trial.Set("drive.force", trial.Axis(trial.LongAxis, speed / body.Along * trial.Force));
        return (body, rate, speed);
    }

    /// <summary>Null for uniform tumbles.</summary>
    private static double? DrawAngle(Trial trial)
    {
        double? angle = trial.Index(3) switch
        {
            0 => null,
            1 => PI,
            _ => trial.Uniform(0.6, 2.6),
        };
        if (angle is { } turn)
        {
            trial.Set("drive.tumble.angle", turn == PI ? "pi" : turn);
        }

        return angle;
    }
}
