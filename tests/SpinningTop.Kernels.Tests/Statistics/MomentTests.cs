using MathNet.Numerics.Statistics;
using SpinningTop.Kernels.Tallies;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Tests.Statistics;

/// <summary>The means and errors of a small ensemble, in which terms of order 1/N show, against sums over its members.</summary>
public class MomentTests
{
    /// <summary>They fit one leaf, so all deviations are taken from one mean.</summary>
    private const int Count = 13;

    private const int Times = 4;

    private static readonly Simulation Small = new(Examples.Coupled, TimeGrid.Linear(1.3, Times - 1))
    {
        Trajectories = Count,
        Keep = Count,
    };

    [Fact]
    public void The_orientation_and_its_correlations_are_those_of_the_stored_paths()
    {
        Outcome outcome = Outcome.Of(Small);
        Quat[][] paths = [.. outcome["path_quaternion"].Chunk(4).Select(q => new Quat(q[0], q[1], q[2], q[3])).Chunk(Times)];
        void AssertMean(string dataset, int index, IEnumerable<double> values)
        {
            Assert.Equal(values.Mean(), outcome[dataset][index], 1e-12);
            Assert.Equal(values.StandardDeviation() / Math.Sqrt(Count), outcome[dataset + "_sem"][index], 1e-12);
        }

        for (int n = 3; n < 3 * Times; n++)
        {
            (int time, Vec3 axis) = (n / 3, Vec3.Unit(n % 3));
            double[] cosines = [.. paths.Select(path => path[time].Rotate(axis).Dot(path[0].Rotate(axis)))];
            AssertMean("orientation_correlation", n, cosines);
            AssertMean("orientation_correlation_p2", n, cosines.Select(cosine => ((3 * cosine * cosine) - 1) / 2));
            for (int i = 0; i < 3; i++)
            {
                AssertMean("mean_orientation", (9 * time) + (3 * i) + (n % 3), paths.Select(path => path[time].Rotate(axis)[i]));
            }
        }
    }

    /// <summary>The variance of a sample covariance c is ⟨δᵢ² δⱼ²⟩/N + σᵢ² σⱼ²/(N (N − 1)) − (N − 2) c²/(N (N − 1)).</summary>
    [Fact]
    public void The_covariance_and_its_error_are_those_of_the_stored_paths()
    {
        Outcome outcome = Outcome.Of(Small);
        double[][] paths = [.. outcome["path_position"].Chunk(3 * Times)];

        // A deviation from the sample's own mean has the variance σ² (N − 1)/N.
        double[] Deviations(int entry)
        {
            double mean = paths.Average(path => path[entry]);
            return [.. paths.Select(path => (path[entry] - mean) * Math.Sqrt(Count / (Count - 1.0)))];
        }

        for (int n = 9; n < 9 * Times; n++)
        {
            double[] x = Deviations(n / 3),
                y = Deviations((n / 9 * 3) + (n % 3));
            double covariance = x.Zip(y, (a, b) => a * b).Average(),
                fourth = x.Zip(y, (a, b) => a * a * b * b).Average(),
                variances = x.PopulationVariance() * y.PopulationVariance();
            double variance = (fourth + ((variances - ((Count - 2) * covariance * covariance)) / (Count - 1))) / Count;
            Assert.Equal(covariance, outcome["position_covariance"][n], 1e-12);
            Assert.Equal(Math.Sqrt(variance), outcome["position_covariance_sem"][n], 1e-12);
        }
    }

    [Fact]
    public void Records_in_two_unequal_groups_have_the_mean_and_error_of_all()
    {
        double[] records = [1.3, -20, 0.4, -23, 2.9, -17, -0.8, -31, 5.5, -26];
        Moments moments = Moments.OfRecords(records.AsSpan(0, 6), 3);

        moments.Absorb(Moments.OfRecords(records.AsSpan(6), 2), 3, 2);

        for (int i = 0; i < 2; i++)
        {
            double[] values = [.. records.Chunk(2).Select(record => record[i])];
            Assert.Equal(values.Mean(), moments.Mean[i], 1e-13);
            Assert.Equal(values.StandardDeviation() / Math.Sqrt(5), moments.StandardError(i, 5), 1e-13);
        }
    }
}
