using System.CommandLine;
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
        command.Add(jobOnly);
        command.SetAction(parsed =>
        {
            JobSource source = jobOptions.Source(parsed);
            Job job = parsed.GetValue(jobOnly) ? Job.LoadUnplanned(source) : Job.Load(source);
            Console.Out.Write(
                parsed.GetValue(jobOnly)
                    ? job.ResolvedJson
                    : JobSummary.Of(job, JobCost.Measure(job, SimdWidth.Best), Environment.ProcessorCount)
            );
            Console.Error.Write(string.Concat(job.Warnings.Select(warning => $"warning: {warning}\n")));
            return ExitCode.Done;
        });
        return command;
    }
}
