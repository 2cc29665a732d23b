using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Shapes.Meshes;

namespace SpinningTop.Jobs.Particles;

/// <summary>
/// Particles that are given by their shape. Each reader returns the work of solving, which may be called if no key is at fault.
/// </summary>
internal static class ShapeReaders
{
    /// <summary>
    /// The most by which the lengths of a shape with flat faces may differ; beyond it the panels cannot resolve the edges.
    /// </summary>
    private const double Slenderest = 1000;

    public static Func<RigidBody> ReadSphere(JobSection section, ShapeSolver _)
    {
        double radius = Length(section, "radius");
        return () =>
            Ellipsoid.Sphere(radius) with
            {
                Faces = Ellipsoid.Faces(radius, radius, radius),
                SemiAxes = new(radius, radius, radius),
            };
    }

    public static Func<RigidBody> ReadEllipsoid(JobSection section, ShapeSolver _)
    {
        double[] axes = section.Numbers("semiAxes", 3, null, Bound.Positive, NumberUnit.Distance);
        return () =>
            Ellipsoid.Solve(axes[0], axes[1], axes[2]) with
            {
                Faces = Ellipsoid.Faces(axes[0], axes[1], axes[2]),
                SemiAxes = Vec3.From(axes),
            };
    }

    public static Func<RigidBody> ReadCuboid(JobSection section, ShapeSolver solver)
    {
        double[] size = Proportions(section, section.Numbers("size", 3, null, Bound.Positive, NumberUnit.Distance));
        return () => solver.ByPanels("cuboid", size, Slab.Cuboid(size[0], size[1], size[2]));
    }

    public static Func<RigidBody> ReadCylinder(JobSection section, ShapeSolver solver)
    {
        double[] size = Proportions(section, 2 * Length(section, "radius"), Length(section, "length"));
        return () => solver.ByPanels("cylinder", size, Slab.Cylinder(size[0] / 2, size[1]));
    }

    public static Func<RigidBody> ReadL(JobSection section, ShapeSolver solver)
    {
        double[] size = Proportions(
            section,
            Length(section, "longArm"),
            Length(section, "shortArm"),
            Length(section, "width"),
            Length(section, "thickness")
        );
        CheckArm(section, "longArm", size[0], size[2], "the width");
        CheckArm(section, "shortArm", size[1], size[2], "the width");
        return () => solver.ByPanels("L", size, Slab.L(size[0], size[1], size[2], size[3]));
    }

    public static Func<RigidBody> ReadBoomerang(JobSection section, ShapeSolver solver)
    {
        double[] size = Proportions(
            section,
            Length(section, "armLength"),
            Length(section, "width"),
            Length(section, "thickness")
        );
        double angle = section.Number("angle", Math.PI / 2, Bound.Positive, NumberUnit.Angle);
        if (angle > Math.PI + 1e-3)
        {
            section.Fault("angle", $"is in radians and must be at most π, which is a straight rod, but is {angle}.");
        }
        else
        {
            CheckArm(section, "armLength", size[0], Prism.ShortestBoomerangArm(angle, size[1]), "the part that the arms share");
        }

        return () => solver.ByPanels("boomerang", [.. size, angle], Slab.Boomerang(size[0], angle, size[1], size[2]));
    }

    public static Func<RigidBody> ReadHelix(JobSection section, ShapeSolver solver)
    {
        double radius = Length(section, "radius"),
            pitch = section.Number("pitch", null, Bound.NonNegative, NumberUnit.Distance);
        double turns = section.Number("turns", null, Bound.Positive),
            wireRadius = Length(section, "wireRadius");
        double handedness = section.HoldsWord("handedness")
            ? (section.Choice("handedness", null, "right", "left") == "left" ? -1 : 1)
            : section.Number("handedness", 1);
        if (Math.Abs(handedness) is < 1 or > 1)
        {
            section.Fault("handedness", $"must be 1 (or right) or -1 (or left), but is {handedness}.");
        }

        return () => Solve(new Helix(radius, handedness * pitch, turns, wireRadius).Beads(), solver);
    }

