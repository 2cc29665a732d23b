using SpinningTop.Jobs;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Tests.Support;
using static SpinningTop.Kernels.Tests.NoSlip.Slide;

namespace SpinningTop.Kernels.Tests.NoSlip;

public class BitsTests
{
    private static readonly string[] Busy =
    [
        "external.force=[0.3,0,-6]",
        "drive={'force':[0.7,-1.1,2.3],'forceDipole':0.4,'rotletDipole':0.3}",
        "flow.gradient.0.2=1.3",
        "ensemble.trajectories=37",
    ];

    [Theory]
    [InlineData("particle.scale=1.6", "time.step=0.004", true)]
    [InlineData("particle.scale=1.6", "drive.torque=[0,0,1e-7]", false)]
    [InlineData(Chiral, "time.step=0.004", true)]
    [InlineData(Chiral, "drive={'torque':[0,0,1e-7],'tumble':{'rate':9}}", false)]
    public void Every_width_and_a_pause_give_the_bits_of_the_scalar_kernel(string particle, string set, bool isSingle)
    {
        Simulation point = Point([particle, .. Busy, set]);
        Assert.Equal(isSingle, SinglePrecision.IsSafe(point));
        long[] scalar = Outcome.Of(point, SimdWidth.Scalar).Bits;
        Assert.All(SimdWidth.All, width => Assert.Equal(scalar, Outcome.Of(point, width).Bits));
        Assert.Equal(scalar, new ScriptedSource([point], pauses: true).Run([.. SimdWidth.All])[0].Bits);
    }

    [Fact]
    public void A_speck_of_rounding_in_the_surface_does_not_cost_single_precision() =>
        Assert.True(
            SinglePrecision.IsSafe(Point(["particle.scale=1.6", .. Busy, "time.step=0.004", "particle.reference=[1e-30,0,0]"]))
        );

    [Fact]
    public void Cold_points_of_other_shapes_and_scales_are_the_same_in_a_pack_as_alone()
    {
        string[] shapes = [Chiral, "particle.sphere.radius=0.6", "particle={'beads':[[0,0,0,0.6],[0,0,1.1,0.5]]}"];
        Job[] jobs = Array.ConvertAll(shapes, shape =>
            Load([shape, .. Busy, Cold, "time.step=0.004", "sweep=[{'parameter':'particle.scale','values':[0.8,1,0.9]}]"])
        );
        Simulation[] points = [.. Enumerable.Range(0, 3).SelectMany(index => jobs.Select(job => job.Point(index)))];
        Outcome[] packed = new ScriptedSource(points, pauses: false).Run(SimdWidth.Best);
        Assert.Equal(points.Length, packed.Select(outcome => outcome.FinalPosition).Distinct().Count());
        Assert.All(points.Zip(packed), pair => Assert.Equal(Outcome.Of(pair.First, SimdWidth.Scalar).Bits, pair.Second.Bits));
    }
}
