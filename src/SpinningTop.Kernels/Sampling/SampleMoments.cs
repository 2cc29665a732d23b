namespace SpinningTop.Kernels.Sampling;

/// <summary>The moments of the <see cref="Measures"/> at every sample, with the cross terms of the position's covariance.</summary>
internal sealed class SampleMoments(Moments measures, double[] products)
{
    public const int NumbersInSample = (2 * Measures.Count) + 3;

    private const int MostSpares = 5, MostSpareTimes = 2048;

    /// <summary>Every collection stops all threads, and a sweep of small points would otherwise cause one every few dozen points.</summary>
    [ThreadStatic]
    private static Stack<SampleMoments>? spares;

    public SampleMoments(int times)
        : this(new Moments(times * Measures.Count), new double[times * 3])
    {
    }

    /// <summary>Indexed by sample × <see cref="Measures.Count"/> + measure.</summary>
    public Moments Values { get; } = measures;

    /// <summary>For each sample, the sums of products of deviations yz, zx and xy: entry k pairs the two axes other than k.</summary>
    public double[] Products { get; } = products;

    public int Times => Products.Length / 3;

    /// <summary>Zeroed moments, from those that this thread has released if it can.</summary>
    public static SampleMoments Take(int times)
    {
        if (spares is null || !spares.TryPop(out SampleMoments? spare) || spare.Times != times)
        {
            LargeArrays.MakeRoom((long)times * NumbersInSample * sizeof(double));
            return new SampleMoments(times);
        }

        Array.Clear(spare.Values.Mean);
        Array.Clear(spare.Values.SumOfSquares);
        Array.Clear(spare.Products);
        return spare;
    }

    public static SampleMoments Read(BinaryReader reader) => new(Moments.Read(reader), reader.ReadArray());

    public void Absorb(SampleMoments other, long count, long otherCount)
    {
        double weight = Moments.PairWeight(count, otherCount);
        for (int n = 0; n < Products.Length; n++)
        {
            int first = (n / 3 * Measures.Count) + ((n + 1) % 3), second = (n / 3 * Measures.Count) + ((n + 2) % 3);
            Products[n] += other.Products[n]
                + (weight * (other.Values.Mean[first] - Values.Mean[first]) * (other.Values.Mean[second] - Values.Mean[second]));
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

    public void Write(BinaryWriter writer)
    {
        Values.Write(writer);
        writer.WriteArray(Products);
    }
}
