using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Jobs.Points;

/// <summary>Says in words how formulas, tumbles, noise factors and starts were understood.</summary>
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
