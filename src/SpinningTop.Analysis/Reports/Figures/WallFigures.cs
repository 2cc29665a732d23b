using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Reports.Figures;

/// <summary>Adds a point's walls to the figure of its trajectories. Every kind is drawn as the contour of its gap.</summary>
internal sealed class WallFigures
{
    /// <summary>A view that is longer than this many widths is stretched, or a channel would be a line.</summary>
    private const double Slenderest = 5;

    private readonly Model model;
    private readonly Figure paths;
    private readonly IWall[] walls;
    private readonly Vec3 center,
        half;

    public WallFigures(Model model, Figure paths)
    {
        (this.model, this.paths, walls) = (model, paths, [.. model.Fields.OfType<IWall>()]);
        List<Vec3> seen = [.. paths.Traces.SelectMany(trace => trace.Points)];
        double size = Math.Max(model.Particle.Size, seen.Max(point => (point - seen[0]).Length));
        seen.AddRange([
            .. Enumerable
                .Range(0, 2 * model.Dimensions)
                .SelectMany(n => Behind(seen[0], (n % 2 == 0 ? size : -size) * Vec3.Unit(n / 2))),
        ]);
        Vec3 low = Each(axis => seen.Min(point => point[axis])),
            high = Each(axis => seen.Max(point => point[axis]));
        (center, half) = ((low + high) / 2, Each(axis => high[axis] > low[axis] ? (high[axis] - low[axis]) / 2 : size / 2));
    }

    private bool HasFormula => walls.Any(wall => wall is FormulaWall);

    private string Label =>
        (
            walls.All(wall => wall.IsHard) ? "hard wall"
            : walls.Any(wall => wall.IsHard) ? "walls"
            : "soft wall"
        )
        + (
            model.NoSlipWall is null ? ""
            : walls.Length == 1 ? ", no slip"
            : ", one without slip"
        )
        + (walls.Any(wall => wall is FormulaWall { Gap.DependsOn: var on } && on.HasFlag(Dependence.Time)) ? " at t = 0" : "");

    public Figure Paths() => model.Dimensions == 2 ? Flat(0, 1) : InSpace();

    /// <summary>The trajectories in space seen along a lab axis along which the walls do not change, if there is one.</summary>
    public IEnumerable<Figure> Section()
    {
        Vec3[] probes = [.. Enumerable.Range(1, 50).Select(n => center + Each(axis => half[axis] * Math.Sin(n * (axis + 1.3))))];
        bool IsUniform(int axis) =>
            Array.TrueForAll(probes, at =>
                Math.Abs(Gap(at) - Gap(at + (0.37 * half[axis] * Vec3.Unit(axis)))) <= 1e-9 * half.Length
            );
        return ((int[])[1, 0, 2])
            .Where(axis => model.Dimensions == 3 && IsUniform(axis))
            .Take(1)
            .Select(axis =>
                Flat(axis == 0 ? 1 : 0, axis == 2 ? 1 : 2) with
                {
                    Name = "section",
                    Title = $"{paths.Title}, seen along {"xyz"[axis]}",
                }
            );
    }

    private static Vec3 Each(Func<int, double> component) => new(component(0), component(1), component(2));

    private static Figure Remarking(Figure figure, string remark) =>
        figure with
        {
            Remark = figure.Remark == "" ? remark : $"{figure.Remark}; {remark}",
        };

    private double Gap(Vec3 point) => Least(point, lessRange: false);

    /// <summary>The least gap of a point, not of the particle's beads, so that 0 is on the surface.</summary>
    private double Least(Vec3 point, bool lessRange)
    {
        double least = double.PositiveInfinity;
        foreach (IWall wall in walls)
        {
            (double gap, double range) = wall is FormulaWall formula
                ? (formula.GapAt(0, point, model.InitialOrientation ?? Quat.Identity), formula.Range)
                : (((Wall)wall).Gap(point), ((Wall)wall).Range);
            least = Math.Min(least, lessRange && !wall.IsHard ? gap - range : gap);
        }

        return least;
    }

    /// <summary>A point a little behind the first wall on a ray, if that is within about four strides.</summary>
    private IEnumerable<Vec3> Behind(Vec3 start, Vec3 stride) =>
        Enumerable
            .Range(0, 285)
            .Select(n => 1e-3 * Math.Pow(1.03, n) * stride)
            .Where(way => Gap(start + way) < 0)
            .Take(1)
            .Select(way => start + (1.05 * way));

    private Axis Spanning(int axis) =>
        new[] { paths.X, paths.Y, paths.Z }[axis]! with
        {
            Span = [center[axis] - half[axis], center[axis] + half[axis]],
        };

    private Contour Slice(Func<Vec3, double> function, Vec3 middle, Vec3 across, Vec3 up, int cells) =>
        new(function, middle - across - up, 2 * across, 2 * up, HasFormula ? 4 * cells : cells);

    private Figure Flat(int u, int v)
    {
        bool isToScale = Math.Max(half[u] / half[v], half[v] / half[u]) <= Slenderest;

        // The view has margins, and to keep one scale it is wider or taller than its spans.
        Vec3 across = 1.15 * Math.Max(half[u], isToScale ? 1.7 * half[v] : 0) * Vec3.Unit(u),
            up = 1.15 * Math.Max(half[v], isToScale ? 1.15 * half[u] : 0) * Vec3.Unit(v);
        Trace Area(string label, int color, Contour contour) =>
            Trace.Through(label, Mark.Area, color, contour.Loops(0, isClosed: true));
        Trace Seen(Trace trace) => trace with { X = u == 0 ? trace.X : trace.Y, Y = v == 1 ? trace.Y : trace.Z!, Z = null };

        Contour surface = Slice(Gap, center, across, up, cells: 72);
        List<Trace> drawn = [Area(Label, Trace.Grey, surface)];
        if (!walls.All(wall => wall.IsHard))
        {
            drawn.Insert(
                0,
                Area("range of its repulsion", 4, Slice(point => Least(point, lessRange: true), center, across, up, cells: 72))
            );
        }

        Figure figure = With(drawn, surface.IsResolved());
        figure = figure with
        {
            X = Spanning(u),
            Y = Spanning(v),
            Z = null,
            IsMap = isToScale,
            Traces = [.. figure.Traces.Select(Seen)],
        };
        return isToScale ? figure : Remarking(figure, "the axes differ in scale");
    }

    private Figure InSpace()
    {
        Contour[] slices =
        [
            .. from normal in Enumerable.Range(0, 3)
            from share in (double[])[-1, -0.5, 0, 0.5, 1]
            let edges = new[] { (normal + 1) % 3, (normal + 2) % 3 }.Select(axis => half[axis] * Vec3.Unit(axis)).ToArray()
            select Slice(Gap, center + (share * half[normal] * Vec3.Unit(normal)), edges[0], edges[1], cells: 24),
        ];
        Trace wires = Trace.Through(Label, Mark.Wire, Trace.Grey, slices.SelectMany(slice => slice.Loops(0, isClosed: false)));
        return With([wires], Array.TrueForAll(slices, slice => slice.IsResolved())) with
        {
            X = Spanning(0),
            Y = Spanning(1),
            Z = Spanning(2),
        };
    }

    private Figure With(List<Trace> drawn, bool isResolved) =>
        !isResolved ? Remarking(paths, "the walls are too fine to draw")
        : drawn.TrueForAll(trace => trace.IsEmpty) ? Remarking(paths, "the walls are out of view")
        : paths with { Traces = [.. drawn, .. paths.Traces] };
}
