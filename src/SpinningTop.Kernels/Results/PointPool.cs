using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Kernels.Results;

/// <summary>A dataset of one run's point, by name; NaN where that run's version did not measure it.</summary>
internal delegate double[] DatasetReader(string dataset);

/// <summary>
/// Joins the results of independent runs of one point. Means, errors and covariances come out as those of one ensemble with all
/// their trajectories, since a mean, its error and a count are as good as the sums behind them.
/// </summary>
internal sealed class PointPool
{
    private readonly Simulation point;
    private readonly ResultLayout layout;
    private readonly IReadOnlyList<DatasetReader> runs;
    private readonly double[] counts,
        result;
    private readonly double total;

    private PointPool(Simulation point, ResultLayout layout, IReadOnlyList<DatasetReader> runs)
    {
        (this.point, this.layout, this.runs, result) = (point, layout, runs, new double[layout.Size]);
        counts = [.. runs.Select(run => run("trajectory_count")[0])];
        total = counts.Sum();
    }

    /// <param name="point">With the trajectories of all runs.</param>
    /// <param name="runs">What is the same in all of them is taken from the first.</param>
    public static double[] Join(Simulation point, ResultLayout layout, IReadOnlyList<DatasetReader> runs) =>
        new PointPool(point, layout, point.Model.IsDeterministic ? [runs[0]] : runs).Fill();

    private double[] Fill()
    {
        foreach (string name in layout.Quantities.Select(quantity => quantity.Name))
        {
            if (name.StartsWith("path_", StringComparison.Ordinal))
            {
                FillPaths(name);
            }
            else if (!name.StartsWith("batch_", StringComparison.Ordinal))
            {
                runs[0](name).CopyTo(Dataset(name));
            }
        }

        if (layout.Has("batch_size"))
        {
            FillBatches();
        }

        if (runs.Count > 1)
        {
            FillEstimates();
        }

        return result;
    }

    private Span<double> Dataset(string name) => layout.Slice(result, name);

    private double[][] OfEach(string name) => [.. runs.Select(run => run(name))];

    private void FillEstimates()
    {
        foreach (string name in layout.CheckedDatasets.Where(name => layout.Has(name) && name != MeanDataset.Covariance))
        {
            FillMean(name);
            if (layout.Has(Evidence.CountOf(name)))
            {
                Evidence.Fill(point, layout, result, name);
            }
        }

        if (layout.Has(MeanDataset.Covariance))
        {
            FillCovariance();
        }

        if (layout.Has(WallCrossing.Fraction))
        {
            Dataset(WallCrossing.Fraction)[0] = Mean(OfEach(WallCrossing.Fraction), 0);
        }

        Dataset("step_taken")[0] = OfEach("step_taken").Max(step => step[0]);
        Dataset("trajectory_count")[0] = total;
        if (layout.Has(StepBias.Name))
        {
            StepBias.Write(SurestBias(), layout, result);
        }
    }

    /// <summary>Counted from the first run's, so that a value which all share keeps its bits.</summary>
    private double Mean(double[][] values, int entry) =>
        values[0][entry] + (Sum(k => counts[k] * (values[k][entry] - values[0][entry])) / total);

    private double Sum(Func<int, double> ofRun)
    {
        double sum = 0;
        for (int k = 0; k < counts.Length; k++)
        {
            sum += ofRun(k);
        }

        return sum;
    }

    /// <summary>A run's sum of products of deviations, from its sample covariance. One trajectory has none.</summary>
    private double Within(int run, double covariance) => counts[run] > 1 ? (counts[run] - 1) * covariance : 0;

    private void FillMean(string name)
    {
        (double[][] values, double[][] errors) = (OfEach(name), OfEach($"{name}_sem"));
        Span<double> means = Dataset(name),
            spread = Dataset($"{name}_sem");
        for (int n = 0; n < means.Length; n++)
        {
            double mean = means[n] = Mean(values, n);
            double squares = Sum(k =>
                Within(k, counts[k] * errors[k][n] * errors[k][n]) + (counts[k] * (values[k][n] - mean) * (values[k][n] - mean))
            );
            spread[n] = Math.Sqrt(squares / (total - 1) / total);
        }
    }

