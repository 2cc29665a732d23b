using System.Numerics;
using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// The dense symmetric matrix M that takes the forces on a body's elements to their velocities, with the velocities B of six
/// rigid
/// motions and five strains. Its Cholesky factor gives (H, G) = Bᵀ M⁻¹ B.
/// </summary>
/// <remarks>
/// A job must give the same bits everywhere, which no LAPACK promises, and MathNet's managed solver is too slow. Here vectors run
/// across entries and threads across tiles, so every entry is the same chain of fused multiply-adds on any machine.
/// </remarks>
internal sealed class GrandMobility
{
    public const int MostUnknowns = 24_000;

    private const int Flows = 11;

    /// <summary>Two tiles fit a first-level cache, and three vectors of any width divide a column.</summary>
    private const int Tile = 48;

    /// <summary>The lower triangle in tiles, each stored by columns. The last row of tiles holds Bᵀ.</summary>
    private readonly double[][][] tiles;

    private readonly int unknowns,
        count;

    public GrandMobility(int unknowns)
    {
        if (Bytes(unknowns) > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            throw new RunFailedException(
                $"Solving for the particle's resistance needs {Memory(unknowns)} of memory, more than there is. "
                    + "Ask for more, or use fewer beads or triangles."
            );
        }

        (this.unknowns, count) = (unknowns, (unknowns + Tile - 1) / Tile);
        tiles =
        [
            .. Enumerable
                .Range(1, count + 1)
                .Select(length => Enumerable.Range(0, length).Select(_ => new double[Tile * Tile]).ToArray()),
        ];
    }

    /// <summary>An entry on or below the diagonal, or elsewhere in a 6×6 block on it, where it is ignored.</summary>
    public ref double this[int row, int column] => ref tiles[row / Tile][column / Tile][(column % Tile * Tile) + (row % Tile)];

    public static string Memory(long unknowns) =>
        Bytes(unknowns) < 1e9 ? $"{Bytes(unknowns) / 1e6:0} MB" : $"{Bytes(unknowns) / 1e9:#,0.#} GB";

    /// <summary>Three unknowns from this one on are a force at a point.</summary>
    public void SetForce(int first, Vec3 point)
    {
        for (int flow = 0; flow < Flows; flow++)
        {
            Vec3 velocity =
                flow < 3 ? Vec3.Unit(flow)
                : flow < 6 ? Vec3.Unit(flow - 3).Cross(point)
                : Strain.Flow(flow - 6, point);
            (Load(flow, first), Load(flow, first + 1), Load(flow, first + 2)) = velocity;
        }
    }

    /// <summary>Three unknowns from this one on are a torque.</summary>
    public void SetTorque(int first) => (Load(3, first), Load(4, first + 1), Load(5, first + 2)) = (1, 1, 1);

    /// <summary>Factors M in place. An unknown that the earlier ones determine to within the tolerance is left out.</summary>
    public RigidBody Solve(double tolerance)
    {
        // Column j takes j products for each of its count + 1 − j tiles.
        using var progress = Progress.Begin($"Factoring {unknowns:N0} unknowns", (count - 1L) * count * (count + 4) / 6);
        for (int column = 0; column < count; column++)
        {
            int j = column;
            double[] diagonal = tiles[j][j],
                least = [.. Enumerable.Range(0, Tile).Select(k => tolerance * diagonal[(k * Tile) + k])];
            Parallel.For(j, count + 1, i =>
            {
                for (int k = 0; k < j; k++)
                {
                    SubtractProduct(tiles[i][j], tiles[i][k], tiles[j][k]);
                }
            });
            Eliminate(diagonal, diagonal, least);
            Parallel.For(j + 1, count + 1, i => Eliminate(tiles[i][j], diagonal, null));
            progress.Advance(j * (count + 1L - j));
        }

        return new RigidBody(
            SmallMatrix.Create(6, 6, Power),
            SmallMatrix.Create(6, 5, (motion, strain) => Power(motion, 6 + strain))
        );
    }

