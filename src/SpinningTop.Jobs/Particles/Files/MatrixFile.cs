using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>What every file of a 6×6 matrix must satisfy.</summary>
internal static class MatrixFile
{
    /// <summary>The noise of a measurement or of a coarse solver. More than this is a misplaced entry.</summary>
    public const double MostAsymmetry = 0.05;

    /// <summary>The file of a matrix, once that is known to be symmetric and positive definite.</summary>
    public static ParticleFile Checked(string format, double[,] matrix)
    {
        const double Rounding = 2e-3;
        (int row, int column, double asymmetry) = ResistanceMatrix.Asymmetry(matrix);
        string pair =
            $"row {row + 1}, column {column + 1} is {matrix[row, column]}, but row {column + 1}, column {row + 1} "
            + $"is {matrix[column, row]}";
        double[,] symmetric = ResistanceMatrix.Symmetrized(matrix);
        return asymmetry > MostAsymmetry ? throw new BadInputException($"the matrix must be symmetric: {pair}.")
            : !Particle.IsPositiveDefinite(symmetric)
                ? throw new BadInputException(
                    "the matrix is not positive definite. Check its signs and units, and that it was printed with enough digits."
                )
            : new ParticleFile(format)
            {
                Resistance = symmetric,
                Warnings = asymmetry > Rounding ? [$"the matrix is not quite symmetric: {pair}. The means are used."] : [],
            };
    }
}
