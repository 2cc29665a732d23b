namespace SpinningTop.Analysis.Reports.Figures;

/// <summary>Draws the figures of several points or results over each other. The page's overlay.js does the same.</summary>
internal static class Overlay
{
    /// <summary>
    /// For each name, and each <see cref="Trace.Part"/>, one figure with a colour for each member. Figures that cannot share
    /// their axes are panels side by side. A lone member's figures stay as they are.
    /// </summary>
    public static IEnumerable<Figure[]> Of(IReadOnlyList<(string Name, IEnumerable<Figure> Figures)> members) =>
        members is [var lone]
            ? lone.Figures.Select(figure => new[] { figure })
            : members
                .SelectMany((member, color) => member.Figures.Select(figure => new Layer(member.Name, color, figure)))
                .GroupBy(layer => layer.Figure.Name)
                .SelectMany(layers => Join([.. layers]));

    private static IEnumerable<Figure[]> Join(Layer[] layers)
    {
        Figure first = layers[0].Figure;
        if (
            !layers.All(layer =>
                layer.Figure.CanOverlay && (layer.Figure.X.Label, layer.Figure.Y.Label) == (first.X.Label, first.Y.Label)
            )
        )
        {
            return
            [
                [
                    .. layers.Select(layer =>
                        layer.Figure with
                        {
                            Title = $"{layer.Figure.Heading}\n{layer.Name}".Trim(),
                            Remark = "",
                        }
                    ),
                ],
            ];
        }

        return layers
            .SelectMany(layer => layer.Figure.Traces.Select(trace => trace.Part))
            .Distinct()
            .Select(part =>
                new[]
                {
                    first with
                    {
                        Name =
                            part == ""
                                ? first.Name
                                : $"{first.Name}.{part.Replace(" = ", "-").Replace(", ", "-").Replace(' ', '-')}",
                        Title = string.Join(", ", new[] { first.Title, part }.Where(words => words != "")),
                        Remark = "",
                        Traces = [.. layers.SelectMany(layer => layer.Traces(part))],
                    },
                }
            );
    }

    private sealed record Layer(string Name, int Color, Figure Figure)
    {
        public IEnumerable<Trace> Traces(string part) =>
            Figure
                .Traces.Where(trace => trace.Part == part)
                .Select(trace =>
                    trace.Mark == Mark.Exact
                        ? trace
                        : trace with
                        {
                            Color = Color,
                            Label =
                                !trace.IsMeasured ? ""
                                : Figure.Remark == "" ? Name
                                : $"{Name}: {Figure.Remark}",
                        }
                );
    }
}
