using System.Runtime.CompilerServices;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports.Figures;

/// <summary>The particle in its own frame, with its axes, drive and dipole moments, all from the reference point.</summary>
internal static class ParticleFigure
{
    private const int MostFaces = 1500;

    /// <summary>The points of a sweep mostly share their particle.</summary>
    private static readonly ConditionalWeakTable<Particle, Trace> Shapes = [];

    public static Figure Of(Model model, UnitSystem units)
    {
        Trace shape = Shapes.GetValue(model.Particle, Shape);
        Bead[] outline =
        [
            .. shape
                .Points.Select((point, n) => new Bead(point, shape.Radius?[n] ?? 0))
                .Where(bead => double.IsFinite(bead.Center.X)),
        ];
        double Reach(Vec3 direction) => outline.Select(bead => bead.Center.Dot(direction) + bead.Radius).Append(0).Max();
        double size = shape.IsEmpty ? 1 : outline.Max(bead => bead.Center.Length + bead.Radius);

        // Arrows show directions alone. Each kind stands out of the body by another length, so that parallel ones all show.
        Vec3[] Ray(Vec3 vector, double beyond) => [default, (Reach(vector.Normalized()) + (beyond * size)) * vector.Normalized()];
        Trace Arrow(string name, Vec3 vector, string unit, int color, Vec3[] line) =>
            Trace.Through(
                $"{name} {NumberText.Plain(vector.Length, 3)} {Caption.Unit(unit)}".TrimEnd(),
                Mark.Arrow,
                color,
                vector.IsZero ? [] : [line]
            );
        (Vec3 force, Vec3 torque) = model.Drive;
        Vec3[] arc =
        [
            .. Enumerable
                .Range(4, 25)
                .Select(n => 0.4 * size * new Vec3(Math.Cos(n / 5.0), Math.Sign(torque.Z) * Math.Sin(n / 5.0), 0)),
        ];
        Trace[] arrows =
        [
            .. Enumerable
                .Range(0, model.Dimensions)
                .Select(axis => Trace.Through($"{"xyz"[axis]}", Mark.Pointer, Trace.Ink, [Ray(Vec3.Unit(axis), 0.85)])),
            Arrow("force", force, units.Label(force: 1), 1, Ray(force, 0.65)),
            Arrow("torque", torque, units.Label(length: 1, force: 1), 2, model.Dimensions == 2 ? arc : Ray(torque, 0.45)),
            .. model
                .Fields.Select(field => (field as Dipole)?.Moment ?? (field as FormulaDipole)?.Moment)
                .OfType<Vec3>()
                .Select(moment => Arrow("dipole moment", moment, "", 7, Ray(moment, 0.27))),
        ];
        Vec3[] tips = [.. arrows.SelectMany(arrow => arrow.Points).Where(point => double.IsFinite(point.X))];
        Axis Along(int axis) =>
            new(Caption.Of($"body {"xyz"[axis]}", shape.IsEmpty ? "" : units.Length))
            {
                IsBare = shape.IsEmpty,
                Span =
                [
                    Math.Min(-Reach(-Vec3.Unit(axis)), tips.Min(tip => tip[axis])) - (0.1 * size),
                    tips.Max(tip => tip[axis]) + (0.1 * size),
                ],
            };
        return new(
            "particle",
            force.IsZero && torque.IsZero ? "The particle, which has no drive" : "The particle and its drive",
            Along(0),
            Along(1),
            [shape, .. arrows]
        )
        {
            Z = model.Dimensions == 3 ? Along(2) : null,
            IsMap = true,
            Remark = shape.IsEmpty ? "a matrix has no shape" : "",
        };
    }

    private static Trace Shape(Particle particle)
    {
        const int Color = 5;
        if (particle.Beads is { Count: > 0 } beads)
        {
            Trace balls = Trace.Through("", Mark.Solid, Color, beads.Select(bead => new[] { bead.Center }));
            return balls with { Radius = [.. beads.SelectMany(bead => new[] { bead.Radius, double.NaN })] };
        }

        Vec3[] axes = particle.AxesInBody;
        Vec3 Turned(Vec3 corner) => new(axes[0].Dot(corner), axes[1].Dot(corner), axes[2].Dot(corner));
        return Trace.Through("", Mark.Solid, Color, Thinned([.. particle.Body?.Faces ?? []]).Select(face => face.Select(Turned)));
    }

    /// <summary>Joins the corners within each cell of an ever coarser grid, and drops the faces that collapse.</summary>
    private static Vec3[][] Thinned(Vec3[][] faces)
    {
        Vec3[][] kept = faces;
        for (double cells = 100; kept.Length > MostFaces; cells /= 1.15)
        {
            Vec3[] corners = [.. faces.SelectMany(face => face).Distinct()];
            double width = corners.Max(corner => (corner - corners[0]).Length) / cells;
            Vec3 Cell(Vec3 corner) =>
                new(Math.Floor(corner.X / width), Math.Floor(corner.Y / width), Math.Floor(corner.Z / width));
            Dictionary<Vec3, Vec3> means = corners
                .GroupBy(Cell)
                .ToDictionary(cell => cell.Key, cell => cell.Aggregate((a, b) => a + b) / cell.Count());
            kept =
            [
                .. faces
                    .Select(face => face.Select(corner => means[Cell(corner)]).Distinct().ToArray())
                    .Where(face => face.Length > 2),
            ];
        }

        return kept;
    }
}
