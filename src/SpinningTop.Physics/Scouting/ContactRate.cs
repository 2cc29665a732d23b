using SpinningTop.Physics.Fields;

namespace SpinningTop.Physics.Scouting;

/// <summary>
/// What the first order of hard walls adds to the rate that sets the automatic step. It is no time scale of the motion, so it
/// does not bear on which steps are allowed.
/// </summary>
internal static class ContactRate
{
    /// <summary>
    /// How much finer a lone path resolves the walls, and the rest. It is cheap, and has no error bar to hide in.
    /// </summary>
    private const double SlidingFineness = 100,
        BulkFineness = 3;

    public static double Of(Model model, double end)
    {
        if (!model.HasHardWall)
        {
            return 0;
        }

        FormulaSurvey? survey = FormulaSurvey.Of(model, end);
        Wall[] walls = [.. model.Fields.OfType<Wall>().Where(wall => wall.IsHard)];
        if (model.IsDeterministic)
        {
            return (SlidingFineness * (walls.Sum(wall => wall.Rate(model)) + (survey?.HardWallRate ?? 0)))
                + (BulkFineness * model.FastestRate(end));
        }

        bool MeetsObliquely(Wall wall) =>
            walls.Any(other => Math.Abs(wall.Direction.Dot(other.Direction)) is > 1e-9 and < 1 - 1e-9);
        double Force(Wall wall) =>
            MeetsObliquely(wall) ? model.ConstantForce.Length
            : wall.Beads.Count > 1 ? wall.Pressing(model.ConstantForce)
            : 0;
        double speed = model.Mobility().BlockNorm(0, 0) * walls.Select(Force).DefaultIfEmpty().Max();
        return OfSeveralContacts(model, Math.Max(speed, survey?.CorneredSpeed ?? 0));
    }

    /// <summary>
    /// A force may hold the particle in a corner, or on several beads. It then stands too near by up to half of the way that it
    /// falls in a step, but by less than its thermal height. This keeps that to a few thousandths of that height or of its size.
    /// </summary>
    private static double OfSeveralContacts(Model model, double speed)
    {
        double height = model.Diffusion().BlockNorm(0, 0) / speed,
            size = model.Particle.Size;
        return height > 0.01 * size ? 5 * speed / Math.Max(size, height) : 0;
    }
}
