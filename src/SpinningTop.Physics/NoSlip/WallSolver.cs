using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.NoSlip;

/// <summary>A no-slip plane as a body sees it.</summary>
/// <param name="Height">Of the body's origin above it.</param>
internal readonly record struct Plane(Vec3 Normal, double Height)
{
    /// <summary>So far from a body of size 1 that it changes no bit.</summary>
    public static Plane Remote => new(Vec3.UnitZ, 1e30);
}

/// <summary>Finds H and G of a body near each of many planes, on all cores. It must not cut any of them.</summary>
/// <param name="elements">Of a body whose size is about 1.</param>
internal sealed class WallSolver(Elements elements)
{
    /// <summary>The six rigid motions, the five strains, and a row to fill the last block of three.</summary>
    private const int Flows = 12;

    /// <summary>The threads together take no more bytes than this.</summary>
    private const double MostMemory = 2e9;

    private readonly double[][] unbounded = [.. elements.Mobility, .. FlowRows(elements)];

    /// <summary>About the multiplications for one plane.</summary>
    public static double Work(int unknowns) => (double)unknowns * unknowns * (unknowns + 150) / 6;

    /// <param name="use">Takes the index of a plane and its solution, on any thread.</param>
    public void Solve(IReadOnlyList<Plane> planes, Action<int, RigidBody> use)
    {
        if (Doubles.Has512 && planes.Count > UsualDoubles.Count)
        {
            Solve<Doubles512>(planes, use);
        }
        else
        {
            Solve<UsualDoubles>(planes, use);
        }
    }

    public RigidBody Solve(Plane plane)
    {
        RigidBody? body = null;
        Solve([plane], (_, solution) => body = solution);
        return body!;
    }

    /// <summary>Each lane solves for another plane, so the bits depend on neither the width nor the threads.</summary>
    internal void Solve<V>(IReadOnlyList<Plane> planes, Action<int, RigidBody> use)
        where V : unmanaged, IDoubles<V>
    {
        int batches = ((planes.Count - 1) / V.Count) + 1,
            taken = -1;
        int threads = (int)
            Math.Clamp(
                MostMemory / (4.0 * V.Count * unbounded.Length * unbounded.Length),
                1,
                Math.Min(batches, Environment.ProcessorCount)
            );
        Parallel.For(0, threads, _ =>
        {
            using var system = new Triangle<V>(elements, unbounded);
            while (Interlocked.Increment(ref taken) is int batch && batch < batches)
            {
                int first = batch * V.Count;
                system.Fill(lane => planes[Math.Min(first + lane, planes.Count - 1)]);
                system.Factor();
                for (int lane = 0; lane < Math.Min(V.Count, planes.Count - first); lane++)
                {
                    use(first + lane, system.Solution(lane));
                }
            }
        });
    }

    /// <summary>The velocity that each flow has at each element.</summary>
    private static double[][] FlowRows(Elements elements)
    {
        double Entry(int flow, int column)
        {
            (int part, int j) = Math.DivRem(column, elements.Freedoms);
            return part >= elements.Points.Length ? 0
                : flow == j ? 1
                : j >= 3 || flow is < 3 or Flows - 1 ? 0
                : (flow < 6 ? Vec3.Unit(flow - 3).Cross(elements.Center(part)) : Strain.Flow(flow - 6, elements.Center(part)))[j];
        }

        return
        [
            .. Enumerable
                .Range(0, Flows)
                .Select(flow =>
                    Enumerable.Range(0, elements.Mobility.Length + Flows).Select(column => Entry(flow, column)).ToArray()
                ),
        ];
    }

