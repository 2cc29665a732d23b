namespace SpinningTop.EndToEnd.Tests.Support;

/// <summary>Runs spintop under strace(1), which can make chosen system calls fail as a full or failing disk would.</summary>
public static class Strace
{
    /// <summary>Arm has only renameat.</summary>
    public const string Rename = "/^rename";

    /// <param name="fault">As for strace's --inject, such as "fsync:error=EDQUOT:when=2". Each thread counts for itself.</param>
    /// <param name="path">If given, only calls on this file of the workspace count.</param>
    public static Outcome Inject(this Workspace workspace, string fault, string[] arguments, string? path = null)
    {
        string[] filter = path is null ? [] : ["-P", Path.GetFullPath(workspace[path])];
        string[] options = ["-f", "-o", "/dev/null", "-e", $"trace={fault.Split(':')[0]}", "-e", $"inject={fault}", .. filter];
        return workspace.Run("strace", [.. options, Workspace.Executable, .. arguments]);
    }

    /// <summary>Lists the main thread's calls of one kind, with their files, and fails one if told its number.</summary>
    public static (Outcome Outcome, string[] Calls) Trace(
        this Workspace workspace,
        string call,
        string[] arguments,
        int failing = 0
    )
    {
        using var logs = new Workspace();
        string[] fault = failing == 0 ? [] : ["-e", $"inject={call}:error=EDQUOT:when={failing}"];
        string[] options = ["-y", "-qq", "-o", logs["log"], "-e", "signal=none", "-e", $"trace={call}", .. fault];
        return (workspace.Run("strace", [.. options, Workspace.Executable, .. arguments]), File.ReadAllLines(logs["log"]));
    }
}
