using SpinningTop.Storage;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Cluster.Hosts;

/// <summary>
/// Tells the variables that srun set for this process from those that it only inherited. Everything typed into a shell of
/// <c>srun --pty</c> inherits that step's variables, and sbatch and srun pass them on to later jobs and steps.
/// </summary>
internal sealed class SlurmStep(Func<string, string?> environment)
{
    /// <summary>
    /// Whether this is a command typed into <c>srun --pty bash</c>, whose other tasks ended for want of input. Such a shell gives
    /// each command a process group of its own. A program that srun starts, even through a script, is in its task's group.
    /// </summary>
    public bool IsTypedCommand =>
        environment("SLURM_PTY_PORT") is not null
        && environment("SLURM_PROCID") is null or "0"
        && !(Task is int task && Libc.GetProcessGroup(task) == Libc.GetProcessGroup(0));

    /// <summary>Whether this is a command of a batch script, which Slurm runs as slurm_script, and not of a step.</summary>
    public bool IsBatchCommand
    {
        get
        {
            try
            {
                return Task is int task && File.ReadAllText($"/proc/{task}/cmdline").Contains("/slurm_script\0");
            }
            catch (Exception failure) when (Disk.IsFailure(failure))
            {
                return false;
            }
        }
    }

    private int? Task => int.TryParse(environment("SLURM_TASK_PID"), out int process) && process > 0 ? process : null;

    /// <summary>Whether a variable names another step than this one. Slurm's plug-ins write JOB.STEP after the prefix.</summary>
    public bool IsAnother(string variable, string prefix = "") =>
        environment(variable) is { } name
        && name.StartsWith(prefix, StringComparison.Ordinal)
        && name[prefix.Length..].Split('.') is [string job, string step]
        && uint.TryParse(job, out _)
        && uint.TryParse(step, out _)
        && environment("SLURM_JOB_ID") is { } ownJob
        && (job != ownJob || step != environment("SLURM_STEP_ID"));
}
