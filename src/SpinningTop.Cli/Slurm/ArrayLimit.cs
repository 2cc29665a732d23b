using System.Diagnostics;

namespace SpinningTop.Cli.Slurm;

/// <summary>The most tasks in a job array: the smaller of MaxArraySize and max_array_tasks in slurm.conf(5).</summary>
internal static class ArrayLimit
{
    /// <summary>Null if Slurm does not say.</summary>
    public static int? Ask()
    {
        if (Executables.Find("scontrol") is not { } scontrol)
        {
            return null;
        }

        var start = new ProcessStartInfo(scontrol, ["show", "config"]) { RedirectStandardOutput = true };
        using Process process = Process.Start(start)!;
        return Read(process.StandardOutput.ReadToEnd());
    }

    private static int? Read(string configuration)
    {
        string[] words = configuration.Split([' ', '=', ',', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return words
            .Zip(words.Skip(1))
            .Where(pair => pair.First is "MaxArraySize" or "max_array_tasks")
            .Min(pair => int.TryParse(pair.Second, out int tasks) ? tasks : (int?)null);
    }
}
