using SpinningTop.Storage.Export;

namespace SpinningTop.Analysis.Output;

/// <summary>The classes and fits of points, for the table of points.</summary>
internal static class AnalysisColumns
{
    public static FurtherColumns Of(IEnumerable<PointAnalysis> points)
    {
        var columns = new FurtherColumns();
        foreach (PointAnalysis point in points)
        {
            Add(point.Point, "path", point.Path);
            Add(point.Point, "spiral", point.Spiral);
            Add(point.Point, "transport", point.Transport);
        }

        return columns;

        void Add(long point, string kind, Finding? finding)
        {
            columns.Set(point, kind, text: finding?.Title);
            columns.Set(
                point,
                $"{kind}_notes",
                text: finding?.Failure is { } failure ? $"failed: {failure}" : string.Join(' ', finding?.Notes ?? [])
            );
            foreach (Measure measure in finding?.Measures ?? [])
            {
                columns.Set(point, $"{kind}_{measure.Name}", measure.Value);
                columns.Set(point, $"{kind}_{measure.Name}_sem", measure.Error);
                columns.Set(point, $"{kind}_{measure.Name}_exact", measure.Exact);
            }
        }
    }
}
