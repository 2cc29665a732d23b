using System.ComponentModel;
using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Analysis.Reports.Images;
using SpinningTop.Analysis.Reports.Page;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports;

/// <summary>The page and the saved figures of one result.</summary>
/// <param name="chosen">The points that get figures of their own, or null to choose them evenly.</param>
/// <param name="withFits">Whether the points are analysed, which takes most of the time.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Report(ResultFile file, IReadOnlyList<long>? chosen, bool withFits)
{
    private const int MostPanels = 25,
        MostDefaultPoints = 8,
        MostSamples = 20_001;
    private Survey? finishedSurvey;

    public static IReadOnlyList<string> FigureKinds { get; } =
    [.. PointFigures.Kinds, "mean-paths", "gallery", "sweep", "height"];

    /// <summary>Returns what the page had to leave out.</summary>
    public IReadOnlyList<string> WritePage(string path)
    {
        using var progress = Progress.Begin("Making the page");
        var survey = new Survey(file, chosen ?? []);
        var data = new PageData(survey, chosen);
        PendingFile.Write(path, stream =>
        {
            survey.Run(withFits, data.Add);
            ReportPage.Write(stream, survey, data);
        });
        finishedSurvey = survey;
        return [.. ReportPage.Omissions(survey, data)];
    }

    /// <summary>Works out the figures of the given kinds, or of all, without writing any.</summary>
    /// <exception cref="BadInputException">The result has nothing to show for a kind that was asked for.</exception>
    public FigureSet Figures(IReadOnlyList<string>? kinds)
    {
        using var progress = Progress.Begin("Working out the figures");
        Dictionary<long, PointFigures> points = [];
        PointFigures Of(long point) =>
            points.TryGetValue(point, out PointFigures? known)
                ? known
                : points[point] = new PointFigures(file, point, withFits ? PointAnalysis.Of(file, point) : null, MostSamples);

        List<Sheet> sheets = [];
        List<string> faults = [];
        foreach (string kind in (kinds ?? FigureKinds).Distinct())
        {
            int before = sheets.Count;
            sheets.AddRange(
                kind switch
                {
                    "sweep" => SweepFigures.Slices(file.Job, Surveyed().Table, (chosen ?? file.Points)[0]).Select(Sheet.Of),
                    "height" => SweepFigures.Heights(file.Job, Surveyed().Laws).Select(entry => Sheet.Of(entry.Figure)),
                    "mean-paths" or "gallery" when kinds is null && file.Job.PointCount == 1 => [],
                    "mean-paths" => Panels(kind, "mean-path", Of),
                    "gallery" => Panels(kind, "path", Of),
                    _ => (chosen ?? Evenly(MostDefaultPoints)).SelectMany(point =>
                        Of(point)
                            .Of(kind)
                            .Select(figure => new Sheet(
                                $"{figure.Name}.{point}",
                                [figure with { Title = Captioned(figure.Title, point) }]
                            ))
                    ),
                }
            );
            if (kinds is not null && sheets.Count == before)
            {
                faults.Add(
                    $"--figure {kind}: the chosen points of {file.Path} have no such figure. "
                        + "Without --figure, all that there are get saved."
                );
            }
        }

        return faults.Count > 0 ? throw new BadInputException(faults) : new FigureSet(sheets);
    }

    private List<long> Evenly(int most) => Spread.Of(file.Points, most);

    private string Captioned(string title, long point) =>
        file.Job.Axes.Count == 0 ? title : $"{title}\n{file.Job.Describe(point)}";

    private Sheet[] Panels(string name, string kind, Func<long, PointFigures> of)
    {
        IEnumerable<long> points = chosen is null ? Evenly(MostPanels) : Spread.Of(chosen, MostPanels);
        Figure[] panels =
        [
            .. points.SelectMany(point =>
                of(point)
                    .Of(kind)
                    .Select(figure =>
                        figure with
                        {
                            Title = Captioned(figure.Title.Split(": ") is [_, string found] ? found : "", point).Trim(),
                            Traces = [.. figure.Traces.Where(trace => trace.Mark != Mark.Fit)],
                        }
                    )
            ),
        ];
        return panels.Length == 0 ? [] : [new Sheet(name, panels)];
    }

    private Survey Surveyed()
    {
        if (finishedSurvey is null)
        {
            finishedSurvey = new Survey(file, chosen ?? []);
            finishedSurvey.Run(withFits, (_, _) => { });
        }

        return finishedSurvey;
    }
}
