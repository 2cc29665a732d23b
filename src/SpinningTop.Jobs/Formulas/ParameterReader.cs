using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Reading;

namespace SpinningTop.Jobs.Formulas;

/// <summary>Reads the section <c>parameters</c>, whose keys are the user's own.</summary>
internal static class ParameterReader
{
    public const string Key = "parameters";

    private const int LongestName = 40;

    /// <summary>Gives the pass its scope. The sweep must have marked its places before.</summary>
    public static void Read(JobSection job, JobNode root, JobPass pass)
    {
        List<Definition> definitions =
        [
            new("kT", "fluid.temperature", JobPath.Find(root, "fluid.temperature") ?? JobNode.Of(0), job.Units.Boltzmann),
            new("eta", "fluid.viscosity", JobPath.Find(root, "fluid.viscosity") ?? JobNode.Of(1)),
        ];
        pass.Scope = new FormulaScope(definitions, job.Dimensions);
        if (job.OptionalSection(Key) is { } section)
        {
            bool isTooLong = Define(section, root.Find(Key)!, definitions) > JobLimits.Parameters;
            foreach (Definition parameter in isTooLong ? [] : Parameters(pass))
            {
                section.Parameter(parameter);
            }
        }
    }

    /// <summary>Call it once all readers have run. A swept parameter that nothing uses is the sweep's fault.</summary>
    public static void WarnOfUnused(JobPass pass)
    {
        foreach (Definition parameter in Parameters(pass))
        {
            if (!pass.Record!.UsedDefinitions.Contains(parameter) && parameter.Value.Slot < 0)
            {
                pass.Add(new Diagnostic(parameter.Key, "has no effect, since no formula of the job uses it.", IsFault: false));
            }
        }
    }

    private static IEnumerable<Definition> Parameters(JobPass pass) =>
        pass.Scope.Definitions.Where(definition => definition.Key.StartsWith(Key, StringComparison.Ordinal));

    /// <summary>Gives the number of parameters, which may be past the limit.</summary>
    private static int Define(JobSection section, JobNode given, List<Definition> definitions)
    {
        string[] names = [.. given.Keys.Where(section.Has).Order(StringComparer.OrdinalIgnoreCase)];
        Array.ForEach(names, section.Ignore);
        if (names.Length > JobLimits.Parameters)
        {
            section.Fault("", $"may hold at most {JobLimits.Parameters} parameters, but holds {names.Length}.");
        }

        foreach (string name in names.Take(JobLimits.Parameters))
        {
            if (Objection(name) is { } objection)
            {
                section.Fault(Spelling.Excerpt(name), objection);
            }
            else
            {
                definitions.Add(new Definition(name, $"{Key}.{name}", given.Find(name)!));
            }
        }

        return names.Length;
    }

    private static string? Objection(string name)
    {
        if (!Vocabulary.IsName(name) || name.Length > LongestName)
        {
            return $"a name must be a letter from a to z and then up to {LongestName - 1} letters, digits or _.";
        }

        string? meaning =
            Vocabulary.Function(name) is not null ? "a function"
            : Vocabulary.Variable(name) is not null ? $"a variable of the state{(name[^1] == '0' ? " at t = 0" : "")}"
            : name == "kT" ? "the thermal energy, which fluid.temperature sets"
            : name == "eta" ? "the viscosity, which fluid.viscosity sets"
            : name == Vocabulary.Pi || !JobNode.Of(name).IsFormula ? "a value"
            : null;
        return meaning is null ? null : $"{name} is already {meaning}. Choose another name.";
    }
}
