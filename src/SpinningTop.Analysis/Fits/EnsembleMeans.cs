using SpinningTop.Kernels;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Fits;

/// <summary>The mean displacement from the start and the mean squared displacement of some trajectories, at each time.</summary>
internal sealed record EnsembleMeans(double[] Times, Vec3[] Displacement, double[] Msd, double Count)
{
    public const int FewestBatches = 4;

    public const string Positions = "batch_mean_position",
        Squares = "batch_msd",
        Sizes = "batch_size";

    public static IReadOnlyList<string> Datasets { get; } = [Positions, Squares, Sizes];

    /// <summary>The mean position at t = 0, from initial.position.</summary>
    public Vec3 Start { get; init; }

    public double End => Times[^1];

    /// <summary>Null if the point has too few batches.</summary>
    public static Jackknife<EnsembleMeans>? Resample(Simulation simulation, Func<string, double[]?> dataset)
    {
        if (
            dataset(Sizes) is not double[] sizes
            || dataset(Positions) is not double[] positions
            || dataset(Squares) is not double[] squares
        )
        {
            return null;
        }

        double[] times = [.. simulation.Time.Times];
        int dimensions = simulation.Model.Dimensions;
        EnsembleMeans[] batches = [.. Enumerable.Range(0, sizes.Length).Where(batch => sizes[batch] > 0).Select(Batch)];
        return batches.Length < FewestBatches ? null : Resample(batches);

        EnsembleMeans Batch(int batch)
        {
            int first = batch * times.Length;
            Vec3 Position(int n) => Vec3.From(positions.AsSpan((first + n) * dimensions, dimensions));
            Vec3[] displacement = [.. Enumerable.Range(0, times.Length).Select(n => Position(n) - Position(0))];
            return new EnsembleMeans(times, displacement, squares[first..(first + times.Length)], sizes[batch])
            {
                Start = Position(0) - simulation.Model.InitialPosition,
            };
        }
    }

    public static Jackknife<EnsembleMeans> Resample(EnsembleMeans[] batches)
    {
        EnsembleMeans whole = batches.Aggregate((sum, batch) => sum.Joined(batch, batch.Count));
        EnsembleMeans[] without = [.. batches.Select(batch => whole.Joined(batch, -batch.Count))];
        return new(whole, without, [.. batches.Select(batch => batch.Count / whole.Count)]);
    }

    /// <summary>The unbiased estimate of ⟨|r − ⟨r⟩|²⟩ at a sample.</summary>
    public double Variance(int n) => (Msd[n] - Displacement[n].Dot(Displacement[n])) * Count / (Count - 1);

    /// <summary>The first sample at or after a time, or the last.</summary>
    public int IndexAt(double time)
    {
        int index = Array.BinarySearch(Times, time);
        return Math.Min(index < 0 ? ~index : index, Times.Length - 1);
    }

    /// <summary>Up to so many samples, evenly spread from the start to a time.</summary>
    public int[] Spread(int most, double until)
    {
        int last = IndexAt(until),
            stride = Math.Max(1, (last + most - 2) / (most - 1));
        return [.. Enumerable.Range(0, (last / stride) + 1).Select(k => k * stride)];
    }

    /// <summary>With further trajectories, or for a negative count without them.</summary>
    private EnsembleMeans Joined(EnsembleMeans other, double count)
    {
        double share = count / (Count + count);
        return new EnsembleMeans(
            Times,
            [.. Displacement.Zip(other.Displacement, (own, theirs) => own + (share * (theirs - own)))],
            [.. Msd.Zip(other.Msd, (own, theirs) => own + (share * (theirs - own)))],
            Count + count
        )
        {
            Start = Start + (share * (other.Start - Start)),
        };
    }
}
