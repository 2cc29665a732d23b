using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Theory;

/// <summary>
/// The mean and covariance that the twist of one step must have for weak order 2 on the group of rigid motions.
/// With Aᵢ = ad(eᵢ): S = Σ D_ij Aᵢ Aⱼ and W = Σ D_ij Aᵢ D Aⱼᵀ.
/// </summary>
public sealed class StepMoments
{
    /// <summary>The non-zero entries of the six matrices Aᵢ; ad(u, w) = [[ŵ, û], [0, ŵ]].</summary>
    private static readonly (int Generator, int Row, int Column, double Value)[] Adjoint = AdjointEntries();

    private readonly double[,] diffusion;
    private readonly double[,] s = new double[6, 6];
    private readonly double[,] correction;
    private readonly IReadOnlyList<int> freedoms;

    /// <param name="model">The particle and its temperature.</param>
    /// <param name="secondOrder">False leaves out S and W, which gives the Euler step.</param>
    public StepMoments(Model model, bool secondOrder)
    {
        diffusion = model.Diffusion();
        freedoms = model.Particle.Freedoms;
        var w = new double[6, 6];
        foreach (var a in secondOrder ? Adjoint : [])
        {
            foreach (var b in Adjoint)
            {
                double weight = diffusion[a.Generator, b.Generator] * a.Value * b.Value;
                s[a.Row, b.Column] += a.Column == b.Row ? weight : 0;
                w[a.Row, b.Row] += weight * diffusion[a.Column, b.Column];
            }
        }

        double[,] sd = s.Times(diffusion);
        correction = SmallMatrix.Create(6, 6, (i, j) => (w[i, j] / 2) + ((sd[i, j] + sd[j, i]) / 3));
    }

    /// <summary>h² S/6. A constant velocity f gives the mean twist h f plus this times f.</summary>
    public double[,] DriftCorrection(double step) => s.Times(step * step / 6);

    /// <summary>
    /// The lower triangular B with B Bᵀ = 2 D h + h² (W/2 + (S D + D Sᵀ)/3), as 6×6. Null if the step is so long that
    /// there is none.
    /// </summary>
    public double[,]? NoiseFactor(double step)
    {
        double[,]? factor = SmallMatrix.Cholesky(SmallMatrix.Create(freedoms.Count, freedoms.Count, (i, j) =>
            step * ((2 * diffusion[freedoms[i], freedoms[j]]) + (step * correction[freedoms[i], freedoms[j]]))));
        return factor is null ? null : SmallMatrix.Embedded(factor, freedoms);
    }

    private static (int, int, int, double)[] AdjointEntries()
    {
        var entries = new (int, int, int, double)[18];
        int count = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            for (int turn = 1; turn < 3; turn++)
            {
                int column = (axis + turn) % 3, row = 3 - axis - column;
                double value = Vec3.Unit(axis).Cross(Vec3.Unit(column))[row];
                entries[count++] = (axis, row, 3 + column, value);
                entries[count++] = (3 + axis, row, column, value);
                entries[count++] = (3 + axis, 3 + row, 3 + column, value);
            }
        }

        return entries;
    }
}
