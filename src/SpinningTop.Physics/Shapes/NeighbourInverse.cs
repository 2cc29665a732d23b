using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// A sparse U with U Uᵀ ≈ M⁻¹ (Schäfer, Katzfuss and Owhadi, 2021). The beads or panels are ordered from coarse to fine. The
/// columns of each are the forces that move it while its nearest forerunners, which screen it from the rest, are held still.
/// </summary>
internal sealed class NeighbourInverse(int freedoms, int[][] groups, double[][] columns)
{
    /// <summary>The unknowns of an element: 3 for a force, or 6 with a torque. It has six columns either way.</summary>
    public int Freedoms => freedoms;

    /// <summary>Null if an element is all but redundant, and so must be left to the factorisation, which can drop it.</summary>
    /// <param name="centers">Of the elements.</param>
    /// <param name="freedoms">Of each element.</param>
    /// <param name="neighbours">Best one fewer than fill whole tiles.</param>
    /// <param name="leastPivot">What counts as redundant.</param>
    /// <param name="fill">Sets the mobility of a group of elements.</param>
    public static NeighbourInverse? Of(
        Vec3[] centers,
        int freedoms,
        int neighbours,
        double leastPivot,
        Action<GrandMobility, int[]> fill
    )
    {
        int[][] groups = Groups(centers, neighbours);
        var columns = new double[groups.Length][];
        ParallelLoopResult loop = Parallel.For(0, groups.Length, (n, state) =>
        {
            using var mobility = new GrandMobility(freedoms * groups[n].Length);
            fill(mobility, groups[n]);
            if (Columns(mobility, freedoms * (groups[n].Length - 1), freedoms, leastPivot) is { } found)
            {
                columns[n] = found;
            }
            else
            {
                state.Stop();
            }
        });
        return loop.IsCompleted ? new NeighbourInverse(freedoms, groups, columns) : null;
    }

    /// <summary>Both arrays are laid out as in <see cref="ConjugateGradients{V}"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply<V>(ReadOnlySpan<V> velocities, Span<V> forces)
        where V : unmanaged, IDoubles<V>
    {
        int parts = ConjugateGradients<V>.Row / V.Count;
        forces.Clear();
        for (int n = 0; n < groups.Length; n++)
        {
            for (int part = 0; part * V.Count < GrandMobility.Flows; part++)
            {
                V a = default,
                    b = default,
                    c = default,
                    d = default,
                    e = default,
                    f = default;
                ReadOnlySpan<InlineArray6<double>> rows = MemoryMarshal.Cast<double, InlineArray6<double>>(columns[n]);
                int row = 0;
                foreach (int element in groups[n])
                {
                    for (int k = (freedoms * element * parts) + part; k < freedoms * (element + 1) * parts; k += parts)
                    {
                        ref readonly InlineArray6<double> u = ref rows[row++];
                        V velocity = velocities[k];
                        a = V.AddProduct(a, V.All(u[0]), velocity);
                        b = V.AddProduct(b, V.All(u[1]), velocity);
                        c = V.AddProduct(c, V.All(u[2]), velocity);
                        d = V.AddProduct(d, V.All(u[3]), velocity);
                        e = V.AddProduct(e, V.All(u[4]), velocity);
                        f = V.AddProduct(f, V.All(u[5]), velocity);
                    }
                }

                row = 0;
                foreach (int element in groups[n])
                {
                    for (int k = (freedoms * element * parts) + part; k < freedoms * (element + 1) * parts; k += parts)
                    {
                        ref readonly InlineArray6<double> u = ref rows[row++];
                        V some = V.AddProduct(
                            V.AddProduct(V.AddProduct(forces[k], V.All(u[0]), a), V.All(u[1]), b),
                            V.All(u[2]),
                            c
                        );
                        forces[k] = some + V.AddProduct(V.AddProduct(V.All(u[3]) * d, V.All(u[4]), e), V.All(u[5]), f);
                    }
                }
            }
        }
    }

    /// <summary>
    /// Each element after its nearest forerunners. The next element is always the farthest from all that came before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[][] Groups(Vec3[] centers, int neighbours)
    {
        var groups = new int[centers.Length][];

        // Squared distances: to the nearest element that has its place in the order, or −1 for such an element itself.
        var clearances = new double[centers.Length];
        Array.Fill(clearances, double.MaxValue);
        var nearest = new int[neighbours + 1];
        var distances = new double[neighbours + 1];
        for (int place = 0, next = 0; place < centers.Length; place++)
        {
            int element = next,
                found = 0;
            clearances[element] = -1;
            for (int other = 0; other < centers.Length; other++)
            {
                Vec3 apart = centers[other] - centers[element];
                double distance = apart.Dot(apart);
                if (clearances[other] >= 0)
                {
                    clearances[other] = Math.Min(clearances[other], distance);
                    next = clearances[other] > clearances[next] ? other : next;
                }
                else if (other != element)
                {
                    int slot = found;
                    for (; slot > 0 && distances[slot - 1] > distance; slot--)
                    {
                        (nearest[slot], distances[slot]) = (nearest[slot - 1], distances[slot - 1]);
                    }

                    (nearest[slot], distances[slot]) = (other, distance);
                    found = Math.Min(found + 1, neighbours);
                }
            }

            groups[place] = [.. nearest.AsSpan(0, found), element];
        }

        return groups;
    }

    private static double[]? Columns(GrandMobility mobility, int last, int freedoms, double leastPivot)
    {
        mobility.SetForce(last, default);
        if (freedoms == 6)
        {
            mobility.SetTorque(last + 3);
        }

        // Turning an element that takes no torque needs no force, so these columns come out as zeros.
        double[,] resistance = mobility.Solve(leastPivot, showsProgress: false).Resistance;
        for (int turn = freedoms; turn < 6; turn++)
        {
            resistance[turn, turn] = 1;
        }

        return Particle.IsPositiveDefinite(resistance) ? mobility.Forces(GrandMobility.UnitTwists(resistance)) : null;
    }
}
