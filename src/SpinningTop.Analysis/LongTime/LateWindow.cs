using SpinningTop.Analysis.Fits;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.LongTime;

/// <summary>A value with its standard error.</summary>
internal readonly record struct Estimate(double Value, double Error)
{
    public bool Exceeds(double errors) => Math.Abs(Value) > errors * Error;
}

/// <summary>The second half of a run: how the mean and the variance of the position grow there, along any direction.</summary>
internal sealed class LateWindow
{
    private const string Covariance = "position_covariance",
        CovarianceError = "position_covariance_sem";
    private const string Orientation = "mean_orientation",
        OrientationError = "mean_orientation_sem";

    /// <summary>The exponential profile above a wall has a kurtosis of 9, which doubles the error of its variance.</summary>
    private const double ExponentialProfile = 2;

    /// <summary>Single precision lets an orientation that nothing turns creep by less than this.</summary>
    private const double LeastTurn = 1e-6;

    private readonly Model model;
    private readonly Func<string, double[]?> dataset;

    public LateWindow(Model model, Jackknife<EnsembleMeans> ensemble, Func<string, double[]?> dataset)
    {
        (this.model, Ensemble, this.dataset) = (model, ensemble, dataset);
        Last = Times.Length - 1;
        First = Math.Min(ensemble.Whole.IndexAt(End / 2), Last - 1);
        Middle = Math.Min(ensemble.Whole.IndexAt((Start + End) / 2), Last - 1);
    }

    public static IReadOnlyList<string> Datasets { get; } = [Covariance, CovarianceError, Orientation, OrientationError];

    public Jackknife<EnsembleMeans> Ensemble { get; }

    public int First { get; }

    public int Middle { get; }

    public int Last { get; }

    public double Start => Times[First];

    public double End => Times[^1];

    /// <summary>False for files and resumed points from before the error of the covariance was measured.</summary>
    public bool HasVarianceErrors => dataset(CovarianceError) is [.., double last] && !double.IsNaN(last);

    /// <summary>The relaxation times that a decay needs to fall below a third of the noise, and at least five.</summary>
    public double RelaxationTimes => Math.Max(5, Math.Log(3 * Math.Sqrt(Ensemble.Whole.Count)));

    /// <summary>The weights of the samples that give the rate of growth over the window.</summary>
    public (int Sample, double Weight)[] Slope => SlopeBetween(First, Last);

    /// <summary>The weights that give the slope of the last quarter of the run less that of the third.</summary>
    public (int Sample, double Weight)[] Bend =>
        [.. SlopeBetween(Middle, Last), .. SlopeBetween(First, Middle).Select(term => (term.Sample, -term.Weight))];

    /// <summary>
    /// The weights that give the slope over the window less that from a quarter to half of the run, and less that from an eighth
    /// to a quarter. Null if the samples are too few.
    /// </summary>
    public (int Sample, double Weight)[][]? EarlyBends
    {
        get
        {
            (int eighth, int quarter) = (Ensemble.Whole.IndexAt(End / 8), Ensemble.Whole.IndexAt(End / 4));
            (int, double)[] Less(int from, int to) =>
                [.. Slope, .. SlopeBetween(from, to).Select(term => (term.Sample, -term.Weight))];
            return eighth < quarter && quarter < First ? [Less(quarter, First), Less(eighth, quarter)] : null;
        }
    }

    private double[] Times => Ensemble.Whole.Times;

    public Estimate Drift(Vec3 direction, (int Sample, double Weight)[] terms) =>
        Resampled(means => terms.Sum(term => term.Weight * means.Displacement[term.Sample].Dot(direction)));

    public Estimate MeanDiffusion((int Sample, double Weight)[] terms) =>
        Resampled(means => terms.Sum(term => term.Weight * means.Variance(term.Sample)) / (2 * model.Dimensions));

