using System.Globalization;
using System.Text.RegularExpressions;
using SpinningTop.Kernels;

namespace SpinningTop.Jobs.Tests.Checks;

public class LostTrajectoryTests
{
    /// <summary>With the speed 2, the swimmer reaches x = 7 at t = 3.5 after its start, long before the first sample.</summary>
    private const string Swims = "drive.force=[2.5, 0]; time.samples=2; time.step=0.01; external.force=[0, '1e-9*sqrt(7 - x)']";

    [Theory]
    [InlineData("fluid.temperature=0", 3.5, 0.02)]
    [InlineData("fluid.temperature=0; initial.equilibrate=5", -1.5, 0.02)]
    [InlineData("fluid.temperature=1e-5; ensemble.trajectories=40", 3.5, 0.05)]
    [InlineData("fluid.temperature=0; ensemble.trajectories=40; drive.tumble={'rate': 3, 'angle': 1e-3}", 3.5, 0.02)]
    public void The_error_names_the_formula_and_the_state(string settings, double time, double tolerance)
    {
        string message = Message($"{Swims}; {settings}");
        Assert.Matches("""^external\.force.*"1e-9\*sqrt\(7 - x\)" is not a number at t = """, message);
        Assert.Equal(time, Number(message, "t"), tolerance);
        Assert.InRange(Number(message, "x"), 7, 7.03);
        Assert.Equal(0, Number(message, "angle"), 0.1);
    }

    [Fact]
    public void The_trajectory_that_noise_takes_out_of_the_domain_is_found_again()
    {
        string message = Message("external.potential='1e-3*(x + 4)^1.5'; ensemble.trajectories=200; time.step=0.1");
        Assert.StartsWith("external.potential", message, StringComparison.Ordinal);
        Assert.InRange(Number(message, "x"), -4.1, -4);
    }

    [Fact]
    public void A_step_that_blows_up_is_not_blamed_on_the_formula() =>
        Assert.StartsWith(
            "the state is no longer finite",
            Message("external.potential='x^4'; initial.position=[3, 0]; time.step=0.5; ensemble.trajectories=16"),
            StringComparison.Ordinal
        );

    private static string Message(string settings) =>
        Assert.Throws<DivergedException>(() => Engine.RunAll(FormulaJob.Point(settings), SimdWidth.Best)).Message;

    private static double Number(string message, string name) =>
        double.Parse(Regex.Match(message, $@" {name} = ([^,]+),").Groups[1].Value, CultureInfo.InvariantCulture);
}
