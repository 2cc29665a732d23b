using System.CommandLine;
using SpinningTop.Jobs;

namespace SpinningTop.Cli.Commands;

/// <summary>The argument and options by which every command names a job.</summary>
internal sealed class JobOptions
{
    private readonly Argument<string> path;

    private readonly Option<string[]> sets = new("--set")
    {
        Description =
            "Changes a key of the job: fluid.temperature=0.1, drive.force.2=3, drive.force=[0,0,3], "
            + "or sweep=null to remove one. Can be repeated.",
        HelpName = "KEY=VALUE",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> profile = new("--profile")
    {
        Description =
            "A site profile, whose keys are defaults for the job: a name in config/ or a path. Default: $SPINTOP_PROFILE.",
        HelpName = "NAME",
    };

    /// <summary>Adds them to a command.</summary>
    public JobOptions(
        Command command,
        string name = "JOB",
        string description = "The job file: JSON, with comments; - for the standard input."
    )
    {
        path = new Argument<string>(name) { Description = description };
        command.Add(path);
        command.Add(sets);
        command.Add(profile);
    }

    /// <summary>What a job's output and its place in a queue are named after.</summary>
    public static string Stem(string path) => path == TextFile.StandardStream ? "job" : Path.GetFileNameWithoutExtension(path);

    public JobSource Source(ParseResult parsed)
    {
        string? site = parsed.GetValue(profile) ?? Environment.GetEnvironmentVariable("SPINTOP_PROFILE");
        return new JobSource(
            parsed.GetRequiredValue(path),
            parsed.GetValue(sets) ?? [],
            string.IsNullOrEmpty(site) ? null : site
        );
    }
}
