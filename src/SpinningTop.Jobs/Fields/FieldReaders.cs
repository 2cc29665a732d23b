using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Fields;

/// <summary>
/// Reads the fields of one point. One of zero strength is left out, which keeps the fast path and the exact moments.
/// </summary>
internal static class FieldReaders
{
    public static NumberUnit Stiffness => new(Length: -1, Force: 1);

    /// <param name="job">The whole job.</param>
    /// <param name="external">Its section of that name.</param>
    /// <param name="model">The point without its fields, or null if it has faults.</param>
    public static IReadOnlyList<Field> Read(JobSection job, JobSection external, Model? model)
    {
        Field?[] read =
        [
            external.OptionalSection("trap") is { } trap ? ReadTrap(trap) : null,
            external.OptionalSection("dipole") is { } dipole ? ReadDipole(dipole) : null,
            external.OptionalSection("gravity") is { } gravity ? ReadGravity(gravity) : null,
            job.OptionalSection("flow") is { } flow ? FlowReader.Read(flow, model) : null,
        ];
        Field[] fields = [.. read.OfType<Field>()];

        // Walls come last, because they are judged against the forces that they must hold.
        return external.Has("walls")
            ? [.. fields, .. WallReader.Read(external, model is null ? null : model with { Fields = fields })]
            : fields;
    }

    private static HarmonicTrap? ReadTrap(JobSection trap)
    {
        double[] springs =
            trap.Rank("stiffness") == 0
                ? [.. Enumerable.Repeat(trap.Number("stiffness", null, Bound.NonNegative, Stiffness), trap.Dimensions)]
                : trap.Numbers("stiffness", trap.Dimensions, null, Bound.NonNegative, Stiffness);
        Vec3 stiffness = Vec3.From(springs),
            center = trap.Vector("center", default(Vec3), NumberUnit.Distance);
        return trap.HasFaults || stiffness.IsZero ? null : new HarmonicTrap(stiffness, center);
    }

    private static Dipole? ReadDipole(JobSection dipole)
    {
        Vec3 moment = dipole.Vector("moment", null, NumberUnit.Mixed),
            field = dipole.Vector("field", null, NumberUnit.Mixed);
        return dipole.HasFaults || moment.IsZero || field.IsZero ? null : new Dipole(moment, field);
    }

    private static PointForce? ReadGravity(JobSection gravity)
    {
        Vec3 force = gravity.Vector("force", null, new NumberUnit(Force: 1)),
            point = gravity.Vector("point", null, NumberUnit.Distance);
        return gravity.HasFaults || force.IsZero ? null : new PointForce(force, point);
    }
}
