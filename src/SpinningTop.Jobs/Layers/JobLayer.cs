using Microsoft.Extensions.Configuration;
using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Layers;

/// <summary>
/// A file, a variable or a --set, as a source of configuration. Unlike the library's JSON provider it keeps a whole list under
/// one key, so that a later list replaces an earlier one and a mesh of 10⁵ numbers costs the library one lookup.
/// </summary>
internal sealed class JobLayer : ConfigurationProvider, IConfigurationSource
{
    private readonly Dictionary<string, JobNode> nodes = new(StringComparer.OrdinalIgnoreCase);

    private JobLayer() { }

    /// <summary>Whether a section of this layer adds to an earlier one, as a file's does, or replaces it.</summary>
    public bool MergesSections { get; private init; }

    public JobNode this[string key] => nodes[key];

    public static JobLayer OfFile(JobNode root)
    {
        var layer = new JobLayer { MergesSections = true };
        layer.AddKeysOf(root, "");
        return layer;
    }

    public static JobLayer OfAssignment(IEnumerable<string> path, JobNode value)
    {
        var layer = new JobLayer();
        layer.Add(ConfigurationPath.Combine(path), value);
        return layer;
    }

    /// <summary>The last key of a path as this layer spells it, or null if it does not set the path.</summary>
    public string? Spelled(string path) =>
        nodes.ContainsKey(path)
            ? ConfigurationPath.GetSectionKey(nodes.Keys.First(key => nodes.Comparer.Equals(key, path)))
            : null;

    public IConfigurationProvider Build(IConfigurationBuilder builder) => this;

    private void AddKeysOf(JobNode section, string prefix)
    {
        for (int at = 0; at < section.Count; at++)
        {
            JobNode value = section[at];
            string key = prefix + section.Keys[at];
            Add(key, value.Kind == NodeKind.Section ? new JobNode(NodeKind.Section, value.Origin) : value);
            if (value.Kind == NodeKind.Section)
            {
                AddKeysOf(value, key + ConfigurationPath.KeyDelimiter);
            }
        }
    }

    private void Add(string key, JobNode value)
    {
        (Data[key], nodes[key]) = (value.Text, value);
        if (nodes.Count > JobLimits.KeysInFile)
        {
            throw new BadInputException($"{value.Origin}: a job may hold at most {JobLimits.KeysInFile:N0} keys.");
        }
    }
}
