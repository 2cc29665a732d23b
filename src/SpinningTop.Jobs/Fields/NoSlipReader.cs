using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Particles;
using SpinningTop.Jobs.Points;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Jobs.Fields;

/// <summary>
/// Reads <c>hydrodynamic</c> of a wall and the drive's dipoles, and refuses what does not go with a no-slip plane.
/// </summary>
internal static class NoSlipReader
{
    private const string Key = "hydrodynamic",
        ForceDipole = "forceDipole",
        RotletDipole = "rotletDipole";

    public static bool IsAsked(JobSection wall) => wall.Has(Key) && wall.Flag(Key);

    public static bool IsAskedIn(JobSection job) =>
        job.Section("external") is var external && external.Has("walls") && external.Sections("walls").Any(IsAsked);

    /// <param name="others">The sweep's points with another shape than the first.</param>
    public static void RefuseManyShapes(JobSection job, Func<IEnumerable<double[]>> others)
    {
        if (IsAskedIn(job) && others().Skip(JobLimits.ShapesNearWall - 1).Any())
        {
            job.Fault(
                "sweep",
                $"may run through at most {JobLimits.ShapesNearWall} shapes near a no-slip wall, since each needs its own table. "
                    + "Split it into several jobs, or sweep particle.scale, which needs only one."
            );
        }
    }

    public static bool HasDipoles(JobSection job) =>
        job.Section("drive") is var drive && (drive.Has(ForceDipole) | drive.Has(RotletDipole));

    /// <summary>Null if there is none, or after a fault.</summary>
    /// <param name="contacts">For each section, the wall that pushes, if any.</param>
    /// <param name="model">The point without its walls, or null if it has faults.</param>
    public static NoSlipWall? Read(JobSection job, IReadOnlyList<JobSection> sections, Field?[] contacts, Model? model)
    {
        JobSection drive = job.Section("drive");
        double force = drive.OptionalNumber(ForceDipole, Bound.Any, NumberUnit.Torque) ?? 0,
            rotlet = drive.OptionalNumber(RotletDipole, Bound.Any, new(Length: 2, Force: 1)) ?? 0;
        int[] asked = [.. Enumerable.Range(0, sections.Count).Where(n => IsAsked(sections[n]))];
        if (asked is [])
        {
            if (force != 0 || rotlet != 0)
            {
                drive.Warn(
                    force != 0 ? ForceDipole : RotletDipole,
                    "has no effect without a wall that has \"hydrodynamic\": true."
                );
            }

            return null;
        }

        JobSection section = sections[asked[0]];
        foreach (int n in asked)
        {
            if (Objection(sections[n], isFirst: n == asked[0], model) is { } objection)
            {
                sections[n].Fault(Key, objection);
            }
        }

        if (
            model is null
            || drive.HasFaults
            || sections.Any(each => each.HasFaults)
            || WallReader.ReadShape(section, "plane") is not { } plane
        )
        {
            return null;
        }

        Outline outline = model.Particle.Body!.Outline!;
        var wall = new NoSlipWall(plane.Point, plane.Direction, outline) { ForceDipole = force, RotletDipole = rotlet };
        plane = plane with { Surface = outline, IsHard = true };
        WallReader.RefuseStartBehind(
            section,
            model,
            plane.StartingGap(model),
            plane,
            ", which lies on the side that the normal points to"
        );
        RefuseOtherFlows(job, wall, model);
        if (
            contacts[asked[0]] is Wall { Beads.Count: 0 } contact
            && contacts.OfType<IWall>().Count() == 1
            && contact.Range <= outline.HalfThickness
        )
        {
            section.Warn(
                "on",
                "is center, so the body's surface goes through the wall before the wall pushes. Set it to surface."
            );
        }

        // The point's own check would find this only after the table.
        if (
            !job.HasKnownFault
            && model.HasNoise
            && SettingsReader.ReadIntegrator(job).Objection(model with { Fields = [wall] }) is { } unfit
        )
        {
            job.Fault("integrator", unfit);
        }

        try
        {
            // The table is computed here, where a limit can be reported under its key.
            _ = job.HasKnownFault ? null : outline.Shape.Table;
            return job.HasKnownFault ? null : wall;
        }
        catch (BadInputException failure)
        {
            section.Fault(Key, failure);
            return null;
        }
    }

    private static string? Objection(JobSection wall, bool isFirst, Model? model) =>
        wall.Dimensions == 2
            ? "is for three dimensions. For the drag of a slide beneath the plane of motion, give particle.substrate."
        : !wall.Has("plane")
            ? "is only for a plane: the mobility comes from the image of the flow in one flat wall, and two walls or a "
                + "curved one have no such image. Keep this wall without it, and add a plane for the nearest surface."
        : !isFirst
            ? "can be true for one wall only. The flow is reflected back and forth between two, so their drags do not add up. "
                + "Keep it for the nearer one."
        : model is { Particle.Body.Outline: null } ? BodyAtWall.NeedsShape
        : model is not null and not { TranslationNoise: 1, RotationNoise: 1 }
            ? "needs thermal noise, since its drift follows from Boltzmann's distribution. Remove fluid.noise."
        : null;

    /// <summary>A formula is tried at some places and times.</summary>
    private static void RefuseOtherFlows(JobSection job, NoSlipWall wall, Model model)
    {
        const double Tolerance = FlowReader.TraceTolerance;
        if (model.Fields.FirstOrDefault(field => field is LinearFlow or FormulaFlow) is not { } flow)
        {
            return;
        }

        var drift = Drift.Of(new(model.Particle) { Fields = [flow] });
        Vec3 Stream(double time, Vec3 at) => Real.ToVec3(drift.At(State.Of(time, at, Quat.Identity)).Stream);
        double size = wall.Outline.Reach;
        foreach (double way in (double[])[0, 0.37, 2.9, 31.3])
        {
            Vec3 near = model.InitialPosition + (way * size * Form.Slant),
                foot = near - (wall.Normal.Dot(near - wall.Point) * wall.Normal),
                above = Stream(way, foot + (size * wall.Normal));
            if (Stream(way, foot).Length + Math.Abs(above.Dot(wall.Normal)) > Tolerance * (1 + way) * above.Length)
            {
                job.Fault(
                    "flow",
                    "must run along the no-slip wall and vanish on it, as a shear with its gradient along the wall's normal "
                        + "does. Change the flow or move the wall, or remove \"hydrodynamic\"."
                );
                return;
            }
        }
    }
}
