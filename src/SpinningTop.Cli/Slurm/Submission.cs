using System.Diagnostics;
using System.Text;
using SpinningTop.Cluster;
using SpinningTop.Cluster.Study;
using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Slurm;

/// <summary>A job made ready for the queue. Whatever can be refused is refused here, not after hours of waiting.</summary>
internal sealed class Submission
{
    /// <summary>Slurm's default max_script_size is 4 MB.</summary>
    private const int LargestJob = 4_000_000;

    private readonly Job job;
    private readonly SiteProfile site;
    private readonly JobCost cost;
    private readonly TimeRequest time;
    private readonly List<string> reuseNotes = [];

    public Submission(JobSource source, string output, bool overwrite, IReadOnlyList<string> reused)
    {
        List<string> faults = [];
        var clock = Stopwatch.StartNew();
        (Job? loaded, SiteProfile? profile) = (
            Attempt(() => Job.Load(source), faults),
            Attempt(() => SiteProfile.Load(source), faults)
        );
        double loadSeconds = clock.Elapsed.TotalSeconds;
        if (output is "" or TextFile.StandardStream)
        {
            faults.Add($"--output is {(output.Length == 0 ? "empty" : output)}; give the name of the result file.");
        }

        if (loaded?.ResolvedJson.Length > LargestJob)
        {
            faults.Add(
                $"{source.Path}: the resolved job has {ByteSize.Format(loaded.ResolvedJson.Length)}, "
                    + $"and a batch script holds at most {ByteSize.Format(LargestJob)}. "
                    + "Submit it with slurm/requeue.sbatch, which reads the job from its file."
            );
        }

        if (loaded is null || profile is null || faults.Count > 0)
        {
            throw new BadInputException([.. faults.Distinct()]);
        }

        (job, site) = (loaded, profile);
        cost = JobCost.Measure(job, SimdWidth.Best);
        if (reused.Count > 0)
        {
            using var reuse = new Reuse(job, reused);
            reuse.RequireReadable(taken: []);
            double share = reuse.Foresee(reuseNotes.Add);

            // Parts keep their borders, so the slowest may have nothing to reuse.
            cost = site.Parts > 1 ? cost : cost with { CoreSeconds = share * cost.CoreSeconds };
        }

        time = TimeRequest.For(site, cost, loadSeconds);
        Script = new BatchScript(site, time)
        {
            Program = Path.Combine(AppContext.BaseDirectory, "spintop"),
            JobPath = source.Path,
            ResolvedJob = job.DescribedJson,
            Reuse = [.. reused.Select(Path.GetFullPath)],
            Output = Path.GetFullPath(output),
            Overwrite = overwrite,
            MergeSeconds = TimeRequest.ForMerge(site, job.ResultBytes),
        };
    }

    public BatchScript Script { get; }

    /// <summary>The job's warnings, the estimate, and what is asked of Slurm.</summary>
    public IEnumerable<string> Advice()
    {
        foreach (string warning in job.Warnings)
        {
            yield return $"warning: {warning}";
        }

        foreach (string note in reuseNotes)
        {
            yield return note;
        }

        string cores = site.Cores == 1 ? "1 core (ask for more with --threads, --nodes or --parts)" : $"{site.Cores} cores";
        yield return $"At the rate measured here, the job takes {WallTime.Format(Math.Ceiling(time.Estimate))} on {cores}, "
            + $"and about {ByteSize.Format(JobCost.Memory(job, site.Threads))} a rank.";
        yield return $"Asking for {WallTime.Format(time.Limit)}"
            + (time.Limit == time.Suggested ? "." : $"; the suggested limit is {WallTime.Format(time.Suggested)}.")
            + (time.Legs > 1 ? $" Expect {time.Legs} legs, each continuing from the checkpoint of the last." : "");
        if (site.PartsAtOnce > 0 && site.PartsAtOnce < site.Parts)
        {
            yield return $"Those times are for one part. With {site.PartsAtOnce} at once, the parts take "
                + $"{Math.Ceiling((double)site.Parts / site.PartsAtOnce)} turns.";
        }

        if (time.Legs > site.Requeues + 1)
        {
            yield return $"warning: the job is requeued at most {site.Requeues} times, so it will stop unfinished. "
                + "Submit it again then, or raise --requeues, --time or the cores.";
        }

        if (cost.LongestPieceSeconds > Math.Max(60, 2 * cost.CoreSeconds / site.Cores))
        {
            yield return "warning: the job cannot keep more than about "
                + $"{Math.Ceiling(cost.CoreSeconds / cost.LongestPieceSeconds)} cores busy.";
        }
    }

    /// <summary>Whether the output already holds this job, finished.</summary>
    /// <exception cref="BadInputException">The output or one of its parts cannot be written, or holds something else.</exception>
    public bool IsFinished()
    {
        if (RunOutput.Inspect(Script.Output, job, null, Script.Overwrite))
        {
            return true;
        }

        for (int part = 0; Script.IsArray && Directory.Exists(Script.PartsFolder) && part < site.Parts; part++)
        {
            RunOutput.Inspect(Path.Combine(Script.PartsFolder, $"{part}.h5"), job, new Part(part, site.Parts), Script.Overwrite);
        }

        return false;
    }

    /// <summary>Saves the script beside the output, hands it to Slurm, and gives its path. sbatch prints the job ids.</summary>
    public string Submit()
    {
        string sbatch = Executables.Find("sbatch")
            ?? throw new RunFailedException(
                "there is no sbatch on PATH. Run this on a login node of the cluster, or print the script with --dry-run."
            );
        string path = Script.Output + (Script.IsArray ? ".submit.sh" : ".sbatch");
        PendingFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(Script.Text)));
        using Process process = Process.Start(Script.IsArray ? "/bin/bash" : sbatch, [path]);
        process.WaitForExit();
        return process.ExitCode == 0
            ? path
            : throw new RunFailedException($"Slurm refused the job; see its message above.{ArrayAdvice()} The script is {path}.");
    }

    /// <summary>sbatch says only that the array is invalid.</summary>
    private string ArrayAdvice() =>
        Script.IsArray && ArrayLimit.Ask() is int most && site.Parts > most
            ? $" This site allows arrays of at most {most} tasks: lower --parts, and give each part more --threads or --nodes."
            : "";

    private static T? Attempt<T>(Func<T> read, List<string> faults)
        where T : class
    {
        try
        {
            return read();
        }
        catch (BadInputException failure)
        {
            faults.AddRange(failure.Faults);
            return null;
        }
    }
}
