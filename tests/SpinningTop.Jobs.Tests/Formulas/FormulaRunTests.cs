using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;

namespace SpinningTop.Jobs.Tests.Formulas;

/// <summary>Whole jobs with formulas, against the built-in fields and against reference values.</summary>
public class FormulaRunTests
{
    private const string Swimmer = """
        {
          "particle": { "beads": [[0, 0, 0, 0.5], [0.9, 0, 0, 0.4], [0, 0.8, 0, 0.3], [0.1, 0.8, 0.7, 0.35]] },
          "fluid": { "viscosity": 0.2 },
          "drive": { "force": [0.6, -0.3, 1.9], "torque": [0.4, 0.2, -0.7] },
          "initial": { "position": [0.7, -0.4, 0.2], "euler": [0.3, 1.1, -0.8] },
          "time": { "end": 2, "samples": 2, "step": 0.02, "check": false },
          "ensemble": { "seed": 5 }
        }
        """;

    private const string Disc = """
        {
          "dimensions": 2,
          "particle": { "planar": { "parallel": 0.5, "perpendicular": 0.5, "rotation": 2 } },
          "fluid": { "temperature": 0.3 },
          "initial": { "equilibrate": 15, "randomOrientation": true },
          "time": { "end": 25, "samples": 5 },
          "statistics": { "burnIn": 0 },
          "ensemble": { "trajectories": 512, "seed": 5 }
        }
        """;

    private const string Trap = """external={"trap":{"stiffness":[1.5,2.5,0.7],"center":[0.2,0,-0.3]}}""",
        Dipole = """external={"dipole":{"moment":[0.3,0,0.8],"field":[0,2.5,-1.5]}}""",
        Shear = """flow={"gradient":[[0,0.8,0],[0,0,0],[0,0,0]]}""";

    /// <summary>A term 0*t keeps a constant from being read as a number.</summary>
    public static TheoryData<string, string> SameFields { get; } =
        new()
        {
            { Trap, """external={"potential":"(1.5*(x - 0.2)^2 + 2.5*y^2 + 0.7*(z + 0.3)^2)/2"}""" },
            { Trap, """external={"force":["-1.5*(x - 0.2)","-2.5*y","-0.7*(z + 0.3)"]}""" },
            { Trap, """external={"trap":{"stiffness":[1.5,"2.5 + 0*t",0.7],"center":["0.2 + 0*t",0,-0.3]}}""" },
            { Dipole, """external={"potential":"-2.5*(0.3*e1y + 0.8*e3y) + 1.5*(0.3*e1z + 0.8*e3z)"}""" },
            { Dipole, """external={"dipole":{"moment":[0.3,0,0.8],"field":[0,"2.5 + 0*t",-1.5]}}""" },
            { Shear, """flow={"velocity":["0.8*y",0,0]}""" },
            { Shear, """flow={"gradient":[[0,"0.8 + 0*t",0],[0,0,0],[0,0,0]]}""" },
        };

    [Theory]
    [MemberData(nameof(SameFields))]
    public void Without_noise_a_formula_gives_the_path_of_the_built_in_field(string builtIn, string formula)
    {
        // A built-in flow is split from the rest of the step, and so has another error of order h⁴. At this step it is rounding.
        Func<string, double[]> expected = Run(Swimmer, builtIn, "time.step=0.002"),
            found = Run(Swimmer, formula, "time.step=0.002");
        foreach (string dataset in (string[])["path_position", "path_quaternion"])
        {
            Assert.All(found(dataset), (value, n) => Assert.Equal(expected(dataset)[n], value, 1e-13));
        }
    }

    [Theory]
    [MemberData(nameof(SameFields))]
    public void With_noise_a_formula_gives_the_moments_of_the_built_in_field(string builtIn, string formula)
    {
        string[] warm = ["fluid.temperature=0.1", "ensemble.trajectories=2048"];
        Func<string, double[]> expected = Run(Swimmer, [builtIn, .. warm]),
            found = Run(Swimmer, [formula, .. warm]);
        foreach (string dataset in (string[])["mean_position", "mean_orientation", "position_covariance"])
        {
            double[] errors = [.. expected($"{dataset}_sem").Zip(found($"{dataset}_sem"), double.Hypot)];
            Assert.All(found(dataset), (value, n) => Assert.Equal(expected(dataset)[n], value, (4.5 * errors[n]) + 1e-13));
        }
    }

    /// <summary>Each job makes dψ = (1.7 − 1.2 sin ψ) dt + √0.6 dW, whose ⟨exp(iψ)⟩ is a continued fraction.</summary>
    [Theory]
    [InlineData("sqrt(2)*x", """external={"potential":"-1.2*cos(psi) - 1.7*psi"}""")]
    [InlineData("1.7*t - angle", """external.dipole={"moment":[0.4,0],"field":["1.5*cos(1.7*t)","1.5*sin(1.7*t)"]}""")]
    public void A_driven_phase_has_the_reference_mean(string phase, string field)
    {
        Func<string, double[]> found = Run(
            Disc,
            field,
            $"parameters.psi={phase}",
            "fluid.noise.rotation=0.5",
            """statistics.observables=[{"name":"cos","formula":"cos(psi)"},{"name":"sin","formula":"sin(psi)"}]"""
        );
        AssertMean(0.096337, found, "average_cos");
        AssertMean(0.373410, found, "average_sin");
    }

    /// <summary>With v = 2, D = 0.15 and D_R = 0.6. The value solves the Fokker–Planck equation.</summary>
    [Fact]
    public void A_swimmer_gathers_where_it_is_slow() =>
        AssertMean(
            -0.339769,
            Run(
                Disc,
                """drive.force=["4*(1 + 0.7*cos(1.3*x))",0]""",
                """statistics.observables=[{"name":"cos","formula":"cos(1.3*x)"}]"""
            ),
            "average_cos"
        );

    [Fact]
    public void Without_translational_noise_the_automatic_step_resolves_the_earliest_samples()
    {
        string[] sets = ["fluid.noise.translation=0", "drive.force=[4,0]", "initial=null", """time={"end":4}"""];
        Func<string, double[]> found = Run(Disc, sets);
        for (int sample = 1; sample <= 3; sample++)
        {
            double turns = 0.6 * 0.04 * sample,
                exact = 2 * Math.Pow(2 / 0.6, 2) * (turns - 1 + Math.Exp(-turns));
            Assert.Equal(exact, found("msd")[sample], 4.5 * found("msd_sem")[sample]);
        }
    }

    private static void AssertMean(double exact, Func<string, double[]> found, string dataset)
    {
        double error = found($"{dataset}_sem")[0];
        Assert.InRange(error, 0, 0.01);
        Assert.Equal(exact, found(dataset)[0], 4.5 * error);
    }

    private static Func<string, double[]> Run(string json, params string[] sets)
    {
        Job job = TestJob.Load(json, sets);
        double[] result = PointResult.From(job.Point(0), job.Layout, Engine.RunAll(job.Point(0), SimdWidth.Best));
        return dataset => job.Layout.Slice(result, dataset).ToArray();
    }
}
