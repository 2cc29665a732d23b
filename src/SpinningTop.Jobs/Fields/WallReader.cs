using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Fields;

/// <summary>Reads the list <c>external.walls</c>, and judges whether each wall will hold.</summary>
internal static class WallReader
{
    private const int MostWalls = 64;
    private const string Gap = "gap",
        Surface = "surface";

    /// <summary>A spread may reach right up to a wall. This much of it may lie behind, which is put down to rounding.</summary>
    private const double SpreadTolerance = 1e-12;

    private static readonly string[] Shapes = ["plane", "slit", "tube", Gap];

    public static IReadOnlyList<Field> Read(JobSection job, JobSection external, Model? model)
    {
        IReadOnlyList<JobSection> sections = external.Sections("walls");
        if (sections.Count > MostWalls)
        {
            external.Fault("walls", $"may hold at most {MostWalls} walls, but holds {sections.Count}.");
            model = null;
        }

        Field?[] walls = [.. sections.Select(section => ReadWall(section, model))];
        return [.. walls.Append(NoSlipReader.Read(job, sections, walls, model)).OfType<Field>()];
    }

    public static string TooSoft(double stiffness, double needed) =>
        $"{stiffness:G4} may be too soft to hold the particle against its drive and thermal motion. "
        + $"Raise it to {needed * 1.005:G3}, or lengthen the range. Or replace both by \"hard\": true.";

    private static Field? ReadWall(JobSection section, Model? model)
    {
        string? shape = section.OneOf(required: true, Shapes);
        Formula? gap = shape == Gap ? ReadGap(section) : null;
        Wall? wall = shape == Gap ? null : ReadShape(section, shape);
        bool isNoSlip = NoSlipReader.IsAsked(section),
            isHard = section.Has("hard") ? section.Flag("hard") : isNoSlip && !section.Has("stiffness") && !section.Has("range");
        (double stiffness, double range) = isHard ? RefuseSpring(section) : ReadSpring(section);
        string? on = section.Choice("on", isNoSlip && isHard ? Surface : "center", "center", "beads", Surface);
        bool onBeads = on == "beads";
        if (on == Surface && !isNoSlip && (shape is not ("plane" or null) || section.Dimensions == 2))
        {
            section.Fault("on", "can be surface only for a plane in three dimensions. Let this wall act on center or beads.");
        }
        else if (on == Surface && !isNoSlip && model is { Particle.Body.Outline: null })
        {
            section.Fault("on", $"is surface, and so {Particles.BodyAtWall.NeedsShape}");
        }

        if (onBeads && model is { Particle.Beads.Count: 0 })
        {
            section.Fault(
                "on",
                "is beads, but the particle is not a bead model. Give it as beads, or let the wall act on its center."
            );
        }

        int operations = gap?.Expression.Instructions.Length ?? 0;
        if (onBeads && operations * model?.Particle.Beads.Count > JobLimits.WallOperations)
        {
            section.Fault(
                Gap,
                $"has {operations} operations for each of {model!.Particle.Beads.Count:N0} beads, and the limit is "
                    + $"{JobLimits.WallOperations:N0} in all. Use fewer beads, or a plane, a slit or a tube."
            );
        }

        if (section.HasFaults || model is null || (stiffness == 0 && !isHard))
        {
            return null;
        }

        IReadOnlyList<Bead> beads = onBeads ? model.Particle.Beads : [];
        if (gap is not null)
        {
            var shaped = new FormulaWall(gap, stiffness, range, beads) { IsHard = isHard };
            RefuseStartBehind(section, model, StartSearch.LeastGap(shaped, model), shaped, ", where the gap is positive");
            return section.HasFaults ? null : shaped;
        }

        wall = wall! with { Stiffness = stiffness, Range = range, Beads = beads, IsHard = isHard };

        // A hard plane stops the beads where it stops their surface, which is quicker to find.
        if (
            (on == Surface || (onBeads && isHard && isNoSlip))
            && wall is PlaneWall
            && model.Particle.Body?.Outline is { } outline
        )
        {
            wall = wall with { Surface = outline, Beads = outline.Extremes };
        }

        Judge(section, wall, model);
        return section.HasFaults ? null : wall;
    }

    private static (double Stiffness, double Range) ReadSpring(JobSection wall)
    {
        if (!wall.Has("stiffness") && !wall.Has("range"))
        {
            wall.Fault("", "needs \"hard\": true, or the range and the stiffness of a soft wall.");
            return default;
        }

        return (
            wall.Number("stiffness", null, Bound.NonNegative, FieldReaders.Stiffness),
            wall.Number("range", null, Bound.Positive, NumberUnit.Distance)
        );
    }

    private static (double Stiffness, double Range) RefuseSpring(JobSection wall)
    {
        foreach (string key in ((string[])["stiffness", "range"]).Where(wall.Has))
        {
            wall.Ignore(key);
            wall.Fault(key, "belongs to a soft wall, but this one is hard. Remove it, or set hard to false.");
        }

        return default;
    }

    private static Formula ReadGap(JobSection wall)
    {
        Formula gap = wall.Formula(Gap, JobSection.AnyState, null, Bound.Any, NumberUnit.Distance);
        if (!wall.HasFaults && !gap.DependsOn.HasFlag(Dependence.Position))
        {
            wall.Fault(Gap, "must depend on the position. It is the distance from the wall, such as \"5 - abs(y)\".");
        }

        return gap;
    }

    public static Wall? ReadShape(JobSection wall, string? shape)
    {
        if (shape is null)
        {
            Array.ForEach(Shapes, wall.Ignore);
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
        double needed = wall.StiffnessToHold(model);
        if (wall is not PlaneWall && wall.IsHard && room <= 0)
        {
            section.Fault("", "leaves no room for the beads. Move the walls apart.");
        }
        else if (wall is not PlaneWall && wall.Range > room)
        {
            section.Fault("range", $"reaches past the middle, where the gap is {room:G4}. Shorten it, or move the walls apart.");
        }
        else
        {
            string fluid = wall is PlaneWall ? ", which lies on the side that the normal points to" : "";
            RefuseStartBehind(section, model, wall.StartingGap(model), wall, fluid);
        }

        if (!section.HasFaults && !wall.IsHard && wall.Stiffness < needed)
        {
            section.Warn("stiffness", TooSoft(wall.Stiffness, needed));
        }
    }

    /// <param name="fluid">Ends a sentence by saying where the fluid is.</param>
    public static void RefuseStartBehind(JobSection section, Model model, double gap, IWall wall, string fluid)
    {
        if (gap < -(wall.IsHard ? model.StartRounding : SpreadTolerance * model.InitialSpread.Length))
        {
            bool isSpread = !model.InitialSpread.IsZero,
                onBeads = wall.Beads.Count > 0;
            string who = wall is Wall { Surface: not null } ? "the body's surface"
                : onBeads ? "a bead"
                : "the particle",
                starts = isSpread || (onBeads && model.InitialOrientation is null) ? "can start" : "starts",
                remedy = isSpread ? "Narrow initial.spread, or move" : "Move",
                fit = wall is Wall { Beads.Count: > 0 } room and not PlaneWall
                && room.Gap(room.Point, model.InitialOrientation) < 0
                    ? " The body also sticks out from the middle: start it turned so that it fits, or move the walls apart."
                    : "";
            section.Fault(
                "",
                $"{who} {starts} {-gap:G4} behind this wall. {remedy} initial.position into the fluid{fluid}.{fit}"
            );
        }
    }
}
