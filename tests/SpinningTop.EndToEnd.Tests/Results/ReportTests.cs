using System.Xml.Linq;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Results;

[Collection(SampleResults.Collection)]
public sealed class ReportTests(SampleResults results) : IDisposable
{
    private readonly Workspace work = new();

    [SkippableFact]
    public void The_page_shows_the_paths_the_fits_and_the_sweep_and_turns_in_space()
    {
        work.Spintop("report", results.Spiral, "-o", "page.html").Succeeds();
        Browser.Check(
            work,
            "page.html",
            """
            expect(text("#point-title") === "Point 2: temperature = 0.1", text("#point-title"));
            expect(names() === "particle mean-path path position msd correlation correlation-p2 deviation radius pitch", names());
            for (const name of ["msd", "correlation", "correlation-p2"]) {
              expect(one(`[data-name=${name}] .band`) && one(`[data-name=${name}] > svg .exact`), `${name} has a band and theory`);
            }
            const height = all("#numbers tr").find(row => row.cells[0].textContent === "height H_max");
            expect(height.cells[2].textContent === String(+(12 / 7 / 0.1).toPrecision(6)), "the exact H_max stands beside the fit");
            expect(one("#laws [data-name=height] .bars"), "H_max is drawn against temperature");

            const space = one("[data-name=path] svg.space");
            const curve = () => space.querySelector(".line").getAttribute("d"), before = curve();
            const pointer = (type, clientX) => space.dispatchEvent(new PointerEvent(type, { clientX, buttons: 1 }));
            pointer("pointerdown", 100);
            pointer("pointermove", 160);
            expect(curve() !== before && !curve().includes("NaN"), "dragging turns the path");
            pointer("pointermove", 100);
            expect(curve() === before, "dragging back restores it");

            one("#table tbody tr").click();
            expect(location.hash === "#point=0" && text("[data-name=path] figcaption").includes("helix"), "a row chooses its point");
            expect(text("#provenance").includes("ensemble.trajectories=1024"), "the command line is given");
            eachQuantity();
            """,
            "#point=2"
        );
    }

    [SkippableFact]
    public void The_page_has_the_statistics_and_units_and_keeps_text_as_text()
    {
        const string Name = "<img src=x onerror=faults.push(1)>@@job@@&amp;.h5";
        work.Spintop("run", Path.ChangeExtension(results.Planar, ".json"), "-o", Name).Succeeds();
        work.Spintop("report", Name, "-o", "page.html", "--no-fits").Succeeds();
        Browser.Check(
            work,
            "page.html",
            $$"""
            expect(text("h1") === "{{Name}}" && text("#provenance").includes("{{Name}}") && !one("img"), "the name stays text");
            expect(names() === "histogram.x survival particle mean-path path position msd correlation correlation-p2", names());
            expect(text("[data-name=msd]").includes("MSD (µm²)") && text("[data-name=msd]").includes("time (s)"), "axes have units");
            expect(text("#asked").includes("mean velocity, y (µm s⁻¹)"), "averages are listed");
            set("nav input[type=range]", 1, "input");
            expect(location.hash === "#point=3", "a slider moves along its axis");
            eachQuantity();
            """
        );
    }

    [SkippableFact]
    public void The_page_gives_the_bias_of_every_step_and_stresses_those_that_were_warned_of()
    {
        string job = work.Write(
            "job.json",
            """
            {
              "dimensions": 2, "particle": { "sphere": { "radius": 0.7 } }, "fluid": { "temperature": 0.02 },
              "drive": { "force": [23, 0], "torque": 11 }, "time": { "end": 12, "samples": 6 },
              "integrator": "euler", "ensemble": { "trajectories": 1024 },
              "sweep": [{ "parameter": "fluid.temperature", "values": [0.02, 0] },
                        { "parameter": "time.step", "values": [0.0005, 0.25] }]
            }
            """
        );
        work.Spintop("run", job, "-o", "checked.h5").Succeeds();
        work.Spintop("run", job, "-o", "unchecked.h5", "--set", "time.check=false").Succeeds();
        work.Spintop("report", "checked.h5").Succeeds();
        work.Spintop("report", "unchecked.h5").Succeeds();

        Browser.Check(
            work,
            "checked.html",
            """
            const cells = () => all("#table tbody td:last-child").map(cell => cell.textContent);
            expect(/^[^,]+σ\|.+σ, warned of\|[^,]+ relative\|.+ relative/.test(cells().join("|")), cells().join("|"));
            expect(text("#point-warning") === "" && text("#numbers").includes("bias in standard errors"), "a sound point");
            all("#table tbody tr")[1].click();
            expect(/The step biases .* Set time.step to/.test(text("#point-warning")), "a biased point is marked");
            one("#table-controls input").click();
            expect(cells().length > 0 && cells().every(cell => cell.endsWith("warned of")), "only the biased points");
            eachQuantity();
            """
        );
        Browser.Check(
            work,
            "unchecked.html",
            """
            expect(text("#numbers").includes("It was not measured"), "the card says that there was no check");
            expect(text("#table tbody td:last-child") === "unknown", "so does the table");
            """
        );
    }

