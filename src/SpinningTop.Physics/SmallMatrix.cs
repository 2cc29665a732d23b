using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpinningTop.Physics;

/// <summary>
/// Arithmetic on matrices of a few rows. It runs for every point of a sweep, where MathNet's general routines would
/// cost more than the simulation, and MathNet has no matrix exponential.
/// </summary>
public static class SmallMatrix
{
    public static double[,] Create(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new double[rows, columns];
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                matrix[i, j] = entry(i, j);
            }
        }

        return matrix;
    }

    public static double[,] Transposed(this double[,] matrix) =>
        Create(matrix.GetLength(1), matrix.GetLength(0), (i, j) => matrix[j, i]);

    public static double[,] Times(this double[,] matrix, double scale)
    {
        var scaled = new double[matrix.GetLength(0), matrix.GetLength(1)];
        Span<double> from = matrix.Entries(),
            to = scaled.Entries();
        for (int n = 0; n < from.Length; n++)
        {
            to[n] = scale * from[n];
        }

        return scaled;
    }

    public static double[,] Times(this double[,] left, double[,] right)
    {
        var product = new double[left.GetLength(0), right.GetLength(1)];
        Multiply(left, right, product);
        return product;
    }

    public static double[] Times(this double[,] matrix, ReadOnlySpan<double> vector)
    {
        var product = new double[matrix.GetLength(0)];
        for (int i = 0; i < product.Length; i++)
        {
            for (int j = 0; j < vector.Length; j++)
            {
                product[i] += matrix[i, j] * vector[j];
            }
        }

        return product;
    }

    /// <summary>The 6×6 matrix that has these entries in the given rows and columns, and zeros elsewhere.</summary>
    public static double[,] Embedded(double[,] matrix, IReadOnlyList<int> indices)
    {
        var spatial = new double[6, 6];
        for (int i = 0; i < indices.Count; i++)
        {
            for (int j = 0; j < indices.Count; j++)
            {
                spatial[indices[i], indices[j]] = matrix[i, j];
            }
        }

        return spatial;
    }

    /// <summary>The entries, row after row.</summary>
    public static double[] Flattened(this double[,] matrix) => matrix.Entries().ToArray();

    /// <summary>An upper bound on how much the 3×3 block that starts at this row and column stretches a vector.</summary>
    public static double BlockNorm(this double[,] matrix, int row, int column)
    {
        double byRows = 0,
            byColumns = 0;
        for (int i = 0; i < 3; i++)
        {
            double rowSum = 0,
                columnSum = 0;
            for (int j = 0; j < 3; j++)
            {
                rowSum += Math.Abs(matrix[row + i, column + j]);
                columnSum += Math.Abs(matrix[row + j, column + i]);
            }

            (byRows, byColumns) = (Math.Max(byRows, rowSum), Math.Max(byColumns, columnSum));
        }

        return Math.Sqrt(byRows) * Math.Sqrt(byColumns);
    }

    /// <summary>
    /// The lower triangular L with L Lᵀ = matrix, or null if a pivot is not above the margin times its diagonal entry.
    /// </summary>
    public static double[,]? Cholesky(double[,] matrix, double margin = 0)
    {
        int size = matrix.GetLength(0);
        var lower = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = matrix[i, j];
                for (int k = 0; k < j; k++)
                {
                    rest -= lower[i, k] * lower[j, k];
                }

                if (i == j && !(rest > 0 && rest > margin * matrix[i, i] && double.IsFinite(rest)))
                {
                    return null;
                }

                lower[i, j] = i == j ? Math.Sqrt(rest) : rest / lower[j, j];
            }
        }

        return lower;
    }

    /// <summary>
    /// exp(matrix) − I, by Taylor series, scaling and squaring. Leaving out the identity keeps slow rates exact beside fast ones.
    /// </summary>
    /// <param name="matrix">A square matrix.</param>
    /// <param name="rate">A bound on its eigenvalues, which unlike its norm does not depend on the unit of length.</param>
    public static double[,] ExpMinusIdentity(double[,] matrix, double rate)
    {
        int size = matrix.GetLength(0),
            squarings = rate > 0.125 ? Math.Min(Math.ILogB(rate), 1024) + 4 : 0;
        double[,] scaled = matrix.Times(Math.ScaleB(1, -squarings)),
            sum = new double[size, size];
        var product = new double[size, size];
        Span<double> scaledEntries = scaled.Entries(),
            sumEntries = sum.Entries(),
            productEntries = product.Entries();
        for (int term = 12; term > 0; term--)
        {
            Multiply(scaled, sum, product);
            for (int i = 0; i < sumEntries.Length; i++)
            {
                sumEntries[i] = (scaledEntries[i] + productEntries[i]) / term;
            }
        }

        // (I + X)² − I = 2 X + X².
        for (int n = 0; n < squarings; n++)
        {
            Multiply(sum, sum, product);
            for (int i = 0; i < sumEntries.Length; i++)
            {
                sumEntries[i] = (2 * sumEntries[i]) + productEntries[i];
            }
        }

        return sum;
    }

    /// <summary>T M Tᵀ.</summary>
    internal static double[,] SeenThrough(this double[,] matrix, double[,] transform) =>
        transform.Times(matrix).Times(transform.Transposed());

    /// <summary>The matrix's own memory, row after row. Indexing it costs a fraction of what two indices do.</summary>
    internal static Span<double> Entries(this double[,] matrix) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(matrix)), matrix.Length);

    private static void Multiply(double[,] left, double[,] right, double[,] product)
    {
        int rows = left.GetLength(0),
            inner = left.GetLength(1),
            columns = right.GetLength(1);
        Span<double> a = left.Entries(),
            b = right.Entries(),
            sum = product.Entries();
        sum.Clear();
        for (int i = 0; i < rows; i++)
        {
            for (int k = 0; k < inner; k++)
            {
                double factor = a[(i * inner) + k];
                for (int j = 0; j < columns && factor != 0; j++)
                {
                    sum[(i * columns) + j] += factor * b[(k * columns) + j];
                }
            }
        }
    }
}
