using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.StepCheck;

namespace SpinningTop.Jobs.Tests.Checks;

/// <summary>
/// A random point can have datasets with a standard error of 0, which must not make every difference significant.
/// </summary>
public class MissingScatterTests
{
    [Fact]
    public void A_time_before_the_first_tumble_is_no_miss_of_the_theory()
    {
        // By t = 10⁻³ the exact mean has lost 10⁻³ of its size, but among 32 trajectories a tumble is unlikely.
        (Job job, double[] result) = Run(
            "fluid.temperature=0; drive.tumble={'rate': 1, 'angle': 'pi'}; time.end=1e-3; time.samples=2"
        );
        Assert.InRange(job.Layout.Slice(result, "msd_sem")[^1], 0, 1e-15);
        Assert.True(double.IsFinite(job.Layout.Slice(result, "exact_msd")[^1]));
        Assert.Null(TheoryMiss.Find(job.Layout, result, () => job.Point(0), 1));
    }

    [Fact]
    public void A_coordinate_without_noise_is_judged_by_the_size_of_the_motion()
    {
        (Job job, double[] result) = Run(
            "drive.force=[0, 0]; fluid.noise.translation=0; external.trap={'stiffness': [2, 2], 'center': [1, 0]}; "
                + "time.end=2; time.samples=4; time.step=0.01"
        );
        Assert.InRange(job.Layout.Slice(result, "step_bias")[0], 0, 4.5);
    }

    private static (Job Job, double[] Result) Run(string settings)
    {
        Job job = FormulaJob.Load($"drive.force=[2.5, 0]; ensemble.trajectories=32; {settings}");
        return (job, PointResult.From(job.Point(0), job.Layout, Engine.RunAll(job.Point(0), SimdWidth.Best)));
    }
}
