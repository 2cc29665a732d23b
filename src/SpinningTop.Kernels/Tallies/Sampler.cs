using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;

namespace SpinningTop.Kernels.Tallies;

/// <summary>
/// Takes the moments of a block at one sample. Deviations are measured from the first trajectory, so nothing large
/// cancels, and summed in sixteen fixed slots, so the order of the additions is the same at every width.
/// </summary>
internal sealed unsafe class Sampler<D>(Scratch scratch)
    where D : unmanaged, ILanes<D>
{
    private const int Slots = EnsembleTree.Bundle,
        Half = Slots / 2,
        Stride = TrajectoryBlock.Stride;

    private readonly double* rows = scratch.Take<double>(Measures.Count * Stride);
    private readonly double* slots = scratch.Take<double>(SampleMoments.Pairs * Half);

    /// <summary>Returns whether everything is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Sample(TrajectoryBlock block, SampleMoments moments, int sample)
    {
        int count = block.Count;
        Measure(block, rows);
        Span<double> mean = moments.Values.Mean.AsSpan(sample * Measures.Count, Measures.Count);
        Span<double> squares = moments.Values.SumOfSquares.AsSpan(sample * Measures.Count, Measures.Count);
        double* sums = stackalloc double[Measures.Count];
        double total = 0;
        for (int measure = 0; measure < Measures.Count; measure++)
        {
            double* row = rows + (measure * Stride);
            for (int spare = count; spare % Slots != 0; spare++)
            {
                row[spare] = row[0];
            }

            double sum = sums[measure] = Sum(row, row, count, out double squared);
            mean[measure] = row[0] + (sum / count);
            total += squares[measure] = Math.Max(0, squared - (sum * sum / count));
        }

        for (int k = 0; k < 3; k++)
        {
            int i = (k + 1) % 3,
                j = (k + 2) % 3;
            Sum(rows + (i * Stride), rows + (j * Stride), count, out double product);
            moments.Products[(3 * sample) + k] = product - (sums[i] * sums[j] / count);
        }

        SumSquaredProducts(mean, count, moments.SquaredProducts.AsSpan(sample * SampleMoments.Pairs, SampleMoments.Pairs));
        return double.IsFinite(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Measure(TrajectoryBlock block, double* rows)
    {
        for (int column = 0; column < block.Count; column += D.Count)
        {
            Measures.Take(
                block.LoadVector<D>(TrajectoryBlock.PositionRow, column),
                block.LoadQuaternion<D>(TrajectoryBlock.OrientationRow, column),
                block.LoadVector<D>(TrajectoryBlock.InitialPositionRow, column),
                block.LoadQuaternion<D>(TrajectoryBlock.InitialOrientationRow, column),
                rows + column,
                Stride
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(double* slot) =>
        slot[0] + slot[1] + (slot[2] + slot[3]) + (slot[4] + slot[5] + (slot[6] + slot[7]));

    /// <summary>See <see cref="SampleMoments.SquaredProducts"/>. A leaf of one trajectory has no deviations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SumSquaredProducts(ReadOnlySpan<double> mean, int count, Span<double> sums)
    {
        for (int spare = count; spare % Slots != 0; spare++)
        {
            (rows[spare], rows[Stride + spare], rows[(2 * Stride) + spare]) = (mean[0], mean[1], mean[2]);
        }

        D meanX = D.All(mean[0]),
            meanY = D.All(mean[1]),
            meanZ = D.All(mean[2]);
        for (int slot = 0; slot < Half; slot += D.Count)
        {
            D xx = default,
                yy = default,
                zz = default,
                yz = default,
                zx = default,
                xy = default;
            for (int n = 0; n < count; n += Half)
            {
                double* column = rows + n + slot;
                D x = D.Load(column) - meanX,
                    y = D.Load(column + Stride) - meanY,
                    z = D.Load(column + (2 * Stride)) - meanZ;
                (x, y, z) = (x * x, y * y, z * z);
                (xx, yy, zz) = (D.AddProduct(xx, x, x), D.AddProduct(yy, y, y), D.AddProduct(zz, z, z));
                (yz, zx, xy) = (D.AddProduct(yz, y, z), D.AddProduct(zx, z, x), D.AddProduct(xy, x, y));
            }

            D.Store(xx, slots + slot);
            D.Store(yy, slots + Half + slot);
            D.Store(zz, slots + (2 * Half) + slot);
            D.Store(yz, slots + (3 * Half) + slot);
            D.Store(zx, slots + (4 * Half) + slot);
            D.Store(xy, slots + (5 * Half) + slot);
        }

        double enlarged = count / Math.Max(1.0, count - 1);
        for (int pair = 0; pair < sums.Length; pair++)
        {
            sums[pair] = enlarged * enlarged * Total(slots + (pair * Half));
        }
    }

    /// <summary>The sum of x − x₀, and that of (x − x₀)(y − y₀).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double Sum(double* x, double* y, int count, out double product)
    {
        D x0 = D.All(x[0]),
            y0 = D.All(y[0]);
        for (int slot = 0; slot < Half; slot += D.Count)
        {
            D lowSum = default,
                highSum = default,
                lowProduct = default,
                highProduct = default;
            for (int n = 0; n < count; n += Slots)
            {
                D low = D.Load(x + n + slot) - x0,
                    high = D.Load(x + n + slot + Half) - x0;
                (lowSum, highSum) = (lowSum + low, highSum + high);
                lowProduct = D.AddProduct(lowProduct, low, D.Load(y + n + slot) - y0);
                highProduct = D.AddProduct(highProduct, high, D.Load(y + n + slot + Half) - y0);
            }

            D.Store(lowSum + highSum, slots + slot);
            D.Store(lowProduct + highProduct, slots + Half + slot);
        }

        product = Total(slots + Half);
        return Total(slots);
    }
}
