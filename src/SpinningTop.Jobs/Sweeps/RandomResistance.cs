using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Sweeps;

/// <summary>
/// Draws resistance matrices with all 21 parameters free: H = B [[I, Xᵀ], [X, I]] Bᵀ with B = diag(√K, √Ω). That is positive
/// definite exactly when the singular values of X are below 1, so no draw is ever rejected.
/// </summary>
/// <param name="From">The least principal value of K/Length and of Ω/Length³; their logarithms are uniform.</param>
/// <param name="To">The greatest.</param>
/// <param name="Coupling">The singular values of X are uniform between 0 and this.</param>
/// <param name="Length">The particle's size.</param>
internal sealed record RandomResistance(double From, double To, double Coupling, double Length)
{
    /// <summary>The 6×6 matrix, row-major.</summary>
    public void Spatial(SplitMix random, Span<double> matrix)
    {
        double[,] rootK = Stretched(random, 3, () => Math.Sqrt(Length * random.LogUniform(From, To)));
        double[,] rootOmega = Stretched(random, 3, () => Length * Math.Sqrt(Length * random.LogUniform(From, To)));

        // Signed values give both handednesses.
        double[,] x = Stretched(random, 3, () => random.Uniform(-Coupling, Coupling)).Times(Stretched(random, 3, () => 1));
        double[,] k = rootK.Times(rootK.Transposed()),
            omega = rootOmega.Times(rootOmega.Transposed());
        double[,] c = rootOmega.Times(x).Times(rootK.Transposed());
        for (int i = 0; i < 6; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[(6 * i) + j] = matrix[(6 * j) + i] =
                    i < 3 ? k[i, j]
                    : j < 3 ? c[i - 3, j]
                    : omega[i - 3, j - 3];
            }
        }
    }

    /// <summary>
    /// The six numbers of particle.planar. They are entries of H⁻¹, which is drawn likewise with the inverse principal
    /// values.
    /// </summary>
    public void Planar(SplitMix random, Span<double> numbers)
    {
        double[,] root = Stretched(random, 2, () => 1 / Math.Sqrt(Length * random.LogUniform(From, To)));
        double rootRotation = 1 / (Length * Math.Sqrt(Length * random.LogUniform(From, To)));
        double[,] translation = root.Times(root.Transposed());
        Vec3 x = random.Uniform(0, Coupling) * random.Rotation(2).Rotate(Vec3.UnitX);
        double[] c = root.Times([x.X, x.Y]);
        ReadOnlySpan<double> drawn =
        [
            translation[0, 0],
            translation[0, 1],
            translation[1, 1],
            rootRotation * c[0],
            rootRotation * c[1],
            rootRotation * rootRotation,
        ];
        drawn.CopyTo(numbers);
    }

    /// <summary>A uniform rotation with each column scaled.</summary>
    private static double[,] Stretched(SplitMix random, int dimensions, Func<double> scale)
    {
        Quat rotation = random.Rotation(dimensions);
        var matrix = new double[dimensions, dimensions];
        for (int column = 0; column < dimensions; column++)
        {
            Vec3 axis = scale() * rotation.Rotate(Vec3.Unit(column));
            for (int row = 0; row < dimensions; row++)
            {
                matrix[row, column] = axis[row];
            }
        }

        return matrix;
    }
}
