using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// A sparse U with U Uᵀ ≈ M⁻¹ for beads (Schäfer, Katzfuss and Owhadi, 2021). The beads are ordered from coarse to fine. The six
/// columns of a bead are the forces that move it while its nearest forerunners, which screen it from the rest, are held still.
/// </summary>
internal sealed class NeighbourInverse(int[][] groups, double[][] columns)
{
    /// <summary>With the bead itself, they fill whole tiles.</summary>
    private const int Neighbours = 23;

    /// <summary>A bead that its neighbours determine so closely is left to the factorisation, which can drop it.</summary>
    private const double LeastPivot = 1e-6;

    /// <summary>Null if a bead is all but redundant.</summary>
    public static NeighbourInverse? Of(Bead[] beads)
    {
        int[][] groups = Groups(beads);
        var columns = new double[groups.Length][];
        ParallelLoopResult loop = Parallel.For(0, groups.Length, (n, state) =>
        {
            if (Columns(Array.ConvertAll(groups[n], index => beads[index])) is { } found)
            {
                columns[n] = found;
            }
            else
            {
                state.Stop();
            }
        });
        return loop.IsCompleted ? new NeighbourInverse(groups, columns) : null;
    }

    /// <summary>Both arrays are laid out as in <see cref="BeadIteration{V}"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply<V>(ReadOnlySpan<V> velocities, Span<V> forces)
        where V : unmanaged, IDoubles<V>
    {
        int parts = BeadIteration<V>.Row / V.Count;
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
                foreach (int bead in groups[n])
                {
                    for (int k = (6 * bead * parts) + part; k < 6 * (bead + 1) * parts; k += parts)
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
                foreach (int bead in groups[n])
                {
                    for (int k = (6 * bead * parts) + part; k < 6 * (bead + 1) * parts; k += parts)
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
    /// Each bead after its nearest forerunners. The next bead is always the farthest from all that came before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[][] Groups(Bead[] beads)
    {
        var groups = new int[beads.Length][];

        // Squared distances: to the nearest bead that has its place in the order, or −1 for such a bead itself.
        var clearances = new double[beads.Length];
        Array.Fill(clearances, double.MaxValue);
        var nearest = new int[Neighbours + 1];
        var distances = new double[Neighbours + 1];
        for (int place = 0, next = 0; place < beads.Length; place++)
        {
            int bead = next,
                found = 0;
            clearances[bead] = -1;
            for (int other = 0; other < beads.Length; other++)
            {
                Vec3 apart = beads[other].Center - beads[bead].Center;
                double distance = apart.Dot(apart);
                if (clearances[other] >= 0)
                {
                    clearances[other] = Math.Min(clearances[other], distance);
                    next = clearances[other] > clearances[next] ? other : next;
                }
                else if (other != bead)
                {
                    int slot = found;
                    for (; slot > 0 && distances[slot - 1] > distance; slot--)
                    {
                        (nearest[slot], distances[slot]) = (nearest[slot - 1], distances[slot - 1]);
                    }

                    (nearest[slot], distances[slot]) = (other, distance);
                    found = Math.Min(found + 1, Neighbours);
                }
            }

            groups[place] = [.. nearest.AsSpan(0, found), bead];
        }

        return groups;
    }

    private static double[]? Columns(Bead[] group)
    {
        using var mobility = new GrandMobility(6 * group.Length);
        for (int n = 0; n < group.Length; n++)
        {
            BeadModel.SetRow(mobility, group, n);
        }

        mobility.SetForce((6 * group.Length) - 6, default);
        mobility.SetTorque((6 * group.Length) - 3);
        double[,] resistance = mobility.Solve(LeastPivot, showsProgress: false).Resistance;
        return Particle.IsPositiveDefinite(resistance) ? mobility.Forces(GrandMobility.UnitTwists(resistance)) : null;
    }
}
