using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Kernels.Tallies;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Theory;

namespace SpinningTop.Kernels.Results;

/// <summary>Turns the tally of a whole ensemble into the values of every dataset.</summary>
public sealed class PointResult
{
    private readonly Simulation simulation;
    private readonly ResultLayout layout;
    private readonly Tally root;
    private readonly Model model;
    private readonly int dimensions;
    private readonly int times;
    private readonly double[] result;

    private PointResult(Simulation simulation, ResultLayout layout, Tally root)
    {
        (this.simulation, this.layout, this.root, model) = (simulation, layout, root, simulation.Model);
        LargeArrays.MakeRoom(layout.Size * sizeof(double));
        (dimensions, times, result) = (model.Dimensions, simulation.Time.Samples + 1, new double[layout.Size]);
    }

    public static double[] From(Simulation simulation, ResultLayout layout, Tally root) =>
        root.Count == simulation.Tree.Trajectories
            ? new PointResult(simulation, layout, root).Fill()
            : throw new ArgumentException("The tally does not cover the whole ensemble.", nameof(root));

    internal static void FillObservables(Simulation simulation, Moments records, long count, ResultLayout layout, double[] result)
    {
        int offset = 0;
        foreach (Observable observable in simulation.Observables)
        {
            var errors = new double[observable.RecordLength(simulation)];
            for (int i = 0; i < errors.Length && !simulation.Model.IsDeterministic; i++)
            {
                errors[i] = records.StandardError(offset + i, count);
            }

            observable.Report(simulation, records.Mean.AsSpan(offset, errors.Length), errors, layout, result);
            offset += errors.Length;
        }
    }

    /// <summary>Gives a point in which nothing is random its one batch, from its means.</summary>
    internal static void FillSingleBatch(ResultLayout layout, double[] result)
    {
        foreach (string mean in (ReadOnlySpan<string>)["mean_position", "msd"])
        {
            layout.Slice(result, $"batch_{mean}").Fill(double.NaN);
            layout.Slice(result, mean).CopyTo(layout.Slice(result, $"batch_{mean}"));
        }

        layout.Slice(result, "batch_size").Clear();
        layout.Slice(result, "batch_size")[0] = 1;
    }

    private double[] Fill()
    {
        if (layout.Has("mean_position"))
        {
            SampleMoments samples = model.IsDeterministic ? SampleMoments.OfPath(root.Paths[0]) : root.Samples;
            FillMoments(samples);
            FillExactMoments();
            if (layout.Has("batch_size"))
            {
                FillBatches(samples);
            }
        }

        FillPaths();
        FillObservables(simulation, root.Records, root.Count, layout, result);
        model.Particle.Resistance.Flattened().CopyTo(Dataset("resistance"));
        Dataset("step_taken")[0] = simulation.Step();
        Dataset("trajectory_count")[0] = root.Count;
        if (layout.Has(StepBias.Name))
        {
            StepBias.Write(BiasEstimator.Estimate(simulation, root, layout, result), layout, result);
        }

        // The signs of zero and of NaN are the only bits that lanes or processors may disagree on.
        foreach (ref double value in result.AsSpan())
        {
            value =
                value == 0 ? 0
                : double.IsNaN(value) ? double.NaN
                : value;
        }

        return result;
    }

    private Span<double> Dataset(string name) => layout.Slice(result, name);

    private void FillMoments(SampleMoments samples)
    {
        foreach (MeanDataset dataset in MeanDataset.All)
        {
            FillMean(samples, dataset);
        }

        AddStart(Dataset("mean_position"));
        Span<double> covariance = Dataset(MeanDataset.Covariance),
            error = Dataset($"{MeanDataset.Covariance}_sem");
        int entries = dimensions * dimensions;
        for (int n = model.StartsAtOnePoint ? entries : 0; n < covariance.Length && !model.IsDeterministic; n++)
        {
            (covariance[n], error[n]) = samples.Covariance(n / entries, n / dimensions % dimensions, n % dimensions, root.Count);
        }
    }

    private void FillMean(SampleMoments samples, MeanDataset dataset)
    {
        Span<double> mean = Dataset(dataset.Name),
            error = Dataset(dataset.Name + "_sem");
        int[] entries = dataset.Entries(dimensions);
        bool startsCertain = dataset.FirstMeasure switch
        {
            Measures.Displacement => model.StartsAtOnePoint,
            Measures.Orientation => model is { InitialOrientation: not null, Equilibration: 0 },
            _ => true,
        };
        for (int sample = 0, n = 0; sample < times; sample++)
        {
            bool isCertain = model.IsDeterministic || (sample == 0 && startsCertain);
            foreach (int measure in entries)
            {
                Estimate estimate = samples.Estimate(sample, measure, root.Count);
                (mean[n], error[n]) = (estimate.Value, isCertain ? 0 : estimate.Error);
                n++;
            }
        }
    }

    private void FillExactMoments()
    {
        Span<double> position = Dataset("exact_mean_position"),
            msd = Dataset("exact_msd");
        (Vec3 MeanPosition, double Msd)[]? exact = ExactMoments.Of(model)?.At(simulation.Time.Times);
        for (int sample = 0; sample < times; sample++)
        {
            msd[sample] = exact?[sample].Msd ?? double.NaN;
            for (int axis = 0; axis < dimensions; axis++)
            {
                position[(sample * dimensions) + axis] = exact?[sample].MeanPosition[axis] ?? double.NaN;
            }
        }
    }

    private void FillBatches(SampleMoments samples)
    {
        Span<double> position = Dataset("batch_mean_position"),
            msd = Dataset("batch_msd"),
            size = Dataset("batch_size");
        position.Fill(double.NaN);
        msd.Fill(double.NaN);
        EnsembleTree tree = simulation.Tree;
        for (int batch = 0; batch < tree.Batches; batch++)
        {
            size[batch] =
                tree.FirstTrajectory((batch + 1L) << tree.BatchLevel) - tree.FirstTrajectory((long)batch << tree.BatchLevel);
            (double[] means, int stride) = model.IsDeterministic
                ? (samples.Values.Mean, Measures.Count)
                : (root.Batches[batch], Tally.BatchMeasures);
            for (int sample = 0; sample < times; sample++)
            {
                means.AsSpan(sample * stride, dimensions).CopyTo(position[(((batch * times) + sample) * dimensions)..]);
                msd[(batch * times) + sample] = means[(sample * stride) + Measures.SquaredDisplacement];
            }
        }

        AddStart(position);
    }

    /// <summary>All trajectories of a deterministic point are its one path.</summary>
    private void FillPaths()
    {
        Span<double> position = Dataset("path_position"),
            quaternion = Dataset("path_quaternion");
        for (int n = 0; n < quaternion.Length / 4; n++)
        {
            ReadOnlySpan<double> pose = root.Paths[model.IsDeterministic ? 0 : n / times].AsSpan(n % times * KeptPath.PoseLength);
            pose[..dimensions].CopyTo(position[(n * dimensions)..]);
            pose.Slice(3, 4).CopyTo(quaternion[(4 * n)..]);
        }

        AddStart(position);
    }

    private void AddStart(Span<double> displacements)
    {
        for (int n = 0; n < displacements.Length; n++)
        {
            displacements[n] += model.InitialPosition[n % dimensions];
        }
    }
}