    /// <summary>
    /// The lower triangle of [[M, K], [Kᵀ, 0]], for the elements' mobility M and the flows K. Cholesky's elimination of M leaves
    /// −Kᵀ M⁻¹ K in the corner, which holds H and G.
    /// </summary>
    private sealed unsafe class Triangle<V> : IDisposable
        where V : unmanaged, IDoubles<V>
    {
        /// <summary>The rows that share each pass through those above them. They fit the second-level cache.</summary>
        private const int Band = 12;

        private readonly Elements elements;
        private readonly double[][] unbounded;
        private readonly AlignedBuffer entries,
            starts;
        private readonly V** rows;
        private readonly int unknowns;

        public Triangle(Elements elements, double[][] unbounded)
        {
            (this.elements, this.unbounded, unknowns) = (elements, unbounded, elements.Mobility.Length);
            entries = AlignedBuffer.For<V>(unbounded.Sum(row => row.Length));
            starts = new(unknowns + Flows);
            rows = (V**)starts.Start;
            for (int row = 0; row < unknowns + Flows; row++)
            {
                rows[row] = row == 0 ? (V*)entries.Start : rows[row - 1] + unbounded[row - 1].Length;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Fill(Func<int, Plane> planeOf)
        {
            (BeadImages<V>.Triple normal, V height) = (default, default);
            for (int lane = 0; lane < V.Count; lane++)
            {
                (Vec3 n, Doubles.Lane(ref height, lane)) = planeOf(lane);
                (Doubles.Lane(ref normal[0], lane), Doubles.Lane(ref normal[1], lane), Doubles.Lane(ref normal[2], lane)) = n;
            }

            for (int row = 0; row < unbounded.Length; row++)
            {
                for (int column = 0; column < unbounded[row].Length; column++)
                {
                    rows[row][column] = V.All(unbounded[row][column]);
                }
            }

            for (int moved = 0; moved < elements.Points.Length; moved++)
            {
                for (int pushed = 0; pushed <= moved; pushed++)
                {
                    AddImages(moved, pushed, normal, height);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Factor()
        {
            for (int first = 0; first < unknowns + Flows; first += Band)
            {
                int end = Math.Min(first + Band, unknowns + Flows);
                for (int column = 0; column < end; column += 3)
                {
                    for (int row = Math.Max(first, column); row < end; row += 3)
                    {
                        Eliminate(row, column);
                    }
                }
            }
        }

        public RigidBody Solution(int lane)
        {
            double Corner(int i, int j) => -Doubles.Lane(ref rows[unknowns + Math.Max(i, j)][unknowns + Math.Min(i, j)], lane);
            return new(SmallMatrix.Create(6, 6, Corner), SmallMatrix.Create(6, 5, (i, j) => Corner(i, 6 + j)));
        }

        public void Dispose()
        {
            entries.Dispose();
            starts.Dispose();
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddImages(int moved, int pushed, in BeadImages<V>.Triple normal, V height)
        {
            V** block = rows + (elements.Freedoms * moved);
            int column = elements.Freedoms * pushed;
            foreach ((Bead first, double share) in elements.Points[moved])
            {
                foreach ((Bead second, double other) in elements.Points[pushed])
                {
                    var images = new BeadImages<V>(first, second, normal, height, share * other);
                    images.AddTranslation(block, column);
                    if (elements.Freedoms == 6)
                    {
                        images.AddCoupling(block, column + 3, isTorque: true);
                        images.AddCoupling(block + 3, column, isTorque: false);
                        images.AddRotation(block + 3, column + 3);
                    }
                }
            }
        }

        /// <summary>
        /// Finishes a block of 3×3. The diagonal keeps its inverse, which is 0 for a bead that only repeats others.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Eliminate(int row, int column)
        {
            V* sums = stackalloc V[9];
            Products(rows + row, rows + column, Math.Min(column, unknowns), sums);
            for (int j = column; j < column + 3; j++)
            {
                for (int i = Math.Max(row, j); i < row + 3; i++)
                {
                    V whole = rows[i][j],
                        rest = whole - sums[(3 * (i - row)) + j - column];
                    for (int k = column; k < j && j < unknowns; k++)
                    {
                        rest -= rows[i][k] * rows[j][k];
                    }

                    rows[i][j] =
                        j >= unknowns ? rest
                        : i > j ? rest * rows[j][j]
                        : V.IfLess(V.All(BeadModel.RedundantPivot) * whole, rest, V.All(1) / V.Sqrt(rest), default);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Products(V** left, V** right, int length, V* sums)
        {
            V* a = left[0],
                b = left[1],
                c = left[2],
                x = right[0],
                y = right[1],
                z = right[2];
            V ax = default,
                ay = default,
                az = default,
                bx = default,
                by = default,
                bz = default,
                cx = default,
                cy = default,
                cz = default;
            for (nint k = 0; k < length; k++)
            {
                V p = x[k],
                    q = y[k],
                    r = z[k],
                    factor = a[k];
                ax = V.AddProduct(ax, factor, p);
                ay = V.AddProduct(ay, factor, q);
                az = V.AddProduct(az, factor, r);
                factor = b[k];
                bx = V.AddProduct(bx, factor, p);
                by = V.AddProduct(by, factor, q);
                bz = V.AddProduct(bz, factor, r);
                factor = c[k];
                cx = V.AddProduct(cx, factor, p);
                cy = V.AddProduct(cy, factor, q);
                cz = V.AddProduct(cz, factor, r);
            }

            (sums[0], sums[1], sums[2]) = (ax, ay, az);
            (sums[3], sums[4], sums[5]) = (bx, by, bz);
            (sums[6], sums[7], sums[8]) = (cx, cy, cz);
        }
    }
}