    [SkippableFact]
    public void Ten_thousand_points_make_a_small_page_on_which_each_can_be_reached()
    {
        work.Spintop("report", results.Many, "-o", "page.html").Succeeds();
        Assert.InRange(new FileInfo(work["page.html"]).Length, 0, 10_000_000);
        Browser.Check(
            work,
            "page.html",
            """
            expect(all("*").length < 2000, `the page has ${all("*").length} elements`);
            set("nav input[type=number]", 7654, "change");
            expect(text("#point-title").startsWith("Point 7654") && names() === "particle path", "a point is chosen by number");
            const map = one("[data-name=map] svg"), corner = map.getBoundingClientRect();
            map.dispatchEvent(new MouseEvent("click", { clientX: corner.right, clientY: corner.top }));
            expect(location.hash === "#point=9999", `the corner of the map is ${location.hash}`);
            all("#table button")[1].click();
            expect(text("#table tbody td") === "20", "the table has pages");
            """
        );
    }

    [Fact]
    public void Figures_are_saved_with_no_display()
    {
        work.Variables["DISPLAY"] = work.Variables["WAYLAND_DISPLAY"] = null;
        work.Spintop("report", results.Planar, "--figures", "planar", "--point", "4", "--format", "svg").Succeeds();
        Assert.Contains("probability density (µm⁻¹)", Words("planar/histogram-x-4.svg"));
        Assert.Contains("force (pN)", Words("planar/sweep-average_velocity-force.svg"));
        Assert.Empty(Directory.GetFiles(work.Folder));
        Assert.Contains(
            "--overwrite",
            work.Spintop("report", results.Planar, "--figures", "planar", "--figure", "msd").Exits(2).Error
        );
        Assert.Contains(
            "--figure pitch",
            work.Spintop("report", results.Planar, "--figures", "none", "--figure", "pitch").Exits(2).Error
        );
        Assert.False(Directory.Exists(work["none"]));
    }

    [SkippableFact]
    public void Figures_are_the_same_on_a_node_with_no_fonts()
    {
        const string Hide =
            "for folder in /usr/share/fonts /etc/fonts; do [ ! -d $folder ] || mount -t tmpfs none $folder || exit; done";
        Skip.If(work.Run("unshare", "-rm", "sh", "-c", Hide).ExitCode != 0, "This user cannot hide the fonts.");
        string[] arguments = ["report", results.Spiral, "--figure", "mean-paths", "--figure", "height", "--figures"];
        Assert.Equal("Saved 4 images in usual.\n", work.Spintop([.. arguments, "usual"]).Succeeds().Error);
        work.Run("unshare", ["-rm", "sh", "-c", $"{Hide}; exec \"$@\"", "sh", Workspace.Executable, .. arguments, "bare"])
            .Succeeds();
        Assert.Contains("temperature = 0.05", Words("bare/mean-paths.svg"));
        Assert.Equal("PNG"u8, File.ReadAllBytes(work["bare/height.png"]).AsSpan(1, 3));
        Assert.All(["height.png", "mean-paths.png"], name =>
            Assert.Equal(File.ReadAllBytes(work[$"usual/{name}"]), File.ReadAllBytes(work[$"bare/{name}"]))
        );
    }

    public void Dispose() => work.Dispose();

    private string[] Words(string svg) =>
        [
            .. XDocument
                .Load(work[svg])
                .Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(element => element.Value.Trim()),
        ];
}
