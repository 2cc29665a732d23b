using SpinningTop.Kernels.Results;

namespace SpinningTop.Kernels.Statistics;

/// <summary>Hands out the averaged record of an observable, from its start, to datasets and their standard errors.</summary>
internal ref struct Estimates(ReadOnlySpan<double> mean, ReadOnlySpan<double> standardError, ResultLayout layout, double[] result)
{
    private ReadOnlySpan<double> means = mean,
        errors = standardError;

    public static IEnumerable<Quantity> WithErrors(params Quantity[] quantities) =>
        quantities.SelectMany(quantity => (Quantity[])[quantity, quantity.StandardError()]);

    /// <summary>Fills a dataset with as many of the next numbers as it holds, over the divisor.</summary>
    public void Fill(string name, double divisor = 1)
    {
        Span<double> values = layout.Slice(result, name),
            spread = layout.Slice(result, $"{name}_sem");
        for (int i = 0; i < values.Length; i++)
        {
            (values[i], spread[i]) = (means[i] / divisor, errors[i] / divisor);
        }

        means = means[values.Length..];
        errors = errors[values.Length..];
    }
}
