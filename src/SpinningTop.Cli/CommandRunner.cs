using System.CommandLine;
using System.CommandLine.Invocation;
using SpinningTop.Cluster;
using SpinningTop.Physics;
using SpinningTop.Storage;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Cli;

/// <summary>Runs a command line and turns every failure into a message and an exit status.</summary>
internal static class CommandRunner
{
    public static int Run(RootCommand root, string[] arguments)
    {
        try
        {
            // A file name may start with @, which would otherwise name a file of further arguments.
            ParseResult parsed = root.Parse(
                arguments.Length == 0 ? ["--help"] : arguments,
                new() { ResponseFileTokenReplacer = null }
            );
            if (parsed.Action is ParseErrorAction)
            {
                string command =
                    parsed.CommandResult.Command == root ? "spintop" : $"spintop {parsed.CommandResult.Command.Name}";
                throw Once(new BadInputException([.. parsed.Errors.Select(error => $"{error.Message} See '{command} --help'.")]));
            }

            return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception failure)
        {
            return Report(failure);
        }
    }

    /// <summary>
    /// For a fault of the command line, which every rank of a parallel start finds and only the first should print.
    /// </summary>
    public static Exception Once(BadInputException faults) =>
        Launcher.Detect().Rank == 0 ? faults : new ReportedElsewhereException(faults);

    /// <summary>Prints a failure to standard error and gives its exit status. Only a bug shows a stack trace.</summary>
    public static int Report(Exception failure)
    {
        switch (failure)
        {
            case ReportedElsewhereException repeated:
                // A launcher ends every rank at the first that fails, so the one that prints must have a head start.
                Thread.Sleep(TimeSpan.FromSeconds(2));
                return repeated.Failure is BadInputException ? ExitCode.BadInput : ExitCode.Failed;
            case BadInputException input:
                Console.Error.Write(string.Concat(input.Faults.Select(fault => $"error: {fault}\n")));
                return ExitCode.BadInput;
            case RunFailedException or IOException or UnauthorizedAccessException:
                Console.Error.WriteLine($"error: {failure.Message}");
                return ExitCode.Failed;
            case not null when Disk.IsFailure(failure):
                Console.Error.WriteLine($"error: {Disk.WriteFailure("the standard output", Disk.Reason(failure)).Message}");
                return ExitCode.Failed;
            case not null when failure.GetBaseException() is OutOfMemoryException:
                Console.Error.WriteLine(
                    $"error: there is not enough memory.{AddressSpace.Advice} Ask for more, or use fewer threads or samples."
                );
                return ExitCode.Failed;
            default:
                Console.Error.WriteLine(
                    $"error: this is a bug in spintop; please report it with the job and these lines.\n{failure}"
                );
                return ExitCode.Failed;
        }
    }
}
