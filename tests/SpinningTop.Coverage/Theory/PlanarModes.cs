namespace SpinningTop.Coverage.Theory;

/// <summary>
/// The Fokker–Planck equation of a planar swimmer with isotropic diffusion, in the real modes ⟨exp(ikx) cos mφ⟩/iᵐ.
/// </summary>
internal sealed record PlanarModes(double Speed, double Diffusion, double RotationalDiffusion)
{
    /// <summary>Of φ and of x. They suffice up to k v = 100 D_R.</summary>
    private const int Harmonics = 40;

    private static readonly Vector Isotropic = Vector.Build.Dense(Harmonics, m => m == 0 ? 1 : 0);

    public double MeanSquareDisplacement(double time) =>
        (4 * Diffusion * time)
        + (2 * Pow(Speed / RotationalDiffusion, 2) * ((RotationalDiffusion * time) - 1 + Exp(-RotationalDiffusion * time)));

    /// <summary>The modes of the displacement from a uniform orientation. The first is the scattering function.</summary>
    public LinearSystem Scattering(double k, double end) => new(Swimming(k) - Decay(k), Isotropic, end);

    /// <summary>
    /// The steady modes at k = q for the speed v (1 + ε cos qx), which begin with ⟨cos qx⟩ and ⟨sin qx cos φ⟩. Those at n q
    /// are a matrix times those at (n − 1) q, and these matrices form a continued fraction.
    /// </summary>
    public Vector InPattern(double q, double contrast)
    {
        Matrix ratio = Matrix.Build.Dense(Harmonics, Harmonics);
        for (int n = Harmonics; n > 0; n--)
        {
            Matrix mixing = Swimming(n * q) * (contrast / 2);
            ratio = (Decay(n * q) - Swimming(n * q) - (mixing * ratio)).Solve(mixing);
        }

        return ratio * Isotropic;
    }

    private Matrix Swimming(double k) =>
        Matrix.Build.Dense(Harmonics, Harmonics, (m, other) =>
            Abs(m - other) == 1 ? (m - other) * k * Speed / (m == 0 ? 1 : 2) : 0
        );

    private Matrix Decay(double k) =>
        Matrix.Build.DenseDiagonal(Harmonics, Harmonics, m => (Diffusion * k * k) + (RotationalDiffusion * m * m));
}
