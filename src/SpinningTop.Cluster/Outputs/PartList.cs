using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Outputs;

/// <summary>The files given to <c>merge</c>, once they are known to be all the parts of one job, each once.</summary>
/// <param name="Paths">In the order of the parts.</param>
internal sealed record PartList(Job Job, IReadOnlyList<string> Paths)
{
    /// <exception cref="BadInputException">
    /// Names every file that is unreadable, foreign or repeated, and every missing part.
    /// </exception>
    public static PartList Check(IReadOnlyList<string> paths)
    {
        List<string> faults = [];
        List<Label> labels = ReadLabels(paths, faults);
        if (labels.Count == 0)
        {
            throw new BadInputException(faults);
        }

        // The majority decides what is foreign.
        Label usual = labels.GroupBy(label => (label.JobJson, label.Part.Count)).MaxBy(group => group.Count())!.First();
        var found = new string?[usual.Part.Count];
        foreach (Label label in labels)
        {
            if (label.JobJson != usual.JobJson)
            {
                faults.Add(
                    $"{label.Path} is from another job than {usual.Path}: {JobDifference.FirstKey(label.JobJson, usual.JobJson)}."
                );
            }
            else if (label.Part.Count != found.Length)
            {
                faults.Add(
                    $"{label.Path} is part {label.Part}, from another split than {usual.Path}, which is part {usual.Part}."
                );
            }
            else if (found[label.Part.Index] is { } first)
            {
                faults.Add($"part {label.Part} is repeated: it is both {first} and {label.Path}. Give it once.");
            }
            else
            {
                found[label.Part.Index] = label.Path;
            }
        }

        faults.AddRange(Missing(found));
        if (faults.Count > 0)
        {
            throw new BadInputException(faults);
        }

        using PartFile file = PartFile.Open(usual.Path);
        return new(file.Job, found!);
    }

    private static List<Label> ReadLabels(IReadOnlyList<string> paths, List<string> faults)
    {
        List<Label> labels = [];
        Dictionary<string, string> jobs = [];
        foreach (string path in Progress.Over("Opening the parts", paths.Count, paths))
        {
            try
            {
                if (!File.Exists(path) && UnfinishedRun.Find(path) is not null)
                {
                    throw new BadInputException($"{path} is unfinished. Let its run end, or continue it with the same command.");
                }

                using PartFile file = PartFile.Open(path);
                if (file.Provenance.NumericsVersion > Engine.NumericsVersion)
                {
                    throw new BadInputException(
                        $"{path} is from the newer spintop {file.Provenance.SpintopVersion}, which has other numerics. "
                            + "Merge with that version, or run the part again."
                    );
                }

                // Thousands of parts share one copy of their job's text.
                if (!jobs.TryGetValue(file.JobJson, out string? json))
                {
                    jobs[file.JobJson] = json = file.Job.ResolvedJson;
                }

                labels.Add(
                    new(
                        path,
                        json,
                        Part.TryParse($"{file.Part}/{file.Parts}") ?? throw new BadInputException($"{path} is damaged.")
                    )
                );
            }
            catch (BadInputException refusal)
            {
                faults.AddRange(refusal.Faults);
            }
        }

        return labels;
    }

    private static IEnumerable<string> Missing(string?[] found)
    {
        for (int first = Array.IndexOf(found, null), last; first >= 0; first = Array.IndexOf(found, null, last + 1))
        {
            // csharpier-ignore
            for (last = first; last + 1 < found.Length && found[last + 1] is null;)
            {
                last++;
            }

            yield return first == last
                ? $"part {first}/{found.Length} is missing. "
                    + $"Give its file, or make it with 'spintop run JOB --part {first}/{found.Length}'."
                : $"parts {first}/{found.Length} to {last}/{found.Length} are missing. "
                    + "Give their files, or make them with 'spintop run JOB --part'.";
        }
    }

    private sealed record Label(string Path, string JobJson, Part Part);
}
