using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// What can be read from H = [[K, Cᵀ], [C, Ω]]. Entries are compared with their diagonal, so units never matter.
/// </summary>
public static class ResistanceMatrix
{
    public static double[,] FromBlocks(double[,] translation, double[,] coupling, double[,] rotation) =>
        SmallMatrix.Create(6, 6, (i, j) => (i < 3, j < 3) switch
            {
                (true, true) => translation[i, j],
                (true, false) => coupling[j - 3, i],
                (false, true) => coupling[i - 3, j],
                _ => rotation[i - 3, j - 3],
            });

    public static double[,] Symmetrized(double[,] matrix) =>
        SmallMatrix.Create(matrix.GetLength(0), matrix.GetLength(0), (i, j) => (matrix[i, j] + matrix[j, i]) / 2);

    /// <summary>The entry above the diagonal that differs most from its mirror image, and by how much of √(HᵢᵢHⱼⱼ).</summary>
    public static (int Row, int Column, double Size) Asymmetry(double[,] matrix)
    {
        (int Row, int Column, double Size) worst = default;
        for (int j = 0; j < matrix.GetLength(0); j++)
        {
            for (int i = 0; i < j; i++)
            {
                double size = Math.Abs(matrix[i, j] - matrix[j, i]) / Scale(matrix, i, j);
                worst = size > worst.Size ? (i, j, size) : worst;
            }
        }

        return worst;
    }

    /// <summary>The point about which the coupling C is symmetric.</summary>
    public static Vec3 CenterOfReaction(double[,] resistance) => Center(resistance, 0);

    /// <summary>The point about which the coupling in H⁻¹ is symmetric, and whose translational diffusion is least.</summary>
    public static Vec3 CenterOfDiffusion(double[,] resistance) => -Center(Particle.Invert(resistance), 3);

    /// <summary>The eigenvalues, ascending, and right-handed eigenvectors of K (from 0) or Ω (from 3).</summary>
    public static (double Value, Vec3 Axis)[] PrincipalAxes(double[,] resistance, int from) =>
        PrincipalAxes(SmallMatrix.Create(3, 3, (i, j) => resistance[from + i, from + j]));

    /// <summary>
    /// How strongly motion in the plane normal to a body axis couples to motion out of it: 0 for a mirror plane, at most 1.
    /// </summary>
    public static double OutOfPlaneCoupling(double[,] resistance, int normal)
    {
        bool InPlane(int i) => i < 3 ? i != normal : i - 3 == normal;
        return Largest(resistance, (i, j) => InPlane(i) != InPlane(j));
    }

    internal static (double Value, Vec3 Axis)[] PrincipalAxes(double[,] block)
    {
        double size = block[0, 0] + block[1, 1] + block[2, 2];
        var eigen = Matrix<double>.Build.DenseOfArray(block.Times(1 / size)).Evd(Symmetricity.Symmetric);
        Vec3 Axis(int n)
        {
            Vector<double> column = eigen.EigenVectors.Column(n);
            return Math.Sign(column[column.AbsoluteMaximumIndex()]) * Vec3.From(column.ToArray());
        }

        Vec3[] axes = [Axis(0), Axis(1), Axis(0).Cross(Axis(1))];
        return [.. axes.Select((axis, n) => (size * eigen.EigenValues[n].Real, axis))];
    }

    /// <summary>The largest |Hᵢⱼ|/√(HᵢᵢHⱼⱼ) among the chosen entries above the diagonal.</summary>
    internal static double Largest(double[,] matrix, Func<int, int, bool> isChosen)
    {
        double largest = 0;
        for (int j = 0; j < 6; j++)
        {
            for (int i = 0; i < j; i++)
            {
                largest = isChosen(i, j) ? Math.Max(largest, Math.Abs(matrix[i, j]) / Scale(matrix, i, j)) : largest;
            }
        }

        return largest;
    }

    private static double Scale(double[,] matrix, int i, int j) =>
        Math.Sqrt(Math.Abs(matrix[i, i])) * Math.Sqrt(Math.Abs(matrix[j, j]));

    /// <summary>Solves (tr A · I − A) x = the axial vector of the antisymmetric coupling, for the diagonal block A.</summary>
    private static Vec3 Center(double[,] matrix, int block)
    {
        double Diagonal(int i) => matrix[block + (i % 3), block + (i % 3)];
        double[,] system = SmallMatrix.Create(3, 3, (i, j) =>
            i == j ? Diagonal(i + 1) + Diagonal(i + 2) : -matrix[block + i, block + j]
        );
        double[] skew = [matrix[5, 1] - matrix[4, 2], matrix[3, 2] - matrix[5, 0], matrix[4, 0] - matrix[3, 1]];
        return Vec3.From(Particle.Invert(system).Times(skew));
    }
}
