using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Theory;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports.Figures;

/// <summary>The figures of one point of a sweep.</summary>
internal sealed class PointFigures
{
    private readonly ResultFile file;
    private readonly Job job;
    private readonly long point;
    private readonly PointAnalysis? analysis;
    private readonly Simulation simulation;
    private readonly Model model;
    private readonly int[] samples;
    private readonly double[] times;

    /// <param name="mostSamples">Longer curves are thinned to this many.</param>
    public PointFigures(ResultFile file, long point, PointAnalysis? analysis, int mostSamples)
    {
        (this.file, job, this.point, this.analysis, simulation) = (file, file.Job, point, analysis, file.Job.Point(point));
        model = simulation.Model;
        samples = Spread.Indices(job.Time.Times.Count, mostSamples);
        times = [.. samples.Select(sample => job.Time.Times[sample])];
    }

    /// <summary>Those that a job must ask for.</summary>
    public static IReadOnlyList<string> AskedKinds { get; } = ["observable", "histogram", "survival"];

    public static IReadOnlyList<string> Kinds { get; } =
    [
        .. AskedKinds,
        "particle",
        "mean-path",
        "path",
        "section",
        "position",
        "msd",
        "correlation",
        "correlation-p2",
        "deviation",
        "radius",
        "pitch",
    ];

    /// <summary>Whether the mean path is more than noise, and is not the path itself, as it is with nothing random.</summary>
    public bool HasMeanPath =>
        !IsDeterministic
        && file.Has("msd")
        && Enumerable
            .Range(0, job.Dimensions)
            .Select(axis => Measured("", "mean_position", axis))
            .Any(mean => mean.Y.Zip(mean.Error!).Any(at => Math.Abs(at.First - mean.Y[0]) > 4.5 * (at.Second + mean.Error![0])));

    private bool IsDeterministic => model.IsDeterministic;

    private WallFigures? Walls =>
        field ??= model.Fields.Any(each => each is IWall) && Paths() is { Traces.Count: > 0 } paths ? new(model, paths) : null;

    private Axis Time => new(Caption.Of("time", job.Units.Time));

    /// <summary>The figures of one kind: none where the point has nothing to show.</summary>
    public IEnumerable<Figure> Of(string kind)
    {
        IEnumerable<Figure> figures = kind switch
        {
            "particle" => [ParticleFigure.Of(model, job.Units)],
            "path" => [Walls?.Paths() ?? Paths()],
            "section" => Walls?.Section() ?? [],
            "histogram" => StoredHistogram
                .All(job.Layout)
                .SelectMany(each => new HistogramFigures(file, point, simulation, each).All()),
            "observable" => StoredObservable.All(job.Layout).Select(Observable),
            "survival" => file.Has("first_passage_survival") ? [Survival()] : [],
            "radius" when analysis?.Curves?.Radius is Series radius => [Spiral(kind, "Radius of the mean path", radius)],
            "pitch" when analysis?.Curves?.Pitch is Series pitch => [Spiral(kind, "Pitch of the mean path", pitch)],
            _ when !file.Has("msd") => [],
            "mean-path" => [MeanPath()],
            "position" => [Position()],
            "msd" => [Msd()],
            "correlation" => [Correlation(order: 1)],
            "correlation-p2" => [Correlation(order: 2)],
            "deviation" => [Deviation()],
            _ => [],
        };
        return figures
            .Select(figure => figure with { Traces = [.. figure.Traces.Where(trace => !trace.IsEmpty)] })
            .Where(figure => !figure.CanOverlay || figure.Traces.Any(trace => trace.IsMeasured));
    }

    private static string Name(int axis) => $"{"xyz"[axis]}";

    private static Trace Exact(double[] x, double[] y, string part = "") =>
        new("exact", Mark.Exact, Trace.Ink, x, y) { Part = part };

    /// <summary>One component of a dataset over time.</summary>
    private double[] Curve(string dataset, int component = 0)
    {
        double[] values = file.Read(dataset, point);
        int width = values.Length / job.Time.Times.Count;
        return [.. samples.Select(sample => values[(sample * width) + component])];
    }

    private Trace Measured(string label, string dataset, int component = 0) =>
        new(label, Mark.Line, component, times, Curve(dataset, component))
        {
            Error = IsDeterministic ? null : Curve($"{dataset}_sem", component),
        };

    private Trace Route(string label, Mark mark, int color, Func<int, double[]> component) =>
        new(label, mark, color, component(0), component(1)) { Z = job.Dimensions == 3 ? component(2) : null };

    private Trace Route(string label, Mark mark, int color, string dataset) =>
        Route(label, mark, color, axis => Curve(dataset, axis));

    private Figure Map(string name, string title, List<Trace> traces)
    {
        Axis Along(int axis) => new(Caption.Of(Name(axis), job.Units.Length));
        return new Figure(name, title, Along(0), Along(1), traces) { Z = job.Dimensions == 3 ? Along(2) : null, IsMap = true };
    }

