using SpinningTop.Analysis.Fits;
using SpinningTop.Analysis.LongTime;
using SpinningTop.Analysis.Paths;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Analysis;

/// <summary>What one point of a sweep shows: the class of its path if that is smooth, and else fits to its ensemble.</summary>
/// <param name="Point">The index in the sweep.</param>
/// <param name="Temperature">In the job's units.</param>
public sealed record PointAnalysis(long Point, double Temperature)
{
    /// <summary>Points are read ahead until they hold this many numbers, so memory does not grow with the sweep.</summary>
    private const long ValuesInFlight = 1 << 20;

    private const int PointsInFlight = 256;

    /// <summary>Without noise and tumbles, the class of the first kept path.</summary>
    public Finding? Path { get; init; }

    /// <summary>Otherwise the concho-spiral through the mean positions, or in the plane the logarithmic spiral.</summary>
    public Finding? Spiral { get; init; }

    /// <summary>The curves of <see cref="Spiral"/>, unless it failed.</summary>
    public SpiralCurves? Curves { get; init; }

    /// <summary>With it, the long-time diffusion coefficients and drift velocity.</summary>
    public Finding? Transport { get; init; }

    public static PointAnalysis Of(ResultFile file, long point) => Read(file, point).Analyze();

    /// <summary>
    /// The chosen points, or all, in order. The file is read on the calling thread, and the rest runs on all cores.
    /// </summary>
    public static IEnumerable<PointAnalysis> All(ResultFile file, IReadOnlyList<long>? points = null)
    {
        points ??= file.Points;
        long count = points.Count;
        using var progress = Progress.Begin("Analysing the points", count);
        // csharpier-ignore
        for (long next = 0; next < count;)
        {
            List<Reading> readings = [];
            for (long values = 0; next < count && values < ValuesInFlight && readings.Count < PointsInFlight; next++)
            {
                readings.Add(Read(file, points[(int)next]));
                values += readings[^1].Datasets.Values.Sum(dataset => (long)dataset.Length);
            }

            var analyses = new PointAnalysis[readings.Count];
            Parallel.For(0, readings.Count, index =>
            {
                analyses[index] = readings[index].Analyze();
                progress.Advance();
            });
            foreach (PointAnalysis analysis in analyses)
            {
                yield return analysis;
            }
        }
    }

    /// <param name="simulation">The point.</param>
    /// <param name="dataset">The point's part of a dataset, or null if the file lacks it.</param>
    internal PointAnalysis With(Simulation simulation, Func<string, double[]?> dataset)
    {
        if (HasSmoothPaths(simulation.Model))
        {
            return this with { Path = PathClassifier.Classify(simulation, SampledPath.First(simulation, dataset)) };
        }

        Jackknife<EnsembleMeans>? ensemble = EnsembleMeans.Resample(simulation, dataset);
        if (ensemble is null)
        {
            string reason = dataset(EnsembleMeans.Sizes) is null
                ? "the file holds no ensemble means; run without output.pathsOnly"
                : $"errors need {EnsembleMeans.FewestBatches} independent batches; raise ensemble.trajectories to 256 or more";
            return this with
            {
                Spiral = Finding.Failed(SpiralFit.Title(simulation.Model), reason),
                Transport = Finding.Failed(LongTimeTransport.Title, reason),
            };
        }

        // A scheme with a caveat solves another equation in 3D. Theory then still stands beside the results, but does not judge
        // them.
        Model model = simulation.Model;
        bool isFaithful = simulation.Scheme.Caveat is null || model.Dimensions == 2;
        (Finding spiral, SpiralCurves? curves) = SpiralFit.Of(model, ensemble, isFaithful);
        Finding transport = LongTimeTransport.Of(model, ensemble, dataset, isFaithful);
        return this with { Spiral = spiral, Curves = curves, Transport = transport };
    }

    private static bool HasSmoothPaths(Model model) => !model.HasNoise && model.Tumbling is null;

    private static Reading Read(ResultFile file, long point)
    {
        Simulation simulation = file.Job.Point(point);
        IEnumerable<string> names = HasSmoothPaths(simulation.Model)
            ? SampledPath.Datasets
            : EnsembleMeans.Datasets.Concat(LateWindow.Datasets);
        return new Reading(
            new PointAnalysis(point, simulation.Model.ThermalEnergy / file.Job.Units.Boltzmann),
            simulation,
            names.Where(file.Has).ToDictionary(name => name, name => file.Read(name, point))
        );
    }

    private sealed record Reading(PointAnalysis Blank, Simulation Simulation, Dictionary<string, double[]> Datasets)
    {
        public PointAnalysis Analyze() => Blank.With(Simulation, Datasets.GetValueOrDefault);
    }
}
