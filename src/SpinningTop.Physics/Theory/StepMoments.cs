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
    private readonly Model model;

    public StepMoments(Model model)
    {
        diffusion = model.Diffusion();
        this.model = model;
        var w = new double[6, 6];
        Span<double> d = diffusion.Entries(),
            sEntries = s.Entries(),
            wEntries = w.Entries();
        foreach (var a in Adjoint)
        {
            foreach (var b in Adjoint)
            {
                double weight = d[(6 * a.Generator) + b.Generator] * a.Value * b.Value;
                wEntries[(6 * a.Row) + b.Row] += weight * d[(6 * a.Column) + b.Column];
                if (a.Column == b.Row)
                {
                    sEntries[(6 * a.Row) + b.Column] += weight;
                }
            }
        }

        double[,] sd = s.Times(diffusion);
        correction = SmallMatrix.Create(6, 6, (i, j) => (w[i, j] / 2) + ((sd[i, j] + sd[j, i]) / 3));
    }

    /// <summary>h² S/6. A constant velocity f gives the mean twist h f plus this times f.</summary>
    public double[,] DriftCorrection(double step) => s.Times(step * step / 6);

    /// <summary>False if the step is so long that the covariance it needs is not positive definite.</summary>
    public bool Allows(double step) => TryFactor(model, Covariance(step)) is not null;

    /// <summary>B with B Bᵀ = 2 D h + h² (W/2 + (S D + D Sᵀ)/3).</summary>
    public double[,] NoiseFactor(double step) => Factor(model, Covariance(step));

    /// <summary>The lower triangular 6×6 square root of a covariance, zero along the motions without noise.</summary>
    public static double[,] Factor(Model model, double[,] covariance) =>
        TryFactor(model, covariance)
        ?? throw new RunFailedException("the noise of one step has no positive definite covariance; lower time.step");

    private static double[,]? TryFactor(Model model, double[,] covariance)
    {
        IReadOnlyList<int> free = model.NoisyFreedoms;
        double[,]? factor = SmallMatrix.Cholesky(
            SmallMatrix.Create(free.Count, free.Count, (i, j) => covariance[free[i], free[j]])
        );
        return factor is null ? null : SmallMatrix.Embedded(factor, free);
    }

    private double[,] Covariance(double step) =>
        SmallMatrix.Create(6, 6, (i, j) => step * ((2 * diffusion[i, j]) + (step * correction[i, j])));

    private static (int, int, int, double)[] AdjointEntries()
    {
        var entries = new (int, int, int, double)[18];
        int count = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            for (int turn = 1; turn < 3; turn++)
            {
                int column = (axis + turn) % 3,
                    row = 3 - axis - column;
                double value = Vec3.Unit(axis).Cross(Vec3.Unit(column))[row];
                entries[count++] = (axis, row, 3 + column, value);
                entries[count++] = (3 + axis, row, column, value);
                entries[count++] = (3 + axis, 3 + row, 3 + column, value);
            }
        }

        return entries;
    }
}
