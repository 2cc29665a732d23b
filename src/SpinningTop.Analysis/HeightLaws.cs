using SpinningTop.Analysis.Fits;
using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Storage;

namespace SpinningTop.Analysis;

/// <summary>The power law of H_max along one line of a sweep's temperature axis.</summary>
/// <param name="Where">The values of the other axes, or nothing if there are none.</param>
/// <param name="Temperatures">Those at which H_max was found.</param>
/// <param name="Heights">H_max at each.</param>
/// <param name="Finding">
/// The exponent, the amplitude (the law's height at T = 1) and, if the exponent may be −1, H_max × T.
/// </param>
public sealed record HeightLaw(string Where, double[] Temperatures, Measure[] Heights, Finding Finding)
{
    internal const string Product = "h_max_times_temperature";
}

/// <summary>Collects H_max as the points of a sweep go by.</summary>
public sealed class HeightLaws(Job job)
{
    private readonly int axis = job.AxisOf("fluid.temperature");

    /// <summary>The warm points of each line, under the index of the line's first point.</summary>
    private readonly SortedDictionary<long, List<(double Temperature, Measure? Height)>> lines = [];

    public void Add(PointAnalysis point)
    {
        if (axis < 0 || job.Dimensions != 3 || point.Spiral is null || point.Temperature == 0)
        {
            return;
        }

        long first = point.Point - (job.IndexOn(axis, point.Point) * job.Stride(axis));
        lines.TryAdd(first, []);
        lines[first].Add((point.Temperature, point.Spiral[SpiralReading.Height]));
    }

    /// <summary>One law for each line that has enough temperatures above 0.</summary>
    public IEnumerable<HeightLaw> Fit()
    {
        foreach ((long first, var line) in lines.Where(line => line.Value.Count >= PowerLaw.FewestTemperatures))
        {
            (double Temperature, Measure? Height)[] found = [.. line.Where(point => point.Height is { Value: > 0, Error: > 0 })];
            double[] temperatures = [.. found.Select(point => point.Temperature)];
            Measure[] heights = [.. found.Select(point => point.Height!)];
            Finding law = PowerLaw.Fit(temperatures, heights, new EnsembleTree(job.Point(first).Trajectories).Batches - 1);
            if (found.Length < line.Count && law.Failure is null)
            {
                string note = $"{line.Count - found.Length} of {line.Count} temperatures gave no h_max and are left out.";
                law = law with { Notes = [.. law.Notes, note] };
            }

            IEnumerable<string> others = job
                .Axes.Index()
                .Where(other => other.Index != axis)
                .Select(other => $"{other.Item.Name} = {NumberText.Plain(job.ValueOn(other.Index, first))}");
            yield return new HeightLaw(string.Join(", ", others), temperatures, heights, law);
        }
    }
}
