using System.Xml.Linq;
using SpinningTop.EndToEnd.Tests.Cluster;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Results;

/// <summary>What the report draws and says to answer a job's question.</summary>
public sealed class ReportStudyTests : IDisposable
{
    private const string Pillars = """
        {
          "description": "Pillars <img src=x onerror=faults.push(1)> & a floor",
          "units": "micro", "dimensions": 2,
          "particle": { "ellipsoid": { "semiAxes": [0.2, 0.3, 0.9] }, "reference": [0, 0, 0.4] },
          "fluid": { "temperature": 290, "viscosity": 0.0012 },
          "drive": { "force": [0.03, 0], "torque": -0.002 },
          "external": {
            "dipole": { "moment": [0, 0.7], "field": [0.001, 0] },
            "walls": [{ "gap": "sqrt((mod(x, 6) - 3)^2 + (y - 1)^2) - 1.5", "hard": true },
                      { "plane": { "normal": [0, 1], "point": [0, -2] }, "range": 0.5, "stiffness": 2 }]
          },
          "time": { "end": 2, "samples": 10, "step": 0.002, "check": false },
          "ensemble": { "trajectories": 256, "keep": 4, "seed": 3 },
          "statistics": {
            "burnIn": 1, "averages": true,
            "histograms": [{ "name": "height", "of": "position", "direction": [0, 1], "from": -2, "to": 3, "bins": 5 }]
          },
          "sweep": [{ "parameter": "drive.force.0", "values": [0.03, 0.04, 0.05], "axis": "force" }]
        }
        """;

    /// <summary>Finds what a flat figure draws at a place, which it reads off the figure's own ticks.</summary>
    private const string Probe = """
        function covers(name, selector, x, y) {
          const figure = one(`[data-name=${name}] > svg`);
          const pixel = (value, anchor, key) => {
            const [[a, p], [b, q]] = [...figure.querySelectorAll(`:scope > text[text-anchor=${anchor}]`)]
              .map(tick => [Number(tick.textContent.replace("−", "-")), tick.transform.baseVal[0].matrix[key]]);
            return p + (q - p) * (value - a) / (b - a);
          };
          const place = new DOMPoint(pixel(x, "middle", "e"), pixel(y, "end", "f"));
          return [...figure.querySelectorAll(selector)].filter(shape => shape.isPointInFill(place)).length;
        }
        const legend = name => all(`[data-name='${name}'] .legend > span`).map(entry => entry.textContent).join("|");

        """;

    private readonly Workspace work = new();

    [SkippableFact]
    public void A_page_leads_with_what_was_asked_in_words_and_draws_the_particle_the_walls_and_overlays()
    {
        work.Spintop("run", work.Write("job.json", Pillars), "-o", "out.h5").Succeeds();
        string[] overlay = ["--overlay", "--point", "0,2", "--figure", "position", "--figure", "histogram", "--figure", "path"];
        work.Spintop("report", "out.h5").Succeeds();
        work.Spintop(["report", "out.h5", "--figures", "saved", "--format", "svg", .. overlay]).Succeeds();

        Browser.Check(
            work,
            "out.html",
            Probe
                + """
                expect(text(".description") === "Pillars <img src=x onerror=faults.push(1)> & a floor", "it stays text");
                expect(one("figure").dataset.name === "histogram.height" && text("figure").includes("y (µm)"), "it leads");
                expect(!/_/.test(all("td:first-child, th, option").map(node => node.textContent).join()), "tables are in words");
                expect(!/spiral/i.test(text("#numbers") + text("#points")), `a spiral is mentioned in ${text("#numbers")}`);
                expect(text("#numbers").includes("not yet long-time"), "a doubt about a number stays");

                // The long axis is the body's z, which becomes x in the plane, and the reference point lies 0.4 along it.
                const inBody = (x, y) => covers("particle", ".solid path", x, y) > 0;
                expect(inBody(-1.25, 0.01) && inBody(0.45, 0.01) && inBody(-0.41, 0.27), "the ellipse is drawn");
                expect(!inBody(-1.35, 0.01) && !inBody(0.55, 0.01) && !inBody(-0.41, 0.33), "and nothing beyond it");
                expect(legend("particle") === "force 0.03 pN|torque 0.002 pN µm|dipole moment 0.7", legend("particle"));
                const layers = [[0, 0], [1.4, 1], [1.6, 1], [3, 2.4], [3, 2.6], [0, -1.4], [0, -1.6], [0, -2.1]]
                  .map(([x, y]) => covers("path", ".area", x, y)).join("");
                expect(layers === "00220012", `the pillar, the floor and its range give ${layers}`);

                one("nav .overlay").click();
                expect(legend("msd") === "force (pN) = 0.03|force (pN) = 0.04|force (pN) = 0.05", legend("msd"));
                expect(all("[data-name='position.y'] > svg .line").length === 3, "each component has a figure");
                expect(all("[data-name=path]").length === 3 && location.hash === "#point=0&overlay=0,1,2", "walls stand apart");
                one("#clear").click();
                one("nav [type=checkbox]").click();
                set("nav input[type=range]", 2, "input");
                expect(legend("msd") === "force (pN) = 0.03|force (pN) = 0.05", "a kept point stays");
                """
        );
        Assert.All(["position-x", "position-y", "histogram-height", "path"], name =>
            Assert.Matches("force = 0.03.*force = 0.05", Words($"saved/{name}-overlay.svg"))
        );
        Assert.Contains("range of its repulsion", Words("saved/path-overlay.svg"));
    }

