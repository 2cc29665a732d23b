using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpinningTop.Kernels.Tallies;

/// <summary>
/// Means and sums of squared deviations of many numbers over a group of trajectories. Groups are joined by the formula
/// of Chan, Golub and LeVeque, which subtracts no large sums.
/// </summary>
internal sealed class Moments(int length)
{
    public double[] Mean { get; } = new double[length];

    public double[] SumOfSquares { get; } = new double[length];

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static Moments Read(BinaryReader reader)
    {
        var moments = new Moments(reader.ReadInt32());
        reader.ReadNumbers(moments.Mean);
        reader.ReadNumbers(moments.SumOfSquares);
        return moments;
    }

    /// <summary>The moments of equally long records that lie one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Moments OfRecords(ReadOnlySpan<double> records, int count)
    {
        int length = records.Length / count;
        var moments = new Moments(length);
        (double[] mean, double[] squares) = (moments.Mean, moments.SumOfSquares);
        for (int n = 0; n < count; n++)
        {
            ReadOnlySpan<double> record = records.Slice(n * length, length);
            int i = 0;
            for (; i + Vector<double>.Count <= length; i += Vector<double>.Count)
            {
                Vector<double> value = new(record[i..]),
                    before = new(mean, i),
                    after = before + ((value - before) / (n + 1));
                after.CopyTo(mean, i);
                (new Vector<double>(squares, i) + ((value - before) * (value - after))).CopyTo(squares, i);
            }

            for (; i < length; i++)
            {
                double deviation = record[i] - mean[i];
                mean[i] += deviation / (n + 1);
                squares[i] += deviation * (record[i] - mean[i]);
            }
        }

        return moments;
    }

    /// <summary>The weight of the product of two groups' differences in their joint sum of squares.</summary>
    public static double PairWeight(long count, long otherCount) => (double)count * otherCount / (count + otherCount);

    /// <summary>NaN for a single trajectory, whose scatter is unknown.</summary>
    public double StandardError(int index, long count) =>
        count > 1 ? Math.Sqrt(SumOfSquares[index] / (count - 1) / count) : double.NaN;

    public void Absorb(Moments other, long count, long otherCount)
    {
        double share = (double)otherCount / (count + otherCount),
            weight = PairWeight(count, otherCount);
        double[] mean = Mean,
            squares = SumOfSquares,
            otherMean = other.Mean,
            otherSquares = other.SumOfSquares;
        for (int i = 0; i < mean.Length; i++)
        {
            double difference = otherMean[i] - mean[i];
            mean[i] += share * difference;
            squares[i] += otherSquares[i] + (weight * difference * difference);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Mean);
        writer.WriteNumbers(SumOfSquares);
    }
}