    /// <summary>After <see cref="Solve"/>, the forces that make one rigid motion.</summary>
    public double[] Forces(double[] twist)
    {
        var forces = new double[count * Tile];
        for (int column = forces.Length - 1; column >= 0; column--)
        {
            double rest = 0;
            for (int motion = 0; motion < 6; motion++)
            {
                rest += twist[motion] * Load(motion, column);
            }

            for (int i = column / Tile; i < count; i++)
            {
                ReadOnlySpan<double> entries = tiles[i][column / Tile].AsSpan(column % Tile * Tile, Tile),
                    known = forces.AsSpan(i * Tile, Tile);
                for (int row = 0; row < Tile; row++)
                {
                    rest -= entries[row] * known[row];
                }
            }

            forces[column] = this[column, column] > 0 ? rest / this[column, column] : 0;
        }

        return forces;
    }

    private static double Bytes(long unknowns) => sizeof(double) / 2.0 * unknowns * unknowns;

    /// <summary>
    /// Divides a tile by the transposed factor of the diagonal one; given the least pivots, it is that tile and is factored.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Eliminate(double[] tile, double[] diagonal, double[]? least)
    {
        for (int j = 0; j < Tile; j++)
        {
            Span<double> column = tile.AsSpan(j * Tile, Tile);
            for (int k = 0; k < j; k++)
            {
                var factor = new Vector<double>(-diagonal[(k * Tile) + j]);
                for (int i = 0; i < Tile; i += Vector<double>.Count)
                {
                    Vector
                        .FusedMultiplyAdd(new Vector<double>(tile, (k * Tile) + i), factor, new Vector<double>(column[i..]))
                        .CopyTo(column[i..]);
                }
            }

            double pivot =
                least is null ? diagonal[(j * Tile) + j]
                : column[j] > least[j] ? Math.Sqrt(column[j])
                : 0;
            double inverse = pivot > 0 ? 1 / pivot : 0;
            for (int i = 0; i < Tile; i++)
            {
                column[i] = least is not null && i < j ? 0 : inverse * column[i];
            }
        }
    }

    /// <summary>target −= left · rightᵀ, with a block of three vectors by four columns held in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void SubtractProduct(double[] target, double[] left, double[] right)
    {
        int width = Vector<double>.Count;
        fixed (
            double* targets = target,
                lefts = left,
                rights = right
        )
        {
            for (int j = 0; j < Tile; j += 4)
            {
                for (int i = 0; i < Tile; i += 3 * width)
                {
                    Column first = default,
                        second = default,
                        third = default,
                        fourth = default;
                    for (double* a = lefts + i, b = rights + j; a < lefts + (Tile * Tile); a += Tile, b += Tile)
                    {
                        Vector<double> top = Vector.Load(a),
                            middle = Vector.Load(a + width),
                            bottom = Vector.Load(a + (2 * width));
                        first.Add(top, middle, bottom, new(b[0]));
                        second.Add(top, middle, bottom, new(b[1]));
                        third.Add(top, middle, bottom, new(b[2]));
                        fourth.Add(top, middle, bottom, new(b[3]));
                    }

                    first.SubtractFrom(targets + (j * Tile) + i);
                    second.SubtractFrom(targets + ((j + 1) * Tile) + i);
                    third.SubtractFrom(targets + ((j + 2) * Tile) + i);
                    fourth.SubtractFrom(targets + ((j + 3) * Tile) + i);
                }
            }
        }
    }

    private ref double Load(int flow, int unknown) => ref this[(count * Tile) + flow, unknown];

    /// <summary>The power that the forces of one flow put into another.</summary>
    private double Power(int first, int second)
    {
        double sum = 0;
        for (int unknown = 0; unknown < count * Tile; unknown++)
        {
            sum += Load(first, unknown) * Load(second, unknown);
        }

        return sum;
    }

    private struct Column
    {
        private Vector<double> upper,
            central,
            lower;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector<double> top, Vector<double> middle, Vector<double> bottom, Vector<double> factor)
        {
            upper = Vector.FusedMultiplyAdd(top, factor, upper);
            central = Vector.FusedMultiplyAdd(middle, factor, central);
            lower = Vector.FusedMultiplyAdd(bottom, factor, lower);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly unsafe void SubtractFrom(double* entries)
        {
            var target = (Vector<double>*)entries;
            (Vector.Load(entries) - upper).Store(entries);
            (Vector.Load((double*)(target + 1)) - central).Store((double*)(target + 1));
            (Vector.Load((double*)(target + 2)) - lower).Store((double*)(target + 2));
        }
    }
}
