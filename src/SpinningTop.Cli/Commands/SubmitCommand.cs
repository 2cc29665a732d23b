using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using SpinningTop.Cli.Slurm;
using SpinningTop.Jobs;

namespace SpinningTop.Cli.Commands;

internal static class SubmitCommand
{
    public static Command Create()
    {
        Command command = new(
            "submit",
            "Write a Slurm script for a job and submit it. It requeues itself until the result is complete. "
                + "The options from --partition on override the slurm section of the profile."
        );
        var job = new JobOptions(command);
        Option<string> output = new("--output", "-o")
        {
            HelpName = "FILE",
            Description = "The result file. Default: JOB's name with .h5, in this folder.",
        };
        Option<bool> overwrite = new("--overwrite")
        {
            Description = "Replace the output, and any checkpoint that this job cannot continue.",
        };
        Option<string[]> reuse = RunArguments.ReuseOption();
        Option<bool> dryRun = new("--dry-run") { Description = "Print the script, and neither write nor submit anything." };
        Setting[] settings =
        [
            new("--partition", "partition", "NAME", "The partition."),
            new("--account", "account", "NAME", "The account to charge."),
            new("--qos", "qos", "NAME", "The quality of service."),
            new("--nodes", "nodes", "N", "Nodes. Default: 1."),
            new("--ranks-per-node", "ranksPerNode", "N", "MPI ranks on each node. Default: 1."),
            new("--threads", "threads", "N", "Cores, and so threads, of each rank. Default: 1."),
            new(
                "--parts",
                "parts",
                "N",
                "Run as a job array of N parts, each with those nodes and cores, and merge them afterwards."
            ),
            new("--parts-at-once", "partsAtOnce", "N", "Let at most N of the parts run at one time. Default: no limit."),
            new(
                "--time",
                "time",
                "[D-]HH:MM:SS",
                "The time limit of each leg. Default: what the job needs at a rate measured now."
            ),
            new("--margin", "margin", "HH:MM:SS", "Stop this long before the limit, to save the checkpoint. Default: 00:02:00."),
            new("--requeues", "requeues", "N", "Requeue at most N times. Default: 100."),
            new("--memory", "memory", "SIZE", "Memory on each node, such as 4G."),
            new(
                "--mpi",
                "mpi",
                "auto|mpich|openmpi|site|mpiexec",
                "Start ranks by srun for that MPI, by plain srun, or by mpiexec."
            ),
            new("--name", "name", "NAME", "The job's name in the queue. Default: JOB's name."),
            new("--module", "modules", "NAME", "A module to load. Can be repeated.", isList: true),
            new(
                "--sbatch",
                "options",
                "OPTION",
                "A further option of sbatch, as in --sbatch=--mail-type=END. Can be repeated.",
                isList: true
            ),
        ];
        foreach (Option option in (Option[])[output, reuse, overwrite, dryRun, .. settings.Select(setting => setting.Option)])
        {
            command.Add(option);
        }

        command.SetAction(parsed =>
        {
            JobSource source = job.Source(parsed);
            source = source with
            {
                Sets = [.. source.Sets, .. settings.Select(setting => setting.Assignment(parsed)).OfType<string>()],
            };
            string path = parsed.GetValue(output) ?? JobOptions.Stem(source.Path) + ".h5";
            Execute(
                new Submission(source, path, parsed.GetValue(overwrite), parsed.GetValue(reuse) ?? []),
                parsed.GetValue(dryRun)
            );
            return ExitCode.Done;
        });
        return command;
    }

    private static void Execute(Submission submission, bool dryRun)
    {
        string output = submission.Script.Output;
        if (!dryRun && submission.IsFinished())
        {
            Console.Error.WriteLine($"{output} already holds this job, finished. Use --overwrite to compute it again.");
            return;
        }

        Console.Error.WriteLine(string.Join('\n', submission.Advice()));
        if (dryRun)
        {
            Console.Out.Write(submission.Script.Text);
        }
        else
        {
            Console.Error.WriteLine($"The script is {submission.Submit()}, and the result will be {output}.");
        }
    }

    /// <summary>An option that stands for --set slurm.KEY=VALUE, so that flags and profiles are checked by one reader.</summary>
    private sealed class Setting(string flag, string key, string value, string description, bool isList = false)
    {
        public Option Option { get; } =
            isList
                ? new Option<string[]>(flag)
                {
                    HelpName = value,
                    Description = description,
                    Arity = ArgumentArity.OneOrMore,
                }
                : new Option<string>(flag) { HelpName = value, Description = description };

        public string? Assignment(ParseResult parsed)
        {
            if (parsed.GetResult(Option) is not { } given)
            {
                return null;
            }

            string json = string.Join(
                ',',
                given.Tokens.Select(token =>
                    $"\"{JsonEncodedText.Encode(token.Value, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\""
                )
            );
            return isList ? $"slurm.{key}=[{json}]" : $"slurm.{key}={json}";
        }
    }
}
