using CsCheck;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests.Fields;

public class ObservableReaderTests
{
    private const string Measuring = """
        {
          "particle": { "resistance": { "translation": [1.5, 2, 3], "rotation": [1.25, 3, 4] } },
          "fluid": { "temperature": 0.3 },
          "time": { "end": 6, "samples": 12 },
          "statistics": {
            "averages": true,
            "histograms": [
              { "name": "height", "of": "position", "point": [0, 0, 1], "direction": [0, 0, 2], "from": -1, "to": 3, "bins": 4 },
              { "of": "distance", "axis": [1, 0, 0], "to": 5 },
              { "of": "orientation", "bodyAxis": [0, 1, 0], "direction": [0, 0, 1] },
              { "of": "angle", "bodyAxis": [0, 0, 1], "bins": 8 }
            ],
            "firstPassage": { "sphere": { "radius": 2 } }
          }
        }
        """;

    [Fact]
    public void Histograms_get_their_coordinates_defaults_and_named_bins()
    {
        Job job = TestJob.Load(Measuring);

        var secondHalf = new AveragingWindow(3);
        Assert.Equal(
            [
                new Histogram("height", new PositionAlong(Vec3.UnitZ, Vec3.UnitZ), -1, 3, 4, secondHalf),
                new Histogram("distance", new DistanceFrom(default, Vec3.UnitX), 0, 5, 50, secondHalf),
                new Histogram("orientation", new Alignment(Vec3.UnitY, Vec3.UnitZ), -1, 1, 50, secondHalf),
                new Histogram("angle", new Azimuth(Vec3.UnitZ), -Math.PI, Math.PI, 8, secondHalf),
                new TimeAverages(secondHalf),
            ],
            job.Point(0).Observables.Take(5)
        );
        Assert.Equal([-0.5, 0.5, 1.5, 2.5], job.Layout.Dimensions.Single(dimension => dimension.Name == "height_bin").Values);
        Assert.True(job.Layout.Has("first_passage_survival_sem"));
        Assert.Equal(job.ResolvedJson, TestJob.Load(job.ResolvedJson).ResolvedJson);
    }

    [Fact]
    public void The_default_burn_in_follows_a_later_change_of_the_end()
    {
        Job longer = TestJob.Load(TestJob.Load(Measuring).ResolvedJson, "time.end=50");

        Assert.Contains(new TimeAverages(new(25)), longer.Point(0).Observables);
    }

    [Theory]
    [InlineData("statistics.burnIn=7", "statistics.burnIn", "after time.end")]
    [InlineData("statistics.histograms.0.to=-1", "statistics.histograms.0.to", "greater than from")]
    [InlineData("statistics.histograms.0.bins=1e6", "statistics.histograms.0.bins", "2,000")]
    [InlineData("statistics.histograms.0.name=angle", "statistics.histograms.3.name", "already")]
    [InlineData("statistics.histograms.0.name=angle_sem", "statistics.histograms.0.name", "not end in")]
    [InlineData("statistics.histograms.0.name=a/b", "statistics.histograms.0.name", "letters")]
    [InlineData("statistics.histograms.2.of=orientaton", "statistics.histograms.2.of", "Did you mean orientation")]
    [InlineData("statistics.histograms.3.to=180", "statistics.histograms.3", "radians")]
    [InlineData("initial.position=[0,2,0]", "statistics.firstPassage", "starts on the target")]
    [InlineData("time.samples=30000", "statistics.firstPassage", "20,000")]
    [InlineData(
        """sweep=[{ "parameter": "statistics.histograms.0.to", "values": [2, 3] }]""",
        "statistics.histograms.0.to",
        "cannot be swept"
    )]
    [InlineData("""sweep=[{ "parameter": "fluid.viscosity", "values": [2, 3], "axis": "height_bin" }]""", "sweep", "height_bin")]
    public void A_mistake_is_named_with_its_key(string assignment, string key, string words)
    {
        string fault = TestJob.Fault(Measuring, assignment);

        Assert.Contains(key, fault);
        Assert.Contains(words, fault);
    }

    [Fact]
    public void Any_names_give_distinct_datasets_and_dimensions_or_a_fault()
    {
        Gen<string> names = Gen.OneOfConst("x", "sem", "bin", "outside", "histogram", "average")
            .Array[1, 3]
            .Select(parts => string.Join('_', parts));

        Gen.Select(names, names)
            .Check(
                pair =>
                {
                    Exception? failure = Record.Exception(() =>
                    {
                        var layout = TestJob
                            .Load(
                                Measuring,
                                $"statistics.histograms.0.name={pair.Item1}",
                                $"statistics.histograms.1.name={pair.Item2}"
                            )
                            .Layout;
                        Assert.Distinct(
                            layout
                                .Quantities.Select(quantity => quantity.Name)
                                .Concat(layout.Dimensions.Select(dimension => dimension.Name))
                        );
                    });
                    Assert.True(failure is null or BadInputException, $"{pair}: {failure}");
                },
                cases: 500
            );
    }
}
