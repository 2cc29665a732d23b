using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics.Geometry;
using Xunit.Abstractions;

namespace SpinningTop.Kernels.Tests.Integrators;

public class TimeDependenceTests(ITestOutputHelper output)
{
    private static readonly Dictionary<string, Func<Simulation>> Points = new()
    {
        ["rotating field"] = () =>
            Written.Spatial("external.dipole={'moment':[0.2,0.9,0.4],'field':['2*cos(3*t+1)','2*sin(3*t+1)',0.3]}"),
        ["moving trap"] = () => Written.Spatial("external.trap={'stiffness':'1.3+sin(2*t)','center':['cos(3*t+1)','0.8*t',0]}"),
        ["travelling wave"] = () =>
            Written.Spatial("external.potential=0.8*cos(1.3*x-2*t)*(1+e3z*y/2)", "drive.force.2=2+sin(3*t+z)"),
        ["pulsing flow"] = () => Written.Spatial("flow.velocity=['cos(2*t+1)*(1-y^2/3)','0.7*sin(z-t)','0.4*x*t']"),
        ["planar, oscillating shear"] = () =>
            Written.Planar("flow.gradient=[[0,'1.5*cos(2*t+1)'],['0.3*t',0]]", "external.torque=sin(angle-2*t)"),
    };

    public static TheoryData<string> Names => [.. Points.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Srk2_keeps_weak_order_two(string name)
    {
        double order = Quadrature.WeakOrder(Points[name]().Model, Quadrature.LieGroup(secondOrder: true), 0.005);
        output.WriteLine($"{name}: {order}");
        Assert.Equal(2, order, 0.05);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Runge_Kutta_keeps_order_four(string name)
    {
        Simulation point = Points[name]();
        Vec3 End(double step) =>
            Outcome.Of(point with { Model = point.Model with { ThermalEnergy = 0 }, RequestedStep = step }).FinalPosition;
        double order = Math.Log2((End(0.02) - End(0.01)).Length / (End(0.01) - End(0.005)).Length);
        output.WriteLine($"{name}: {order}");
        Assert.Equal(4, order, 0.15);
    }

    /// <summary>ẋ = γ (a cos ωt − x) from x = 0. A scheme could keep its order on the wrong clock.</summary>
    [Theory]
    [InlineData("srk2", 0.0)]
    [InlineData("srk2", 0.2)]
    [InlineData("euler", 0.2)]
    [InlineData("platen", 0.2)]
    public void A_sphere_follows_an_oscillating_trap_as_it_must(string scheme, double temperature)
    {
        const double Gamma = 1.9 / (1.3 * 1.7),
            Omega = 2.3;
        Simulation point = Written.Spatial(
            "particle={'resistance':null,'strain':null}",
            "particle.resistance={'translation':[1.3,1.3,1.3],'rotation':[2.1,2.1,2.1]}",
            "drive=null",
            "initial=null",
            "external.trap={'stiffness':1.9,'center':['3*cos(2.3*t)',0,0]}",
            $"integrator={scheme}",
            $"fluid.temperature={temperature}"
        );
        static double X(double t) =>
            3
            * Gamma
            * ((Gamma * (Math.Cos(Omega * t) - Math.Exp(-Gamma * t))) + (Omega * Math.Sin(Omega * t)))
            / ((Gamma * Gamma) + (Omega * Omega));

        Outcome
            .Of(temperature == 0 ? point with { RequestedStep = 0.002 } : point)
            .AssertAgrees("mean_position", [.. point.Time.Times.SelectMany(t => (double[])[X(t), 0, 0])]);
    }

    [Theory]
    [InlineData("t < 1")]
    [InlineData("t <= 1")]
    public void A_force_that_is_switched_off_at_a_sample_acts_exactly_until_then(string condition)
    {
        string[] still = ["fluid.temperature=0", "drive=null", "time.step=0.01"];
        Vec3 switched = Outcome.Of(Written.Planar([.. still, $"external.force=['if({condition}, 1.3, 0)',0]"])).FinalPosition;
        Vec3 stopped = Outcome
            .Of(Written.Planar([.. still, "external.force=[1.3,0]", "time.end=1"]) with { Time = TimeGrid.Linear(1, 1) })
            .FinalPosition;

        Assert.Equal(0, (switched - stopped).Length, 1e-13);
    }

    [Fact]
    public void Equilibration_is_the_same_motion_begun_earlier()
    {
        Outcome Run(params string[] sets) => Outcome.Of(Written.Planar(["fluid.temperature=0", "time.step=0.01", .. sets]));
        Outcome early = Run("external.potential=cos(x-2*t)", "initial.equilibrate=2"),
            whole = Run("external.potential=cos(x-2*(t-2))", "time.end=5", "time.samples=5");
        double[] path = whole["path_position"][4..];

        Assert.Equal(path, early["mean_position"], (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(Math.Pow(path[^2] - path[0], 2) + Math.Pow(path[^1] - path[1], 2), early["msd"][^1], 1e-12);
    }
}
