using System.CommandLine;
using SpinningTop.Cluster;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Commands;

internal static class ShowCommand
{
    private const int HeadingWidth = 10;

    public static Command Create()
    {
        Argument<string> input = new("FILE") { Description = "The output of 'spintop run', finished or not, or a part." };
        Option<bool> job = new("--job") { Description = "Print only the job that remakes the file." };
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
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(input);
            UnfinishedRun? unfinished = FindUnfinished(path);
            if (unfinished is not null && (!File.Exists(path) || Path.GetExtension(path) == ".checkpoint"))
            {
                Console.WriteLine(
                    !parsed.GetValue(job)
                        ? unfinished.Describe()
                        : unfinished.JobJson?.TrimEnd()
                            ?? throw new BadInputException(
                                $"{path} is being computed, and has no checkpoint yet that holds its job."
                            )
                );
                return ExitCode.Done;
            }

            if (unfinished is not null)
            {
                Console.Error.WriteLine($"warning: a later run will replace the file shown here.\n{unfinished.Describe()}");
            }

            // The job has a checksum of its own, so it can still be taken from a file whose data are damaged.
            using OutputFile file = OutputFile.OpenAny(path, verify: !parsed.GetValue(job) && !parsed.GetValue(verify));
            if (parsed.GetValue(verify))
            {
                file.Verify();
            }

            if (parsed.GetValue(job))
            {
                Console.WriteLine(file.JobJson.TrimEnd());
            }
            else
            {
                Print(
                    file,
                    PointChoice.Resolve(parsed.GetValue(point), file.Job)
                        ?? (parsed.GetValue(all) ? PointChoice.All(file.Job) : null)
                );
            }

            return ExitCode.Done;
        });
        return command;
    }

    /// <summary>A damaged checkpoint must not hide a finished file beside it.</summary>
    private static UnfinishedRun? FindUnfinished(string path)
    {
        try
        {
            return UnfinishedRun.Find(path);
        }
        catch (BadInputException damage) when (File.Exists(path) && Path.GetExtension(path) != ".checkpoint")
        {
            Console.Error.WriteLine($"warning: {damage.Message}");
            return null;
        }
    }

    private static void Print(OutputFile file, List<long>? points)
    {
        // csharpier-ignore
        static void Line(string heading, string text) =>
            Console.WriteLine($"{heading,-HeadingWidth}{text.Replace("\n", "\n".PadRight(HeadingWidth + 1))}");

        Line(
            "file",
            file is PartFile part ? $"{file.Path}, part {part.Part}/{part.Parts}; 'spintop merge' joins the parts" : file.Path
        );
        Line("job", JobHeadline.Of(file.Job));
        foreach ((string heading, string text) in file.Provenance.Lines())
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
