using System.Runtime.CompilerServices;

namespace SpinningTop.Physics.NoSlip;

/// <summary>What a <see cref="MobilityTable"/> stores for one pose: the lower triangle of L Lᵀ, and then the slip.</summary>
internal static class TableNode
{
    public const int Size = Lower + 18;

    private const int Lower = 21;

    /// <summary>Infinitely far from the wall.</summary>
    public static float[] Remote { get; } = Of(SmallMatrix.Create(6, 6, (i, j) => i == j ? 1 : 0), new double[6, 3]);

    /// <summary>Where an entry of the lower triangle lies.</summary>
    public static int IndexOf(int row, int column) => (row * (row + 1) / 2) + column;

    public static float[] Of(double[,] mobility, double[,] slip)
    {
        var node = new float[Size];
        for (int n = 0; n < 36; n++)
        {
            (int i, int j) = Math.DivRem(n, 6);
            node[IndexOf(Math.Max(i, j), Math.Min(i, j))] = (float)mobility[i, j];
            node[Lower + (n % 18)] = (float)slip[n % 18 / 3, n % 3];
        }

        return node;
    }

    /// <summary>
    /// Gives L or the slip at an image of the node. Where several symmetries lead there it takes their mean, since a shell is
    /// only nearly round. Every start of a run does this for all nodes, so it allocates nothing.
    /// </summary>
    /// <param name="turns">For each symmetry, the 6×6 matrix by which it acts on a twist.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Expand(ReadOnlySpan<float> node, double[][] turns, bool isSlip, Span<float> target)
    {
        for (int i = 0; i < 6; i++)
        {
            for (int j = 0; j <= (isSlip ? 2 : i); j++)
            {
                double sum = 0;
                foreach (double[] turn in turns)
                {
                    for (int k = 0; k < 9; k++)
                    {
                        (int a, int b) = ((i / 3 * 3) + (k / 3), (j / 3 * 3) + (k % 3));
                        sum +=
                            turn[(6 * i) + a]
                            * turn[(6 * j) + b]
                            * node[isSlip ? Lower + (3 * a) + b : IndexOf(Math.Max(a, b), Math.Min(a, b))];
                    }
                }

                target[isSlip ? (3 * i) + j : IndexOf(i, j)] = (float)(
                    isSlip ? sum / turns.Length : Cholesky(sum / turns.Length, i, j, target)
                );
            }
        }
    }

    /// <summary>An entry of L, from that of L Lᵀ and those before it. Rounding cannot make a diagonal vanish.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Cholesky(double entry, int row, int column, ReadOnlySpan<float> factor)
    {
        for (int k = 0; k < column; k++)
        {
            entry -= (double)factor[IndexOf(row, k)] * factor[IndexOf(column, k)];
        }

        return row == column ? Math.Sqrt(Math.Max(entry, 1e-6)) : entry / factor[IndexOf(column, column)];
    }
}
