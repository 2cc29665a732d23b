using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Jobs;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports;

/// <summary>One pass over a sweep, which analyses each point once for the table, the laws of H_max and the page.</summary>
internal sealed class Survey
{
    /// <summary>A browser stays quick with this many rows and dots.</summary>
    public const int MostPoints = 20_000;

    public Survey(ResultFile file, IReadOnlyList<long> points) => (File, Table) = (file, new SweepTable(file, points));

    public ResultFile File { get; }

    public SweepTable Table { get; }

    public IReadOnlyList<HeightLaw> Laws { get; private set; } = [];

    /// <param name="visit">Sees each row, in order, with its analysis.</param>
    public void Run(bool withFits, Action<int, PointAnalysis?> visit)
    {
        var laws = new HeightLaws(File.Job);
        IEnumerable<PointAnalysis?> analyses = withFits
            ? PointAnalysis.All(File, Table.Points)
            : Table.Points.Select(PointAnalysis? (_) => null);
        foreach ((int row, PointAnalysis? analysis) in analyses.Index())
        {
            PointAnalysis? shown = analysis is null ? null : Relevance.Trim(File, analysis);
            Table.Fill(row, shown);
            visit(row, shown);
            if (analysis is not null)
            {
                laws.Add(analysis);
            }
        }

        Laws = [.. laws.Fit().Where(law => law.Heights.Length > 0)];
    }

    /// <summary>All points, or a coarser grid with the same ends, so that lines along each axis stay whole.</summary>
    public static IEnumerable<long> Grid(Job job)
    {
        int[] kept = [.. job.Axes.Select(axis => axis.Length)];
        while (kept.Aggregate(1L, (product, length) => product * length) > MostPoints)
        {
            int longest = Array.IndexOf(kept, kept.Max());
            kept[longest] -= 1 + (kept[longest] / 50);
        }

        IEnumerable<long> points = [0];
        for (int axis = 0; axis < kept.Length; axis++)
        {
            (int[] indices, long stride) = (Spread.Indices(job.Axes[axis].Length, kept[axis]), job.Stride(axis));
            points = points.SelectMany(outer => indices.Select(index => outer + (index * stride)));
        }

        return points;
    }
}
