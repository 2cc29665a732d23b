using System.ComponentModel;
using SpinningTop.Analysis.Comparisons;
using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Analysis.Reports.Images;
using SpinningTop.Analysis.Reports.Page;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports;

/// <summary>The page and the saved figures of one result, or of two.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Report
{
    private const int MostPanels = 25,
        MostDefaultPoints = 8,
        MostSamples = 20_001,
        MostKeys = 4;
    private readonly Subject subject;
    private readonly IReadOnlyList<long>? chosen;
    private readonly bool withFits;

    /// <summary>The points that share their figures; none unless that was asked for.</summary>
    private readonly IReadOnlyList<long> overlaid = [];
    private readonly Dictionary<(int Side, long Point), PointFigures> figures = [];
    private Survey[]? finishedSurveys;

    /// <param name="file">The result.</param>
    /// <param name="chosen">The points that get figures of their own, or null to choose them evenly.</param>
    /// <param name="withFits">Whether the points are analysed, which takes most of the time.</param>
    public Report(ResultFile file, IReadOnlyList<long>? chosen, bool withFits)
        : this(new Subject(file), chosen, withFits, overlays: false) { }

    internal Report(Subject subject, IReadOnlyList<long>? chosen, bool withFits, bool overlays)
    {
        (this.subject, this.withFits) = (subject, withFits);
        this.chosen = chosen is null || subject.Comparison is null ? chosen : [.. chosen.Intersect(subject.Points)];
        if (this.chosen is [])
        {
            throw new BadInputException($"--point: {subject.Files[^1].Path} has none of these points.");
        }

        int most = Trace.Hues / subject.Files.Count;
        overlaid = overlays ? this.chosen ?? Spread.Of(subject.Points, most) : [];
        if (overlaid.Count > most)
        {
            throw new BadInputException(
                $"--overlay has colours for {most} points, and --point chooses {overlaid.Count}. Choose fewer."
            );
        }
    }

    public static IReadOnlyList<string> FigureKinds { get; } =
    [.. PointFigures.Kinds, "mean-paths", "gallery", "sweep", "height"];

    private Job Job => subject.Files[0].Job;

    private IEnumerable<int> Sides => Enumerable.Range(0, subject.Files.Count);

    /// <summary>Returns what the page had to leave out.</summary>
    public IReadOnlyList<string> WritePage(string path)
    {
        using var progress = Progress.Begin("Making the page");
        var data = new PageData(subject, chosen, overlaid);
        PendingFile.Write(path, stream =>
        {
            data.Collect(withFits);
            ReportPage.Write(stream, subject, data);
        });
        finishedSurveys = data.Surveys;
        return [.. ReportPage.Omissions(subject, data)];
    }

    /// <summary>Works out the figures of the given kinds, or of all, without writing any.</summary>
    /// <exception cref="BadInputException">The result has nothing to show for a kind that was asked for.</exception>
    public FigureSet Figures(IReadOnlyList<string>? kinds)
    {
        using var progress = Progress.Begin("Working out the figures");
        List<Sheet> sheets = [];
        List<string> faults = [];
        foreach (string kind in (kinds ?? FigureKinds).Distinct())
        {
            int before = sheets.Count;
            sheets.AddRange(
                kind switch
                {
                    "sweep" => Joined(side =>
                            SweepFigures.Slices(
                                Job,
                                Surveyed()[0].Table.Points,
                                Surveyed()[side].Table,
                                (chosen ?? subject.Points)[0]
                            )
                        )
                        .Select(Sheet.Of),
                    "height" => Joined(Heights).Select(Sheet.Of),
                    "mean-paths" or "gallery" when kinds is null && Job.PointCount == 1 => [],
                    "mean-paths" => Panels(kind, "mean-path"),
                    "gallery" => Panels(kind, "path"),
                    _ when overlaid.Count > 1 => Overlaid(kind),
                    _ => (chosen ?? Spread.Of(subject.Points, MostDefaultPoints)).SelectMany(point =>
                        Joined(side => Of(side, point).Of(kind))
                            .Select(panels => new Sheet(
                                $"{panels[0].Name}.{point}",
                                [.. panels.Select(panel => Captioned(panel, panel.Heading, point))]
                            ))
                    ),
                }
            );
            if (kinds is not null && sheets.Count == before)
            {
                faults.Add(
                    $"--figure {kind}: the chosen points of {subject.Files[0].Path} have no such figure. "
                        + "Without --figure, all that there are get saved."
                );
            }
        }

        string[] alerts = [.. subject.PartialMarks],
            notes = subject.Comparison is { } both ? [.. Abridged(both)] : [];
        return faults.Count > 0
            ? throw new BadInputException(faults)
            : new FigureSet(sheets.ConvertAll(sheet => sheet with { Alerts = alerts, Notes = notes }));
    }

    /// <summary>The files, the first keys in which they differ, and the verdict.</summary>
    private static IEnumerable<string> Abridged(Comparison comparison)
    {
        string[] head = [.. comparison.Lines().TakeWhile(line => line != "")];
        IEnumerable<string> keys = head[2..].Select((key, n) => n < MostKeys ? key.Trim() : "…").Take(MostKeys + 1);
        return [$"{head[0]} {head[1]} {string.Join("; ", keys)}", $"{comparison.Sentence().TrimEnd(':', '.')}."];
    }

    private PointFigures Of(int side, long point)
    {
        (ResultFile file, long own) = (subject.Files[side], subject.Own(side, point));
        return figures.TryGetValue((side, own), out PointFigures? known)
            ? known
            : figures[(side, own)] = new PointFigures(file, own, withFits ? PointAnalysis.Of(file, own) : null, MostSamples);
    }

    /// <summary>The figures of each result, over each other.</summary>
    private IEnumerable<Figure[]> Joined(Func<int, IEnumerable<Figure>> ofSide) =>
        Overlay.Of([.. Sides.Select(side => (subject.Letter(side), ofSide(side)))]);

    private IEnumerable<Sheet> Overlaid(string kind) =>
        Overlay
            .Of([
                .. overlaid.SelectMany(point =>
                    Sides.Select(side => (subject.Marked(side, Job.Describe(point)), Of(side, point).Of(kind)))
                ),
            ])
            .Select(panels => new Sheet($"{panels[0].Name}.overlay", panels));

    /// <summary>A law of the second result is drawn with the first's for the same line of the sweep.</summary>
    private IEnumerable<Figure> Heights(int side) =>
        from first in SweepFigures.Heights(Job, Surveyed()[0].Laws)
        join own in SweepFigures.Heights(Job, Surveyed()[side].Laws) on first.Law.Where equals own.Law.Where
        select own.Figure with
        {
            Name = first.Figure.Name,
        };

    private Figure Captioned(Figure figure, string title, long point) =>
        figure with
        {
            Title = Job.Axes.Count == 0 ? title : $"{title}\n{Job.Describe(point)}".Trim(),
            Remark = "",
        };

    private Sheet[] Panels(string name, string kind)
    {
        IEnumerable<Figure> Bare(int side, long point) =>
            Of(side, point)
                .Of(kind)
                .Select(figure => figure with { Title = "", Traces = [.. figure.Traces.Where(trace => trace.Mark != Mark.Fit)] });
        Figure[] panels =
        [
            .. Spread
                .Of(chosen ?? subject.Points, MostPanels)
                .SelectMany(point =>
                    Joined(side => Bare(side, point))
                        .SelectMany(each => each)
                        .Select(panel => Captioned(panel, panel.Heading, point))
                ),
        ];
        return panels.Length == 0 ? [] : [new Sheet(name, panels)];
    }

    private Survey[] Surveyed()
    {
        if (finishedSurveys is null)
        {
            finishedSurveys = subject.Surveys(chosen ?? []);
            Array.ForEach(finishedSurveys, survey => survey.Run(withFits, (_, _) => { }));
        }

        return finishedSurveys;
    }
}
