namespace SpinningTop.Coverage.Theory;

/// <summary>The solution of dy/dt = G y over a run.</summary>
internal sealed class LinearSystem
{
    private readonly Matrix generator;
    private readonly double end;

    public LinearSystem(Matrix generator, Vector start, double end)
    {
        (this.generator, this.end) = (generator, end);
        Matrix interval = Exponential(generator * (end / Trial.Samples));
        AtSample = [start];
        while (AtSample.Count <= Trial.Samples)
        {
            AtSample.Add(interval * AtSample[^1]);
        }
    }

    public List<Vector> AtSample { get; }

    /// <summary>The mean over the second half of the run, which is the default window of time averages.</summary>
    public Vector LateMean()
    {
        // The exponential of [[G t, y], [0, 0]] has the mean of exp(G s) y over s < t in its last column.
        Vector first = AtSample[Trial.Samples / 2];
        int size = first.Count;
        double norm = first.InfinityNorm();
        Matrix bordered = Matrix.Build.Dense(size + 1, size + 1);
        bordered.SetSubMatrix(0, 0, generator * (end / 2));
        bordered.SetColumn(size, 0, size, first / norm);
        return Exponential(bordered).Column(size, 0, size) * norm;
    }

    /// <summary>Scales and squares exp − 1, in which slow rates are not rounded away beside the 1.</summary>
    private static Matrix Exponential(Matrix exponent)
    {
        const int Terms = 10;
        int squarings = Max(0, ILogB(exponent.InfinityNorm()) + 5);
        Matrix small = exponent * ScaleB(1, -squarings),
            excess = small / Terms;
        for (int term = Terms - 1; term > 0; term--)
        {
            excess = (small + (small * excess)) / term;
        }

        for (int i = 0; i < squarings; i++)
        {
            excess = (2 * excess) + (excess * excess);
        }

        return excess + Matrix.Build.DenseIdentity(exponent.RowCount);
    }
}
