using System.CommandLine;
using SpinningTop.Cli.Summaries;
using SpinningTop.Cluster;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Commands;

internal static class ShowCommand
{
    private const int HeadingWidth = 10;

    public static Command Create()
    {
        Argument<string> input = new("FILE")
        {
            Description = "The output of 'spintop run', finished or not, or a part; - for the standard input.",
        };
        Option<bool> job = new("--job") { Description = "Print only the job that remakes the file." };
        Option<bool> json = new("--json") { Description = "Print JSON, with every point." };
        Option<bool> all = new("--all") { Description = "List every point of a large sweep." };
        Option<string[]> point = PointChoice.CreateOption("List only these points");
        Option<bool> verify = new("--verify")
        {
            Description = "Check all the data against their checksums, however large the file.",
        };

        Command command = new("show", "Print a result's summary and provenance, or how far an unfinished run is.")
        {
            input,
            job,
            all,
            point,
            verify,
            json,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(input);
            ResultInput.WarnOfLaterRun(path);
            UnfinishedRun? run = UnfinishedRun.NamedBy(path);
            string[]? choices = parsed.GetValue(point);
            if (parsed.GetValue(job))
            {
                StatusLine.Warn(choices is null or [] ? [] : ["--point has no effect, since --job prints the whole job."]);
                Console.WriteLine((run?.JobJson ?? JobOf(path, run, parsed.GetValue(verify))).TrimEnd());
                return ExitCode.Done;
            }

            // How far a run is can be said even if its journal is damaged.
            Console.Write(run is null || parsed.GetValue(json) ? "" : $"{run.Describe()}\n");
            using OutputFile? file = run is null ? OutputFile.OpenAny(path, verify: !parsed.GetValue(verify)) : run.LookEarly();
            (parsed.GetValue(verify) ? file : null)?.Verify();
            IReadOnlyList<long>? points = null;
            if (file is ResultFile result)
            {
                points = PointChoice.Resolve(choices, result) ?? (parsed.GetValue(all) ? result.Points : null);
            }
            else if (choices is not (null or []))
            {
                string reason = file is null ? "no point is finished yet" : "a part lists no points until it is merged";
                PointChoice.PassOver(choices, file?.Job ?? run?.Job, reason);
            }

            if (parsed.GetValue(json))
            {
                Console.WriteLine(JsonText.Of(OutputJsonSummary.Of(path, run, file, points)));
            }
            else if (file is not null)
            {
                Console.Write(run is null ? "" : "\n");
                Print(file, points);
            }

            return ExitCode.Done;
        });
        return command;
    }

    /// <summary>The job has a checksum of its own, so it can still be taken from a file whose data are damaged.</summary>
    private static string JobOf(string path, UnfinishedRun? run, bool verify)
    {
        using OutputFile file = (run is null ? OutputFile.OpenAny(path) : run.LookEarly())
            ?? throw new BadInputException($"{path} is being computed, and has no checkpoint yet that holds its job.");
        (verify ? file : null)?.Verify();
        if (file.IsPooled)
        {
            StatusLine.Warn(
                $"{path} pools several runs, so this job gives its numbers only within their errors. "
                    + "'spintop show' says how to remake it."
            );
        }

        return file.JobJson;
    }

    private static void Print(OutputFile file, IReadOnlyList<long>? points)
    {
        // csharpier-ignore
        static void Line(string heading, string text) =>
            Console.WriteLine($"{heading,-HeadingWidth}{text.Replace("\n", "\n".PadRight(HeadingWidth + 1))}");

        Line(
            "file",
            file is PartFile part ? $"{file.Path}, part {part.Part}/{part.Parts}; 'spintop merge' joins the parts" : file.Path
        );
        if (file.Description.Length > 0)
        {
            Line(
                "about",
                string.Concat(file.Description.ReplaceLineEndings("\n").Select(c => c != '\n' && char.IsControl(c) ? ' ' : c))
            );
        }

        Line("job", JobHeadline.Of(file.Job));
        foreach ((string heading, string text) in file.Origin)
        {
            Line(heading, text);
        }

        foreach (string warning in file.Warnings)
        {
            Line("warning", warning);
        }

        if (file is ResultFile result)
        {
            Console.WriteLine();
            ResultTable.Print(result, points);
            ResultTable.PrintBias(result, points);
        }
    }
}
