using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;

namespace SpinningTop.Jobs.Tests.Accuracy;

/// <summary>A job of one point, planned and then run.</summary>
internal sealed class PlannedRun
{
    public PlannedRun(string json, params string[] sets)
    {
        Job = TestJob.Load(json, sets).Planned();
        Point = Job.Point(0);
        Result = PointResult.From(Point, Job.Layout, Engine.RunAll(Point, SimdWidth.Best));
        (double[] values, double[] errors) = Job.Accuracy!.Entries(Job.Layout, Result);
        (Value, Error) = values.Zip(errors).MaxBy(entry => Math.Abs(entry.First));
    }

    public Job Job { get; }

    public Simulation Point { get; }

    public double[] Result { get; }

    public double Value { get; }

    public double Error { get; }

    public double PilotWork => Job.Plans![0].PilotSteps;

    public double Work => Point.TotalSteps() + PilotWork;

    public string? Miss => Job.MissedAccuracy(0, Result);
}
