using ScottPlot;
using ScottPlot.Plottables;
using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Reports.Images;

/// <summary>Draws trajectories in space, in parallel projection with z up and one scale, before the far walls of a box.</summary>
internal sealed class SpacePlot
{
    private const double Azimuth = -55 * Math.PI / 180,
        Elevation = 38 * Math.PI / 180;

    /// <summary>No edge of the box is shorter than this share of the longest, so that each has room for its labels.</summary>
    private const double ShortestEdge = 0.3;

    private const int Margin = 58;
    private static readonly Vec3 Right = new(-Math.Sin(Azimuth), Math.Cos(Azimuth), 0);
    private static readonly Vec3 Toward = new(
        Math.Cos(Elevation) * Math.Cos(Azimuth),
        Math.Cos(Elevation) * Math.Sin(Azimuth),
        Math.Sin(Elevation)
    );
    private static readonly Vec3 Up = Toward.Cross(Right);
    private readonly Plot plot;
    private readonly Figure figure;
    private readonly Vec3 center,
        half;
    private readonly int width,
        height,
        top;
    private readonly double pixels;

    public SpacePlot(Plot plot, Figure figure, int width, int height)
    {
        (this.plot, this.figure, this.width, this.height) = (plot, figure, width, height);
        Axis[] axes = [figure.X, figure.Y, figure.Z!];
        IEnumerable<double> Values(int axis) =>
            axes[axis].Span ?? figure.Traces.SelectMany(trace => trace.Points).Select(point => point[axis]);
        Vec3 low = Each(axis => Values(axis).Min()),
            high = Each(axis => Values(axis).Max());
        double longest = (high - low).ToArray().Max() is > 0 and double extent ? extent : 1;
        (center, half) = ((low + high) / 2, Each(axis => 0.54 * Math.Max(high[axis] - low[axis], ShortestEdge * longest)));
        top = 14 + (18 * figure.Title.Split('\n').Length);
        double Reach(Vec3 direction) => 2 * Each(axis => Math.Abs(direction[axis])).Dot(half);
        pixels = Math.Min((width - (2 * Margin) - (width / 15)) / Reach(Right), (height - top - Margin - 10) / Reach(Up));
    }

    public void Draw()
    {
        for (int axis = 0; axis < 3; axis++)
        {
            DrawWall(axis);
        }

        // A shadow on the floor shows the depth that a still picture lacks.
        foreach (Trace trace in figure.Traces.Where(trace => trace.IsMeasured))
        {
            Stroke("#cfd4da", trace.Points.Select(point => point with { Z = Far(2) }));
        }

        foreach (Trace trace in figure.Traces)
        {
            if (trace.Mark == Mark.Solid)
            {
                Pen.DrawSolid(plot, trace, View);
                continue;
            }

            Coordinates[] line = [.. trace.Points.Select(Project)];
            Pen.Draw(plot, trace, [.. line.Select(point => point.X)], [.. line.Select(point => point.Y)]);
        }

        Pen.MarkStart(plot, figure, Project);
        Label(0, figure.X, new(0, Near(1), Far(2)));
        Label(1, figure.Y, new(Near(0), 0, Far(2)));
        Label(2, figure.Z!, new(Far(0), Near(1), 0));

        // The plot's coordinates are pixels from the middle of the box.
        plot.HideAxesAndGrid();
        plot.Axes.Title.IsVisible = true;
        plot.Layout.Fixed(new PixelPadding(0, 0, 0, top));
        plot.Axes.SetLimits(
            -width / 2.0,
            width / 2.0,
            (-(height - top) / 2.0) - (Margin / 2.0),
            ((height - top) / 2.0) - (Margin / 2.0)
        );
    }

    private static Vec3 Each(Func<int, double> component) => new(component(0), component(1), component(2));

    private static Vec3 With(Vec3 point, int axis, double value) => Each(own => own == axis ? value : point[own]);

    private double Near(int axis) => center[axis] + (Math.Sign(Toward[axis]) * half[axis]);

    private double Far(int axis) => center[axis] - (Math.Sign(Toward[axis]) * half[axis]);

    private Vec3 View(Vec3 point) =>
        pixels * new Vec3(Right.Dot(point - center), Up.Dot(point - center), Toward.Dot(point - center));

    private Coordinates Project(Vec3 point) => new(View(point).X, View(point).Y);

    private IEnumerable<(double Position, string Label)> TicksOn(int axis) =>
        figure.X.IsBare
            ? []
            : Ticks.Linear(
                center[axis] - half[axis],
                center[axis] + half[axis],
                Math.Max(2, 2 * half[axis] * pixels * Math.Sqrt(1 - (Toward[axis] * Toward[axis])) / 60)
            );

    private void Stroke(string color, IEnumerable<Vec3> points) =>
        plot.Add.ScatterLine(points.Select(Project).ToArray(), Color.FromHex(color)).LineWidth = 1;

    private void DrawWall(int normal)
    {
        (int u, int v) = ((normal + 1) % 3, (normal + 2) % 3);
        Vec3 corner = Each(Far);
        Polygon wall = plot.Add.Polygon([
            .. new[]
            {
                corner,
                With(corner, u, Near(u)),
                With(With(corner, u, Near(u)), v, Near(v)),
                With(corner, v, Near(v)),
            }.Select(Project),
        ]);
        (wall.FillColor, wall.LineColor, wall.LineWidth) = (Color.FromHex("#f7f8fa"), Color.FromHex("#b8bec6"), 1);
        foreach ((int along, int across) in new[] { (u, v), (v, u) })
        {
            foreach (Vec3 foot in TicksOn(along).Select(tick => With(corner, along, tick.Position)))
            {
                Stroke("#e4e7eb", [foot, With(foot, across, Near(across))]);
            }
        }
    }

    /// <summary>Labels the edge of the box that runs along an axis through a point.</summary>
    private void Label(int axis, Axis named, Vec3 edge)
    {
        Coordinates middle = Project(With(edge, axis, center[axis]));
        Vec3 outward = new Vec3(-Up[axis], Right[axis], 0).Normalized();
        outward = Math.Sign((outward.X * middle.X) + (outward.Y * middle.Y)) * outward;
        Text Write(string words, Coordinates at, double distance, float size)
        {
            Text text = plot.Add.Text(words, at.X + (distance * outward.X), at.Y + (distance * outward.Y));
            (text.LabelAlignment, text.LabelFontSize, text.LabelFontColor) = (
                Alignment.MiddleCenter,
                size,
                Color.FromHex("#333333")
            );
            return text;
        }

        // The labels of x and y meet at the near corner, where y gives way.
        (double Position, string Label)[] ticks =
        [
            .. TicksOn(axis).Where(tick => axis != 1 || Math.Abs(tick.Position - Near(1)) * pixels > 8),
        ];
        double breadth = 3.3 * Math.Abs(outward.X) * ticks.Select(tick => tick.Label.Length).DefaultIfEmpty().Max();
        foreach ((double position, string label) in ticks)
        {
            Write(label, Project(With(edge, axis, position)), 10 + breadth, size: 11);
        }

        Text title = Write(named.Label, middle, 26 + (2 * breadth), size: 14);
        title.LabelRotation =
            named.Label.Length == 1 ? 0
            : axis == 2 ? -90
            : (float)(-Math.Atan(Up[axis] / Right[axis]) * 180 / Math.PI);
    }
}