    private void FillCovariance()
    {
        (double[][] positions, double[][] own) = (OfEach("mean_position"), OfEach(MeanDataset.Covariance));
        double[][] errors = OfEach($"{MeanDataset.Covariance}_sem");
        double[] mean = Dataset("mean_position").ToArray();
        Span<double> pooled = Dataset(MeanDataset.Covariance),
            spread = Dataset($"{MeanDataset.Covariance}_sem");
        int d = point.Model.Dimensions;

        // The places of an entry's two components in the mean position.
        (int I, int J) Components(int n) => (n / d, (n / (d * d) * d) + (n % d));
        double Variances(ReadOnlySpan<double> matrices, int n) =>
            matrices[(Components(n).I * d) + (n / d % d)] * matrices[(Components(n).J * d) + (n % d)];
        for (int n = 0; n < pooled.Length; n++)
        {
            (int i, int j) = Components(n);
            pooled[n] =
                Sum(k => Within(k, own[k][n]) + (counts[k] * (positions[k][i] - mean[i]) * (positions[k][j] - mean[j])))
                / (total - 1);
        }

        // The error needs a fourth moment, which is that of the runs that know theirs.
        for (int n = 0; n < pooled.Length; n++)
        {
            double Fourth(int k) =>
                (counts[k] * errors[k][n] * errors[k][n])
                - ((Variances(own[k], n) + (own[k][n] * own[k][n])) / (counts[k] - 1))
                + (own[k][n] * own[k][n]);
            double known = Sum(k => double.IsNaN(Fourth(k)) ? 0 : counts[k]),
                fourth = Sum(k => double.IsNaN(Fourth(k)) ? 0 : counts[k] * Fourth(k)) / known;
            spread[n] = SampleMoments.CovarianceError(
                pooled[n],
                fourth - (pooled[n] * pooled[n]),
                Variances(pooled, n),
                (long)total
            );
        }
    }

    /// <summary>The first run's, then the next one's, and so on. A point with nothing random repeats its one.</summary>
    private void FillPaths(string name)
    {
        Span<double> room = Dataset(name);
        for (int k = 0; !room.IsEmpty; k++)
        {
            ReadOnlySpan<double> paths = runs[k % runs.Count](name);
            paths[..Math.Min(paths.Length, room.Length)].CopyTo(room);
            room = room[Math.Min(paths.Length, room.Length)..];
        }
    }

    /// <summary>The runs' batches stay whole. From the largest down, each joins the pooled batch that is smallest.</summary>
    private void FillBatches()
    {
        double[][] sizes = OfEach("batch_size");
        (int Run, int Batch, double Size)[] batches =
        [
            .. sizes
                .SelectMany((own, run) => own.Select((size, batch) => (run, batch, size)))
                .Where(each => each.size > 0)
                .OrderByDescending(each => each.size),
        ];
        foreach (string name in (ReadOnlySpan<string>)["batch_mean_position", "batch_msd"])
        {
            double[][] means = OfEach(name);
            var filled = new double[Dataset("batch_size").Length];
            int length = Dataset(name).Length / filled.Length;
            Dataset(name).Fill(double.NaN);
            foreach ((int run, int batch, double size) in batches)
            {
                int group = Array.IndexOf(filled, filled.Min());
                Span<double> mean = Dataset(name).Slice(group * length, length);
                for (int n = 0; n < length; n++)
                {
                    double value = means[run][(batch * length) + n];
                    mean[n] = filled[group] == 0 ? value : mean[n] + (size / (filled[group] + size) * (value - mean[n]));
                }

                filled[group] += size;
            }

            filled.CopyTo(Dataset("batch_size"));
        }
    }

    /// <summary>
    /// The bias stays while the error shrinks, so it grows in standard errors. Runs keep only its size and not its sign, which
    /// cannot be averaged: this is that of the run which shows it most surely.
    /// </summary>
    private StepBias? SurestBias()
    {
        int order = point.Observables.Select(observable => observable.Order(point)).Append(point.Order).Min();
        return runs.Select(
                (run, k) =>
                    StepBias.Read(layout, name => run(name)[0]) is { IsRelative: false } own
                        ? own.WithSmallerErrors(Math.Sqrt(total / counts[k]), order)
                        : null
            )
            .OfType<StepBias>()
            .MaxBy(bias => bias.Size - (StepBias.LeastSignificance * bias.Error));
    }
}
