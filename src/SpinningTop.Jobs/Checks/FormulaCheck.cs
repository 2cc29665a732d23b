using SpinningTop.Jobs.Fields;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Scouting;

namespace SpinningTop.Jobs.Checks;

/// <summary>Judges a point's formulas by their values where the particle is likely to go.</summary>
internal static class FormulaCheck
{
    /// <summary>What depends on the time alone is cheap, and is also tried at this many times throughout the run.</summary>
    private const int Times = 64;

    /// <summary>Whether the point can be run.</summary>
    public static bool Run(Model model, double end, JobPass pass)
    {
        FormulaSurvey? survey = FormulaSurvey.Of(model, end);
        if (survey?.Starts.Select(start => Breakdown.At(model, start)).FirstOrDefault(each => each is not null) is { } breakdown)
        {
            string remedy = "Move the start, or keep the formula finite there with if, max or a small offset.";
            pass.Add(
                new(breakdown.Formula.Key, $"{breakdown.Describe(model.Dimensions)}, where the particle can start. {remedy}")
            );
            return false;
        }

        int faults = pass.FaultCount;
        foreach (Diagnostic? diagnostic in survey is null ? [] : Findings(model, survey))
        {
            if (diagnostic is not null)
            {
                pass.Add(diagnostic);
            }
        }

        return pass.FaultCount == faults;
    }

    private static IEnumerable<Diagnostic?> Findings(Model model, FormulaSurvey survey)
    {
        foreach (FormulaField field in model.Fields.OfType<FormulaField>())
        {
            yield return field is FormulaFlow flow ? Compression(flow, model, survey) : null;
            foreach (Formula stiffness in (field as MovingTrap)?.Stiffness ?? [])
            {
                yield return Negative(stiffness, model, survey, "The trap then pushes the particle away.");
            }

            yield return survey
                .Jumps.Where(jump => field.UsesSlopes && field.Formulas.Contains(jump.Formula))
                .Select(jump => Unfelt(field, jump, model.Dimensions))
                .FirstOrDefault(each => each is not null);
        }

        if (model.Tumbling is { } tumbling)
        {
            yield return Negative(tumbling.Rate, model, survey, "The particle does not tumble there.");
        }

        foreach ((FormulaWall wall, _, double needed) in survey.Walls.Where(each => each.Wall.Stiffness < each.StiffnessToHold))
        {
            string key = $"{wall.Gap.Key[..(wall.Gap.Key.LastIndexOf('.') + 1)]}stiffness";
            yield return new(key, WallReader.TooSoft(wall.Stiffness, needed), IsFault: false);
        }

        foreach ((Formula gap, Spot spot) in survey.Sheets)
        {
            yield return new(
                gap.Key,
                $"has no thickness at {spot.Describe(model.Dimensions)}, so the particle would pass through this hard wall. "
                    + "Let the gap be negative inside it, as in \"abs(x) - 0.1\"."
            );
        }
    }

    private static IEnumerable<Spot> Spots(Dependence dependence, Model model, FormulaSurvey survey)
    {
        // The golden ratio keeps the times from falling on one phase of an oscillation.
        double duration = model.Equilibration + survey.End;
        return dependence switch
        {
            Dependence.None => survey.Starts.Take(1),
            Dependence.Time => survey.Visited.Concat(
                Enumerable
                    .Range(0, Times)
                    .Select(n => survey.Starts[0] with { Time = survey.End - (duration * (0.6180339887 * n % 1)) })
            ),
            _ => survey.Visited,
        };
    }

    private static Diagnostic? Compression(FormulaFlow flow, Model model, FormulaSurvey survey)
    {
        // A path without noise may keep to a line of symmetry, so every other spot lies a little beside it.
        Vec3 aside = 0.1 * model.Particle.Size * new Vec3(0.61, 0.83, model.Dimensions == 2 ? 0 : 0.47);
        (Spot Spot, double Trace, double Size)[] found =
        [
            .. Spots(flow.Entries.Count == 3 ? flow.DependsOn : Dependence.Time, model, survey)
                .Select((spot, n) => n % 2 == 0 ? spot : spot.Moved(aside))
                .Select(spot => (Spot: spot, Gradient: flow.Gradient(spot.State)))
                .Select(each =>
                    (
                        each.Spot,
                        Enumerable.Range(0, model.Dimensions).Sum(i => each.Gradient[i, i]),
                        each.Gradient.BlockNorm(0, 0)
                    )
                )
                .Where(each => double.IsFinite(each.Item3)),
        ];

        // Where the gradient passes through 0, all that is left of it is the rounding of larger terms.
        double floor = found.Length == 0 ? 0 : 1e-3 * found.Select(each => each.Size).Order().ElementAt(found.Length * 3 / 4);
        foreach (
            (Spot spot, double trace, _) in found.Where(each =>
                Math.Abs(each.Trace) > FlowReader.TraceTolerance * (each.Size + floor)
            )
        )
        {
            return flow.Entries.Count == 3
                ? new(
                    "flow.velocity",
                    $"must be incompressible, but its divergence is {trace:G4} at {spot.Describe(model.Dimensions)}. "
                        + "Derive it from a stream function, or give what is no flow as external.force."
                )
                : new(
                    "flow.gradient",
                    $"must be incompressible, but its diagonal sums to {trace:G4} at t = {spot.Time:g6}. Make it sum to 0."
                );
        }

        return null;
    }

    private static Diagnostic? Negative(Formula formula, Model model, FormulaSurvey survey, string effect)
    {
        (Spot Spot, double Value)[] found =
        [
            .. Spots(formula.DependsOn, model, survey).Select(spot => (spot, formula.At(spot.State))),
        ];
        double rounding = 1e-12 * found.Aggregate(0.0, (most, each) => double.MaxNumber(most, each.Value));
        foreach ((Spot spot, double value) in found.Where(each => !(each.Value >= -rounding)))
        {
            string where = formula.DependsOn == Dependence.Time ? $"t = {spot.Time:g6}" : spot.Describe(model.Dimensions);
            return double.IsNaN(value)
                ? new(formula.Key, $"is not a number at {where}. Keep it finite with if or max.", IsFault: false)
                : new(
                    formula.Key,
                    $"is negative, {value:G4}, at {where}. {effect} Write max(0, …) if it should be 0 there.",
                    IsFault: false
                );
        }

        return null;
    }

    private static Diagnostic? Unfelt(FormulaField field, Jump jump, int dimensions)
    {
        if (field is FormulaWall wall && jump.Low >= wall.Range + wall.Beads.Select(bead => bead.Radius).DefaultIfEmpty().Max())
        {
            return null;
        }

        string effect =
            field is FormulaFlow ? "A jump has no derivative, so it does not turn the particle"
            : field is FormulaWall { IsHard: true } ? "A hard wall pushes along the slope of its gap, and a jump has none"
            : "A jump exerts no force";
        return new(
            jump.Formula.Key,
            $"jumps between {jump.Low:G4} and {jump.High:G4} at {jump.Spot.Describe(dimensions)}. {effect}. "
                + "Make the formula continuous: shift one branch, or smooth the edge with tanh.",
            IsFault: false
        );
    }
}
