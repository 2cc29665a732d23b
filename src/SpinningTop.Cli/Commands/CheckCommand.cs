using System.CommandLine;
using SpinningTop.Cli.Summaries;
using SpinningTop.Jobs;
using SpinningTop.Kernels;

namespace SpinningTop.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var command = new Command(
            "check",
            "Checks a job, and shows it resolved with its points, steps, cost, memory and output size."
        );
        var jobOptions = new JobOptions(command);
        var jobOnly = new Option<bool>("--job")
        {
            Description = "Prints only the resolved job, in full. It needs no other file.",
        };
        Option<bool> json = new("--json") { Description = "Prints the job and the figures as JSON." };
        command.Add(jobOnly);
        command.Add(json);
        command.SetAction(parsed =>
        {
            JobSource source = jobOptions.Source(parsed);
            Job job = parsed.GetValue(jobOnly) ? Job.LoadUnplanned(source) : Job.Load(source);
            JobCost Cost() => JobCost.Measure(job, SimdWidth.Best);
            Console.Out.Write(
                parsed.GetValue(jobOnly) ? job.ResolvedJson
                : parsed.GetValue(json) ? JsonText.Of(JobJsonSummary.Of(job, Cost(), Environment.ProcessorCount)) + "\n"
                : JobSummary.Of(job, Cost(), Environment.ProcessorCount)
            );
            StatusLine.Warn(job.Warnings);
            return ExitCode.Done;
        });
        return command;
    }
}
