using SpinningTop.Coverage.Theory;
using Complex = System.Numerics.Complex;

namespace SpinningTop.Coverage.Families;

/// <summary>Two jobs whose phase obeys <see cref="Adler"/>'s equation: steady with noise, and followed in time without.</summary>
internal static class DrivenPhase
{
    /// <summary>A sphere on a tilted washboard. The tilt is part of the potential, or a force of its own.</summary>
    public static void DrawWashboard(Trial trial)
    {
        trial.SometimesCool();
        double mobility = trial.Shape(aspect: 1).Along,
            q = trial.LogUniform(0.5, 10);
        Adler phase = Draw(trial, q * q * mobility);
        double force = phase.Drive / (q * mobility) * trial.Force;
        trial.Define("q", q / trial.Length);
        trial.Define("A", phase.Locking / (q * q * mobility) * trial.Energy);
        if (trial.Chance(0.5))
        {
            trial.Define("F", force);
            trial.Set("external.potential", "-A*cos(q*x) - F*x");
        }
        else
        {
            trial.Set("external", new { potential = "-A*cos(q*x)", force = trial.Axis(0, force) });
        }

        Expect(trial, phase, "q*x");
        if (!trial.IsCold)
        {
            trial.Expect("average_velocity", 0, phase.MeanRate / q, trial.Length / trial.Time);
        }
    }

    /// <summary>A planar dipole in a rotating field. The phase is the angle by which it lags.</summary>
    public static void DrawRotatingField(Trial trial)
    {
        trial.SometimesCool();
        trial.Dimensions = 2;
        double mobility = trial.Shape(trial.Uniform(1.2, 4)).Tumbling;
        Adler lag = Draw(trial, mobility);
        trial.Define("omega", lag.Drive / trial.Time);
        trial.Define("B", lag.Locking / mobility * trial.Energy / 0.4);
        trial.Set("external.dipole.moment", trial.Axis(0, 0.4));
        trial.SetFormulas("external.dipole.field", "B*cos(omega*t)", "B*sin(omega*t)");
        Expect(trial, lag, "omega*t - angle");
        foreach ((int sample, double time) in trial.Times())
        {
            Complex axis = Complex.FromPolarCoordinates(1, lag.Drive * time) * Complex.Conjugate(MeanAt(trial, lag, time));
            trial.ExpectAt(sample, "mean_orientation", trial.Entry(0, 0), axis.Real);
            trial.ExpectAt(sample, "mean_orientation", trial.Entry(1, 0), axis.Imaginary);
        }
    }

    /// <summary>Draws a phase that is locked or slips, and a run for it. With noise, it relaxes at least at the rate D.</summary>
    private static Adler Draw(Trial trial, double diffusion)
    {
        double locking = diffusion * trial.LogUniform(0.3, 20);
        var phase = new Adler(locking * trial.LogUniform(0.3, 3), locking, diffusion);
        if (trial.IsCold)
        {
            trial.RunFor(trial.Turns(phase.Drive));
        }
        else
        {
            trial.Equilibrate(diffusion);
            trial.RunFor(trial.LogUniform(0.5, 10) / diffusion);
        }

        return phase;
    }

    private static Complex MeanAt(Trial trial, Adler phase, double time) => trial.IsCold ? phase.ColdAt(time) : phase.Mean;

    private static void Expect(Trial trial, Adler phase, string formula)
    {
        trial.Observe("cosine", $"cos({formula})");
        trial.Observe("sine", $"sin({formula})");
        foreach ((int sample, double time) in trial.Times())
        {
            trial.ExpectAt(sample, "observable_cosine", 0, MeanAt(trial, phase, time).Real);
            trial.ExpectAt(sample, "observable_sine", 0, MeanAt(trial, phase, time).Imaginary);
        }

        if (!trial.IsCold)
        {
            trial.Expect("average_cosine", 0, phase.Mean.Real);
            trial.Expect("average_sine", 0, phase.Mean.Imaginary);
        }
    }
}
