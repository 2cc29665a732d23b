using System.Net;
using System.Text.Json;
using SpinningTop.Analysis.Comparisons;
using SpinningTop.Jobs;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports.Page;

/// <summary>Joins the template, the style, the scripts and the data into one page that needs nothing else.</summary>
internal static class ReportPage
{
    /// <summary>A job with a mesh in it runs to megabytes.</summary>
    private const int MostJobCharacters = 50_000;

    public static void Write(Stream stream, Subject subject, PageData data)
    {
        string index = JsonSerializer.Serialize(data.Index(), JsonPool.Options);
        IEnumerable<string> Each(Func<ResultFile, string> text) =>
            subject
                .Files.Index()
                .Where(each => text(each.Item) != "")
                .Select(each => subject.Marked(each.Index, text(each.Item)));
        Dictionary<string, string> parts = new()
        {
            ["title"] = Text(string.Join(" and ", subject.Files.Select(file => Path.GetFileName(file.Path)))),
            ["style"] = Asset("page.css"),
            ["banner"] = Paragraphs("partial", subject.PartialMarks),
            ["summary"] =
                Paragraphs("description", Each(file => file.Description))
                + Paragraphs("quiet", Each(file => JobHeadline.Of(file.Job))),
            ["notices"] =
                Paragraphs("notice comparison", subject.Comparison is { } both ? [string.Join('\n', both.Lines())] : [])
                + Paragraphs("warning", subject.Warnings)
                + Paragraphs("notice", Omissions(subject, data)),
            ["provenance"] = string.Concat(
                subject.Files.Select((file, side) => Provenance(file, text => subject.Marked(side, text)))
            ),
            ["index"] = index,
            ["script"] = string.Concat(
                ((string[])["drawing.js", "chart.js", "space.js", "overlay.js", "results.js", "sweep.js", "page.js"]).Select(
                    Asset
                )
            ),
        };

        // The template is cut once, so that text which is put into it is never searched for further slots.
        using var writer = new StreamWriter(stream, leaveOpen: true);
        foreach ((int n, string piece) in Asset("page.html").Split("@@").Index())
        {
            if (piece == "pool")
            {
                data.Pool.WriteTo(writer);
            }
            else
            {
                writer.Write(n % 2 == 0 ? piece : parts[piece]);
            }
        }
    }

    /// <summary>What the page leaves out to stay small.</summary>
    public static IEnumerable<string> Omissions(Subject subject, PageData data)
    {
        Job job = subject.Files[0].Job;
        if (data.Points.Count < subject.Points.Count)
        {
            yield return $"The page covers {data.Points.Count} of the {job.PointCount} points, on a coarser grid.";
        }

        if (data.PicturedCount < data.Points.Count)
        {
            yield return $"The page has the figures of {data.PicturedCount} of the {job.PointCount} points; "
                + "'spintop report --point' chooses which.";
        }

        if (subject.Files.Max(file => file.Job.Time.Times.Count) is > PageData.MostSamples and int times)
        {
            yield return $"Curves are drawn through {PageData.MostSamples} of the {times} times.";
        }
    }

    private static string Provenance(ResultFile file, Func<string, string> marked)
    {
        string job =
            file.JobJson.Length <= MostJobCharacters
                ? file.JobJson
                : $"{file.JobJson[..MostJobCharacters]}\n… 'spintop show --job' prints all of it.";
        IEnumerable<string> rows = file.Origin.Select(line =>
            $"<tr><th>{Text(marked(line.Key))}</th><td>{Text(line.Value)}</td></tr>\n"
        );
        string summary = marked(file.IsPooled ? "The job of the pool" : "The job that remakes this result");
        return $"<table>{string.Concat(rows)}</table><details><summary>{summary}</summary><pre>{Text(job)}</pre></details>";
    }

    private static string Paragraphs(string style, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => $"<p class=\"{style}\">{Text(text)}</p>"));

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream($"Page.{name}")!);
        return reader.ReadToEnd();
    }
}
