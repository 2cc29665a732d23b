using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Layers;

/// <summary>
/// Reads a section that says where a job runs rather than what it computes. It is layered like any other, but never
/// resolved.
/// </summary>
internal static class SiteSection
{
    /// <exception cref="BadInputException">It lists every fault of the section.</exception>
    public static T Read<T>(JobSource source, string key, Func<JobSection, T> reader)
    {
        var layers = JobLayers.Of(source, Environment.GetEnvironmentVariables());
        var root = new JobNode(NodeKind.Section);
        root.Set(key, layers.Merge().Find(key) ?? new JobNode(NodeKind.Null));
        var pass = new JobPass { Record = new JobRecord(layers.Folder) };
        T settings = reader(new JobSection(root, pass).Section(key));
        var log = new DiagnosticLog();
        log.AddRange([.. layers.Faults, .. UnknownKeys.In(root, pass.Record, unusedToo: false), .. pass.Diagnostics]);
        return log.HasFaults ? throw new BadInputException(log.Lines(faults: true, 0, _ => "")) : settings;
    }
}
