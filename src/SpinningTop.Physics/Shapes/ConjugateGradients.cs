using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// (H, G) = Bᵀ M⁻¹ B for many beads or panels, from a few dozen products with M. The eleven flows are solved side by side: an
/// array has a row for each unknown, and in it a lane for each flow.
/// </summary>
internal static class ConjugateGradients<V>
    where V : unmanaged, IDoubles<V>
{
    /// <summary>The length of a row, which any width of register divides.</summary>
    public const int Row = 16;

    /// <summary>The share of a flow's dissipation that may be missing, which is also the relative error of H.</summary>
    private const double Missing = 1e-15;

    /// <summary>Null if the rounds do not suffice, or M turns out not to be positive definite.</summary>
    /// <param name="centers">Of the elements.</param>
    /// <param name="inverse">The preconditioner.</param>
    /// <param name="multiply">Sets its second argument to M times its first.</param>
    /// <param name="mostRounds">About as many as would cost the time of a factorisation.</param>
    public static Solution? Solve(
        Vec3[] centers,
        NeighbourInverse inverse,
        Action<AlignedBuffer, AlignedBuffer> multiply,
        int mostRounds
    )
    {
        int size = inverse.Freedoms * centers.Length * Row;
        using AlignedBuffer velocities = new(size),
            residual = new(size),
            forces = new(size),
            direction = new(size),
            work = new(size);
        SetVelocities(centers, inverse.Freedoms, velocities.As<double>());
        SetVelocities(centers, inverse.Freedoms, residual.As<double>());
        double[] lacking = new double[Row],
            dissipated = new double[Row];
        for (int round = 0; round < mostRounds; round++)
        {
            inverse.Apply(residual.As<V>(), work.As<V>());
            (double[] before, lacking) = (lacking, Dots(residual, work));
            if (Enumerable.Range(0, Row).All(flow => lacking[flow] <= Missing * dissipated[flow]))
            {
                double[] found = forces.As<double>().ToArray();
                return new Solution(Body(velocities.As<double>(), found, residual.As<double>()), twists =>
                    Combined(found, twists)
                );
            }

            Add(direction, work, Ratios(lacking, before), direction);
            multiply(direction, work);
            double[] curvatures = Dots(direction, work),
                steps = Ratios(lacking, curvatures);
            if (!Array.TrueForAll(curvatures, curvature => curvature >= 0))
            {
                return null;
            }

            Add(forces, forces, steps, direction);
            Add(residual, residual, Array.ConvertAll(steps, step => -step), work);
            dissipated = Dots(velocities, forces);
        }

        return null;
    }

    private static void SetVelocities(Vec3[] centers, int freedoms, Span<double> velocities)
    {
        for (int n = 0; n < centers.Length; n++)
        {
            Span<double> rows = velocities[(freedoms * n * Row)..];
            for (int flow = 0; flow < GrandMobility.Flows; flow++)
            {
                (rows[flow], rows[Row + flow], rows[(2 * Row) + flow]) = GrandMobility.Velocity(flow, centers[n]);
            }

            for (int turn = 3; turn < freedoms; turn++)
            {
                rows[(turn * Row) + turn] = 1;
            }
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

    private static double[] Combined(double[] forces, double[][] twists)
    {
        var combined = new double[6 * (forces.Length / Row)];
        for (int n = 0; n < combined.Length; n++)
        {
            for (int k = 0; k < 6; k++)
            {
                combined[n] += twists[n % 6][k] * forces[(n / 6 * Row) + k];
            }
        }

        return combined;
    }

    /// <summary>A flow can vanish on every bead, as some strains do on a straight chain.</summary>
    private static double[] Ratios(double[] above, double[] below)
    {
        var ratios = new double[Row];
        for (int flow = 0; flow < Row; flow++)
        {
            ratios[flow] = below[flow] > 0 ? above[flow] / below[flow] : 0;
        }

        return ratios;
    }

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
