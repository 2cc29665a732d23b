using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Scouting;

namespace SpinningTop.Jobs.Tests.Checks;

public class FormulaCheckTests
{
    private const string Swims = "drive.force=[2.5, 0]";

    [Theory]
    [InlineData("flow.velocity=['sin(x)', 0]", "flow.velocity", "incompressible")]
    [InlineData("fluid.temperature=0; flow.velocity=['1 + x*y^2', 0]", "flow.velocity", "incompressible")]
    [InlineData("flow.velocity=['y + (t > 150)*x', 0]", "flow.velocity", "incompressible")]
    [InlineData("dimensions=3; flow.velocity=['x', '-y', '1e-3*z']", "flow.velocity", "incompressible")]
    [InlineData("flow.gradient=[['cos(t)', 0], [0, '-cos(2*t)']]", "flow.gradient", "incompressible")]
    [InlineData("external.potential='1/sqrt(x^2 + y^2)'", "external.potential", "is infinite at t = 0, x = 0, y = 0")]
    [InlineData("initial.equilibrate=3; external.force=['sqrt(t)', 0]", "external.force", "is not a number at t = -3")]
    [InlineData(
        "initial.position=[1, 0]; initial.spread=[4, 0]; drive.tumble.rate='sqrt(x)'",
        "drive.tumble.rate",
        "not a number"
    )]
    public void A_formula_that_cannot_be_right_is_refused(string settings, string key, string words)
    {
        string fault = FormulaJob.Fault(settings);
        Assert.StartsWith(key, fault, StringComparison.Ordinal);
        Assert.Contains(words, fault, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"{Swims}; drive.tumble.rate='1 - 0.1*x'", "drive.tumble.rate", "is negative")]
    [InlineData("external.trap={'stiffness': ['1 + 1.2*cos(t)', 1]}", "external.trap.stiffness", "is negative")]
    [InlineData($"{Swims}; external.potential='if(x > 7, 3, 0)'", "external.potential", "jumps between 0 and 3")]
    [InlineData("external.potential='0.02*mod(x, 1.5)'", "external.potential", "and 0.03 at")]
    [InlineData("flow.velocity=['sign(y)', 0]", "flow.velocity", "jumps between -1 and 1")]
    [InlineData(
        $"{Swims}; external.walls=[{{'gap': 'if(x < 4, 5, -1)', 'range': 1, 'stiffness': 40}}]",
        "external.walls",
        "exerts no force"
    )]
    [InlineData(
        $"{Swims}; external.walls=[{{'gap': '5 - y', 'range': 1, 'stiffness': 2}}]",
        "external.walls",
        "Raise it to 4.68"
    )]
    [InlineData("external.potential='0.1*angle^2'", "external.potential", "angle is wrapped")]
    [InlineData(
        "statistics.observables=[{'name': 'turn', 'formula': '(angle - angle0)^2'}]",
        "statistics.observables",
        "angle is wrapped"
    )]
    [InlineData("flow.velocity=['3*x', '-3*y']", "time.end", "overflow")]
    public void A_formula_that_may_mislead_is_warned_of(string settings, string key, string words)
    {
        string warning = Assert.Single(FormulaJob.Load(settings).Warnings);
        Assert.StartsWith(key, warning, StringComparison.Ordinal);
        Assert.Contains(words, warning, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("flow.velocity=['sin(x)*cos(y)*cos(t)', '-cos(x)*sin(y)*cos(t)']")]
    [InlineData("initial.position=[3, 0]; flow.velocity=['-y/(x^2 + y^2)', 'x/(x^2 + y^2)']")]
    [InlineData("dimensions=3; flow.velocity=['sin(z) + cos(y)', 'sin(x) + cos(z)', 'sin(y) + cos(x)']")]
    [InlineData("flow.gradient=[['cos(t)^2 - 0.5', 0], [0, '-cos(2*t)/2']]")]
    [InlineData("external.trap={'stiffness': ['1 + cos(t)', 1]}")]
    [InlineData("external.potential='(t > 50)*x^2'")]
    [InlineData($"{Swims}; external.potential='if(abs(x) > 3, (abs(x) - 3)^2, 0) + 0.1*abs(y)'")]
    [InlineData("external.potential='0.1*cos(2*angle - t)'")]
    [InlineData("statistics.observables=[{'name': 'turn', 'formula': 'cos(angle - angle0)'}]")]
    [InlineData("statistics.histograms=[{'name': 'turn', 'of': 'formula', 'formula': 'angle', 'from': -4, 'to': 4, 'bins': 8}]")]
    [InlineData("flow.velocity=['3*x', '-3*y']; external.potential='5*x^2'")]
    public void A_sound_formula_draws_no_warning(string settings) => Assert.Empty(FormulaJob.Load(settings).Warnings);

    [Theory]
    [InlineData("drive.tumble.rate='p'")]
    [InlineData("drive.tumble={'rate': 2, 'angle': 'p'}")]
    [InlineData("initial.spread=['p', 0]")]
    [InlineData("initial.equilibrate='1e-3*p'")]
    [InlineData("fluid.noise.translation='p'")]
    [InlineData("external.trap={'stiffness': ['2 + sin(t)', 2], 'center': ['-1 + p', '2 - p']}")]
    public void Points_that_differ_in_any_part_of_the_model_are_no_repeats(string settings)
    {
        const string Sweep = "time.step=0.01; parameters.p=1; sweep=[{'parameter': 'parameters.p', 'values': [1, 2]}]";
        bool Repeats(string model) =>
            FormulaJob.Load($"{Sweep}; {model}").Warnings.Any(each => each.Contains("only repeat", StringComparison.Ordinal));
        Assert.False(Repeats(settings));
        Assert.True(Repeats(settings.Replace("p'", "min(p, 1)'", StringComparison.Ordinal)));
    }

    [Theory]
    // The noise, the drift and the time each lead out of the domain within the step.
    [InlineData("external.potential='sqrt(x + 1)'", -0.95, "is not a number")]
    [InlineData("fluid.temperature=0; external.force=['-9 - sqrt(x + 1)', 0]", -0.95, "is not a number")]
    [InlineData("external.force=['log(5.003 - t)', 0]; time.end=6", 0, "is not a number at t = 5.0")]
    [InlineData("external.force=['exp(141.8*t)', 0]; time.end=1e-3", 0, "is infinite")]
    // These are the faults of a step that is too long.
    [InlineData("external.potential='x^12'", 1e20, null)]
    [InlineData("external.potential='cosh(x)'", 20, null)]
    [InlineData("external.potential='x^2 + cos(x)'", 1e13, null)]
    public void A_formula_is_blamed_for_a_lost_trajectory_unless_the_step_blew_up(string settings, double x, string? words)
    {
        Breakdown? found = Breakdown.After(FormulaJob.Point(settings).Model, new(5, new(x, 0, 0), Quat.Identity), 0.01);
        Assert.Equal(words is null, found is null);
        Assert.Contains(words ?? "", found?.Describe(2) ?? "", StringComparison.Ordinal);
    }
}
