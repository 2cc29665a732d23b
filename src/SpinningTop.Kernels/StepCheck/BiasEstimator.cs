using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Tallies;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.StepCheck;

/// <summary>Compares every estimate of a point with that of its control run, and finds the most surely biased.</summary>
internal sealed class BiasEstimator
{
    /// <summary>The advised step leaves this share of the tolerance.</summary>
    private const double AdvisedBias = 0.25;

    /// <summary>
    /// Runs that differ by this share of the motion's size have lost their common phase, and differ no further.
    /// </summary>
    private const double LostPhase = 0.3;

    private const int HighestOrder = 4;

    private readonly Simulation point;
    private readonly ControlRun run;
    private readonly ControlTally control;
    private readonly SampleMoments samples;
    private readonly long count;

    /// <summary>The size of the motion up to each sample: the largest root of the MSD so far.</summary>
    private readonly double[] lengths;
    private readonly double[]?[] amplifications = new double[HighestOrder + 1][];

    /// <summary>For each order, the largest bias that stands out from the noise, over its tolerance.</summary>
    private readonly double[] plainBiases = new double[HighestOrder + 1];

    private (double Least, double Size, double Error, string Dataset) surest = (
        double.NegativeInfinity,
        0,
        0,
        MeanDataset.All[0].Name
    );

    private BiasEstimator(Simulation point, ControlRun run, Tally root)
    {
        (this.point, this.run, control, count) = (point, run, root.Control!, root.Count);
        samples = point.Model.IsDeterministic ? SampleMoments.OfPath(root.Paths[0], run.Samples) : root.Samples.At(run.Samples);
        lengths = new double[samples.Times];
        lengths[0] = Tolerance.LeastLength(point.Model);
        for (int k = 1; k < samples.Times; k++)
        {
            lengths[k] = Math.Max(lengths[k - 1], Math.Sqrt(samples.Mean(k, Measures.SquaredDisplacement)));
        }
    }

    /// <summary>Null if the point had no control run.</summary>
    /// <param name="result">With its other datasets filled.</param>
    public static StepBias? Estimate(Simulation point, Tally root, ResultLayout layout, double[] result)
    {
        if (root.Control is null || ControlRun.Of(point) is not { } run)
        {
            return null;
        }

        double step = point.Step();
        bool isRelative = point.Model.IsDeterministic;
        if (root.Control.HasDiverged)
        {
            return new(double.PositiveInfinity, 0, MeanDataset.All[0].Name, step / 4, step, isRelative);
        }

        var estimator = new BiasEstimator(point, run, root);
        estimator.CompareMoments();
        estimator.CompareStatistics(layout, result);
        (_, double size, double error, string dataset) = estimator.surest;
        double unit = isRelative ? Tolerance.WithoutNoise : 1;
        return new(unit * size, unit * error, dataset, step * estimator.Shortening(), step, isRelative);
    }

