using SpinningTop.Jobs.Reading;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Jobs.Formulas;

/// <summary>Says what to write instead of a name that a formula cannot use.</summary>
internal static class NameAdvice
{
    private const string Axes = "e1x to e3z, the lab components of the body's axes";

    public static string UnknownFunction(string name) =>
        $"{Spelling.Excerpt(name)} is no function. "
        + name.ToLowerInvariant() switch
        {
            "ln" => "The natural logarithm is log.",
            "log10" or "lg" or "log2" => "log is the natural logarithm; write log(a)/log(10) for the base 10.",
            "pow" or "power" or "sqr" or "square" or "cbrt" => "Write a power as a^b.",
            "ceil" or "ceiling" => "Write -floor(-a).",
            "step" or "heaviside" or "theta" => "A comparison is a step: (a > 0) is 1 or 0.",
            "hypot" or "norm" => "Write sqrt(a^2 + b^2).",
            "where" or "select" or "ifelse" => "Write if(condition, a, b).",
            "cot" or "sec" or "csc" or "coth" or "sech" => "Write it as a reciprocal, such as 1/tan(a) or 1/cosh(a).",
            "rand" or "random" or "randn" => "A formula cannot draw random numbers.",
            ['a', 'r', 'c', .. var rest] when Vocabulary.Function($"a{rest}") is not null => $"Did you mean a{rest}?",
            _ => Spelling.Nearest(name, Vocabulary.FunctionNames) is { } nearest
                ? $"Did you mean {nearest}?"
                : $"The functions are {Spelling.List([.. Vocabulary.FunctionNames], "and")}.",
        };

    /// <param name="defined">The job's parameters, kT and eta.</param>
    public static string UnknownName(string name, IEnumerable<string> defined, int dimensions)
    {
        string[] known = [.. defined, Vocabulary.Pi, .. Vocabulary.VariableNames(dimensions)];
        string? recased = Array.Find(known, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));

        // Any short name is a slip or two from any other, so those get no guess.
        string? nearest = name.Length > 2 ? Spelling.Nearest(name, known.Where(other => other.Length > 2)) : null;
        string advice = recased is not null
            ? $"Did you mean {recased}? Names keep their case."
            : Habit(name, dimensions) ?? Product(name, known) ?? (nearest is null ? "" : $"Did you mean {nearest}?");
        return $"{Spelling.Excerpt(name)} is not defined. "
            + (advice.Length > 0 ? $"{advice} Or give it under parameters." : "Give a number, or define it under parameters.");
    }

    public static string OtherDimension(string name, int dimensions) =>
        dimensions == 2
            ? $"{name} is for three dimensions. The plane has x, y, angle, e1x, e1y, e2x and e2y."
            : $"{name} is for two dimensions. In three, use {Axes}.";

    /// <summary>For a variable, or a parameter that holds one, under a key that does not allow it.</summary>
    public static string NotAllowed(string name, Dependence excess, Dependence allowed)
    {
        string what =
            excess.HasFlag(Dependence.Start) ? "the state at t = 0"
            : excess.HasFlag(Dependence.Position) ? "the position"
            : excess.HasFlag(Dependence.Orientation) ? "the orientation"
            : "the time";
        string rule =
            excess.HasFlag(Dependence.Start) ? "only statistics know that. For a fixed place, define a parameter"
            : allowed == Dependence.None ? "this key must be constant"
            : allowed == Dependence.Time ? "this key may depend only on t"
            : "this key may not depend on that";
        return $"{name} {(Vocabulary.Variable(name) is null ? "depends on" : "belongs to")} {what}, but {rule}.";
    }

    private static string? Habit(string name, int dimensions) =>
        name switch
        {
            "r" or "rho" => $"The distance from the origin is sqrt(x^2 + y^2{(dimensions == 2 ? "" : " + z^2")}).",
            "theta" or "phi" or "psi" => dimensions == 2 ? "The orientation is called angle." : $"The orientation is {Axes}.",
            "e" => "For e^a, write exp(a).",
            "time" => "The time is t.",
            "kBT" or "kbT" or "k_BT" or "kB" or "temperature" => "The thermal energy is kT.",
            "viscosity" => "The viscosity is eta.",
            "inf" or "Inf" or "nan" or "NaN" or "Infinity" => "Every number must be finite.",
            _ => null,
        };

    /// <summary>For two known names that were run together, as in kx.</summary>
    private static string? Product(string name, string[] known) =>
        Array.Find(known, first => name.StartsWith(first, StringComparison.Ordinal) && known.Contains(name[first.Length..]))
            is { } factor
            ? $"Did you mean {factor}*{name[factor.Length..]}?"
            : null;
}
