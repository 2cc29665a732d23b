using SpinningTop.Jobs.Tests.Checks;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;

namespace SpinningTop.Jobs.Tests.Fields;

public class DispersionTests
{
    /// <summary>With D = 0.8, the mean speed Ū = 12 and R = 1.3, the variance grows at 2 (D + factor Ū² R²/D).</summary>
    [Theory]
    [InlineData("'slit': {'normal': [0, 1, 0], 'width': 2.6}", "18*(1 - y^2/1.69)", 2.0 / 105)]
    [InlineData("'tube': {'axis': [1, 0, 0], 'radius': 1.3}", "24*(1 - (y^2 + z^2)/1.69)", 1.0 / 48)]
    public void Between_hard_walls_a_sphere_spreads_as_Taylor_and_Aris_found(string wall, string flow, double factor)
    {
        Job job = FormulaJob.Load(
            $"dimensions=3; fluid.temperature=1; fluid.noise.rotation=0; flow.velocity=['{flow}', 0, 0]; "
                + $"external.walls=[{{{wall}, 'hard': true}}]; initial.equilibrate=1; "
                + "time={'end': 4, 'samples': 4, 'step': 0.005, 'check': false}; ensemble.trajectories=8192; "
                + "statistics.observables=[{'name': 'variance', 'formula': '(x - x0 - 12*t)^2'}]"
        );
        double[] result = PointResult.From(job.Point(0), job.Layout, Engine.RunAll(job.Point(0), SimdWidth.Best));
        double[] variance = job.Layout.Slice(result, "observable_variance").ToArray(),
            errors = job.Layout.Slice(result, "observable_variance_sem").ToArray();
        double exact = 0.8 + (factor * 144 * 1.69 / 0.8),
            error = double.Hypot(errors[4], errors[1]) / 6;

        Assert.InRange(error, 0, 0.03 * exact);
        Assert.Equal(exact, (variance[4] - variance[1]) / 6, 4.5 * error);
    }
}
