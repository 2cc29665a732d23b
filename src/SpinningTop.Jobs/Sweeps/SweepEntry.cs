using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Formulas;
using SpinningTop.Jobs.Reading;

namespace SpinningTop.Jobs.Sweeps;

/// <summary>One entry of a job's sweep: a parameter, the name of its axis if it has one, and its values.</summary>
internal sealed record SweepEntry(JobSection Section, int Index, string Parameter, string? Axis, ValueSequence Values)
{
    /// <summary>The one section that can be swept as a whole, by its six numbers.</summary>
    public const string Planar = "particle.planar";

    private const int LongestName = 100;

    private static readonly string[] ModelSections =
    [
        "particle",
        "fluid",
        "drive",
        "external",
        "flow",
        "initial",
        "statistics",
        "accuracy",
        ParameterReader.Key,
    ];

    private static readonly string[] ValueKeys =
    [
        "values",
        "from",
        "to",
        "count",
        "scale",
        "random",
        "seed",
        "mean",
        "deviation",
        "length",
        "coupling",
    ];

    /// <summary>Null if the entry is at fault.</summary>
    public static SweepEntry? Read(JobSection entry, int index, JobNode job)
    {
        // Every key is known whatever the kind of entry, so that one of another kind is reported as having no effect.
        foreach (string key in ValueKeys)
        {
            entry.Has(key);
        }

        string parameter = PathOf(entry.Text("parameter"));
        bool hasParameter = !entry.HasFaults,
            isNamed = entry.Has("axis");
        string axis = entry.Text("axis", "");
        if (hasParameter)
        {
            CheckParameter(entry, parameter);
        }

        if (isNamed && !IsIdentifier(axis))
        {
            entry.Fault(
                "axis",
                $"must be a letter and then up to {LongestName - 1} letters, digits or _, "
                    + $"but is \"{Spelling.Excerpt(axis)}\"."
            );
        }

        ValueSequence? values =
            entry.Has("random") && !entry.Has("values")
                ? RandomValues.Read(entry, parameter.ToLowerInvariant(), JobPath.Find(job, parameter))
                : entry.OneOf(required: true, "values", "from", "random") switch
                {
                    "values" => Listed(entry),
                    "from" => Spaced(entry),
                    _ => null,
                };
        if (parameter == Planar && !entry.HasFaults && values!.Shape is not [6])
        {
            entry.Fault(
                "parameter",
                $"{Planar} takes rows of its six numbers. To sweep one of them, name it, as in {Planar}.rotation."
            );
        }

        return entry.HasFaults ? null : new SweepEntry(entry, index, parameter, isNamed ? axis : null, values!);
    }

    public static (double From, double To, bool IsLog) ReadRange(JobSection entry)
    {
        double from = entry.Number("from"),
            to = entry.Number("to");
        bool isLog = entry.Choice("scale", "linear", "linear", "log") == "log";
        if (isLog && !double.IsNaN(from + to) && !(to / from > 0 && double.IsFinite(to / from)))
        {
            entry.Fault("scale", $"log needs ends of one sign and not 0, but they are {from} and {to}.");
        }

        return (from, to, isLog);
    }

    /// <summary>With dots and in lower case, but for the name of a parameter, which only the sweep may spell.</summary>
    private static string PathOf(string typed)
    {
        const string Named = $"{ParameterReader.Key}.";
        string path = typed.Trim().Replace("[", ".").Replace("]", "").Replace(':', '.');
        return path.StartsWith(Named, StringComparison.OrdinalIgnoreCase)
            ? Named + path[Named.Length..]
            : path.ToLowerInvariant();
    }

    private static bool IsIdentifier(string name) =>
        name.Length is > 0 and <= LongestName
        && char.IsAsciiLetter(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');

    private static void CheckParameter(JobSection entry, string parameter)
    {
        string[] keys = parameter.Split('.');
        if (
            parameter == "time.step"
            || (keys.Length is > 1 and <= JobPath.Longest && ModelSections.Contains(keys[0]) && !keys.Contains(""))
        )
        {
            return;
        }

        string? nearest = Spelling.Nearest(parameter, ["time.step", "fluid.temperature", "fluid.viscosity"]);
        if (keys.Length > 1 && !ModelSections.Contains(keys[0]) && Spelling.Nearest(keys[0], ModelSections) is { } section)
        {
            nearest = string.Join('.', [section, .. keys[1..]]);
        }

        string hint = nearest is null || parameter == "time.end" ? "" : $" Did you mean {Spelling.Excerpt(nearest)}?";
        entry.Fault(
            "parameter",
            $"\"{Spelling.Excerpt(parameter)}\" cannot be swept. "
                + $"Give time.step or the path of a number under {Spelling.List(ModelSections)}.{hint}"
        );
    }

    private static ValueSequence Spaced(JobSection entry)
    {
        (double from, double to, bool isLog) = ReadRange(entry);
        int count = (int)entry.Integer("count", null, 1, JobLimits.Points);
        // csharpier-ignore
        return new(
            [],
            count,
            entry.HasFaults ? (_, _, _) => { }
        : isLog ? Ranges.Logarithmic(from, to)
                : Ranges.Linear(from, to)
        );
    }

    private static ValueSequence Listed(JobSection entry)
    {
        (int[] shape, double[] numbers) = entry.Block("values");
        return new(shape[1..], shape[0], (index, _, value) => numbers.AsSpan(index * value.Length, value.Length).CopyTo(value));
    }
}
