using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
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
    /// <param name="wrenches">The drive and the external force and torque, if they are fields.</param>
    public static IReadOnlyList<Field> Read(
        JobSection job,
        JobSection external,
        Model? model,
        params ReadOnlySpan<Field?> wrenches
    )
    {
        Field?[] read =
        [
            .. wrenches,
            external.Has("potential") ? ReadPotential(external) : null,
            external.OptionalSection("trap") is { } trap ? ReadTrap(trap) : null,
            external.OptionalSection("dipole") is { } dipole ? ReadDipole(dipole) : null,
            external.OptionalSection("gravity") is { } gravity ? ReadGravity(gravity) : null,
            job.OptionalSection("flow") is { } flow ? FlowReader.Read(flow, model) : null,
        ];
        Field[] fields = [.. read.OfType<Field>()];

        // Walls come last, because they are judged against the forces that they must hold.
        return external.Has("walls") || NoSlipReader.HasDipoles(job)
            ? [.. fields, .. WallReader.Read(job, external, model is null ? null : model with { Fields = fields })]
            : fields;
    }

    private static Potential? ReadPotential(JobSection external)
    {
        Formula energy = external.Formula("potential", JobSection.AnyState, null, Bound.Any, NumberUnit.Torque);
        bool acts = (energy.DependsOn & (Dependence.Position | Dependence.Orientation)) != 0;
        if (!acts && energy.Constant is not (0 or double.NaN))
        {
            external.Warn("potential", "depends on neither the position nor the orientation, so it has no effect.");
        }

        return acts ? new Potential(energy) : null;
    }

    private static MovingTrap? ReadMovingTrap(JobSection trap)
    {
        Formula[] stiffness =
            trap.Rank("stiffness") == 0
                ?
                [
                    .. Enumerable.Repeat(
                        trap.Formula("stiffness", Dependence.Time, null, Bound.NonNegative, Stiffness),
                        trap.Dimensions
                    ),
                ]
                : trap.Formulas("stiffness", trap.Dimensions, Dependence.Time, null, Bound.NonNegative, Stiffness);
        Formula[] center = trap.FormulaVector("center", Dependence.Time, required: false, NumberUnit.Distance);
        return trap.HasFaults || stiffness.IsZero() ? null : new MovingTrap(FormulaVectors.Padded(stiffness), center);
    }

    private static Field? ReadTrap(JobSection trap)
    {
        if (trap.Varies("stiffness") || trap.Varies("center"))
        {
            return ReadMovingTrap(trap);
        }

        double[] springs =
            trap.Rank("stiffness") == 0
                ? [.. Enumerable.Repeat(trap.Number("stiffness", null, Bound.NonNegative, Stiffness), trap.Dimensions)]
                : trap.Numbers("stiffness", trap.Dimensions, null, Bound.NonNegative, Stiffness);
        Vec3 stiffness = Vec3.From(springs),
            center = trap.Vector("center", default(Vec3), NumberUnit.Distance);
        return trap.HasFaults || stiffness.IsZero ? null : new HarmonicTrap(stiffness, center);
    }

    private static Field? ReadDipole(JobSection dipole)
    {
        Vec3 moment = dipole.Vector("moment", null, NumberUnit.Mixed);
        if (dipole.Varies("field"))
        {
            Formula[] varying = dipole.FormulaVector("field", JobSection.AnyState, required: true, NumberUnit.Mixed);
            return dipole.HasFaults || moment.IsZero ? null : new FormulaDipole(moment, varying);
        }

        Vec3 field = dipole.Vector("field", null, NumberUnit.Mixed);
        return dipole.HasFaults || moment.IsZero || field.IsZero ? null : new Dipole(moment, field);
    }

    private static PointForce? ReadGravity(JobSection gravity)
    {
        Vec3 force = gravity.Vector("force", null, new NumberUnit(Force: 1)),
            point = gravity.Vector("point", null, NumberUnit.Distance);
        return gravity.HasFaults || force.IsZero ? null : new PointForce(force, point);
    }
}
