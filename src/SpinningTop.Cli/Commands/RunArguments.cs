using System.CommandLine;
using SpinningTop.Cluster;
using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Physics;

namespace SpinningTop.Cli.Commands;

/// <summary>The command line of <c>run</c>.</summary>
internal sealed class RunArguments
{
    private const int MostThreads = 4096;

    private readonly JobOptions job;
    private readonly Option<string> output = Text(
        "--output",
        "FILE",
        "The result file. Default: JOB's name with .h5, in this folder.",
        "-o"
    );
    private readonly Option<string> threads = Text(
        "--threads",
        "N",
        "Computing threads on each rank. Default: one for each core that it may use."
    );
    private readonly Option<string> simd = Text(
        "--simd",
        "auto|512|256|128|scalar",
        "The vector width; all give the same bits. Default: auto."
    );
    private readonly Option<string> maxTime = Text(
        "--max-time",
        "[D-]HH:MM:SS",
        "Stop after this long, with a checkpoint and exit status 75."
    );
    private readonly Option<string> part = Text(
        "--part",
        "I/N",
        "Compute only part I of N, from 0; 'spintop merge' joins the parts."
    );

    private readonly Option<string> interval = Text(
        "--checkpoint-every",
        "SECONDS",
        $"The most work that a killed run may lose. Default: {RunOptions.DefaultCheckpointSeconds}."
    );

    private readonly Option<string> rankTimeout = Text(
        "--rank-timeout",
        "SECONDS",
        $"End the job if a rank is silent for this long. Default: {RunOptions.DefaultRankTimeoutSeconds}."
    );

    private readonly Option<string[]> reuse = ReuseOption();

    private readonly Option<bool> overwrite = new("--overwrite")
    {
        Description = "Replace the output, and any checkpoint that this job cannot continue.",
    };

    private readonly Option<bool> quiet = new("--quiet", "-q")
    {
        Description = "Print no progress and no table; warnings and errors remain.",
    };

    public RunArguments(Command command)
    {
        job = new JobOptions(command);
        foreach (
            Option option in (Option[])[output, reuse, threads, simd, overwrite, maxTime, interval, part, rankTimeout, quiet]
        )
        {
            command.Options.Add(option);
        }
    }

    public static Option<string[]> ReuseOption() =>
        new("--reuse")
        {
            HelpName = "OLD.h5",
            Description = "Copy every point that these earlier results already hold, and compute only the rest.",
            Arity = ArgumentArity.OneOrMore,
            AllowMultipleArgumentsPerToken = true,
        };

    public bool IsQuiet(ParseResult parsed) => parsed.GetValue(quiet);

    public RunOptions Read(ParseResult parsed)
    {
        List<string> faults = [];
        string? Checked(Option<string> option, Func<string, bool> isValid, string expected)
        {
            string? text = parsed.GetValue(option);
            if (text is null || isValid(text))
            {
                return text;
            }

            faults.Add($"{option.Name} is '{text}', but must be {expected}.");
            return null;
        }

        string? threadText = Checked(
            threads,
            text => int.TryParse(text, out int n) && n is >= 1 and <= MostThreads,
            $"a whole number from 1 to {MostThreads}"
        );
        string? width = Checked(simd, text => text == "auto" || Width(text) is not null, "auto, 512, 256, 128 or scalar");
        string? time = Checked(
            maxTime,
            text => WallTime.TryParse(text) > TimeSpan.Zero,
            "a time above zero as [D-]HH:MM:SS, such as 00:30:00"
        );
        string? seconds = Checked(interval, text => Seconds(text) > 0, "a number of seconds above zero, such as 600 or 0.5");
        string? timeout = Checked(rankTimeout, text => Seconds(text) >= 1, "a number of seconds, at least 1");
        string? partText = Checked(
            part,
            text => Part.TryParse(text) is not null,
            $"I/N with I from 0 to N-1 and N up to {Part.MostParts}, such as 0/4"
        );
        if (faults.Count > 0)
        {
            throw CommandRunner.Once(new BadInputException(faults));
        }

        JobSource source = job.Source(parsed);
        Part? chosenPart = partText is null ? null : Part.TryParse(partText);
        return new(source, parsed.GetValue(output) ?? DefaultOutput(source.Path, chosenPart))
        {
            Part = chosenPart,
            Reuse = parsed.GetValue(reuse) ?? [],
            Overwrite = parsed.GetValue(overwrite),
            Threads = threadText is null ? null : int.Parse(threadText),
            Width = Width(width) ?? SimdWidth.Best,
            MaxTime = time is null ? null : WallTime.TryParse(time),
            CheckpointSeconds = Seconds(seconds) ?? RunOptions.DefaultCheckpointSeconds,
            RankTimeoutSeconds = Seconds(timeout) ?? RunOptions.DefaultRankTimeoutSeconds,
            CommandLine = string.Join(' ', Environment.GetCommandLineArgs().Skip(1).Select(Quoting.Word).Prepend("spintop")),
        };
    }

    private static Option<string> Text(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = value, Description = description };

    private static string DefaultOutput(string jobPath, Part? part) =>
        JobOptions.Stem(jobPath) + (part is null ? "" : $".part-{part.Index}-of-{part.Count}") + ".h5";

    private static SimdWidth? Width(string? name) => SimdWidth.All.FirstOrDefault(width => width.Name == name);

    /// <summary>No thousands separators, or 0,5 would be read as 5.</summary>
    private static double? Seconds(string? text) =>
        double.TryParse(text, System.Globalization.NumberStyles.Float, null, out double value) && double.IsFinite(value)
            ? value
            : null;
}