    [Theory]
    [InlineData("""{ "cuboid": { "size": [1, 2, 3] }, "tolerance": 0.1 }""", "drive", 3)]
    [InlineData("""{ "beads": [[0, 0, 0, 0.5], [0, 0, 1.2, 0.7]] }""", "drive", 2)]
    [InlineData("""{ "resistance": { "translation": [1, 2, 3], "rotation": [2, 3, 4] } }""", "a matrix has no shape", 0)]
    public void A_particle_in_a_tube_is_saved_with_its_visible_pieces(string particle, string title, int pieces)
    {
        string job = $$"""
            {
              "particle": {{particle}}, "drive": { "force": [0, 0, 7] }, "time": { "end": 2, "samples": 4 },
              "external": { "walls": [{ "tube": { "radius": 4, "axis": [0, 0, 1] }, "hard": true }] }
            }
            """;
        work.Spintop("run", work.Write("job.json", job), "-o", "out.h5").Succeeds();
        string[] kinds = ["--figure", "particle", "--figure", "path", "--figure", "section"];
        work.Spintop(["report", "out.h5", "--no-fits", "--figures", ".", "--format", "svg", .. kinds]).Succeeds();

        // Each piece is filled and outlined, in two elements.
        static bool IsBlue(XElement shape) =>
            shape.Attribute("fill")?.Value is ['#', _, _, _, _, _, _] color
            && Convert.FromHexString(color[1..]) is [var red, _, var blue]
            && blue > 2 * red;
        Assert.Equal(2 * pieces, XDocument.Load(work["particle-0.svg"]).Descendants().Count(IsBlue));
        Assert.Matches($"(?=.*{title}).*force 7", Words("particle-0.svg"));
        Assert.Contains("hard wall", Words("path-0.svg"));
        Assert.Matches("seen along z.*hard wall", Words("section-0.svg"));
    }

    [SkippableFact]
    public void A_released_result_is_overlaid_with_a_new_one_at_the_points_that_they_share()
    {
        string released = Path.Combine(Workspace.Repository, "tests", "Released", "format-1");
        File.Copy(Path.Combine(released, "fields.h5"), work["old.h5"]);
        string[] changes = ["--set", "drive.force.2=9", "--set", "sweep.0.values=[0.6,0.3,0]"];
        work.Spintop(["run", Path.Combine(released, "fields.json"), "-o", "new.h5", .. changes]).Succeeds();
        string[] kinds = ["--figure", "msd", "--figure", "sweep"];
        work.Spintop("report", "new.h5", "old.h5").Succeeds();
        work.Spintop(["report", "new.h5", "old.h5", "--no-fits", "--figures", "saved", "--format", "svg", .. kinds]).Succeeds();
        work.Spintop("export", "old.h5", "--point", "shear=0.3", "-o", "old.csv").Succeeds();

        string[][] rows = [.. File.ReadLines(work["old.csv"]).Select(line => line.Split(','))];
        Browser.Check(
            work,
            "new-vs-old.html",
            Probe
                + $$"""
                expect(/drive.force.2: 9 in A, 3 in B[^]*The data differ/.test(text(".comparison")), text(".comparison"));
                expect(legend("msd") === "A|B" && legend("sweep") === "A|B", "both are drawn");
                expect(all("#table tbody tr").length === 2 && text("#point-title").endsWith("0.3"), "the shared points");
                const msd = all("#numbers tr").filter(row => row.cells[0].textContent === "final MSD")[1].cells[1].textContent;
                expect(Math.abs(parseFloat(msd) / {{rows[^1][
                    Array.IndexOf(rows[0], "msd")
                ]}} - 1) < 0.01, `B's own point has ${msd}`);
                eachQuantity();
                """
        );
        Assert.False(File.Exists(work["saved/msd-0.svg"]));
        Assert.All(["msd-1", "sweep-average_velocity-shear-z"], name =>
            Assert.Matches("A B A is new.h5.*9 in A, 3 in B.*The data differ", Words($"saved/{name}.svg"))
        );
        Assert.Contains("two dimensions", work.Spintop("report", "old.h5", Path.Combine(released, "planar.h5")).Exits(2).Error);
    }

    [SkippableFact]
    public void A_partial_result_is_marked_on_the_page_and_in_every_figure()
    {
        using Workspace stopped = ClusterJobs.Stopped();
        stopped
            .Spintop("report", ClusterJobs.Output, "-o", "page.html", "--figures", work["saved"], "--format", "svg")
            .Succeeds();

        Browser.Check(
            stopped,
            "page.html",
            """
            expect(text("header > :first-child") === "PARTIAL RESULT: 1 of 3 points", "a banner heads the page");
            expect(all("#table tbody tr").length === 1, "only the finished point is listed");
            eachQuantity();
            """
        );
        Assert.True(File.Exists(work["saved/msd-0.svg"]));
        Assert.All(Directory.GetFiles(work["saved"]), image => Assert.Contains("PARTIAL RESULT: 1 of 3 points", Words(image)));
    }

    public void Dispose() => work.Dispose();

    private string Words(string svg) =>
        string.Join(
            ' ',
            XDocument
                .Load(work[svg])
                .Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(text => text.Value.Trim())
        );
}
