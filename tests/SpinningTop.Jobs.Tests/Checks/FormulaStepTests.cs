using CsCheck;
using SpinningTop.Kernels;

namespace SpinningTop.Jobs.Tests.Checks;

public class FormulaStepTests
{
    private const string Cold = "fluid.temperature=0",
        Swims = "drive.force=[2.5, 0]",
        Helix = "dimensions=3; particle.sphere=null; particle.helix={'radius': 1, 'pitch': 2, 'turns': 2, 'wireRadius': 0.3}";

    public static TheoryData<string, string, string> Twins
    {
        get
        {
            const string Trap = "external.trap={'stiffness': [7, 7], 'center': [1, 0]}",
                Bowl = "external.potential='3.5*((x - 1)^2 + y^2)'",
                Dipole = "external.dipole={'moment': [1.5, 0], 'field': [0, 3]}",
                Aligned = "external.potential='-4.5*e1y'",
                Shear = "flow.gradient=[[0, 6], [0, 0]]",
                Sheared = "flow.velocity=['6*y', 0]",
                Slit = "external.walls=[{'slit': {'normal': [0, 1], 'width': 100}, 'range': 1, 'stiffness': 40}]",
                Gap = "external.walls=[{'gap': '50 - abs(y)', 'range': 1, 'stiffness': 40}]";
            TheoryData<string, string, string> twins = [];
            foreach (string common in (string[])["time.end=20", Cold, Swims, "initial.randomOrientation=true"])
            {
                twins.Add(common, Trap, Bowl);
                twins.Add(common, Dipole, Aligned);
                twins.Add(common, Shear, Sheared);
                twins.Add(common, Slit, Gap);
            }

            twins.Add(Swims, Slit, "external.walls=[{'gap': '(2500 - y^2)/10', 'range': 10, 'stiffness': 0.4}]");
            twins.Add(Swims, Trap, "external.trap={'stiffness': [7, 7], 'center': ['0.3*t', 0]}");
            twins.Add(Swims, "external.force=[0, -400]", "external.potential='400*y'");
            twins.Add(Helix, "external.trap={'stiffness': [70, 70, 70]}", "external.potential='35*(x^2 + y^2 + z^2)'");
            twins.Add(Helix, "external.dipole={'moment': [1.5, 0, 0], 'field': [0, 30, 0]}", "external.potential='-45*e1y'");
            twins.Add(Helix, "flow.gradient=[[0, 6, 0], [0, 0, 0], [0, 0, 0]]", "flow.velocity=['6*y', 0, 0]");
            return twins;
        }
    }

    [Theory]
    [MemberData(nameof(Twins))]
    public void A_formula_gets_about_the_step_of_the_built_in_field(string common, string builtIn, string formula)
    {
        Simulation twin = FormulaJob.Point($"{common}; {formula}");
        Assert.InRange(twin.AutomaticStep() / FormulaJob.Point($"{common}; {builtIn}").AutomaticStep(), 0.5, 2);
        Assert.Equal(twin.Scheme.Order, twin.Order);
    }

    /// <param name="rate">Worked out by hand, as the comment shows. The swimmer has the speed v = 2.</param>
    [Theory]
    // ω, however weak the force.
    [InlineData("external.force=['1e-6*sin(300*t)', 0]", 300)]
    // The frequency of a chirp at the end of the run.
    [InlineData("external.force=['sin(0.5*t^2)', 0]", 200)]
    // v k + D k².
    [InlineData($"{Swims}; external.potential='1e-6*cos(40*x)'", 106)]
    // μ U″ at the bottom of a washboard.
    [InlineData("external.potential='5*cos(2*x)'", 16)]
    // μ k at the end of a ramp, and at the start of the equilibration.
    [InlineData("external.trap={'stiffness': ['50*(t/200)^8', 0]}", 40)]
    [InlineData("initial.equilibrate=100; external.trap={'stiffness': ['50*(max(0, -t)/100)^2', 0]}", 40)]
    // The inverse width of a pulse.
    [InlineData("external.force=['exp(-((t - 137)/0.01)^2)', 0]", 200)]
    [InlineData("external.force=['1/(1 + ((t - 137)/0.01)^2)', 0]", 100)]
    // μ U″ where a steep wall stalls the swimmer: 11 v/x, with x = 50 (2.5 × 50/12)^(1/11).
    [InlineData($"{Swims}; external.potential='(x/50)^12'", 0.45)]
    [InlineData($"{Swims}; external.potential='300*max(0, x - 50)^2'", 480)]
    [InlineData($"{Swims}; external.potential='exp((y - 50)/0.02)'", 100)]
    // The same at a small obstacle far away: 13 v/r, with r = 1.04.
    [InlineData($"{Swims}; external.potential='0.4/((x - 20)^2 + (y - 13)^2)^6'", 25)]
    // μ f/r at the thermal distance r = kT/2f from the tip of a cone, where it starts.
    [InlineData("external.potential='0.5*sqrt(x^2 + y^2)'", 20)]
    // 2 v/w + 4 D/w² at a faint bump.
    [InlineData($"{Swims}; external.potential='1e-4*exp(-((x - 20)^2 + (y - 13)^2)/0.05^2)'", 100)]
    // μ U″ at the start, far up a slope.
    [InlineData($"{Cold}; initial.position=[2, 0]; external.potential='x^4'", 38)]
    // 2 D_R alone: the stiff wall and the pulse are out of reach.
    [InlineData("external.potential='300*max(0, x - 50)^2'", 0.096)]
    [InlineData("external.force=['exp(-((t - 300)/0.01)^2)', 0]", 0.096)]
    // μ U″ near U = kT, although the trap travels far.
    [InlineData("external.potential='(x - 0.01*t)^4'", 1.4)]
    [InlineData("external.potential='20*(x - 5*t)^2'", 32)]
    // A fifth of the tumble rate.
    [InlineData($"{Swims}; drive.tumble.rate=50", 10)]
    [InlineData($"{Swims}; drive.tumble.rate='50*(1 - 0.3*e1x)'", 13)]
    // The shear and the turning 1.5 × 2 U y/w² at y = 2, where the swimmer turns back, and not at y = v t.
    [InlineData($"{Cold}; {Swims}; initial.position=[0, 2]; initial.angle=3.14159; flow.velocity=['20*(1 - y^2/25)', 0]", 6)]
    public void The_rate_is_near_that_of_the_fastest_thing_within_reach(string settings, double rate)
    {
        Simulation point = FormulaJob.Point(settings);
        Assert.InRange(point.Model.FastestRate(point.Time.End) / rate, 0.5, 3);
    }

