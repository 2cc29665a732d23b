using System.Text.RegularExpressions;

namespace SpinningTop.Jobs.Tests;

public sealed class ManualTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(JobSchema.Repository, "docs", "job-file.md"));

    [Fact]
    public void The_jobs_of_the_manual_load_without_a_warning()
    {
        Job[] jobs =
        [
            .. Regex
                .Matches(Page, "```jsonc(.*?)```", RegexOptions.Singleline)
                .Select(block => TestJob.Load(block.Groups[1].Value)),
        ];

        Assert.Equal([3, 6, 100], jobs.Select(job => job.PointCount));
        Assert.Empty(jobs.SelectMany(job => job.Warnings));
    }

    [Fact]
    public void The_manual_names_every_key_that_has_no_page_of_its_own() =>
        Assert.All(
            JobSchema.Paths.Where(path =>
                path.Split('.') is ["fluid" or "drive" or "initial" or "time" or "ensemble" or "output" or "sweep", _, ..]
            ),
            path => Assert.Matches($"[`\"]{Regex.Escape(path.Replace("sweep.0.", ""))}[`\"]", Page)
        );
}