    /// <summary>Rows of x, y, z and radius, or of x, y and z with one particle.beadRadius.</summary>
    public static Func<RigidBody> ReadBeads(JobSection particle, ShapeSolver solver)
    {
        double? common = particle.OptionalNumber("beadRadius", Bound.Positive, NumberUnit.Distance);
        double[,] rows = particle.Table("beads", JobSection.AnyLength, common is null ? 4 : 3, null, NumberUnit.Distance);
        Bead[] beads = [.. Enumerable.Range(0, rows.GetLength(0)).Select(i => new Bead(Point(rows, i), common ?? rows[i, 3]))];
        if (Array.FindIndex(beads, bead => bead.Radius <= 0) is >= 0 and int wrong)
        {
            particle.Fault($"beads.{wrong}.3", $"is a radius and must be greater than 0, but is {beads[wrong].Radius}.");
        }

        return () => Solve(beads, solver);
    }

    public static Func<RigidBody> ReadMesh(JobSection section, ShapeSolver solver)
    {
        double[,] vertices = section.Table("vertices", JobSection.AnyLength, 3, null, NumberUnit.Distance);
        double[] indices = section.Table("triangles", JobSection.AnyLength, 3).Flattened();
        section.Pin("triangles");
        int count = vertices.GetLength(0);
        if (
            !section.HasFaults
            && Array.FindIndex(indices, index => !double.IsInteger(index) || index < 0 || index >= count) is >= 0 and int wrong
        )
        {
            section.Fault(
                $"triangles.{wrong / 3}.{wrong % 3}",
                $"must be the index of a vertex, from 0 to {count - 1}, but is {indices[wrong]}."
            );
        }

        SurfaceMesh Surface() =>
            new(
                [.. Enumerable.Range(0, count).Select(i => Point(vertices, i))],
                [.. indices.Select(index => (int)index).Chunk(3)]
            );
        IEnumerable<Vec3[]> Faces()
        {
            SurfaceMesh surface = Surface();
            foreach (int[] triangle in surface.Triangles)
            {
                yield return Array.ConvertAll(triangle, corner => surface.Vertices[corner]);
            }
        }

        RigidBody Polyhedron() =>
            solver.ByPanels(
                "mesh",
                [count, .. vertices.Flattened(), .. indices],
                () => Surface().Solve(solver.Tolerance),
                Faces()
            );
        if (section.OptionalSection("coarsened") is not { } coarsened)
        {
            return Polyhedron;
        }

        var cost = new Coarsening(
            coarsened.Number("error", null, Bound.NonNegative),
            coarsened.Number("facetingError", 0, Bound.NonNegative)
        );
        return () => cost.AddedTo(Polyhedron());
    }

    private static RigidBody Solve(Bead[] beads, ShapeSolver solver)
    {
        double[] numbers = [.. beads.SelectMany(bead => new[] { bead.Center.X, bead.Center.Y, bead.Center.Z, bead.Radius })];
        return solver.Cache.Solve("beads", numbers, () => BeadModel.Solve(beads)) with { Beads = beads };
    }

    private static Vec3 Point(double[,] rows, int i) => new(rows[i, 0], rows[i, 1], rows[i, 2]);

    private static double Length(JobSection section, string key) =>
        section.Number(key, null, Bound.Positive, NumberUnit.Distance);

    private static double[] Proportions(JobSection section, params double[] lengths)
    {
        if (!section.HasFaults && lengths.Max() > 1.000001 * Slenderest * lengths.Min())
        {
            section.Fault(
                "",
                $"its lengths may differ by a factor of at most {Slenderest}. Check their units, or use an ellipsoid."
            );
        }

        return lengths;
    }

    private static void CheckArm(JobSection section, string key, double length, double shortest, string what)
    {
        // A sliver of an arm would be a panel without width.
        if (length < 1.001 * shortest)
        {
            section.Fault(key, $"must be at least 0.1% longer than {what}, {shortest:g6}, but is {length}.");
        }
    }
}
