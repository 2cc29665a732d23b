using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>A swimming sphere in a linear flow, which starts where the fluid rests or in the stream.</summary>
internal static class SwimmerInFlow
{
    /// <summary>An extension magnifies by the exponential of the strain, so a run cannot last for many turns.</summary>
    public const double LargestStrain = 40;

    public static void DrawShear(Trial trial) => Draw(trial, Shear(trial), trial.Turns);

    public static void DrawRotation(Trial trial) => Draw(trial, Shear(trial).Transpose() - Shear(trial), trial.Turns);

    public static void DrawExtension(Trial trial) =>
        Draw(trial, Extension(trial), rate => trial.LogUniform(0.3, LargestStrain) / Max(rate, trial.Noise));

    /// <summary>The gradient of u = (y, 0, 0).</summary>
    public static Matrix Shear(Trial trial) =>
        Matrix.Build.Dense(trial.Dimensions, trial.Dimensions, (i, j) => (i, j) == (0, 1) ? 1 : 0);

    /// <summary>Stretches at the rate 1 along the lab axis on which a spheroid lies by default.</summary>
    public static Matrix Extension(Trial trial) =>
        Matrix.Build.DenseOfDiagonalArray([
            .. trial.Axis(trial.LongAxis).Select(x => x == 1 ? 1 : -1.0 / (trial.Dimensions - 1)),
        ]);

    public static void SetFlow(Trial trial, Matrix gradient) => trial.Set("flow.gradient", (gradient / trial.Time).ToRowArrays());

    private static void Draw(Trial trial, Matrix flow, Func<double, double> duration)
    {
        double rate = trial.Peclet();
        PoseMoments swimmer = LinearSwimmer.Draw(trial, aspect: 1, rate);
        swimmer.Drift = flow * rate;
        SetFlow(trial, swimmer.Drift);
        if (trial.Chance(0.6))
        {
            LinearSwimmer.StartOffCentre(trial, swimmer);
        }

        trial.RunFor(duration(rate));
        LinearSwimmer.Expect(trial, swimmer, rate);
    }
}
