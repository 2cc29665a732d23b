using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace SpinningTop.Benchmarks;

/// <summary>
/// The steady Fokker–Planck equation of a planar swimmer between hard walls at y = ±w, which owes nothing to a time step:
/// D ∂²P/∂y² − v cos θ ∂P/∂y + D_R ∂²P/∂θ² = 0, with no flux D ∂P/∂y − v cos θ P at the walls. θ is measured from y.
/// </summary>
internal static class SlitDensity
{
    /// <summary>The terms cos mθ that are kept. For the benchmark's swimmer, 24 and 64 agree to ten digits.</summary>
    private const int Modes = 32;

    /// <summary>⟨y²⟩. P is a constant plus layers f(θ) exp(λ (y − w)), each with its mirror image at the other wall.</summary>
    public static double MeanSquare(double speed, double diffusion, double rotationalDiffusion, double w)
    {
        MatrixBuilder<double> matrix = Matrix<double>.Build;
        Matrix<double> drift = speed * matrix.Dense(Modes, Modes, (m, n) => Math.Abs(m - n) != 1 ? 0
                : n == 0 ? 1
                : 0.5);
        Matrix<double> turning = matrix.DenseDiagonal(Modes, Modes, m => rotationalDiffusion * m * m);

        // D λ² f = λ drift f + turning f is linear in (f, λ f). Its roots are real: 0 twice, and the others in pairs ±λ.
        Evd<double> roots = matrix
            .Dense(Modes, Modes)
            .Append(matrix.DenseIdentity(Modes))
            .Stack(turning.Append(drift) / diffusion)
            .Evd();
        var layers = Enumerable
            .Range(0, 2 * Modes)
            .Select(k => (Rate: roots.EigenValues[k].Real, Shape: roots.EigenVectors.Column(k, 0, Modes)))
            .OrderByDescending(layer => layer.Rate)
            .Take(Modes - 1)
            .ToArray();

        // The flux of the term m = 0 vanishes by symmetry. Those of the others fix the layers' weights.
        Vector<double> weights = matrix
            .DenseOfColumnVectors(layers.Select(layer => FluxAtWall(layer.Rate, layer.Shape).SubVector(1, Modes - 1)))
            .Solve(drift.Column(0, 1, Modes - 1));

        (double mass, double moment) = (w, w * w * w / 3);
        foreach ((int k, (double rate, Vector<double> shape)) in layers.Index())
        {
            double far = Math.Exp(-2 * rate * w),
                amount = weights[k] * shape[0] / rate;
            mass += amount * (1 - far);
            moment += amount * ((((w * w) + (2 / (rate * rate))) * (1 - far)) - (2 * w / rate * (1 + far)));
        }

        return moment / mass;

        Vector<double> FluxAtWall(double rate, Vector<double> shape)
        {
            Vector<double> mirrored = Math.Exp(-2 * rate * w) * shape.MapIndexed((m, term) => m % 2 == 0 ? term : -term);
            return (diffusion * rate * (shape - mirrored)) - (drift * (shape + mirrored));
        }
    }
}
