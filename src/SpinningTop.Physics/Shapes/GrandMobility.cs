using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// The dense symmetric matrix M that takes the forces on a body's elements to their velocities, with the velocities B of six
/// rigid motions and five strains. Its Cholesky factor gives (H, G) = Bᵀ M⁻¹ B.
/// </summary>
/// <remarks>
/// A job must give the same bits everywhere, which no LAPACK promises, and MathNet's managed solver is too slow. Here vectors run
/// across entries and threads across tiles, so every entry is the same chain of fused multiply-adds on any machine.
/// </remarks>
internal sealed unsafe class GrandMobility : IDisposable
{
    public const int MostUnknowns = 24_000;

    /// <summary>Two tiles fit a first-level cache, and six vectors of any width divide a column.</summary>
    public const int Tile = 48;

    /// <summary>Three translations, three rotations and five strains.</summary>
    public const int Flows = 11;

    /// <summary>
    /// A square of this many tiles each way stays in the caches while the tiles to its left pass by.
    /// </summary>
    private const int Band = 8;

    /// <summary>The lower triangle in rows of tiles, each stored by columns. The last row of tiles holds Bᵀ.</summary>
    private readonly AlignedBuffer tiles;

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
        tiles = new AlignedBuffer((count + 1L) * (count + 2) / 2 * Tile * Tile);
    }

    /// <summary>An entry on or below the diagonal, or elsewhere in a 6×6 block on it, where it is ignored.</summary>
    public ref double this[int row, int column] => ref BlockAt(row, column)[0, 0];

    public static string Memory(long unknowns) =>
        Bytes(unknowns) < 1e9 ? $"{Bytes(unknowns) / 1e6:0} MB" : $"{Bytes(unknowns) / 1e9:#,0.#} GB";

    public static Vec3 Velocity(int flow, Vec3 point) =>
        flow < 3 ? Vec3.Unit(flow)
        : flow < 6 ? Vec3.Unit(flow - 3).Cross(point)
        : Strain.Flow(flow - 6, point);

    /// <summary>Three unknowns from this one on are a force at a point.</summary>
    public void SetForce(int first, Vec3 point)
    {
        for (int flow = 0; flow < Flows; flow++)
        {
            (Load(flow, first), Load(flow, first + 1), Load(flow, first + 2)) = Velocity(flow, point);
        }
    }

    /// <summary>Three unknowns from this one on are a torque.</summary>
    public void SetTorque(int first) => (Load(3, first), Load(4, first + 1), Load(5, first + 2)) = (1, 1, 1);

    /// <summary>
    /// The entries from this one on. A 3×3 or 6×6 block that starts at a multiple of its size lies in one tile.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block BlockAt(int row, int column) => new(TileAt(row / Tile, column / Tile) + (column % Tile * Tile) + (row % Tile));

    /// <summary>Factors M in place. An unknown that the earlier ones determine to within the tolerance is left out.</summary>
    public RigidBody Solve(double tolerance, bool showsProgress = true)
    {
        if (Doubles.Has512)
        {
            Factor<Doubles512>(tolerance, showsProgress);
        }
        else
        {
            Factor<UsualDoubles>(tolerance, showsProgress);
        }

        double[,] powers = Powers();
        return new RigidBody(
            SmallMatrix.Create(6, 6, (motion, other) => powers[motion, other]),
            SmallMatrix.Create(6, 5, (motion, strain) => powers[motion, 6 + strain])
        );
    }

    /// <summary>Six motions that each dissipate 1, and nothing together.</summary>
    public static double[][] UnitTwists(double[,] resistance)
    {
        double[,] root = SmallMatrix.Cholesky(Particle.Invert(resistance))!;
        return [.. Enumerable.Range(0, 6).Select(motion => Enumerable.Range(0, 6).Select(i => root[i, motion]).ToArray())];
    }

    /// <summary>After <see cref="Solve"/>, the forces that make six rigid motions, at 6 · unknown + motion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Forces(double[][] twists)
    {
        var forces = new double[6 * count * Tile];
        Span<Vector128<double>> pairs = MemoryMarshal.Cast<double, Vector128<double>>(forces.AsSpan());
        using var strip = new AlignedBuffer(count * Tile * Tile);
        for (int column = (count * Tile) - 1; column >= 0; column--)
        {
            // Whole tiles come from memory much faster than a column of each.
            int j = column / Tile;
            for (int i = j; i < count && column % Tile == Tile - 1; i++)
            {
                new ReadOnlySpan<double>(TileAt(i, j), Tile * Tile).CopyTo(strip.As<double>()[((i - j) * Tile * Tile)..]);
            }

            Block loads = BlockAt(count * Tile, column);
            Vector128<double> first = default,
                second = default,
                third = default;
            for (int k = 0; k < 6; k++)
            {
                first += loads[k, 0] * Vector128.Create(twists[0][k], twists[1][k]);
                second += loads[k, 0] * Vector128.Create(twists[2][k], twists[3][k]);
                third += loads[k, 0] * Vector128.Create(twists[4][k], twists[5][k]);
            }

            fixed (Vector128<double>* start = pairs[(3 * j * Tile)..])
            {
                Vector128<double>* known = start;
                for (int i = j; i < count; i++)
                {
                    double* entries = strip.Start + ((i - j) * Tile * Tile) + (column % Tile * Tile);
                    for (int row = 0; row < Tile; row++, known += 3)
                    {
                        var entry = Vector128.Create(entries[row]);
                        first -= entry * known[0];
                        second -= entry * known[1];
                        third -= entry * known[2];
                    }
                }
            }

            if (this[column, column] is > 0 and double pivot)
            {
                pairs[3 * column] = first / pivot;
                pairs[(3 * column) + 1] = second / pivot;
                pairs[(3 * column) + 2] = third / pivot;
            }
        }

        return forces;
    }

    /// <summary>Sets a small mobility to the part of this one that couples some of its forces, each of three unknowns.</summary>
    public void CopyForcesTo(GrandMobility part, int[] forces)
    {
        for (int i = 0; i < forces.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                // The blocks of panels are symmetric.
                Block from = BlockAt(3 * Math.Max(forces[i], forces[j]), 3 * Math.Min(forces[i], forces[j])),
                    to = part.BlockAt(3 * i, 3 * j);
                for (int k = 0; k < 3; k++)
                {
                    (to[0, k], to[1, k], to[2, k]) = (from[0, k], from[1, k], from[2, k]);
                }
            }
        }
    }

    /// <summary>Before <see cref="Solve"/>, M times forces that are laid out as in <see cref="ConjugateGradients{V}"/>.</summary>
    public void Multiply<V>(AlignedBuffer forces, AlignedBuffer velocities)
        where V : unmanaged, IDoubles<V>
    {
        // A tile is read once for both of its places in M. The shares of the sum are the same for any number of threads.
        const int Shares = 8,
            Rows = Tile * ConjugateGradients<V>.Row;
        using AlignedBuffer padded = new(count * Rows),
            shares = new(Shares * count * Rows);
        forces.As<double>().CopyTo(padded.As<double>());
        Parallel.For(0, Shares, share =>
        {
            double* sums = shares.Start + (share * count * Rows);
            for (int i = share; i < count; i += Shares)
            {
                MirrorDiagonal(i);
                for (int j = 0; j <= i; j++)
                {
                    TileKernels<V>.AddProduct(sums + (j * Rows), TileAt(i, j), Tile, 1, padded.Start + (i * Rows));
                    if (j < i)
                    {
                        TileKernels<V>.AddProduct(sums + (i * Rows), TileAt(i, j), 1, Tile, padded.Start + (j * Rows));
                    }
                }
            }
        });
        Span<V> totals = velocities.As<V>();
        totals.Clear();
        for (int share = 0; share < Shares; share++)
        {
            TileKernels<V>.Add(totals, (V*)(shares.Start + (share * count * Rows)));
        }
    }

    public void Dispose() => tiles.Dispose();

    private static double Bytes(long unknowns) => sizeof(double) / 2.0 * unknowns * unknowns;

    /// <summary>Reads a tile in its own order, in which it comes from memory faster than a product would ask for it.</summary>
    private static void Fetch(double* tile)
    {
        for (int n = 0; n < Tile * Tile; n += 8)
        {
            _ = Volatile.Read(ref *(long*)(tile + n));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* TileAt(int i, int j) => tiles.Start + (((i * (i + 1L) / 2) + j) * Tile * Tile);

    /// <summary>
    /// Goes through bands of columns. Each tile takes its products from left to right, however the work is cut.
    /// </summary>
    private void Factor<V>(double tolerance, bool showsProgress)
        where V : unmanaged, IDoubles<V>
    {
        var least = new double[count * Tile];
        for (int n = 0; n < least.Length; n++)
        {
            least[n] = tolerance * this[n, n];
        }

        // Column j takes j products for each of its count + 1 − j tiles.
        using Progress? progress = showsProgress
            ? Progress.Begin($"Factoring {unknowns:N0} unknowns", (count - 1L) * count * (count + 4) / 6)
            : null;
        for (int band = 0; band < count; band += Band)
        {
            int left = band,
                right = Math.Min(band + Band, count),
                height = Math.Clamp((count + 1 - left) / (4 * Environment.ProcessorCount), 1, Band);
            Parallel.For(0, left > 0 ? (count + height - left) / height : 0, n =>
                SubtractEarlierBands<V>(left + (n * height), Math.Min(left + ((n + 1) * height), count + 1), left, right)
            );
            for (int i = left; i < right; i++)
            {
                FinishRow<V>(i, left, i + 1, least);
                progress?.Advance(i * (count + 1L - i));
            }

            Parallel.For(right, count + 1, i => FinishRow<V>(i, left, right, least));
        }
    }

    private void SubtractEarlierBands<V>(int top, int bottom, int left, int right)
        where V : unmanaged, IDoubles<V>
    {
        for (int k = 0; k < left; k++)
        {
            for (int i = top; i < bottom; i++)
            {
                Fetch(TileAt(i, k));
                for (int j = left; j < right && j <= i; j++)
                {
                    if (i == top)
                    {
                        Fetch(TileAt(j, k));
                    }

                    TileKernels<V>.SubtractProduct(TileAt(i, j), TileAt(i, k), TileAt(j, k));
                }
            }
        }
    }

    private void FinishRow<V>(int i, int left, int right, double[] least)
        where V : unmanaged, IDoubles<V>
    {
        for (int j = left; j < right; j++)
        {
            for (int k = left; k < j; k++)
            {
                TileKernels<V>.SubtractProduct(TileAt(i, j), TileAt(i, k), TileAt(j, k));
            }

            TileKernels<V>.Eliminate(TileAt(i, j), TileAt(j, j), i == j ? least.AsSpan(j * Tile, Tile) : []);
        }
    }

    /// <summary>Fills the upper half of a tile on the diagonal, which the factorisation ignores.</summary>
    private void MirrorDiagonal(int i)
    {
        Block tile = new(TileAt(i, i));
        for (int column = 1; column < Tile; column++)
        {
            for (int row = 0; row < column; row++)
            {
                tile[row, column] = tile[column, row];
            }
        }
    }

    private ref double Load(int flow, int unknown) => ref this[(count * Tile) + flow, unknown];

    /// <summary>The power that the forces of each rigid motion put into each flow.</summary>
    private double[,] Powers()
    {
        var powers = new double[6, Flows];
        for (int unknown = 0; unknown < unknowns; unknown++)
        {
            Block loads = BlockAt(count * Tile, unknown);
            for (int motion = 0; motion < 6; motion++)
            {
                for (int flow = 0; flow < Flows && loads[motion, 0] != 0; flow++)
                {
                    powers[motion, flow] += loads[motion, 0] * loads[flow, 0];
                }
            }
        }

        return powers;
    }

    /// <summary>Neighbouring entries of one tile.</summary>
    public readonly struct Block(double* corner)
    {
        public ref double this[int row, int column] => ref corner[(column * Tile) + row];
    }
}
