using System.CommandLine;
using SpinningTop.Cluster;
using SpinningTop.Cluster.Study;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Commands;

internal static class MergeCommand
{
    public static Command Create()
    {
        Argument<string[]> parts = new("PART")
        {
            Description = "The outputs of --part 0/N to N-1/N, in any order; or finished runs that differ in seed.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string> output = new("--output", "-o")
        {
            HelpName = "FILE",
            Description = "The result file.",
            Required = true,
        };
        Option<bool> overwrite = new("--overwrite") { Description = "Replace the output if it exists." };
        Option<bool> quiet = new("--quiet", "-q") { Description = "Print only warnings and errors." };
        Command command = new("merge", "Join the parts of a job array, to the same bits as one run; or pool finished runs.")
        {
            parts,
            output,
            overwrite,
            quiet,
        };
        command.SetAction(parsed =>
        {
            var display = new RunDisplay(parsed.GetValue(quiet));
            (string[] paths, string path) = (parsed.GetRequiredValue(parts), parsed.GetRequiredValue(output));
            if (Pool.IsAskedBy(paths))
            {
                Pool.Execute(paths, path, parsed.GetValue(overwrite), display.Warn);
                display.Note($"Wrote {path}, which pools the trajectories of {paths.Length} files.");
            }
            else if (Merge.Execute(paths, path, parsed.GetValue(overwrite), display.Warn) is RunOutcome.AlreadyFinished)
            {
                StatusLine.Say($"{path} already holds this job, finished. Use --overwrite to merge it again.");
            }
            else
            {
                display.Note($"Wrote {path}. It holds all that the parts do, so they can be deleted.");
            }

            if (!parsed.GetValue(quiet))
            {
                using ResultFile result = ResultFile.Open(path, verify: false);
                ResultTable.Print(result);
            }

            return ExitCode.Done;
        });
        return command;
    }
}
