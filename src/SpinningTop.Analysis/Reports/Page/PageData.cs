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
    private readonly Subject subject;
    private readonly Job job;
    private readonly IReadOnlyList<long> overlaid;
    private readonly HashSet<long> pictured;
    private readonly List<object> results = [];

    /// <param name="chosen">The points that get figures, or null for as many as fit.</param>
    /// <param name="overlaid">Those that are overlaid when the page opens.</param>
    public PageData(Subject subject, IReadOnlyList<long>? chosen, IReadOnlyList<long> overlaid)
    {
        (this.subject, job, this.overlaid, Surveys) = (
            subject,
            subject.Files[0].Job,
            overlaid,
            subject.Surveys(chosen ?? overlaid)
        );
        IReadOnlyList<long> candidates = chosen ?? Points;
        pictured = [.. Spread.Of(candidates, Math.Max(Trace.Hues, Affordable(candidates))), .. overlaid];
    }

    public Survey[] Surveys { get; }

    /// <summary>The point of each row.</summary>
    public IReadOnlyList<long> Points => Surveys[0].Table.Points;

    public JsonPool Pool { get; } = new();

    public int PicturedCount => pictured.Count;

    public void Collect(bool withFits) => results.AddRange(Surveys.Select((survey, side) => Result(survey, side, withFits)));

    /// <summary>The entry to the data, whose lists of numbers and figures are indices of the pool.</summary>
    public object Index() =>
        new
        {
            Figure.Palette,
            PointFigures.AskedKinds,
            Points,
            Overlaid = overlaid,
            Results = results,
            Axes = job.Axes.Select(
                (axis, a) =>
                    new
                    {
                        axis.Name,
                        IsOrdered = SweepFigures.IsOrdered(axis),
                        Indices = Points.Select(point => job.IndexOn(a, point)),
                        Variables = axis
                            .Others.Where(other => other.Extra.Count == 0)
                            .Prepend(axis.Coordinate with { Name = axis.Name })
                            .Select(variable => new
                            {
                                Axis = SweepFigures.AxisOf(variable.Name, variable),
                                Values = Pool.AddNumbers(
                                    [.. Points.Select(point => variable.Values[job.IndexOn(a, point)])],
                                    digits: 7
                                ),
                            }),
                    }
            ),
            FirstAverage = StoredObservable.All(job.Layout).FirstOrDefault()?.Average,
        };

    private static int[] AddFigures(JsonPool pool, ResultFile file, long point, PointAnalysis? analysis)
    {
        var own = new PointFigures(file, point, analysis, MostSamples);
        return
        [
            .. PointFigures.Kinds.Where(kind => kind != "mean-path" || own.HasMeanPath).SelectMany(own.Of).Select(pool.AddFigure),
        ];
    }

    private object Result(Survey survey, int side, bool withFits)
    {
        (int[] findings, int[]?[] figures) = (new int[Points.Count], new int[Points.Count][]);
        survey.Run(withFits, (row, analysis) =>
        {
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
            figures[row] = pictured.Contains(Points[row])
                ? AddFigures(Pool, survey.File, survey.Table.Points[row], analysis)
                : null;
        });
        return new
        {
            Letter = subject.Letter(side),
            Findings = findings,
            Figures = figures,
            Quantities = survey.Table.Quantities.Select(quantity => new
            {
                quantity.Group,
                quantity.Name,
                quantity.Label,
                quantity.Words,
                Columns = quantity.Columns.Select(column => new
                {
                    column.Name,
                    Value = Pool.AddNumbers(column.Value, digits: 7),
                    Error = Pool.AddNumbers(column.Error, digits: 3),
                    Exact = Pool.AddNumbers(column.Exact, digits: 7),
                }),
            }),
            Laws = SweepFigures
                .Heights(job, survey.Laws)
                .Select(entry => new
                {
                    Figure = Pool.AddFigure(entry.Figure),
                    entry.Law.Where,
                    entry.Law.Finding.Title,
                    entry.Law.Finding.Failure,
                    entry.Law.Finding.Notes,
                    Measures = entry.Law.Finding.Measures.Select(measure => new
                    {
                        Name = Wording.Of(measure.Name),
                        measure.Value,
                        measure.Error,
                        measure.Exact,
                    }),
                }),
            LawCount = survey.Laws.Count,
        };
    }

    /// <summary>Estimated from what a few points add once the first has brought in all that they share.</summary>
    private int Affordable(IReadOnlyList<long> points)
    {
        if (points.Count <= Trace.Hues)
        {
            return points.Count;
        }

        var trial = new JsonPool();
        long SizeWith(long point)
        {
            foreach ((int side, ResultFile file) in subject.Files.Index())
            {
                AddFigures(trial, file, subject.Own(side, point), null);
            }

            return trial.Size;
        }

        List<long> sizes = Spread.Of(points, 6).ConvertAll(SizeWith);
        return (int)(FigureBytes * (sizes.Count - 1) / Math.Max(100, sizes[^1] - sizes[0]));
    }
}
