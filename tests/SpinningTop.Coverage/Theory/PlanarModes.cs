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

    /// <summary>
    /// The steady density of y between hard walls at ±w, by Galerkin's method in Legendre polynomials of y and cosines of the
    /// angle from y. The weak form has no flux through the walls. It is resolved up to v w = 60 D.
    /// </summary>
    public Func<double, double> InSlit(double halfWidth)
    {
        const int Degrees = 36,
            Cosines = 14;
        Matrix slope = Matrix.Build.Dense(Degrees, Degrees, (n, k) =>
                k < n && (n - k) % 2 == 1 ? Sqrt(((2 * n) + 1) * ((2 * k) + 1)) / halfWidth : 0
            ),
            bend = slope * slope.Transpose();
        (int N, int M)[] even =
        [
            .. from n in Enumerable.Range(0, Degrees) from m in Enumerable.Range(0, Cosines) where (n + m) % 2 == 0 select (n, m),
        ];
        double Entry((int N, int M) test, (int N, int M) mode) =>
            Abs(test.M - mode.M) == 1 ? Speed * slope[test.N, mode.N] * (test.M * mode.M == 0 ? Sqrt(0.5) : 0.5)
            : test.M == mode.M ? -(Diffusion * bend[test.N, mode.N]) - (test == mode ? RotationalDiffusion * test.M * test.M : 0)
            : 0;

        // The first equation is empty, so the normalisation takes its place.
        Vector modes = Matrix
            .Build.Dense(even.Length, even.Length, (i, j) => i + j == 0 ? 1 : Entry(even[i], even[j]))
            .Solve(Vector.Build.Dense(even.Length, i => i == 0 ? 1 : 0));
        return y =>
        {
            (double before, double legendre, double sum) = (0, 1, 0);
            for (int n = 0; n < Degrees; n++)
            {
                sum += n % 2 == 0 ? modes[Array.IndexOf(even, (n, 0))] * Sqrt((2 * n) + 1) * legendre : 0;
                (before, legendre) = (legendre, ((((2 * n) + 1) * y / halfWidth * legendre) - (n * before)) / (n + 1));
            }

            return sum / (2 * halfWidth);
        };
    }

    private Matrix Swimming(double k) =>
        Matrix.Build.Dense(Harmonics, Harmonics, (m, other) =>
            Abs(m - other) == 1 ? (m - other) * k * Speed / (m == 0 ? 1 : 2) : 0
        );

    private Matrix Decay(double k) =>
        Matrix.Build.DenseDiagonal(Harmonics, Harmonics, m => (Diffusion * k * k) + (RotationalDiffusion * m * m));
}
