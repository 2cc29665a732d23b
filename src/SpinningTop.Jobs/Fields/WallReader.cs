using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Fields;

/// <summary>Reads the list <c>external.walls</c>, and judges whether each wall will hold.</summary>
internal static class WallReader
{
    private const int MostWalls = 64;

    public static IReadOnlyList<Wall> Read(JobSection external, Model? model)
    {
        IReadOnlyList<JobSection> sections = external.Sections("walls");
        if (sections.Count > MostWalls)
        {
            external.Fault("walls", $"may hold at most {MostWalls} walls, but holds {sections.Count}.");
            model = null;
        }

        return [.. sections.Select(section => ReadWall(section, model)).OfType<Wall>()];
    }

    public static string TooSoft(double stiffness, double needed) =>
        $"{stiffness:G4} may be too soft to hold the particle against its drive and thermal motion. "
        + $"Raise it to {needed * 1.005:G3}, or lengthen the range.";

    private static Wall? ReadWall(JobSection section, Model? model)
    {
        Wall? wall = ReadShape(section);
        double stiffness = section.Number("stiffness", null, Bound.NonNegative, FieldReaders.Stiffness);
        double range = section.Number("range", null, Bound.Positive, NumberUnit.Distance);
        bool onBeads = section.Choice("on", "center", "center", "beads") == "beads";
        if (onBeads && model is { Particle.Beads.Count: 0 })
        {
            section.Fault(
                "on",
                "is beads, but the particle is not a bead model. Give it as beads, or let the wall act on its center."
            );
        }

        if (section.HasFaults || wall is null || model is null || stiffness == 0)
        {
            return null;
        }

        wall = wall with { Stiffness = stiffness, Range = range, Beads = onBeads ? model.Particle.Beads : [] };
        Judge(section, wall, model);
        return section.HasFaults ? null : wall;
    }

    private static Wall? ReadShape(JobSection wall)
    {
        string? shape = wall.OneOf(required: true, "plane", "slit", "tube");
        if (shape is null)
        {
            Array.ForEach(["plane", "slit", "tube"], wall.Ignore);
            return null;
        }

        JobSection section = wall.Section(shape);
        Vec3 point = section.Vector(shape == "plane" ? "point" : "center", default(Vec3), NumberUnit.Distance);
        return shape switch
        {
            "plane" => new PlaneWall(point, section.Direction("normal")),
            "slit" => new SlitWall(
                point,
                section.Direction("normal"),
                section.Number("width", null, Bound.Positive, NumberUnit.Distance) / 2
            ),
            _ => new TubeWall(
                point,
                wall.Dimensions == 2 ? Vec3.UnitZ : section.Direction("axis"),
                section.Number("radius", null, Bound.Positive, NumberUnit.Distance)
            ),
        };
    }

    private static void Judge(JobSection section, Wall wall, Model model)
    {
        double room = wall.HalfWidth - wall.Beads.Select(bead => bead.Radius).DefaultIfEmpty().Max();
        double gap = wall.StartingGap(model),
            needed = wall.StiffnessToHold(model);
        if (wall is not PlaneWall && wall.Range > room)
        {
            section.Fault("range", $"reaches past the middle, where the gap is {room:G4}. Shorten it, or move the walls apart.");
        }
        else if (gap < 0)
        {
            string start =
                wall.Beads.Count == 0 ? "the particle starts"
                : model.InitialOrientation is null ? "a bead can start"
                : "a bead starts";
            section.Fault(
                "",
                $"{start} {-gap:G4} behind this wall. Move initial.position into the fluid"
                    + (wall is PlaneWall ? ", which lies on the side that the normal points to." : ".")
            );
        }
        else if (wall.Stiffness < needed)
        {
            section.Warn("stiffness", TooSoft(wall.Stiffness, needed));
        }
    }
}