    [Theory]
    [InlineData("external.force=['if(t < 71.3, 1, 0)', 0]", 1)]
    [InlineData("drive.force=['2 + sign(sin(x))', 0]", 1)]
    [InlineData("drive.force=['if(abs(x - 9) < 2, 1, 3)', 0]", 1)]
    [InlineData("drive.force=['1 + mod(floor(x/5) + floor(y/5), 2)', 0]", 1)]
    [InlineData("external.potential='0.1*abs(x)'", 1)]
    [InlineData("external.torque='0.1*(e1x > 0)'", 1)]
    [InlineData($"{Swims}; drive.tumble.rate='if(e1x > 0, 1, 2)'", 1)]
    [InlineData($"{Cold}; external.force=['mod(t, 10) < 1', 0]", 1)]
    [InlineData($"{Cold}; {Swims}; drive.tumble.rate='2 - e1x'", 2)]
    [InlineData($"{Cold}; {Swims}; drive.tumble.rate=2", 4)]
    [InlineData($"{Cold}; initial.equilibrate=5; external.force=['t > 0', 0]", 4)]
    [InlineData("external.force=['t > 300', 0]", 2)]
    [InlineData($"{Swims}; external.potential='if(x > 3, (x - 3)^2, 0)'", 2)]
    [InlineData(
        $"{Swims}; external.walls=[{{'gap': 'sqrt((mod(x, 8) - 4)^2 + (mod(y, 8) - 4)^2) - 2', 'range': 1, 'stiffness': 40}}]",
        2
    )]
    public void Only_a_jump_that_the_particle_feels_lowers_the_order_to_1(string settings, int order) =>
        Assert.Equal(order, FormulaJob.Point(settings).Order);

    [Theory]
    [InlineData("abs(t - 137) < 0.005")]
    [InlineData("(t > 137)*(t < 137.01)")]
    [InlineData("mod(t, 7) < 0.01")]
    public void A_narrow_square_pulse_gets_many_steps(string pulse) =>
        Assert.InRange(0.01 / FormulaJob.Point($"external.force=['{pulse}', 0]").AutomaticStep(), 50, 400);

    /// <summary>
    /// A core of r⁻¹² stalls the swimmer where the rate is 13 v/r. A little deeper it would be thousands of times that.
    /// </summary>
    [Fact]
    public void No_scout_gets_deep_into_a_lattice_of_obstacles() =>
        Gen.Select(Gen.Int[30, 120], Gen.Int[10, 200], Gen.Int[5, 2000])
            .Check(
                job =>
                {
                    (double spacing, double force, double end) = (job.Item1 / 10.0, job.Item2 / 10.0, job.Item3);
                    Simulation point = FormulaJob.Point(
                        $"parameters={{'L': {spacing}}}; drive.force=[{force}, 0]; time.end={end}; "
                            + "initial.randomOrientation=true; "
                            + "external.potential='0.4/((mod(x, L) - L/2)^2 + (mod(y, L) - L/2)^2)^6'"
                    );
                    Assert.InRange(point.Model.FastestRate(end) / (13 * 0.8 * force / Math.Pow(4.8 / force, 1.0 / 13)), 0.5, 4);
                },
                cases: 40
            );

    [Fact]
    public void The_step_does_not_depend_on_the_units()
    {
        double Step(double length, double time) =>
            FormulaJob
                .Point(
                    $"parameters={{'L': {length}, 'S': {time}}}; particle.sphere.radius='0.5*L'; time.end='200*S'; "
                        + "fluid.temperature='0.02*L^3/S'; units='reduced'; drive.force=['2.5*L^2/S*(2 + sign(sin(x/L)))', 0]; "
                        + "external.potential='L^3/S*((y/L/9)^12 + exp(-(t/S - 50)^2)*cos(3*x/L))'"
                )
                .AutomaticStep() / time;
        Assert.Equal(1, Step(Math.ScaleB(1, -20), Math.ScaleB(1, 10)) / Step(1, 1), 1e-3);
    }
}
