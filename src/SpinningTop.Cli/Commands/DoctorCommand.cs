using System.CommandLine;
using SpinningTop.Cluster;

namespace SpinningTop.Cli.Commands;

internal static class DoctorCommand
{
    public static Command Create()
    {
        Command command = new(
            "doctor",
            "Show which HDF5, MPI and vector unit this node would use. Under mpiexec or srun, also check that the ranks can talk."
        );
        command.SetAction(_ =>
        {
            var launcher = Launcher.Detect();
            using Transport transport = Transport.Open(launcher);
            var rollCall = RollCall.Take(transport);
            if (transport.Rank != 0)
            {
                return ExitCode.Done;
            }

            var diagnosis = new Diagnosis(launcher, rollCall.Ranks);
            Console.Out.Write(diagnosis.Table);
            Console.Error.Write(string.Concat(diagnosis.Faults.Select(fault => $"error: {fault}\n")));
            return diagnosis.Faults.Count == 0 ? ExitCode.Done : ExitCode.Failed;
        });
        return command;
    }
}
