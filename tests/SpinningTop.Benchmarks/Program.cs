using System.Diagnostics;
using SpinningTop.Benchmarks;

// make bench runs the first group; make bench ARGS="gaussian kernel" runs what it names. PAIRS=5 sets the repeats.
using var bench = new Bench(pairs: int.Parse(Environment.GetEnvironmentVariable("PAIRS") ?? "3"));
var fields = new FieldRatios(bench);
var wall = new WallAccuracy(bench);
var speed = new SpeedRatios(bench);
var scale = new ScaleRatios(bench);
var shapes = new ShapeTimes(bench);
(string Name, Action Run)[] usual =
[
    ("forced", fields.Forced),
    ("trap", fields.Trap),
    ("shear", fields.Shear),
    ("slit", fields.SoftSlit),
    ("hard", fields.HardSlit),
    ("washboard", fields.Washboard),
    ("formula", fields.TrapAsFormula),
    ("free", fields.Free),
    ("free-statistics", fields.FreeStatistics),
    ("statistics", fields.Statistics),
    ("channel", fields.Channel),
    ("wall", wall.TimeToAccuracy),
    ("no-slip", new NoSlipRatios(bench).Stepping),
    ("no-slip-table", new NoSlipRatios(bench).Tables),
    ("gaussian", speed.Gaussian),
    ("three-point", speed.ThreePoint),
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
    ("shapes", shapes.AgainstRelease),
    ("peak", ArithmeticPeak.Print),
];
(string Name, Action Run)[] all =
[
    .. usual,
    ("kernel", KernelParts.Run),
    ("wall-scan", wall.Scan),
    ("plot", speed.PlotWorkAgainstPrecision),
];

if (args.Except(all.Select(part => part.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"error: no benchmark is called {unknown}; choose from {string.Join(", ", all.Select(part => part.Name))}"
    );
    return 2;
}

var total = Stopwatch.StartNew();
int unmeasured = 0;
foreach ((string name, Action run) in args.Length == 0 ? usual : all.Where(part => args.Contains(part.Name)))
{
    var clock = Stopwatch.StartNew();
    try
    {
        run();
    }
    catch (BenchException failure)
    {
        Console.Error.WriteLine($"error: {name}: {failure.Message}");
        unmeasured++;
    }

    Console.WriteLine($"  ({name} took {clock.Elapsed.TotalSeconds:F0} s)");
}

Console.WriteLine($"{total.Elapsed.TotalMinutes:F1} minutes in all; {bench.Misses} targets missed, {unmeasured} groups failed");
return bench.Misses + unmeasured == 0 ? 0 : 1;
