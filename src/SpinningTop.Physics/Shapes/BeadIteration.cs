using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// (H, G) = Bᵀ M⁻¹ B for many beads by conjugate gradients, without ever storing M. The eleven flows are solved side by side:
/// an array has a row for each unknown, and in it a lane for each flow.
/// </summary>
internal static class BeadIteration<V>
    where V : unmanaged, IDoubles<V>
{
    /// <summary>The length of a row, which any width of register divides.</summary>
    public const int Row = 16;

    /// <summary>The share of a flow's dissipation that may be missing, which is also the relative error of H.</summary>
    private const double Missing = 1e-15;

    /// <summary>
    /// Null if the beads are all but redundant, or the iteration takes so long that factoring is the better way.
    /// </summary>
    public static RigidBody? Solve(Bead[] beads)
    {
        using var progress = Progress.Begin($"Iterating on {beads.Length:N0} beads");
        if (NeighbourInverse.Of(beads) is not { } inverse)
        {
            return null;
        }

        int size = 6 * beads.Length * Row;
        using AlignedBuffer velocities = new(size),
            residual = new(size),
            forces = new(size),
            direction = new(size),
            work = new(size);
        SetVelocities(beads, velocities.As<double>());
        SetVelocities(beads, residual.As<double>());
        double[] lacking = new double[Row],
            dissipated = new double[Row];
        for (int round = 0; round < 50 + (beads.Length / 20); round++)
        {
            inverse.Apply(residual.As<V>(), work.As<V>());
            (double[] before, lacking) = (lacking, Dots(residual, work));
            if (lacking.Zip(dissipated, (lack, whole) => lack <= Missing * whole).All(isMet => isMet))
            {
                return Body(velocities.As<double>(), forces.As<double>(), residual.As<double>());
            }

            Add(direction, work, Ratios(lacking, before), direction);
            BeadVelocities<V>.Compute(beads, direction, work);
            double[] steps = Ratios(lacking, Dots(direction, work));
            Add(forces, forces, steps, direction);
            Add(residual, residual, Array.ConvertAll(steps, step => -step), work);
            dissipated = Dots(velocities, forces);
        }

        return null;
    }

    private static void SetVelocities(Bead[] beads, Span<double> velocities)
    {
        for (int n = 0; n < beads.Length; n++)
        {
            Span<double> rows = velocities[(6 * n * Row)..];
            for (int flow = 0; flow < GrandMobility.Flows; flow++)
            {
                (rows[flow], rows[Row + flow], rows[(2 * Row) + flow]) = GrandMobility.Velocity(flow, beads[n].Center);
            }

            (rows[(3 * Row) + 3], rows[(4 * Row) + 4], rows[(5 * Row) + 5]) = (1, 1, 1);
        }
    }

    /// <summary>Bᵀ X + Xᵀ (B − M X), whose error is of second order in that of the forces X.</summary>
    private static RigidBody Body(ReadOnlySpan<double> velocities, ReadOnlySpan<double> forces, ReadOnlySpan<double> residual)
    {
        var powers = new double[6 * Row];
        for (int row = 0; row < forces.Length; row += Row)
        {
            for (int motion = 0; motion < 6; motion++)
            {
                for (int flow = 0; flow < GrandMobility.Flows; flow++)
                {
                    powers[(motion * Row) + flow] +=
                        (velocities[row + motion] * forces[row + flow]) + (forces[row + motion] * residual[row + flow]);
                }
            }
        }

        return new RigidBody(
            SmallMatrix.Create(6, 6, (motion, other) => powers[(motion * Row) + other]),
            SmallMatrix.Create(6, 5, (motion, strain) => powers[(motion * Row) + 6 + strain])
        );
    }

    /// <summary>A flow can vanish on every bead, as some strains do on a straight chain.</summary>
    private static double[] Ratios(double[] above, double[] below) => [.. above.Zip(below, (a, b) => b > 0 ? a / b : 0)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Dots(AlignedBuffer first, AlignedBuffer second)
    {
        var dots = new double[Row];
        Span<V> sums = MemoryMarshal.Cast<double, V>(dots.AsSpan());
        ReadOnlySpan<V> a = first.As<V>(),
            b = second.As<V>();
        for (int n = 0; n < a.Length; n++)
        {
            sums[n % (Row / V.Count)] = V.AddProduct(sums[n % (Row / V.Count)], a[n], b[n]);
        }

        return dots;
    }

    /// <summary>sum = first + factors · second, with a factor for each flow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(AlignedBuffer sum, AlignedBuffer first, ReadOnlySpan<double> factors, AlignedBuffer second)
    {
        Span<V> sums = sum.As<V>();
        ReadOnlySpan<V> a = first.As<V>(),
            scales = MemoryMarshal.Cast<double, V>(factors),
            b = second.As<V>();
        for (int n = 0; n < sums.Length; n++)
        {
            sums[n] = V.AddProduct(a[n], scales[n % (Row / V.Count)], b[n]);
        }
    }
}
