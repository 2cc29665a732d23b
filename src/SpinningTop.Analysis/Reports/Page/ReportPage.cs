using System.Net;
using System.Text.Json;
using SpinningTop.Jobs;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports.Page;

/// <summary>Joins the template, the style, the scripts and the data into one page that needs nothing else.</summary>
internal static class ReportPage
{
    /// <summary>A job with a mesh in it runs to megabytes.</summary>
    private const int MostJobCharacters = 50_000;

    public static void Write(Stream stream, Survey survey, PageData data)
    {
        ResultFile file = survey.File;
        string index = JsonSerializer.Serialize(data.Index(), JsonPool.Options);
        Dictionary<string, string> parts = new()
        {
            ["title"] = Text(Path.GetFileName(file.Path)),
            ["style"] = Asset("page.css"),
            ["summary"] = Text(JobHeadline.Of(file.Job)),
            ["notices"] =
                string.Concat(file.Warnings.Select(warning => $"<p class=\"warning\">{Text(warning)}</p>"))
                + string.Concat(Omissions(survey, data).Select(omission => $"<p class=\"notice\">{Text(omission)}</p>")),
            ["provenance"] = string.Concat(
                file.Origin.Select(line => $"<tr><th>{Text(line.Key)}</th><td>{Text(line.Value)}</td></tr>\n")
            ),
            ["job"] = Text(
                file.JobJson.Length <= MostJobCharacters
                    ? file.JobJson
                    : $"{file.JobJson[..MostJobCharacters]}\n… 'spintop show --job' prints all of it."
            ),
            ["index"] = index,
            ["script"] = string.Concat(
                ((string[])["drawing.js", "chart.js", "space.js", "results.js", "sweep.js", "page.js"]).Select(Asset)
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
    public static IEnumerable<string> Omissions(Survey survey, PageData data)
    {
        Job job = survey.File.Job;
        if (survey.Table.Points.Count < survey.File.Points.Count)
        {
            yield return $"The page covers {survey.Table.Points.Count} of the {job.PointCount} points, on a coarser grid.";
        }

        if (data.PicturedCount < survey.Table.Points.Count)
        {
            yield return $"The page has the figures of {data.PicturedCount} of the {job.PointCount} points; "
                + "'spintop report --point' chooses which.";
        }

        if (job.Time.Times.Count > PageData.MostSamples)
        {
            yield return $"Curves are drawn through {PageData.MostSamples} of the {job.Time.Times.Count} times.";
        }
    }

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream($"Page.{name}")!);
        return reader.ReadToEnd();
    }
}
