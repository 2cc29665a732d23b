using System.Text.RegularExpressions;

namespace SpinningTop.Jobs.Tests;

public sealed class ManualTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(JobSchema.Repository, "docs", "job-file.md")),
        FormulaPage = File.ReadAllText(Path.Combine(JobSchema.Repository, "docs", "formulas.md"));

    [Fact]
    public void The_jobs_of_the_manual_load_without_a_warning()
    {
        Job[] jobs = [.. JobsOf(Page).Select(json => TestJob.Load(json))];

        Assert.Equal([3, 6, 100], jobs.Select(job => job.PointCount));
        Assert.Empty(jobs.SelectMany(job => job.Warnings));
    }

    [Fact]
    public void The_jobs_with_formulas_load_without_a_warning_and_suit_the_schema()
    {
        Assert.NotEmpty(JobsOf(FormulaPage));
        Assert.All(JobsOf(FormulaPage), json =>
        {
            Job job = TestJob.Load(json);
            Assert.Empty(job.Warnings);
            Assert.Equal(job.ResolvedJson, Job.FromResolved(job.ResolvedJson).ResolvedJson);
            Assert.True(SchemaTests.Conforms(json));
        });
    }

    [Fact]
    public void The_fault_that_the_manual_shows_is_the_one_that_is_told()
    {
        string fault = TestJob.Fault(TestJob.Plain, "parameters.omega=2", "external.potential=cos(x - omgea*t)");

        Assert.Contains(fault[fault.IndexOf("): ", StringComparison.Ordinal)..], FormulaPage);
    }

    [Fact]
    public void The_manual_names_every_key_that_has_no_page_of_its_own() =>
        Assert.All(
            JobSchema.Paths.Where(path =>
                path.Split('.') is ["fluid" or "drive" or "initial" or "time" or "ensemble" or "output" or "sweep", _, ..]
            ),
            path => Assert.Matches($"[`\"]{Regex.Escape(path.Replace("sweep.0.", ""))}[`\"]", Page)
        );

    private static string[] JobsOf(string page) =>
        [.. Regex.Matches(page, "```jsonc(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value)];
}
