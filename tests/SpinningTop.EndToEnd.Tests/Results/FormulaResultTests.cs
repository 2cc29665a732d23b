using System.Xml.Linq;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Results;

/// <summary>The statistics of formulas, on their way to the terminal, the tables, the images and the page.</summary>
public sealed class FormulaResultTests : IDisposable
{
    private const string Job = """
        {
          "units": "micro",
          "dimensions": 2,
          "parameters": { "img": 1.5 },
          "particle": { "sphere": { "radius": 0.5 } },
          "fluid": { "temperature": 300, "viscosity": 0.001 },
          "time": { "end": 2, "samples": 8 },
          "ensemble": { "trajectories": 256 },
          "statistics": {
            "observables": [{ "name": "near", "formula": "-(x<img)*(k>y)" }],
            "histograms": [
              { "name": "map", "of": "formula", "formula": ["x", "y"], "from": [-3, -1], "to": 3, "bins": [4, 3],
                "at": [0.3, 2] },
              { "name": "turn", "of": "angle", "bins": 5, "at": [0.5, 1, 2] },
              { "name": "far", "of": "formula", "formula": "x^2", "from": 0, "to": 4, "bins": 2 }
            ]
          },
          "sweep": [{ "parameter": "parameters.k", "values": [0, 1] }]
        }
        """;

    private readonly Workspace work = new();

    [SkippableFact]
    public void Observables_and_histograms_are_shown_exported_and_drawn()
    {
        work.Spintop("run", work.Write("job.json", Job), "-o", "out.h5").Succeeds();

        Assert.Contains("near: the mean of -(x<img)*(k>y)", work.Spintop("show", "out.h5").Succeeds().Output);
        foreach (string table in new[] { "moments", "points", "histograms" })
        {
            work.Spintop("export", "out.h5", "--table", table, "-o", $"{table}.csv").Succeeds();
        }

        work.Python(
                """
                import csv, h5py, itertools
                file = h5py.File("out.h5")
                def column(table, name, histogram=None):
                    return [float(row[name]) for row in csv.DictReader(open(table + ".csv")) if row.get("histogram") == histogram]
                assert column("moments", "observable_near_sem") == list(file["observable_near_sem"][()].flat)
                assert column("points", "average_near") == list(file["average_near"])
                assert column("points", "histogram_map_outside_1") == list(file["histogram_map_outside"][:, 1])
                joint = file["histogram_map"]
                assert [dimension[0].name for dimension in joint.dims][1:] == ["/map_time", "/map_bin", "/map_bin_2"]
                assert column("histograms", "density", "map") == list(joint[()].flat)
                places = zip(*(column("histograms", name, "map") for name in ("point", "time", "bin_center", "bin_center_2")))
                assert list(places) == list(itertools.product([0, 1], [0.3, 2], file["map_bin"], file["map_bin_2"]))
                assert column("histograms", "bin_center", "far") == [1, 3, 1, 3]
                """
            )
            .Succeeds();

        work.Spintop("report", "out.h5", "-o", "page.html", "--figures", "figures", "--format", "svg", "--point", "0").Succeeds();
        Assert.Contains("-(x<img)*(k>y)", XDocument.Load(work["figures/observable-near-0.svg"]).Root!.Value);
        Assert.Contains("at t = 2", XDocument.Load(work["figures/histogram-map-1-0.svg"]).Root!.Value);
        Browser.Check(
            work,
            "page.html",
            """
            expect(names().startsWith("observable.near histogram.map.0 histogram.map.1 histogram.turn histogram.far"), names());
            expect(text("[data-name='observable.near']").includes("-(x<img)*(k>y)") && !one("img"), "the formula stays text");
            expect(all("[data-name='histogram.turn'] > svg .line").length === 3, "each time has a curve");
            const cells = all("[data-name='histogram.map.1'] path[fill]").map(path => path.getAttribute("d")).join("");
            expect(cells.split("Z").length === 13 && !cells.includes("NaN"), "each bin has a cell");
            expect(text("[data-name=sweep] figcaption").startsWith("time average of near"), "the sweep opens on the observable");
            eachQuantity();
            """
        );
    }

    public void Dispose() => work.Dispose();
}