    /// <summary>
    /// The batches hold no variance for each axis, so the error is put together from those at the single times. The variances
    /// at two times correlate as the square of the positions' correlation (Isserlis), and that the batches do give.
    /// </summary>
    public Estimate Diffusion(Vec3 direction, (int Sample, double Weight)[] terms)
    {
        double square = terms
            .SelectMany(_ => terms, (a, b) => Share(a) * Share(b) * Math.Pow(Correlation(a.Sample, b.Sample), 2))
            .Sum();
        double value = terms.Sum(term => term.Weight * Variance(direction, term.Sample));
        return new(value / 2, Math.Sqrt(Math.Max(0, square)) / 2);

        double Share((int Sample, double Weight) term) => term.Weight * VarianceError(direction, term.Sample);

        // Without noise, nothing may scatter along a direction.
        double Correlation(int a, int b) =>
            Ensemble.Correlation(Position(a), Position(b)) is var found && double.IsFinite(found) ? found : 0;

        Func<EnsembleMeans, double> Position(int sample) => means => (means.Start + means.Displacement[sample]).Dot(direction);
    }

    public Vec3 MeanPosition(int sample) => model.InitialPosition + Ensemble.Whole.Start + Ensemble.Whole.Displacement[sample];

    public double Variance(Vec3 direction, int sample) => Contract(Covariance, sample, direction, direction);

    /// <summary>The largest growth of the variance over twice the time, which walls can only have lowered.</summary>
    public double FastestSpread(Vec3 direction) =>
        Enumerable.Range(1, Last).Max(n => (Variance(direction, n) - Variance(direction, 0)) / (2 * Times[n]));

    /// <summary>How the mean lab component of a direction in the body changes over the window. The error is a bound.</summary>
    public Estimate Turn(Vec3 lab, Vec3 body)
    {
        double Error(int sample) => Contract(OrientationError, sample, Magnitudes(lab), Magnitudes(body));
        double change = Contract(Orientation, Last, lab, body) - Contract(Orientation, First, lab, body);
        return new(change, Math.Max(LeastTurn, double.Hypot(Error(First), Error(Last))));
    }

    private static Vec3 Magnitudes(Vec3 vector) => new(Math.Abs(vector.X), Math.Abs(vector.Y), Math.Abs(vector.Z));

    private (int Sample, double Weight)[] SlopeBetween(int from, int to) =>
        [(from, -1 / (Times[to] - Times[from])), (to, 1 / (Times[to] - Times[from]))];

    private Estimate Resampled(Func<EnsembleMeans, double> statistic) =>
        new(statistic(Ensemble.Whole), Ensemble.Error(statistic));

    /// <summary>
    /// Measured along a lab axis. Otherwise that of a Gaussian, or across a wall of an exponential profile. The variance of a box
    /// of starts scatters less than a Gaussian's, but its growth does not, so there the larger counts.
    /// </summary>
    private double VarianceError(Vec3 direction, int sample)
    {
        double gaussian = Variance(direction, sample) * Math.Sqrt(2 / (Ensemble.Whole.Count - 1));
        if (HasVarianceErrors && direction.ToArray().Count(component => component != 0) == 1)
        {
            double measured = Contract(CovarianceError, sample, direction, direction);
            return model.InitialSpread.Dot(direction) == 0 ? measured : Math.Max(measured, gaussian);
        }

        bool facesWall = model.Fields.OfType<Wall>().Any(wall => wall.Normals(model.Dimensions).Any(n => !n.IsAcross(direction)));
        return (facesWall ? ExponentialProfile : 1) * gaussian;
    }

    /// <summary>left · M right, for a dataset that holds a matrix M at each time.</summary>
    private double Contract(string name, int sample, Vec3 left, Vec3 right)
    {
        int size = model.Dimensions;
        double[] matrices = dataset(name)!;
        double sum = 0;
        for (int n = 0; n < size * size; n++)
        {
            sum += left[n / size] * matrices[(sample * size * size) + n] * right[n % size];
        }

        return sum;
    }
}
