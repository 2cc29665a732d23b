using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Tests;

/// <summary>
/// Exact moments of a free particle by a route that the product does not take: the mean of the 4×4 pose matrix g is
/// g₀ exp(L t) with L = Σ fᵢ Xᵢ + Σ D_ij Xᵢ Xⱼ, and the mean of g⊗g follows with Xᵢ⊗I + I⊗Xᵢ for Xᵢ.
/// </summary>
internal sealed class PoseGenerator(Model model)
{
    private static readonly Matrix<double> One = Matrix<double>.Build.DenseIdentity(4);

    private static readonly Matrix<double>[] Generators =
    [
        .. Enumerable
            .Range(0, 6)
            .Select(n => Matrix<double>.Build.Dense(4, 4, (i, j) => i == 3 ? 0
                    : n < 3 ? (i == n && j == 3 ? 1 : 0)
                    : j == 3 ? 0
                    : Vec3.Unit(n - 3).Cross(Vec3.Unit(j))[i])),
    ];

    /// <summary>The start's rotation, with no displacement.</summary>
    public Matrix<double> Start { get; } =
        Matrix<double>.Build.Dense(4, 4, (i, j) =>
            i == 3 || j == 3 ? (i == j ? 1 : 0) : model.InitialOrientation!.Value.Rotate(Vec3.Unit(j))[i]
        );

    /// <summary>⟨g⟩ from the identity.</summary>
    public Matrix<double> Mean(double time) => Evolve(Generators, time);

    /// <summary>⟨g⊗g⟩ from the identity: ⟨g_ij g_kl⟩ stands in row 4i + k and column 4j + l.</summary>
    public Matrix<double> Second(double time) =>
        Evolve([.. Generators.Select(x => x.KroneckerProduct(One) + One.KroneckerProduct(x))], time);

    public Vec3 MeanPosition(double time) => model.InitialPosition + Vec3.From((Start * Mean(time)).Column(3).ToArray());

    public double Msd(double time)
    {
        Matrix<double> second = Second(time);
        return second[0, 15] + second[5, 15] + second[10, 15];
    }

    private Matrix<double> Evolve(Matrix<double>[] x, double time)
    {
        Matrix<double> mobility = Matrix<double>.Build.DenseOfArray(model.Particle.InverseResistance) / model.Viscosity;
        Vector<double> f = mobility * Vector<double>.Build.Dense(model.Drive.ToArray());
        Matrix<double> generator = 0 * x[0];
        for (int i = 0; i < 6; i++)
        {
            generator += f[i] * x[i];
            for (int j = 0; j < 6; j++)
            {
                generator += model.ThermalEnergy * mobility[i, j] * x[i] * x[j];
            }
        }

        Matrix<double> term = Matrix<double>.Build.DenseIdentity(generator.RowCount),
            sum = term;
        for (int n = 1; n < 16; n++)
        {
            term = term * generator * (time / 1024 / n);
            sum += term;
        }

        return sum.Power(1024);
    }
}
