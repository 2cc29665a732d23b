using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// Arithmetic on the square tiles of a <see cref="GrandMobility"/>, which are stored by columns.
/// </summary>
internal static unsafe class TileKernels<V>
    where V : unmanaged, IDoubles<V>
{
    private const int Tile = GrandMobility.Tile;

    /// <summary>
    /// Divides a tile by the transposed factor of the diagonal one; given the least pivots, it is that tile and is factored.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Eliminate(double* tile, double* diagonal, ReadOnlySpan<double> least)
    {
        for (int j = 0; j < Tile; j++)
        {
            double* column = tile + (j * Tile);
            for (int i = 0; i < Tile; i += 6 * V.Count)
            {
                var sums = (Column*)(column + i);
                Column upper = sums[0],
                    lower = sums[1];
                for (int k = 0; k < j; k++)
                {
                    var earlier = (V*)(tile + (k * Tile) + i);
                    V factor = V.All(-diagonal[(k * Tile) + j]);
                    upper.Add(earlier[0], earlier[1], earlier[2], factor);
                    lower.Add(earlier[3], earlier[4], earlier[5], factor);
                }

                sums[0] = upper;
                sums[1] = lower;
            }

            double pivot =
                least.IsEmpty ? diagonal[(j * Tile) + j]
                : column[j] > least[j] ? Math.Sqrt(column[j])
                : 0;
            V inverse = V.All(pivot > 0 ? 1 / pivot : 0);
            for (int i = 0; i < Tile; i += V.Count)
            {
                *(V*)(column + i) *= inverse;
            }

            if (!least.IsEmpty)
            {
                new Span<double>(column, j).Clear();
            }
        }
    }

    /// <summary>
    /// target −= left · rightᵀ. A block of three vectors by four columns stays in registers, or by eight where there are 32.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void SubtractProduct(double* target, double* left, double* right)
    {
        for (int i = 0; i < Tile; i += 3 * V.Count)
        {
            for (int j = 0; j < Tile; j += V.Count == 8 ? 8 : 4)
            {
                Column c0 = default,
                    c1 = default,
                    c2 = default,
                    c3 = default,
                    c4 = default,
                    c5 = default,
                    c6 = default,
                    c7 = default;
                for (double* a = left + i, b = right + j, end = a + (Tile * Tile); a < end; a += Tile, b += Tile)
                {
                    V top = ((V*)a)[0],
                        middle = ((V*)a)[1],
                        bottom = ((V*)a)[2];
                    c0.Add(top, middle, bottom, V.All(b[0]));
                    c1.Add(top, middle, bottom, V.All(b[1]));
                    c2.Add(top, middle, bottom, V.All(b[2]));
                    c3.Add(top, middle, bottom, V.All(b[3]));
                    if (V.Count == 8)
                    {
                        c4.Add(top, middle, bottom, V.All(b[4]));
                        c5.Add(top, middle, bottom, V.All(b[5]));
                        c6.Add(top, middle, bottom, V.All(b[6]));
                        c7.Add(top, middle, bottom, V.All(b[7]));
                    }
                }

                double* corner = target + (j * Tile) + i;
                c0.SubtractFrom(corner);
                c1.SubtractFrom(corner + Tile);
                c2.SubtractFrom(corner + (2 * Tile));
                c3.SubtractFrom(corner + (3 * Tile));
                if (V.Count == 8)
                {
                    c4.SubtractFrom(corner + (4 * Tile));
                    c5.SubtractFrom(corner + (5 * Tile));
                    c6.SubtractFrom(corner + (6 * Tile));
                    c7.SubtractFrom(corner + (7 * Tile));
                }
            }
        }
    }

    /// <summary>
    /// sums += tile · factors, where both have the rows of <see cref="ConjugateGradients{V}"/> and lanes run along them. The
    /// tile's rows and columns lie the given steps apart, so that it can also be taken transposed.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void AddProduct(double* sums, double* tile, nint rowStep, nint columnStep, double* factors)
    {
        const int Row = ConjugateGradients<V>.Row;
        for (int i = 0; i < Tile; i += 6)
        {
            for (int lane = 0; lane < GrandMobility.Flows; lane += 2 * V.Count)
            {
                Column upperLeft = default,
                    upperRight = default,
                    lowerLeft = default,
                    lowerRight = default;
                for (
                    double* a = tile + (i * rowStep), b = factors + lane, end = b + (Tile * Row);
                    b < end;
                    a += columnStep, b += Row
                )
                {
                    V left = ((V*)b)[0],
                        right = ((V*)b)[1],
                        top = V.All(a[0]),
                        middle = V.All(a[rowStep]),
                        bottom = V.All(a[2 * rowStep]);
                    upperLeft.Add(top, middle, bottom, left);
                    upperRight.Add(top, middle, bottom, right);
                    top = V.All(a[3 * rowStep]);
                    middle = V.All(a[4 * rowStep]);
                    bottom = V.All(a[5 * rowStep]);
                    lowerLeft.Add(top, middle, bottom, left);
                    lowerRight.Add(top, middle, bottom, right);
                }

                double* corner = sums + (i * Row) + lane;
                upperLeft.AddTo(corner, Row);
                upperRight.AddTo(corner + V.Count, Row);
                lowerLeft.AddTo(corner + (3 * Row), Row);
                lowerRight.AddTo(corner + (3 * Row) + V.Count, Row);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public static void Add(Span<V> sums, V* terms)
    {
        for (int n = 0; n < sums.Length; n++)
        {
            sums[n] += terms[n];
        }
    }

    private struct Column
    {
        private V upper,
            central,
            lower;

        [MethodImpl(AggressiveInlining)]
        public void Add(V top, V middle, V bottom, V factor)
        {
            upper = V.AddProduct(upper, top, factor);
            central = V.AddProduct(central, middle, factor);
            lower = V.AddProduct(lower, bottom, factor);
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void AddTo(double* entries, int step)
        {
            *(V*)entries += upper;
            *(V*)(entries + step) += central;
            *(V*)(entries + (2 * step)) += lower;
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void SubtractFrom(double* entries)
        {
            var target = (V*)entries;
            target[0] = target[0] - upper;
            target[1] = target[1] - central;
            target[2] = target[2] - lower;
        }
    }
}
