using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>A spheroid whose dipole, along its long axis, starts at an angle θ to the field and turns towards it.</summary>
internal static class TurningDipole
{
    /// <summary>The n-th harmonic falls as exp(−n²/2κ), so these suffice up to κ = 100.</summary>
    private const int Harmonics = 80;

    public static void Draw(Trial trial)
    {
        trial.SometimesCool();
        Spheroid body = trial.Shape(trial.Uniform(1.2, 4));
        double strength = trial.LogUniform(0.01, 100),
            tilt = trial.Uniform(0.2, 2.8),
            rate = strength * body.Tumbling;
        int axis = trial.LongAxis;
        SetDipole(trial, strength);
        trial.Tilt(tilt);
        trial.RunFor(trial.LogUniform(0.3, 30) / Max(rate, trial.Noise * body.Tumbling));

        LinearSystem harmonics = Hierarchy(trial.Dimensions, strength, tilt, trial.End * body.Tumbling);
        double ColdCosine(double time) => Cos(2 * Atan(Tan(tilt / 2) * Exp(-rate * time)));
        foreach ((int sample, double time) in trial.Times())
        {
            double cosine = trial.IsCold ? ColdCosine(time) : harmonics.AtSample[sample][1];
            trial.ExpectAt(sample, "mean_orientation", trial.Entry(axis, axis), cosine);
        }

        double average = trial.IsCold
            ? Quadrature.Of(ColdCosine, trial.End / 2, trial.End) / (trial.End / 2)
            : harmonics.LateMean()[1];
        trial.Expect("average_orientation", trial.Entry(axis, axis), average);
    }

    /// <param name="strength">κ, the moment times the field over kT.</param>
    public static void SetDipole(Trial trial, double strength) =>
        trial.Set(
            "external.dipole",
            new { moment = trial.Axis(trial.LongAxis, 0.4), field = trial.Axis(trial.LongAxis, strength * trial.Energy / 0.4) }
        );

    /// <summary>The equations of ⟨cos nθ⟩ in the plane and of ⟨Pₙ(cos θ)⟩ in space, with the time in 1/D_R.</summary>
    private static LinearSystem Hierarchy(int dimensions, double strength, double tilt, double end)
    {
        Matrix generator = Matrix.Build.Dense(Harmonics, Harmonics, (n, m) =>
        {
            double decay = n * (n + dimensions - 2);
            return n == m ? -decay
                : n > 0 && Abs(n - m) == 1 ? (n - m) * strength * decay / ((2 * n) + dimensions - 2)
                : 0;
        });
        double[] start = [1, Cos(tilt), .. new double[Harmonics - 2]];
        for (int n = 1; n < Harmonics - 1; n++)
        {
            double weight = dimensions == 3 ? n / (n + 1.0) : 1;
            start[n + 1] = ((1 + weight) * Cos(tilt) * start[n]) - (weight * start[n - 1]);
        }

        return new LinearSystem(generator, Vector.Build.Dense(start), end);
    }
}