    private Figure Paths()
    {
        List<StoredPath> paths = StoredPath.Of(file, point);
        List<Trace> traces =
        [
            .. paths
                .Take(Trace.Hues)
                .Select(path =>
                    Route("", Mark.Line, path.Index, axis => [.. samples.Select(sample => path.Position(sample)[axis])])
                ),
        ];
        string title =
            IsDeterministic ? "Trajectory"
            : paths.Count == 1 ? "A sample trajectory"
            : paths.Count > traces.Count ? $"{traces.Count} of {paths.Count} sample trajectories"
            : "Sample trajectories";
        return Map("path", title, traces) with { Remark = IsDeterministic ? analysis?.Path?.Title ?? "" : "" };
    }

    private Figure MeanPath()
    {
        List<Trace> traces = [Route("simulated", Mark.Line, 0, "mean_position")];
        if (analysis?.Curves?.MeanPosition is IReadOnlyList<Vec3> fitted)
        {
            traces.Add(Route("fit", Mark.Fit, 1, axis => [.. samples.Select(sample => fitted[sample][axis])]));
        }

        return Map("mean-path", "Mean trajectory", [.. traces, Route("exact", Mark.Exact, Trace.Ink, "exact_mean_position")]);
    }

    private Figure Position() =>
        new(
            "position",
            "Mean position",
            Time,
            new(Caption.Of("mean position", job.Units.Length)),
            [
                .. Enumerable
                    .Range(0, job.Dimensions)
                    .Select(axis => Measured(Name(axis), "mean_position", axis) with { Part = Name(axis) }),
                .. Enumerable
                    .Range(0, job.Dimensions)
                    .Select(axis => Exact(times, Curve("exact_mean_position", axis), Name(axis))),
            ]
        );

    private Figure Msd()
    {
        Trace measured = Measured("simulated", "msd");
        bool isLog = measured.Y.Count(value => value > 0) > 1;
        return new Figure(
            "msd",
            "Mean squared displacement",
            Time with
            {
                IsLog = isLog,
            },
            new(Caption.Of("MSD", file.Units("msd")), isLog),
            [measured, Exact(times, Curve("exact_msd"))]
        );
    }

    private Figure Correlation(int order)
    {
        string dataset = order == 1 ? "orientation_correlation" : "orientation_correlation_p2";
        Vec3[]? exact =
            ExactMoments.Of(model) is not ExactMoments theory ? null
            : order == 1 ? [.. times.Select(theory.OrientationCorrelation)]
            : ExactCorrelations.SecondLegendre(model, times);

        // Both axes of a planar body turn through the same angle.
        IEnumerable<int> axes = Enumerable.Range(0, job.Dimensions == 2 ? 1 : 3);
        string Part(int axis) => job.Dimensions == 2 ? "" : $"body {Name(axis)}";
        (string kind, string polynomial) = order == 1 ? ("correlation", "P₁") : ("correlation-p2", "P₂");
        return new Figure(
            kind,
            $"Orientation correlation {polynomial}",
            Time,
            new($"mean {polynomial} of e(t)·e(0)"),
            [
                .. axes.Select(axis =>
                    Measured(job.Dimensions == 2 ? "simulated" : Part(axis), dataset, axis) with
                    {
                        Part = Part(axis),
                    }
                ),
                .. axes.Where(_ => exact is not null)
                    .Select(axis => Exact(times, [.. exact!.Select(value => value[axis])], Part(axis))),
            ]
        );
    }

    /// <summary>
    /// Error bands of a large ensemble are thinner than a line, so agreement with theory gets a figure of its own.
    /// </summary>
    private Figure Deviation()
    {
        double[] square = Curve("msd");
        Trace InSigmas(string label, int color, string dataset, int component, double power)
        {
            double[] value = Curve(dataset, component),
                exact = Curve($"exact_{dataset}", component),
                error = Curve($"{dataset}_sem", component);

            // An error at the level of rounding means that all trajectories agree, and is no measure of anything.
            double Distance(int n) =>
                error[n] > 1e-7 * Math.Pow(square[n], power) ? (value[n] - exact[n]) / error[n] : double.NaN;
            return new Trace(label, Mark.Line, color, times, [.. Enumerable.Range(0, times.Length).Select(Distance)])
            {
                Part = label,
            };
        }

        return new Figure(
            "deviation",
            "Distance from theory",
            Time,
            new("(simulated − exact) / standard error"),
            [
                .. Enumerable.Range(0, job.Dimensions).Select(axis => InSigmas(Name(axis), axis, "mean_position", axis, 0.5)),
                InSigmas("MSD", 3, "msd", 0, 1),
            ]
        );
    }

    private Figure Spiral(string kind, string title, Series series) =>
        new(
            kind,
            title,
            Time,
            new(Caption.Of(kind, job.Units.Length), IsLog: series.Value.Count(value => value > 0) > series.Value.Length / 2),
            [
                new("simulated", Mark.Dots, 0, series.Time, series.Value) { Error = series.Error },
                new("fit", Mark.Fit, 1, series.Time, series.Fit),
                Exact(series.Time, series.Exact ?? []),
            ]
        );

    private Figure Survival() =>
        new(
            "survival",
            "First passage",
            Time,
            new("fraction that has not arrived", HasZero: true),
            [Measured("", "first_passage_survival")]
        );

    private Figure Observable(StoredObservable observable) =>
        new(
            $"observable.{observable.Name}",
            $"Observable {observable.Name}",
            Time,
            new(Caption.Quoting(observable.Series.LongName)),
            [Measured("", observable.Series.Name)]
        );
}
