using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Tallies;

/// <summary>
/// The moments of the <see cref="Measures"/> at every sample, with the cross terms of the position's covariance.
/// </summary>
internal sealed class SampleMoments(Moments measures, double[] products, double[] squaredProducts)
{
    public const int NumbersInSample = (2 * Measures.Count) + 3 + Pairs;

    /// <summary>The pairs of axes: xx, yy, zz, yz, zx and xy.</summary>
    public const int Pairs = 6;

    private const int MostSpares = 5,
        MostSpareTimes = 2048;

    /// <summary>
    /// Every collection stops all threads, and a sweep of small points would otherwise cause one every few dozen points.
    /// </summary>
    [ThreadStatic]
    private static Stack<SampleMoments>? spares;

    public SampleMoments(int times)
        : this(new Moments(times * Measures.Count), new double[times * 3], new double[times * Pairs]) { }

    /// <summary>Indexed by sample × <see cref="Measures.Count"/> + measure.</summary>
    public Moments Values { get; } = measures;

    /// <summary>
    /// For each sample, the sums of products of deviations yz, zx and xy: entry k pairs the two axes other than k.
    /// </summary>
    public double[] Products { get; } = products;

    /// <summary>
    /// For each sample and pair of axes, the sum of (δᵢ δⱼ)², from which the covariance gets its error. Each leaf takes the
    /// deviations from its own mean and enlarges them for that, so that these sums need only be added.
    /// </summary>
    public double[] SquaredProducts { get; } = squaredProducts;

    public int Times => Products.Length / 3;

    /// <summary>Zeroed moments, from those that this thread has released if it can.</summary>
    public static SampleMoments Take(int times)
    {
        if (spares is null || !spares.TryPeek(out SampleMoments? spare) || spare.Times != times)
        {
            LargeArrays.MakeRoom((long)times * NumbersInSample * sizeof(double));
            return new SampleMoments(times);
        }

        Array.Clear(spare.Values.Mean);
        Array.Clear(spare.Values.SumOfSquares);
        Array.Clear(spare.Products);
        Array.Clear(spare.SquaredProducts);
        return spares.Pop();
    }

    /// <summary>The measures along a <see cref="KeptPath"/>, at these of its samples or at all.</summary>
    public static unsafe SampleMoments OfPath(double[] path, int[]? samples = null)
    {
        var moments = new SampleMoments(samples?.Length ?? path.Length / KeptPath.PoseLength);
        fixed (
            double* poses = path,
                means = moments.Values.Mean
        )
        {
            var start = (PoseWide<Lane<double>>*)poses;
            for (int n = 0; n < moments.Times; n++)
            {
                PoseWide<Lane<double>>* pose = start + (samples?[n] ?? n);
                Measures.Take(
                    pose->Position,
                    pose->Orientation,
                    start->Position,
                    start->Orientation,
                    means + (n * Measures.Count),
                    stride: 1
                );
            }
        }

        return moments;
    }

    /// <summary>
    /// The first version of the numerics stored no squared products, which the length shows. They are then unknown.
    /// </summary>
    /// <param name="times">Room for this many samples, if fewer were written.</param>
    public static SampleMoments Read(BinaryReader reader, int times = 0)
    {
        int written = reader.ReadInt32() / Measures.Count;
        var moments = new SampleMoments(Math.Max(times, written));
        reader.ReadNumbers(moments.Values.Mean.AsSpan(0, written * Measures.Count));
        reader.ReadNumbers(moments.Values.SumOfSquares.AsSpan(0, written * Measures.Count));
        int squares = reader.ReadInt32() - (3 * written);
        reader.ReadNumbers(moments.Products.AsSpan(0, 3 * written));
        moments.SquaredProducts.AsSpan(0, Pairs * written).Fill(double.NaN);
        reader.ReadNumbers(moments.SquaredProducts.AsSpan(0, squares));
        return moments;
    }

    public double Mean(int sample, int measure) => Values.Mean[(sample * Measures.Count) + measure];

    public Estimate Estimate(int sample, int measure, long count) =>
        new(Mean(sample, measure), Values.StandardError((sample * Measures.Count) + measure, count));

    /// <summary>The variance of a sample covariance c is (⟨δᵢ² δⱼ²⟩ − c²)/N + (σᵢ² σⱼ² + c²)/(N (N − 1)).</summary>
    /// <param name="scatter">⟨δᵢ² δⱼ²⟩ − c².</param>
    /// <param name="variances">σᵢ² σⱼ².</param>
    public static double CovarianceError(double value, double scatter, double variances, long count) =>
        Math.Sqrt((Math.Max(0, scatter) + ((variances + (value * value)) / (count - 1))) / count);

    public Estimate Covariance(int sample, int i, int j, long count)
    {
        double Variance(int axis) => Values.SumOfSquares[(sample * Measures.Count) + axis] / (count - 1);
        double value = i == j ? Variance(i) : Products[(3 * sample) + 3 - i - j] / (count - 1);
        double fourth = SquaredProducts[(Pairs * sample) + (i == j ? i : Pairs - i - j)] / count;
        return new(value, CovarianceError(value, fourth - (value * value), Variance(i) * Variance(j), count));
    }

    /// <summary>A copy of some of the samples.</summary>
    public SampleMoments At(int[] samples)
    {
        var chosen = new SampleMoments(samples.Length);
        void Copy(double[] from, double[] to, int width)
        {
            for (int n = 0; n < samples.Length; n++)
            {
                Array.Copy(from, samples[n] * width, to, n * width, width);
            }
        }

        Copy(Values.Mean, chosen.Values.Mean, Measures.Count);
        Copy(Values.SumOfSquares, chosen.Values.SumOfSquares, Measures.Count);
        Copy(Products, chosen.Products, 3);
        Copy(SquaredProducts, chosen.SquaredProducts, Pairs);
        return chosen;
    }

    public void Absorb(SampleMoments other, long count, long otherCount)
    {
        double weight = Moments.PairWeight(count, otherCount);
        for (int n = 0; n < Products.Length; n++)
        {
            int first = (n / 3 * Measures.Count) + ((n + 1) % 3),
                second = (n / 3 * Measures.Count) + ((n + 2) % 3);
            Products[n] +=
                other.Products[n]
                + (weight * (other.Values.Mean[first] - Values.Mean[first]) * (other.Values.Mean[second] - Values.Mean[second]));
        }

        for (int n = 0; n < SquaredProducts.Length; n++)
        {
            SquaredProducts[n] += other.SquaredProducts[n];
        }

        Values.Absorb(other.Values, count, otherCount);
    }

    /// <summary>Gives the memory up for <see cref="Take"/>. Nothing may refer to it afterwards.</summary>
    public void Release()
    {
        if (Times <= MostSpareTimes && (spares ??= []).Count < MostSpares)
        {
            spares.Push(this);
        }
    }

    /// <param name="taken">Leaves out the samples from this one on, which a paused leaf has not reached.</param>
    public void Write(BinaryWriter writer, int taken = int.MaxValue)
    {
        int times = Math.Min(taken, Times);
        writer.Write(times * Measures.Count);
        writer.WriteNumbers(Values.Mean.AsSpan(0, times * Measures.Count));
        writer.WriteNumbers(Values.SumOfSquares.AsSpan(0, times * Measures.Count));
        writer.Write(times * (3 + Pairs));
        writer.WriteNumbers(Products.AsSpan(0, 3 * times));
        writer.WriteNumbers(SquaredProducts.AsSpan(0, Pairs * times));
    }
}
