using System.CommandLine;
using SpinningTop.Cluster;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        Command command = new(
            "run",
            "Run a job on this machine's cores, or on every rank of mpiexec or srun. The same command continues a stopped run."
        );
        var arguments = new RunArguments(command);
        command.SetAction(parsed => Execute(arguments.Read(parsed), arguments.IsQuiet(parsed)));
        return command;
    }

    /// <summary>
    /// Only rank 0 gives a status other than 0. Launchers pass it on, and cannot kill rank 0 for another's while it prints.
    /// </summary>
    private static int Execute(RunOptions options, bool quiet)
    {
        StopSignal.Listen();
        var run = new Run(options);
        var display = new RunDisplay(quiet);
        Launcher launcher = Launcher.Detect();
        using Transport transport = Transport.Open(launcher);
        Rehearsal.Start(options.Width);
        int status;
        try
        {
            status = run.Execute(transport, display) is { } outcome ? Conclude(outcome, options, display, quiet) : ExitCode.Done;
        }
        catch (Exception failure)
        {
            StatusLine.Clear();
            status = CommandRunner.Report(failure);
        }

        if (run.MustAbort || (status != ExitCode.Done && launcher.WillForgetStatus))
        {
            transport.Abort(status);
        }

        return status;
    }

    private static int Conclude(RunOutcome outcome, RunOptions options, RunDisplay display, bool quiet)
    {
        switch (outcome)
        {
            case RunOutcome.Stopped stopped:
                StatusLine.Say(
                    stopped.Checkpoint is null
                        ? $"Stopped by {stopped.Reason} before any computing. Run the same command again."
                        : $"Stopped by {stopped.Reason} with {UnfinishedRun.Percent(stopped.Fraction)} done and saved in "
                            + $"the checkpoint {stopped.Checkpoint}. Run the same command again to continue."
                );
                return ExitCode.Stopped;
            case RunOutcome.Finished finished:
                display.Note(
                    $"Wrote {options.Output} in {finished.Seconds:0.0} s, at {finished.Steps / finished.Seconds:0.00e0} steps/s."
                );
                break;
            default:
                StatusLine.Say($"{options.Output} already holds this job, finished. Use --overwrite to compute it again.");
                break;
        }

        if (options.Part is not null)
        {
            display.Note("Once every part is there, join them: spintop merge PART... -o FILE");
        }
        else if (!quiet)
        {
            using ResultFile result = ResultFile.Open(options.Output, verify: false);
            ResultTable.Print(result);
        }

        return ExitCode.Done;
    }
}
