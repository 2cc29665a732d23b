using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Sampling;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Theory;
using SpinningTop.Physics.Wide;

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

    private double[] Fill()
    {
        if (layout.Has("mean_position"))
        {
            SampleMoments samples = model.IsDeterministic ? MomentsOfPath(root.Paths[0]) : root.Samples;
            FillMoments(samples);
            FillExactMoments();
            if (layout.Has("batch_size"))
            {
                FillBatches(samples);
            }
        }

        FillPaths();
        FillObservables();
        model.Particle.Resistance.Flattened().CopyTo(Dataset("resistance"));
        Dataset("step_taken")[0] = simulation.Step();
        Dataset("trajectory_count")[0] = root.Count;

        // The signs of zero and of NaN are the only bits that lanes or processors may disagree on.
        foreach (ref double value in result.AsSpan())
        {
            value = value == 0 ? 0 : double.IsNaN(value) ? double.NaN : value;
        }

        return result;
    }

    private Span<double> Dataset(string name) => layout.Slice(result, name);

    private unsafe SampleMoments MomentsOfPath(double[] path)
    {
        var samples = new SampleMoments(times);
        fixed (double* poses = path, means = samples.Values.Mean)
        {
            var pose = (PoseWide<Lane<double>>*)poses;
            for (int n = 0; n < times; n++)
            {
                Measures.Take(pose[n].Position, pose[n].Orientation, pose->Orientation, means + (n * Measures.Count), stride: 1);
            }
        }

        return samples;
    }

    private void FillMoments(SampleMoments samples)
    {
        FillMean(samples, "mean_position", Measures.Displacement, rows: 1, dimensions);
        AddStart(Dataset("mean_position"));
        FillMean(samples, "msd", Measures.SquaredDisplacement, rows: 1, columns: 1);
        FillMean(samples, "mean_orientation", Measures.Orientation, dimensions, dimensions);
        FillMean(samples, "orientation_correlation", Measures.FirstLegendre, rows: 1, dimensions);
        FillMean(samples, "orientation_correlation_p2", Measures.SecondLegendre, rows: 1, dimensions);

        Span<double> covariance = Dataset("position_covariance");
        for (int n = 0; n < covariance.Length && !model.IsDeterministic; n++)
        {
            int sample = n / (dimensions * dimensions), i = n / dimensions % dimensions, j = n % dimensions;
            double sum = i == j ? samples.Values.SumOfSquares[(sample * Measures.Count) + i] : samples.Products[(3 * sample) + 3 - i - j];
            covariance[n] = sample == 0 ? 0 : sum / (root.Count - 1);
        }
    }

    /// <summary>Copies the upper left rows × columns of a block of measures that is three wide.</summary>
    private void FillMean(SampleMoments samples, string name, int first, int rows, int columns)
    {
        Span<double> mean = Dataset(name), error = Dataset(name + "_sem");
        for (int sample = 0, n = 0; sample < times; sample++)
        {
            bool isCertain = model.IsDeterministic || (sample == 0 && (first != Measures.Orientation || model.InitialOrientation is not null));
            for (int row = 0; row < rows; row++)
            {
                for (int column = 0; column < columns; column++, n++)
                {
                    int index = (sample * Measures.Count) + first + (3 * row) + column;
                    mean[n] = samples.Values.Mean[index];
                    error[n] = isCertain ? 0 : samples.Values.StandardError(index, root.Count);
                }
            }
        }
    }

    private void FillExactMoments()
    {
        Span<double> position = Dataset("exact_mean_position"), msd = Dataset("exact_msd");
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
        Span<double> position = Dataset("batch_mean_position"), msd = Dataset("batch_msd"), size = Dataset("batch_size");
        position.Fill(double.NaN);
        msd.Fill(double.NaN);
        EnsembleTree tree = simulation.Tree;
        for (int batch = 0; batch < tree.Batches; batch++)
        {
            size[batch] = tree.FirstTrajectory((batch + 1L) << tree.BatchLevel) - tree.FirstTrajectory((long)batch << tree.BatchLevel);
            (double[] means, int stride) = model.IsDeterministic ? (samples.Values.Mean, Measures.Count) : (root.Batches[batch], Tally.BatchMeasures);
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
        Span<double> position = Dataset("path_position"), quaternion = Dataset("path_quaternion");
        for (int n = 0; n < quaternion.Length / 4; n++)
        {
            ReadOnlySpan<double> pose = root.Paths[model.IsDeterministic ? 0 : n / times].AsSpan(n % times * KeptPath.PoseLength);
            pose[..dimensions].CopyTo(position[(n * dimensions)..]);
            pose.Slice(3, 4).CopyTo(quaternion[(4 * n)..]);
        }

        AddStart(position);
    }

    private void FillObservables()
    {
        int offset = 0;
        foreach (Observable observable in simulation.Observables)
        {
            var errors = new double[observable.RecordLength(simulation)];
            for (int i = 0; i < errors.Length && !model.IsDeterministic; i++)
            {
                errors[i] = root.Records.StandardError(offset + i, root.Count);
            }

            observable.Report(simulation, root.Records.Mean.AsSpan(offset, errors.Length), errors, layout, result);
            offset += errors.Length;
        }
    }

    private void AddStart(Span<double> displacements)
    {
        for (int n = 0; n < displacements.Length; n++)
        {
            displacements[n] += model.InitialPosition[n % dimensions];
        }
    }
}
