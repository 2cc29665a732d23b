namespace SpinningTop.Storage.Format;

/// <summary>Where the numbers of a <see cref="ResultFile"/> lie. For one thread at a time.</summary>
internal interface IPointValues : IDisposable
{
    /// <summary>The finished points in rising order, or null if the run is over.</summary>
    IReadOnlyList<long>? Finished { get; }

    bool Has(string dataset);

    double[] Read(string dataset, long point);

    /// <inheritdoc cref="OutputFile.Verify"/>
    void Verify();
}
