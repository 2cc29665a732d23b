using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Jobs;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports.Page;

/// <summary>
/// Collects what the page's script draws. Every surveyed point has its numbers; as many as fit have their figures too.
/// </summary>
internal sealed class PageData
{
    public const int MostSamples = 2001;
    private const long FigureBytes = 16_000_000;
    private readonly Survey survey;
    private readonly Job job;
    private readonly HashSet<long> pictured;
    private readonly int[] findings;
    private readonly int[]?[] figures;

    /// <param name="chosen">The points that get figures, or null for as many as fit.</param>
    public PageData(Survey survey, IReadOnlyList<long>? chosen)
    {
        (this.survey, job) = (survey, survey.File.Job);
        IReadOnlyList<long> points = survey.Table.Points;
        (findings, figures) = (new int[points.Count], new int[points.Count][]);
        IReadOnlyList<long> candidates = chosen ?? points;
        pictured = [.. Spread.Of(candidates, Math.Max(Trace.Hues, Affordable(candidates)))];
    }

    public JsonPool Pool { get; } = new();

    public int PicturedCount => pictured.Count;

    public void Add(int row, PointAnalysis? analysis)
    {
        long point = survey.Table.Points[row];
        findings[row] = Pool.Add(
            survey
                .Table.Findings(row, analysis)
                .Select(entry => new
                {
                    entry.Group,
                    entry.Finding.Title,
                    entry.Finding.Failure,
                    entry.Finding.Notes,
                })
        );
        figures[row] = pictured.Contains(point) ? AddFigures(Pool, point, analysis) : null;
    }

    /// <summary>The entry to the data, whose lists of numbers and figures are indices of the pool.</summary>
    public object Index() =>
        new
        {
            Figure.Palette,
            survey.Table.Points,
            Findings = findings,
            Figures = figures,
            Axes = job.Axes.Select(
                (axis, a) =>
                    new
                    {
                        axis.Name,
                        IsOrdered = SweepFigures.IsOrdered(axis),
                        Indices = survey.Table.Points.Select(point => job.IndexOn(a, point)),
                        Variables = axis
                            .Others.Where(other => other.Extra.Count == 0)
                            .Prepend(axis.Coordinate with { Name = axis.Name })
                            .Select(variable => new
                            {
                                Axis = SweepFigures.AxisOf(variable.Name, variable),
                                Values = Pool.AddNumbers(
                                    [.. survey.Table.Points.Select(point => variable.Values[job.IndexOn(a, point)])],
                                    digits: 7
                                ),
                            }),
                    }
            ),
            Quantities = survey.Table.Quantities.Select(quantity => new
            {
                quantity.Group,
                quantity.Label,
                Columns = quantity.Columns.Select(column => new
                {
                    column.Name,
                    Value = Pool.AddNumbers(column.Value, digits: 7),
                    Error = Pool.AddNumbers(column.Error, digits: 3),
                    Exact = Pool.AddNumbers(column.Exact, digits: 7),
                }),
            }),
            FirstAverage = StoredObservable.All(job.Layout).FirstOrDefault()?.Average,
            Laws = SweepFigures
                .Heights(job, survey.Laws)
                .Select(entry => new
                {
                    Figure = Pool.AddFigure(entry.Figure),
                    entry.Law.Finding.Title,
                    entry.Law.Finding.Failure,
                    entry.Law.Finding.Notes,
                    Measures = entry.Law.Finding.Measures.Select(measure => new
                    {
                        measure.Name,
                        measure.Value,
                        measure.Error,
                        measure.Exact,
                    }),
                }),
            LawCount = survey.Laws.Count,
        };

    private int[] AddFigures(JsonPool pool, long point, PointAnalysis? analysis)
    {
        var own = new PointFigures(survey.File, point, analysis, MostSamples);

        // With nothing random, the mean path is the path.
        return
        [
            .. PointFigures
                .Kinds.Where(kind => kind != "mean-path" || !own.IsDeterministic)
                .SelectMany(own.Of)
                .Select(pool.AddFigure),
        ];
    }

    /// <summary>Estimated from what a few points add once the first has brought in all that they share.</summary>
    private int Affordable(IReadOnlyList<long> points)
    {
        if (points.Count <= Trace.Hues)
        {
            return points.Count;
        }

        var trial = new JsonPool();
        List<long> probes = Spread.Of(points, 6);
        AddFigures(trial, probes[0], null);
        long shared = trial.Size;
        probes[1..].ForEach(point => AddFigures(trial, point, null));
        return (int)(FigureBytes * (probes.Count - 1) / Math.Max(100, trial.Size - shared));
    }
}
