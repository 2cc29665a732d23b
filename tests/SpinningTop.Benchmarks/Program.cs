using SpinningTop.Benchmarks;

// make bench runs the first group; make bench ARGS="gaussian kernel" runs what it names. PAIRS=5 sets the repeats.
using var bench = new Bench(pairs: int.Parse(Environment.GetEnvironmentVariable("PAIRS") ?? "3"));
var speed = new SpeedRatios(bench);
var scale = new ScaleRatios(bench);
var shapes = new ShapeTimes(bench);
(string Name, Action Run)[] usual =
[
    ("gaussian", speed.Gaussian),
    ("three-point", speed.ThreePoint),
    ("forced", speed.Forced),
    ("trap", speed.Trap),
    ("avx2", speed.Avx2),
    ("planar", speed.Planar),
    ("bias", speed.TimeToBias),
    ("lanes", speed.PointsInLanes),
    ("check", speed.StepCheck),
    ("parallel", scale.TwoAgainstOne),
    ("start", scale.Trivial),
    ("growth", scale.TenTimesMore),
    ("samples", scale.ManySamples),
    ("checkpoint", new ScalingModel(bench).CheckpointOverhead),
    ("scaling", new ScalingModel(bench).Efficiency),
    ("beads", shapes.Beads),
    ("mesh", shapes.Mesh),
    ("peak", ArithmeticPeak.Print),
];
(string Name, Action Run)[] all = [.. usual, ("kernel", KernelParts.Run), ("plot", speed.PlotWorkAgainstPrecision)];

if (args.Except(all.Select(part => part.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"error: no benchmark is called {unknown}; choose from {string.Join(", ", all.Select(part => part.Name))}"
    );
    return 2;
}

foreach ((_, Action run) in args.Length == 0 ? usual : all.Where(part => args.Contains(part.Name)))
{
    run();
}

return bench.Misses == 0 ? 0 : 1;
