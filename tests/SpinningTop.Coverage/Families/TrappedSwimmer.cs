using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>A swimming sphere that starts off the centre of a trap with unequal stiffnesses.</summary>
internal static class TrappedSwimmer
{
    public static void Draw(Trial trial)
    {
        double rate = trial.Peclet();
        PoseMoments swimmer = LinearSwimmer.Draw(trial, aspect: 1, rate);
        Vector relaxation = Vector.Build.Dense(trial.Dimensions, _ => rate * trial.LogUniform(0.05, 1));
        swimmer.Drift = Matrix.Build.DenseOfDiagonalVector(-relaxation);
        trial.Set("external.trap.stiffness", relaxation / swimmer.Body.Along * trial.Force / trial.Length);
        LinearSwimmer.StartOffCentre(trial, swimmer);
        trial.RunFor(trial.Turns(rate));
        LinearSwimmer.Expect(trial, swimmer, rate);
    }
}
