using System.Collections;
using Microsoft.Extensions.Configuration;
using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Formulas;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Layers;

/// <summary>
/// Stacks a site profile, a job, variables and assignments into one tree. Later layers win; the readers add the defaults.
/// </summary>
internal sealed class JobLayers
{
    private const string VariablePrefix = "SPINTOP_";

    private readonly List<JobLayer> layers = [];

    /// <summary>The faults so far that leave the rest of the job readable.</summary>
    public List<Diagnostic> Faults { get; } = [];

    /// <summary>What the job's paths are relative to; null if it may name no files.</summary>
    public string? Folder { get; init; }

    public static JobLayers Of(JobSource source, IDictionary variables)
    {
        string text = TextFile.Read(source.Path, "job file", JobLimits.FileMegabytes);
        var stack = new JobLayers { Folder = Path.GetDirectoryName(source.Path) };
        if (source.Profile is not null)
        {
            string path = ProfileLocator.Find(source.Profile);
            stack.AddFile(TextFile.Read(path, "site profile", JobLimits.FileMegabytes), path);
        }

        stack.AddFile(text, TextFile.NameOf(source.Path));
        stack.AddVariables(variables);
        foreach (string assignment in source.Sets)
        {
            stack.AddAssignment(assignment);
        }

        return stack;
    }

    public void AddFile(string text, string name) => layers.Add(JobLayer.OfFile(ParseFile(text, name)));

    public void AddAssignment(string assignment)
    {
        var origin = new Origin($"--set {Spelling.Excerpt(assignment)}");
        if (assignment.Split('=', 2) is [string key, string value])
        {
            Assign(key.Trim().Replace("[", ".").Replace("]", "").Split('.', ':'), value, origin);
        }
        else
        {
            Faults.Add(new Diagnostic("", "write KEY=VALUE, as in --set fluid.temperature=0.1.", origin));
        }
    }

    public JobNode Merge()
    {
        var builder = new ConfigurationBuilder();
        foreach (JobLayer layer in layers)
        {
            builder.Add(layer);
        }

        return MergeChildren(builder.Build(), new JobNode(NodeKind.Section), 0)!;
    }

    /// <summary>These configure the program, or are set by module systems for every package; they are no job keys.</summary>
    private static bool IsProgramSetting(string name) =>
        name is "PROFILE" or "HOME" or "ROOT"
        || Array.Exists(["HDF5", "MPI", "LAPACK", "TEST"], prefix => name.StartsWith(prefix, StringComparison.Ordinal));

    /// <summary>No key has an underscore, so one separates as well as the library's two. Parameters keep their names.</summary>
    private static string[] PathOf(string variable)
    {
        string name = variable[VariablePrefix.Length..];
        string[] path = name.ToLowerInvariant().Replace("__", "_").Split('_', '.', ':');
        if (path is not [ParameterReader.Key, _, ..])
        {
            return path;
        }

        string rest = name[ParameterReader.Key.Length..];
        return [ParameterReader.Key, rest[(rest.StartsWith("__", StringComparison.Ordinal) ? 2 : 1)..]];
    }

    private JobNode ParseFile(string text, string name)
    {
        JobNode root = JobJson.Parse(text, new Origin(name, 1), Faults, isLimited: Folder is not null);
        return root.Kind == NodeKind.Section
            ? root
            : throw new BadInputException($"{name}: must hold one section in braces, {{ ... }}, but holds {root}.");
    }

    private void AddVariables(IDictionary variables)
    {
        List<string> names = [];
        foreach (string name in variables.Keys)
        {
            if (
                name.StartsWith(VariablePrefix, StringComparison.Ordinal)
                && !IsProgramSetting(name[VariablePrefix.Length..])
                && variables[name] is string { Length: > 0 }
            )
            {
                names.Add(name);
            }
        }

        // In this order a list precedes its entries.
        foreach (string name in names.OrderBy(name => string.Join('.', PathOf(name)) + ' ' + name, StringComparer.Ordinal))
        {
            Assign(PathOf(name), (string)variables[name]!, new Origin($"the variable {name}"));
        }
    }

    private void Assign(string[] path, string text, Origin origin)
    {
        text = text.Trim();
        if (text.Length == 0 || path.Length > JobPath.Longest || Array.Exists(path, key => key.Length == 0))
        {
            Faults.Add(
                new Diagnostic(
                    "",
                    text.Length == 0 ? "the value is empty; null removes a key." : "this is not the path of a key.",
                    origin
                )
            );
            return;
        }

        try
        {
            bool isJson = text is "null" or ['[' or '{' or '"', ..];
            layers.Add(JobLayer.OfAssignment(path, isJson ? JobJson.Parse(text, origin, Faults) : JobNode.Of(text, origin)));
        }
        catch (BadInputException failure)
        {
            Faults.Add(new Diagnostic("", failure.Message));
        }
    }

    /// <summary>The value of a key: the last that a layer gives it, changed by whatever later layers set inside it.</summary>
    /// <param name="section">The key.</param>
    /// <param name="value">What it has as a part of an enclosing value.</param>
    /// <param name="since">The first layer that counts; earlier ones were replaced along with an enclosing value.</param>
    private JobNode? Merge(IConfigurationSection section, JobNode? value, int since)
    {
        for (int rank = since; rank < layers.Count; rank++)
        {
            if (layers[rank].TryGet(section.Path, out _))
            {
                JobNode given = layers[rank][section.Path];
                since = given.Kind == NodeKind.Section && layers[rank].MergesSections ? since : rank + 1;
                value = given;
            }
        }

        return MergeChildren(section, value, since);
    }

    /// <summary>
    /// Formulas tell the cases apart, though keys do not, so the first layer that has a parameter spells it. Variables and
    /// assignments may then set it in any case, but a file that spells it otherwise means another parameter.
    /// </summary>
    private string ParameterName(IConfigurationSection parameter, int since)
    {
        JobLayer[] setting = [.. layers.Skip(since).Where(layer => layer.TryGet(parameter.Path, out _))];
        string name = setting.FirstOrDefault()?.Spelled(parameter.Path) ?? parameter.Key;
        if (Array.Find(setting, layer => layer.MergesSections && layer.Spelled(parameter.Path) != name) is { } other)
        {
            Faults.Add(
                new Diagnostic(
                    $"{ParameterReader.Key}.{Spelling.Excerpt(other.Spelled(parameter.Path)!)}",
                    $"differs only in case from {Spelling.Excerpt(name)} ({setting[0][parameter.Path].Origin}). "
                        + "Keys ignore letter case, so rename one.",
                    other[parameter.Path].Origin
                )
            );
        }

        return name;
    }

    private JobNode? MergeChildren(IConfiguration section, JobNode? value, int since)
    {
        foreach (IConfigurationSection child in section.GetChildren())
        {
            JobNode? before = value?.Find(child.Key),
                after = Merge(child, before, since);
            if (after is null || after == before)
            {
                continue;
            }

            if (value is null or { Kind: NodeKind.Null })
            {
                value = new JobNode(NodeKind.Section, after.Origin);
            }

            bool isParameter = ParameterReader.Key.Equals(
                ConfigurationPath.GetParentPath(child.Path),
                StringComparison.OrdinalIgnoreCase
            );
            if (!value.Set(isParameter ? ParameterName(child, since) : child.Key, after))
            {
                Faults.Add(new Diagnostic(child.Path.Replace(':', '.'), JobPath.NoSuchEntry(value), after.Origin));
            }
        }

        return value;
    }
}
