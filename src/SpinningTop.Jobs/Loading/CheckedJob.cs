using SpinningTop.Jobs.Accuracy;
using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Loading;

/// <summary>The last step of loading: all that there is to say about a job.</summary>
/// <param name="Survey">Null if only the first point was read.</param>
internal sealed record CheckedJob(ResolvedJob Job, JobSurvey? Survey)
{
    /// <summary>Reads every point, unless the job is past a limit of size.</summary>
    public static CheckedJob Of(ResolvedJob job)
    {
        if (job.Axes is null)
        {
            return new(job, null);
        }

        job.Outline.Sweep.RefuseRepeatedValues();

        // A sweep over a shape can take hours to solve, so its points are first read with the solves left out.
        if (job.HasFaults || (job.Reader.IsParticleSwept && job.Reader.Cache.Solved > 0))
        {
            ResolvedJob unsolved = job with { Reader = job.Reader with { SkipsSolves = true } };
            JobSurvey survey = JobSurvey.Of(unsolved.Reader, job.Describe, plans: null);
            if (job.HasFaults || survey.Log.HasFaults)
            {
                return new(unsolved, survey);
            }
        }

        return WithPlans(job, plans: null);
    }

    /// <summary>Reads every point of a job whose first is free of faults.</summary>
    public static CheckedJob WithPlans(ResolvedJob job, JobPlans? plans) =>
        new(job, JobSurvey.Of(job.Reader, job.Describe, plans));

    /// <exception cref="BadInputException">It lists every fault.</exception>
    public CheckedJob Accepted() => Lines(faults: true) is { Count: > 0 } faults ? throw new BadInputException(faults) : this;

    /// <summary>
    /// What the first pass found and the survey found again is told by the survey, which knows at which points it holds.
    /// </summary>
    /// <param name="faults">True for the faults, false for the warnings.</param>
    public List<string> Lines(bool faults)
    {
        IReadOnlyList<Diagnostic> first = Job.Outline.FirstPass.Diagnostics;
        HashSet<Diagnostic> repeated = [];
        if (Survey is not null && first.Count > 0)
        {
            Job.Reader.Read(0, plans: null, out JobPass again);
            repeated.UnionWith(again.Diagnostics);
        }

        var log = new DiagnosticLog();
        log.AddRange([.. Job.KeyFaults, .. first.Where(diagnostic => !repeated.Contains(diagnostic))]);
        return [.. log.Lines(faults, 0, Job.Describe), .. Survey?.Log.Lines(faults, Survey.Examined, Job.Describe) ?? []];
    }
}
