using System.Text.RegularExpressions;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests;

public sealed class TutorialTests
{
    /// <summary>
    /// Follows the page from top to bottom. A block of text quotes whole lines of what the block before it printed.
    /// </summary>
    [Fact]
    public void The_tutorial_runs_and_prints_what_it_shows()
    {
        string page = File.ReadAllText(Path.Combine(Workspace.Repository, "docs", "tutorial.md"));
        using var work = new Workspace();
        work.Variables["PATH"] = $"{Path.GetDirectoryName(Workspace.Executable)}:{Environment.GetEnvironmentVariable("PATH")}";
        work.UsePythonPackage();
        string[] printed = [];

        foreach (Match block in Regex.Matches(page, @"(?ms)^```(\w*)\n(.*?)\n```$"))
        {
            string language = block.Groups[1].Value;
            string text = block.Groups[2].Value;
            string[] lines = text.Split('\n');
            switch (language)
            {
                case "jsonc":
                    work.Write(lines[0]["// ".Length..], text);
                    break;
                case "sh":
                    printed = Printed(work.Run("bash", "-e", "-c", text));
                    break;
                case "python":
                    printed = Printed(work.Python(text));
                    break;
                case "text":
                    Assert.All(lines, line => Assert.Contains(line, printed));
                    break;
                default:
                    Assert.Fail($"The tutorial has a block of the unknown language '{language}'.");
                    break;
            }
        }

        string[] promised = ["sweep.html", "sweep.csv", "figures/path-3.png", "figures/sweep-transport_diffusion-torque.png"];
        Assert.All(promised, file => Assert.True(File.Exists(work[file]), $"The tutorial did not make {file}."));
    }

    private static string[] Printed(Outcome outcome) => $"{outcome.Succeeds().Output}\n{outcome.Error}".Split('\n');
}
