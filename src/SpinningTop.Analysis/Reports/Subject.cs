using SpinningTop.Analysis.Comparisons;
using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports;

/// <summary>What a report is about: one result, or the points that two share. Points go by their numbers in the first.</summary>
internal sealed class Subject
{
    private readonly Dictionary<long, long> twins = [];

    public Subject(ResultFile file) => (Files, Points) = ([file], file.Points);

    /// <exception cref="BadInputException">They cannot be drawn on the same axes.</exception>
    public Subject(ResultFile first, ResultFile second)
    {
        Comparison = new Comparison(first, second);
        if (Comparison.Obstacle() is { } obstacle)
        {
            throw new BadInputException($"{first.Path} and {second.Path} cannot be overlaid. {obstacle} Report each alone.");
        }

        (Files, Points, twins) = (
            [first, second],
            [.. Comparison.Points.Select(pair => pair.First)],
            Comparison.Points.ToDictionary()
        );
    }

    public IReadOnlyList<ResultFile> Files { get; }

    public IReadOnlyList<long> Points { get; }

    public Comparison? Comparison { get; }

    /// <summary>The warnings of the runs.</summary>
    public IEnumerable<string> Warnings =>
        Files.SelectMany((file, side) => file.Warnings.Select(warning => Marked(side, warning)));

    /// <summary>One for each unfinished run.</summary>
    public IEnumerable<string> PartialMarks =>
        Files
            .Index()
            .Where(each => each.Item.IsPartial)
            .Select(each =>
                Marked(each.Index, $"PARTIAL RESULT: {each.Item.Points.Count:N0} of {each.Item.Job.PointCount:N0} points")
            );

    /// <summary>A or B; empty for a lone result.</summary>
    public string Letter(int side) => Comparison is null ? "" : $"{"AB"[side]}";

    /// <summary>A text about one of the results.</summary>
    public string Marked(int side, string text) => Comparison is null ? text : $"{Letter(side)}: {text}";

    /// <summary>The number that one of the results has for a point.</summary>
    public long Own(int side, long point) => side == 0 ? point : twins[point];

    /// <summary>One for each result, whose rows are the same points.</summary>
    /// <param name="required">Points to cover even if the sweep must be thinned.</param>
    public Survey[] Surveys(IEnumerable<long> required)
    {
        bool isWhole = Points.Count == Files[0].Job.PointCount;
        long[] covered =
        [
            .. (isWhole ? Survey.Grid(Files[0].Job) : Spread.Of(Points, Survey.MostPoints)).Union(required).Order(),
        ];
        return [.. Files.Select((file, side) => new Survey(file, Array.ConvertAll(covered, point => Own(side, point))))];
    }
}
