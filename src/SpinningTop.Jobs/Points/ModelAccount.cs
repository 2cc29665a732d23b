using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.NoSlip;

namespace SpinningTop.Jobs.Points;

/// <summary>Says in words how formulas, a no-slip wall, tumbles, noise factors and starts were understood.</summary>
internal static class ModelAccount
{
    private const int MostFormulas = 16;

    /// <summary>The rows of a summary, for those parts that the job has at its first point.</summary>
    public static IEnumerable<(string Label, IEnumerable<string> Lines)> Rows(Job job)
    {
        Model model = job.Point(0).Model;
        string[] first = job.PointCount > 1 ? ["(at the first point)"] : [];
        (string Label, string[] Lines)[] parts =
        [
            ("tumbles", [.. Tumbles(model, job.Units)]),
            ("noise", [.. Noise(model)]),
            ("start", [.. Start(model, job.Units)]),
        ];
        if (job.Formulas.Count > 0)
        {
            yield return ("formulas", Formulas(job.Formulas));
        }

        if (model.NoSlipWall is { } wall)
        {
            yield return ("wall", [.. NoSlip(model, wall, job.Units), .. first]);
        }

        foreach ((string label, string[] lines) in parts.Where(part => part.Lines.Length > 0))
        {
            yield return (label, [string.Join(' ', [string.Join("; ", lines), .. first])]);
        }
    }

    private static IEnumerable<string> Formulas(IReadOnlyDictionary<string, FormulaReading> formulas)
    {
        foreach ((string key, FormulaReading formula) in formulas.Take(MostFormulas))
        {
            yield return formula.DependsOn == Dependence.None
                ? $"{key} = {formula.Value:g6}{(formula.IsSwept ? " at the first point" : "")}"
                : $"{key} depends on {Words(formula.DependsOn)}";
        }

        if (formulas.Count > MostFormulas)
        {
            yield return $"and {formulas.Count - MostFormulas:N0} more";
        }
    }

    private static string Words(Dependence dependsOn)
    {
        (Dependence Part, string Word)[] words =
        [
            (Dependence.Time, "the time"),
            (Dependence.Position, "the position"),
            (Dependence.Orientation, "the orientation"),
            (Dependence.Start, "the state at t = 0"),
        ];
        return Spelling.List([.. words.Where(each => dependsOn.HasFlag(each.Part)).Select(each => each.Word)], "and");
    }

    private static IEnumerable<string> NoSlip(Model model, NoSlipWall wall, UnitSystem units)
    {
        string Length(double value) => $"{value:g3}{Unit(units.Length)}";
        WallShape shape = wall.Outline.Shape;
        yield return $"no slip on the plane; mobility: {shape.Method}";
        PlaneWall? contact = model
            .Fields.OfType<PlaneWall>()
            .FirstOrDefault(plane => (plane.Point, plane.Direction) == (wall.Point, wall.Normal));
        string pushed =
            contact?.Surface is not null ? "the body's surface"
            : contact?.Beads.Count > 0 ? "each bead"
            : "the reference point";
        yield return contact is null ? "contact: none, so something else must keep the body away"
        : contact.IsHard ? $"contact: hard, on {pushed}"
        : $"contact: soft, on {pushed}, from a gap of {Length(contact.Range)}";
        yield return $"the mobility is trusted down to a gap of {Length(wall.TrustedGap)}";
        if (shape.Table is { } table)
        {
            string from = Length(wall.Outline.Frame.Size * table.TrustedGap);
            yield return $"table: {table.Solutions:N0} solutions; its measured error is at most {100 * table.Errors.Max():g2}%"
                + (table.TrustedGap > 0 ? $", and {100 * MobilityTable.Tolerance:g2}% from a gap of {from}" : "");
        }

        if (wall.ForceDipole != 0)
        {
            yield return $"force dipole: {wall.ForceDipole:g4}{Unit(units.Label(length: 1, force: 1))}, "
                + $"a {(wall.ForceDipole > 0 ? "pusher" : "puller")}, by its far field";
        }

        if (wall.RotletDipole != 0)
        {
            yield return $"rotlet dipole: {wall.RotletDipole:g4}{Unit(units.Label(length: 2, force: 1))}, by its far field";
        }
    }

    private static IEnumerable<string> Tumbles(Model model, UnitSystem units)
    {
        if (model.Tumbling is { } tumbling)
        {
            yield return tumbling.Rate.Constant is { } rate
                ? $"runs last {1 / rate:g4}{Unit(units.Time)} on average"
                : "the rate varies";
            yield return tumbling.Angle is { } angle
                ? $"each turns by {angle * 180 / Math.PI:g4} degrees"
                : "each new orientation is uniform";
        }
    }

    private static IEnumerable<string> Noise(Model model)
    {
        if (model is not { TranslationNoise: 1, RotationNoise: 1 })
        {
            yield return model.ThermalEnergy == 0
                ? "none, since its factors multiply a temperature of 0"
                : $"the variance is {model.TranslationNoise:g4} times the thermal one in translation, "
                    + $"and {model.RotationNoise:g4} times in rotation";
        }
    }

    private static IEnumerable<string> Start(Model model, UnitSystem units)
    {
        if (!model.InitialSpread.IsZero)
        {
            IEnumerable<string> edges = model.InitialSpread.ToArray().Take(model.Dimensions).Select(edge => $"{edge:g4}");
            yield return $"uniform in a box of {string.Join(" by ", edges)}{Unit(units.Length)}";
        }

        if (model.Equilibration > 0)
        {
            yield return $"at t = {-model.Equilibration:g4}{Unit(units.Time)}, and measured from t = 0";
        }
    }

    private static string Unit(string label) => label == "1" ? "" : $" {label}";
}