    private void CompareMoments()
    {
        int dimensions = point.Model.Dimensions;
        foreach (MeanDataset dataset in MeanDataset.All)
        {
            Subject subject = Describe(dataset.Name, point.Order, dataset.Units);
            int[] entries = dataset.Entries(dimensions);
            for (int k = 1; k < samples.Times; k++)
            {
                Subject now = subject with
                {
                    Scale = dataset.Units.Length switch
                    {
                        0 => 1,
                        1 => lengths[k],
                        _ => lengths[k] * lengths[k],
                    },
                };
                foreach (int measure in entries)
                {
                    Compare(now, k, samples.Estimate(k, measure, count), control.Samples.Estimate(k, measure, control.Count));
                }
            }
        }

        Subject covariance = Describe(MeanDataset.Covariance, point.Order, new(Length: 2));
        for (int k = 1; k < samples.Times && !point.Model.IsDeterministic; k++)
        {
            for (int i = 0; i < dimensions; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    // The spread can be far smaller than the motion, and far smaller along one axis than along another.
                    double widths = Math.Sqrt(
                        samples.Covariance(k, i, i, count).Value * samples.Covariance(k, j, j, count).Value
                    );
                    Subject entry = covariance with { Scale = Math.Max(widths, covariance.LeastTolerance) };
                    Compare(entry, k, samples.Covariance(k, i, j, count), control.Samples.Covariance(k, i, j, control.Count));
                }
            }
        }
    }

    private void CompareStatistics(ResultLayout layout, double[] result)
    {
        if (point.Observables.Count == 0)
        {
            return;
        }

        var axes = new StandardDimensions(run.Simulation);
        var controlLayout = new ResultLayout(run.Simulation, hasRandomPoints: false, pathsOnly: true);
        var controlResult = new double[controlLayout.Size];
        PointResult.FillObservables(run.Simulation, control.Records, control.Count, controlLayout, controlResult);
        foreach (Observable observable in point.Observables)
        {
            int order = Math.Min(point.Order, observable.Order(point));
            foreach (
                Quantity quantity in observable
                    .Quantities(axes)
                    .Where(quantity => layout.HasError(quantity.Name) && !quantity.IsDiagnostic)
            )
            {
                CompareStatistic(
                    quantity,
                    order,
                    observable.Scale(point.Model, lengths[^1]),
                    layout.Estimates(result, quantity.Name),
                    controlLayout.Estimates(controlResult, quantity.Name)
                );
            }
        }
    }

    private void CompareStatistic(Quantity quantity, int order, double scale, Estimate[] own, Estimate[] other)
    {
        double largest = own.Aggregate(scale, (most, entry) => double.MaxNumber(most, Math.Abs(entry.Value)));
        Subject subject = Describe(quantity.Name, order, quantity.Units ?? default, largest);
        if (quantity.Units is null && largest > 0)
        {
            // The values of a formula may be far below 1, as lengths in metres are.
            subject = subject with { Scale = largest, LeastTolerance = Tolerance.LeastShare(point.Model, count) * largest };
        }

        if (quantity.IsProbability && !point.Model.IsDeterministic)
        {
            // Less than one trajectory's worth of a rare event is a matter of the ensemble's size, and not of the step.
            subject = subject with { LeastTolerance = Math.Max(subject.LeastTolerance, subject.Scale / count) };
        }

        bool isAgainstTime = quantity.Dimensions is [{ Name: "time" }, ..];
        int width = isAgainstTime ? other.Length / run.Samples.Length : other.Length;
        for (int n = isAgainstTime ? width : 0; n < other.Length; n++)
        {
            int k = isAgainstTime ? n / width : run.Samples.Length - 1;
            Compare(subject, k, own[isAgainstTime ? (run.Samples[k] * width) + (n % width) : n], other[n]);
        }
    }

    private void Compare(Subject subject, int k, Estimate own, Estimate other)
    {
        double rounding = Tolerance.Rounding * Math.Abs(own.Value);
        double tolerance = Math.Max(point.Model.IsDeterministic ? 0 : Math.Max(own.Error, rounding), subject.LeastTolerance);
        tolerance = Math.Max(tolerance, Tolerance.OneTumble(point.Model, count) * Math.Abs(own.Value));

        // A small ensemble that has missed the tail of a skewed distribution underrates its own error.
        double otherVariance = Math.Max(other.Error * other.Error, tolerance * tolerance * count / control.Count);
        double noise = point.Model.IsDeterministic ? 0 : Math.Sqrt((tolerance * tolerance) + otherVariance);
        double difference = Math.Abs(other.Value - own.Value),
            unit = Math.Abs(subject.Amplification[k]) * tolerance;

        // A control run that has outgrown the motion is growing exponentially, and only its exponent follows the power of the
        // step.
        double growth = difference / subject.Scale;
        unit *= growth > 1 ? growth / (1 + PortableMath.Log(growth)) : 1;
        double least = (difference - (StepBias.LeastSignificance * noise)) / unit;
        if (least > surest.Least)
        {
            surest = (least, difference / unit, noise / unit, subject.Name);
        }

        if (least > StepBias.Negligible)
        {
            // An error of phase grows on unseen, in proportion to time, and a standard error with its root.
            double later = growth > LostPhase ? point.Time.End / run.Simulation.Time.Times[k] : 1;
            double size = difference / unit * (point.Model.IsDeterministic ? later : Math.Sqrt(later));
            plainBiases[subject.Order] = Math.Max(plainBiases[subject.Order], size);
        }
    }

    /// <summary>The factor on the step that would do.</summary>
    private double Shortening()
    {
        double factor = 1;
        for (int order = 1; order <= HighestOrder; order++)
        {
            double excess = Math.Max(1, plainBiases[order] / AdvisedBias);
            factor = Math.Min(factor, PortableMath.Exp(-PortableMath.Log(excess) / order));
        }

        return factor;
    }

    /// <summary>Its scale is the size of the motion and the length of the run, to the powers of its units.</summary>
    private Subject Describe(string name, int order, UnitPowers units, double leastScale = 0)
    {
        double logarithm = (units.Length * PortableMath.Log(lengths[^1])) + (units.Time * PortableMath.Log(point.Time.End));
        double scale = Math.Max(leastScale, PortableMath.Exp(logarithm));

        // With diffusion every length has a true scatter, however far a flow has stretched another one.
        double share = Tolerance.Diffuses(point.Model) && units.Length > 0 ? 0 : Tolerance.LeastShare(point.Model, count);
        return new(name, order, scale, share * scale, amplifications[order] ??= run.Amplification(order));
    }

    /// <summary>A dataset under comparison.</summary>
    /// <param name="LeastTolerance">What stands for the standard error where that is smaller.</param>
    private readonly record struct Subject(string Name, int Order, double Scale, double LeastTolerance, double[] Amplification);
}
